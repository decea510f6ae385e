//! Valid ARM populations, which avoid only what docs/mapping.md says cannot be carried.

use express_runtime::{Data, Key, Model, Schema};

pub struct Generator {
    pub model: Model,
    /// When these run out, every choice is the first.
    choices: std::vec::IntoIter<u8>,
}

/// `new!(self, "Entity", attribute = value, ...)` adds an object. The values may use `self`.
macro_rules! new {
    ($generator:ident, $entity:expr $(, $name:tt = $value:expr)* $(,)?) => {{
        let values: Vec<(&str, Data)> =
            vec![$((stringify!($name).trim_matches('"'), Data::from($value))),*];
        let entity = $entity;
        $generator.model.create_named(&[entity], values).unwrap()
    }};
}

fn item(name: &str) -> Data {
    Data::Enumeration(name.to_owned())
}

impl Generator {
    pub fn new(schema: &Schema, choices: Vec<u8>) -> Self {
        Self {
            model: Model::new(schema),
            choices: choices.into_iter(),
        }
    }

    fn below(&mut self, count: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % count
    }

    fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())].clone()
    }

    fn text(&mut self) -> Data {
        self.pick(&["a", "left wing", "it's", "крыло", "a\\b"])
            .into()
    }

    fn maybe(&mut self) -> Data {
        let text = self.text();
        self.pick(&[Data::Unset, text])
    }

    fn id(&self) -> String {
        format!("N{}", self.model.len())
    }

    fn some<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..=self.below(3)).map(|_| make(self)).collect()
    }

    fn product(&mut self, entity: &str) -> Key {
        new!(
            self,
            entity,
            id = self.id(),
            name = self.maybe(),
            description = self.maybe()
        )
    }

    fn version(&mut self, entity: &str, product: Key) -> Key {
        new!(
            self,
            entity,
            id = self.id(),
            description = self.maybe(),
            of_product = product
        )
    }

    fn context(&mut self) -> Key {
        new!(
            self,
            "View_definition_context",
            application_domain = self.text(),
            life_cycle_stage = self.text(),
            description = self.maybe()
        )
    }

    fn view(&mut self, entity: &str, version: Key) -> Key {
        let others: Vec<_> = (0..self.below(3)).map(|_| self.context()).collect();
        new!(
            self,
            entity,
            id = self.text(),
            name = self.maybe(),
            defined_version = version,
            additional_characterization = self.maybe(),
            initial_context = self.context(),
            additional_contexts = others
        )
    }

    fn part_view(&mut self) -> Key {
        let product = self.product("Product");
        let version = self.version("Product_version", product);
        self.view("Product_view_definition", version)
    }

    pub fn version_links(&mut self) {
        let products = self.some(|it| it.product("Product"));
        let category = new!(
            self,
            "Product_category",
            id = self.maybe(),
            name = self.text()
        );
        if self.below(2) == 1 {
            new!(
                self,
                "Product_category_assignment",
                category = category,
                products = products.clone()
            );
        }
        let mut previous = self.version("Product_version", products[0]);
        for _ in 0..=self.below(6) {
            let product = self.pick(&products);
            let next = self.version("Product_version", product);
            let (entity, relation) = self.pick(&[
                ("Product_version_relationship", "sequence"),
                ("Product_version_relationship", "derivation"),
                ("Supplied_part_relationship", "supplied item"),
                ("Supplied_part_relationship", "supplied document"),
            ]);
            new!(
                self,
                entity,
                relation_type = relation,
                description = self.maybe(),
                relating_version = previous,
                related_version = next
            );
            previous = next;
        }
    }

    fn class(&mut self, is_activity: bool) -> Key {
        if is_activity {
            let method = new!(
                self,
                "Activity_method",
                name = self.text(),
                purpose = self.text(),
                consequence = self.maybe()
            );
            return new!(
                self,
                "Class_of_activity",
                "Activity.id" = self.id(),
                "Class.id" = self.id(),
                "Activity.name" = self.text(),
                "Class.name" = self.text(),
                "Activity.description" = self.maybe(),
                chosen_method = method
            );
        }
        new!(
            self,
            "Class_of_product",
            of_product = self.product("Product"),
            "Product_version.id" = self.id(),
            "Class.id" = self.text(),
            name = self.text(),
            "Class.description" = self.maybe()
        )
    }

    pub fn conditions(&mut self) {
        let ranges = self.some(|it| {
            new!(
                it,
                "Physical_quantity_range",
                "Independent_property.id" = it.id(),
                property_type = it.text(),
                "Class.id" = it.text(),
                name = it.text()
            )
        });
        for is_activity in self.some(|it| it.below(2) == 1) {
            let class = self.class(is_activity);
            self.some(|it| {
                let id = if is_activity { Data::Unset } else { it.maybe() };
                new!(
                    it,
                    it.pick(&["Property_condition", "Class_of_possession_of_property"]),
                    id = id,
                    description = it.maybe(),
                    described_element = class,
                    base_independent_property = it.pick(&ranges)
                )
            });
        }
    }

    fn feature(&mut self) -> (Key, Key) {
        let feature = new!(self, "Instanced_assembly_feature");
        let shape = new!(self, "Instanced_assembly_feature_representation");
        new!(
            self,
            "Instanced_assembly_feature_definition_representation",
            definition = feature,
            used_representation = shape
        );
        (feature, shape)
    }

    pub fn features(&mut self) {
        let mut features = vec![self.feature()];
        for _ in 0..=self.below(5) {
            let (one, other) = (self.pick(&features), self.feature());
            features.push(other);
            let pair = new!(
                self,
                "Instanced_assembly_feature_relationship",
                relating_assembly_feature = one.0,
                related_assembly_feature = other.0
            );
            let shapes = new!(
                self,
                "Instanced_assembly_feature_representation_relationship",
                rep_1 = one.1,
                rep_2 = other.1
            );
            if self.below(3) < 2 {
                new!(
                    self,
                    "Instanced_assembly_feature_relationship_representation_association",
                    definition = pair,
                    used_representation = shapes
                );
            }
        }
    }

    fn option(&mut self, category: Key, package: bool) -> Key {
        new!(
            self,
            "Specification",
            id = self.id(),
            version_id = self.maybe(),
            name = self.maybe(),
            category = category,
            package = package
        )
    }

    pub fn configurations(&mut self) {
        let class = new!(
            self,
            "Product_class",
            id = self.id(),
            name = self.text(),
            version_id = self.maybe(),
            level_type = self.maybe()
        );
        let category = new!(
            self,
            "Specification_category",
            id = self.id(),
            description = self.text(),
            implicit_exclusive_condition = self.below(2) == 1
        );
        let package = self.option(category, true);
        let options = self.some(|it| it.option(category, false));
        new!(
            self,
            "Specification_inclusion",
            id = self.maybe(),
            if_condition = package,
            included_specification = self.pick(&options)
        );
        let mut expression = new!(
            self,
            "Specification_expression",
            operation = item("not_operator"),
            operand = vec![package]
        );
        for _ in 0..=self.below(4) {
            let operator = self.pick(&["and_operator", "or_operator", "oneof_operator"]);
            expression = new!(
                self,
                "Specification_expression",
                id = self.maybe(),
                operation = item(operator),
                operand = vec![expression, self.pick(&options)]
            );
            let (kind, purpose) = self.pick(&[("usage", "part usage"), ("design", "design case")]);
            let association = match self.below(2) {
                0 => new!(
                    self,
                    "Class_condition_association",
                    condition_type = purpose,
                    associated_product_class = class,
                    associated_condition = expression
                ),
                _ => new!(
                    self,
                    "Class_specification_association",
                    association_type = purpose,
                    associated_product_class = class,
                    associated_specification = self.pick(&options)
                ),
            };
            let inheritance = self.pick(&["exception_case", "full_inheritance", "no_inheritance"]);
            new!(
                self,
                "Configuration",
                configured_element = self.part_view(),
                is_solution_for = association,
                configuration_type = item(kind),
                inheritance_type = item(inheritance)
            );
        }
        let date = new!(
            self,
            "Calendar_date",
            year_component = 2026,
            month_component = 1 + self.below(12) as i64,
            day_component = 1 + self.below(28) as i64
        );
        new!(
            self,
            "Dated_effectivity",
            id = self.id(),
            name = self.text(),
            description = self.maybe(),
            start_bound = date
        );
    }

    pub fn slots(&mut self) {
        let parts = self.some(Self::part_view);
        for slot in self.some(|it| it.product("Attachment_slot")) {
            let versions = ["design", "as_planned", "as_realized", "version"]
                .map(|stage| self.version(&format!("Attachment_slot_{stage}"), slot));
            let [design, planned, realized, _] = versions;
            new!(
                self,
                "Attachment_slot_design_to_planned",
                id = self.id(),
                name = self.text(),
                description = self.maybe(),
                design = design,
                planned = planned
            );
            new!(
                self,
                "Attachment_slot_design_to_realized",
                id = self.id(),
                name = self.text(),
                design = design,
                realized = realized
            );
            new!(
                self,
                "Attachment_slot_planned_to_realized",
                id = self.id(),
                name = self.text(),
                planned = planned,
                realized = realized
            );
            let version = self.pick(&versions);
            let view = self.view("Attachment_slot_definition", version);
            new!(
                self,
                "Attachment_slot_on_product",
                id = self.id(),
                name = self.text(),
                product = self.pick(&parts),
                attachment_slot = view
            );
            self.some(|it| {
                new!(
                    it,
                    "Product_in_attachment_slot",
                    id = it.maybe(),
                    name = it.text(),
                    description = it.maybe(),
                    product = it.pick(&parts),
                    attachment_slot = view
                )
            });
        }
        for _ in 0..self.below(3) {
            new!(
                self,
                "View_definition_usage",
                relation_type = self.maybe(),
                relating_view = self.pick(&parts),
                related_view = self.part_view()
            );
        }
    }
}
