//! What `cargo doc` shows for an entity, a type and an attribute.

use express_semantics::remarks::Description;
use express_semantics::{AttributeId, AttributeKind, EntityId, Named, TypeId, TypeKind, WhereRule};

use super::method_names::Accessor;
use super::scope::{Holding, ModuleScope};
use crate::docs::{DocComment, code_span};

impl ModuleScope<'_> {
    fn path(self, named: Named) -> String {
        self.named(named, Holding::Keys)
            .to_string()
            .replace(' ', "")
            .replace("r#", "")
    }

    /// The Rust name, linked to its page.
    pub(super) fn link(self, named: Named) -> String {
        let path = self.path(named);
        let name = path.rsplit("::").next().unwrap_or_default();
        format!("[`{name}`](type@{path})")
    }

    fn links(self, entities: impl IntoIterator<Item = EntityId>) -> String {
        let links = entities.into_iter().map(|it| self.link(Named::Entity(it)));
        Vec::from_iter(links).join(", ")
    }

    pub(super) fn entity_page(self, id: EntityId) -> DocComment {
        let entity = &self.program[id];
        let kind = if entity.is_abstract {
            "abstract entity"
        } else {
            "entity"
        };
        let mut summary = format!("The {kind} `{}`", entity.name);
        if !entity.supertypes.is_empty() {
            summary += &format!(
                ", a subtype of {}",
                self.links(entity.supertypes.iter().copied())
            );
        }
        let (description, propositions) = self.description_and_propositions(Named::Entity(id));
        let mut doc = self.described(&description, summary + ".");
        if self.options.is_lean {
            return doc;
        }
        let further = entity
            .ancestors
            .iter()
            .rev()
            .filter(|it| !entity.supertypes.contains(it));
        let lists = [
            ("Indirect supertypes", self.links(further.copied())),
            ("Subtypes", self.links(self.subtypes_of(id))),
        ];
        for (title, links) in lists.into_iter().filter(|it| !it.1.is_empty()) {
            doc = doc.paragraph(format!("{title}: {links}."));
        }
        if self.has_constructor(id) {
            let name = self.module.constructors[&id].as_str();
            doc = doc.paragraph(format!("[`{name}`](type@{name}) creates one."));
        }
        doc = doc.section("Attributes", self.attribute_table(id));
        self.with_entity_rules(doc, id, &propositions)
    }

    fn attribute_table(self, id: EntityId) -> Vec<String> {
        let mut accessors = Vec::from_iter(self.accessors.of(id));
        if accessors.is_empty() {
            return Vec::new();
        }
        accessors.sort_by_key(|it| !matches!(self.program[it.0].kind, AttributeKind::Explicit));
        let head = ["| Accessor | EXPRESS type | From |", "|---|---|---|"].map(String::from);
        let rows = accessors.into_iter().map(|it| self.attribute_row(id, it));
        head.into_iter().chain(rows).collect()
    }

    fn attribute_row(self, id: EntityId, accessor: &Accessor) -> String {
        let (attribute, name) = (&self.program[accessor.0], accessor.1.as_str());
        let lender = self.path(Named::Entity(self.accessors.lender(id, accessor)));
        let method = match self.is_typed(accessor.0) {
            true => format!("[`{name}`]({lender}::{name}())"),
            false => format!("`attribute(\"{}\")`", attribute.name),
        };
        let kind = match attribute.kind {
            AttributeKind::Explicit => "",
            AttributeKind::Derived(_) => " (derived)",
            AttributeKind::Inverse(_) => " (inverse)",
        };
        let (ty, owner) = (
            code_span(&self.written_type(accessor.0)),
            &self.program[attribute.owner].name,
        );
        format!("| {method} | {ty}{kind} | `{owner}` |")
    }

    fn with_entity_rules(
        self,
        mut doc: DocComment,
        id: EntityId,
        propositions: &Description,
    ) -> DocComment {
        let has_rules = |&id: &EntityId| {
            self.program[id].where_rules.len() + self.program[id].unique_rules.len() > 0
        };
        let inherited = self.program[id]
            .ancestors
            .iter()
            .copied()
            .rev()
            .filter(has_rules);
        let inherited = inherited.map(|it| {
            let (name, path) = (&self.program[it].name, self.path(Named::Entity(it)));
            format!("[`{name}`](type@{path}#rules)")
        });
        let inherited = Vec::from_iter(inherited).join(", ");
        if has_rules(&id) || !propositions.is_empty() || !inherited.is_empty() {
            doc = doc.paragraph("# Rules");
        }
        for rule in &self.program[id].unique_rules {
            doc = self
                .with_description(doc, &self.program.description(rule.location))
                .express(&format!("UNIQUE {}: {}", rule.label, rule.text));
        }
        doc = self.with_where_rules(doc, &self.program[id].where_rules);
        doc = self.with_description(doc, propositions);
        match inherited.is_empty() {
            true => doc,
            false => doc.paragraph(format!("The rules of {inherited} apply to it.")),
        }
    }

    /// `kind` is the word for what the type is.
    pub(super) fn type_page(self, id: TypeId, kind: &str) -> DocComment {
        let declaration = &self.program[id];
        let written = (self.program.written_type(declaration.location))
            .filter(|_| matches!(declaration.kind, TypeKind::Defined(_)))
            .map(|ty| format!(", which is {}", code_span(&ty.to_string())));
        let summary = format!(
            "The {kind} `{}`{}.",
            declaration.name,
            written.unwrap_or_default()
        );
        let (description, propositions) = self.description_and_propositions(Named::Type(id));
        let mut doc = self.described(&description, summary);
        if self.options.is_lean {
            return doc;
        }
        if self
            .selects
            .of(Named::Type(id))
            .is_some_and(|it| it.is_too_wide)
        {
            doc = doc.paragraph(
                "To convert a subtype of a member into this type, generate the code with \
                 `Builder::all_conversions`.",
            );
        }
        if !declaration.where_rules.is_empty() || !propositions.is_empty() {
            doc = doc.paragraph("# Rules");
        }
        doc = self.with_where_rules(doc, &declaration.where_rules);
        self.with_description(doc, &propositions)
    }

    /// The informal propositions go with the rules, further down the page.
    fn description_and_propositions(self, named: Named) -> (Description, Description) {
        let (mut description, mut rest) =
            (self.program.item_description(named), Description::default());
        rest.propositions = std::mem::take(&mut description.propositions);
        (description, rest)
    }

    fn with_where_rules(self, doc: DocComment, rules: &[WhereRule]) -> DocComment {
        rules.iter().fold(doc, |doc, rule| {
            self.with_description(
                doc,
                &self.program.rule_description(rule.location, rule.kind),
            )
            .express(&format!("{}: {}", rule.label, rule.text))
        })
    }

    fn written_type(self, id: AttributeId) -> String {
        let attribute = &self.program[id];
        let optional = if attribute.optional { "OPTIONAL " } else { "" };
        match self.program.written_type(attribute.location) {
            Some(ty) => format!("{optional}{ty}"),
            None => format!("{optional}…"),
        }
    }

    pub(super) fn attribute_doc(self, id: AttributeId) -> DocComment {
        let attribute = &self.program[id];
        let mut descriptions = [id, attribute.original]
            .into_iter()
            .map(|it| self.program.description(self.program[it].location));
        let description = descriptions.find(|it| !it.is_empty()).unwrap_or_default();
        let (owner, ty) = (&self.program[attribute.owner].name, self.written_type(id));
        let declaration = code_span(&format!("{owner}.{} : {ty}", attribute.name));
        let doc = self.with_description(DocComment::default(), &description);
        match &attribute.kind {
            AttributeKind::Explicit => doc.paragraph(declaration),
            AttributeKind::Derived(derivation) => doc
                .paragraph(declaration + " is derived:")
                .express(&derivation.text),
            AttributeKind::Inverse(inverse) => {
                let (user, role) = (
                    &self.program[inverse.entity].name,
                    &self.program[inverse.attribute].name,
                );
                doc.paragraph(format!("{declaration} is the inverse of `{user}.{role}`."))
            }
        }
    }
}
