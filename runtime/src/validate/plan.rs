//! Which checks each shape needs, worked out once for all its instances.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::{DerivedCheck, derivation_rule, has_limits, premises};
use super::inverses::InverseCheck;
use super::populations::RulePopulation;
use super::{PlacedFinding, ValidateOptions, not_evaluated, subtypes};
use crate::dictionary::{
    Access, Dictionary, GlobalRule, Rule, Shape, Type, Underlying, UniqueRule, View,
};
use crate::eval::{Context, Fault};
use crate::finding::RuleText;
use crate::tables::{AttributeId, AttributeKind, Code, EntityId, Named, TypeId};
use crate::{Model, Schema};

#[derive(Default)]
pub(super) struct ValidationPlan<'m> {
    /// By shape id.
    pub shapes: Vec<ShapePlan<'m>>,
    /// By type id.
    pub types: Vec<Option<TypePlan<'m>>>,
    pub unique: Vec<(EntityId, &'m UniqueRule)>,
    pub globals: Vec<&'m GlobalRule>,
    pub skipped: BTreeSet<Box<str>>,
    /// The names of the rules and derived attributes whose findings leave the proofs without ground.
    pub premises: FxHashSet<Box<str>>,
    /// Whether the bounds of a derived value go unchecked, which also does.
    pub skips_limits: bool,
    /// Rules that apply, but that the build has no code for.
    pub omitted: BTreeMap<&'m str, &'m Arc<RuleText>>,
}

#[derive(Default)]
pub(super) struct ShapePlan<'m> {
    pub subtype_faults: Vec<String>,
    /// The slots, and declarations of them, whose type may have rules.
    pub typed_slots: Vec<(u32, AttributeId)>,
    /// The derived attributes whose type has constraints.
    pub derived: Vec<DerivedCheck>,
    pub rules: Vec<&'m Rule>,
    /// Those that can be violated.
    pub inverses: Vec<InverseCheck>,
    /// Whether the schema has none of its entities by declaration or by USE.
    pub needs_user: bool,
}

pub(super) struct TypePlan<'m> {
    /// Its own, and those of the types that it is defined as.
    pub rules: Vec<&'m Rule>,
    /// The members of a SELECT, if it has nested ones that may have rules.
    pub routes: Vec<Named>,
    /// Whether a value of it needs a look at all.
    pub has_rules: bool,
}

struct Planner<'m, 'o> {
    cx: Context<'o>,
    schema: &'m Schema,
    dictionary: &'m Dictionary,
    view: &'m View,
    options: &'o ValidateOptions,
    plan: ValidationPlan<'m>,
    inverses: FxHashMap<AttributeId, Option<InverseCheck>>,
    /// With whether it is proved.
    derived: FxHashMap<AttributeId, (Arc<RuleText>, bool)>,
}

impl<'m> ValidationPlan<'m> {
    pub(super) fn new(
        model: &Model,
        population: &RulePopulation<'m>,
        options: &ValidateOptions,
    ) -> Self {
        let extents =
            (population.members.as_ref()).map_or_else(|| model.extents(), |it| &it.extents);
        let mut planner = Planner::new(model, population.schema, options);
        planner.shapes(&|id| extents.has_shape(id));
        planner.global_rules();
        planner.plan
    }

    /// For the shapes with these ids, and with no global rules.
    pub(super) fn of_shapes(
        model: &Model,
        schema: &'m Schema,
        has_shape: &dyn Fn(usize) -> bool,
        options: &ValidateOptions,
    ) -> Self {
        let mut planner = Planner::new(model, schema, options);
        planner.shapes(has_shape);
        planner.plan
    }

    pub(super) fn omitted_findings(&self) -> Vec<PlacedFinding> {
        let rules = self.omitted.values();
        rules
            .map(|rule| (None, not_evaluated(rule, Fault::Omitted)))
            .collect()
    }
}

impl<'m: 'o, 'o> Planner<'m, 'o> {
    fn new(model: &'o Model, schema: &'m Schema, options: &'o ValidateOptions) -> Self {
        let dictionary = schema.dictionary();
        let plan = ValidationPlan {
            types: dictionary.types.iter().map(|_| None).collect(),
            ..ValidationPlan::default()
        };
        Self {
            cx: Context::new(model, options.limits).under(schema),
            schema,
            dictionary,
            view: schema.view(),
            options,
            plan,
            inverses: FxHashMap::default(),
            derived: FxHashMap::default(),
        }
    }

    fn shapes(&mut self, has_shape: &dyn Fn(usize) -> bool) {
        let (schema, dictionary) = (self.schema, self.dictionary);
        let constraints = subtypes::Constraints::new(schema);
        let mut populated = BTreeSet::new();
        for (id, shape) in self.cx.store.shapes().iter().enumerate() {
            let mut shape_plan = ShapePlan::default();
            if has_shape(id) {
                shape_plan = self.shape(shape, constraints.faults(shape));
                populated.extend(shape.lineage.iter().copied());
            }
            self.plan.shapes.push(shape_plan);
        }
        populated.retain(|&entity| schema.declaration().knows(Named::Entity(entity)));
        for entity in populated {
            for rule in &dictionary[entity].unique {
                if self.wants(&rule.text) {
                    self.plan.unique.push((entity, rule));
                }
            }
        }
    }

    fn global_rules(&mut self) {
        for rule in self.schema.declaration().global_rules.iter() {
            let rule = &self.dictionary.global_rules[rule as usize];
            let clauses = rule.clauses.iter();
            if clauses.filter(|it| self.can_run(it, rule.code)).count() > 0 {
                self.plan.globals.push(rule);
            }
        }
    }

    fn wants(&mut self, rule: &RuleText) -> bool {
        let wanted = self.options.wants(rule);
        if !wanted {
            self.plan.skipped.insert(rule.name.clone());
        }
        wanted
    }

    fn can_run<F>(&mut self, rule: &'m Arc<RuleText>, code: Code<F>) -> bool {
        let wanted = self.wants(rule);
        if wanted && matches!(code, Code::Omitted) {
            self.plan.omitted.insert(&rule.name, rule);
            return false;
        }
        wanted
    }

    fn runnable(&mut self, rules: impl Iterator<Item = &'m Rule>) -> Vec<&'m Rule> {
        rules
            .filter(|rule| self.can_run(&rule.text, rule.code))
            .collect()
    }

    fn shape(&mut self, shape: &Shape, subtype_faults: Vec<String>) -> ShapePlan<'m> {
        let dictionary = self.dictionary;
        let mut typed_slots = Vec::new();
        for (slot, position) in shape
            .slots
            .iter()
            .zip(0..)
            .filter(|(slot, _)| !slot.is_derived)
        {
            for &declaration in std::iter::once(&slot.attribute).chain(&slot.narrowed) {
                if self.has_rules(&dictionary[declaration].ty) {
                    typed_slots.push((position, declaration));
                }
            }
        }
        let attributes = shape
            .lineage
            .iter()
            .flat_map(|&entity| dictionary.attributes(entity));
        let inverses = attributes.filter_map(|(id, _)| self.inverse(id)).collect();
        let rules = self.runnable(
            shape
                .lineage
                .iter()
                .flat_map(|&entity| &dictionary[entity].rules),
        );
        let dependent = &dictionary.schemas[self.view.schema as usize].dependent;
        ShapePlan {
            subtype_faults,
            typed_slots,
            derived: self.derived(shape),
            needs_user: !shape.is_unknown()
                && shape.lineage.iter().all(|it| dependent.contains(it.0)),
            rules,
            inverses,
        }
    }

    fn inverse(&mut self, attribute: AttributeId) -> Option<InverseCheck> {
        let (dictionary, view) = (self.dictionary, self.view);
        let check = self
            .inverses
            .entry(attribute)
            .or_insert_with(|| InverseCheck::new(dictionary, view, attribute));
        check.clone().filter(|check| self.wants(&check.text))
    }

    fn derived(&mut self, shape: &Shape) -> Vec<DerivedCheck> {
        let (dictionary, view) = (self.dictionary, self.view);
        let all = || (shape.lineage.iter()).flat_map(|&entity| dictionary.attributes(entity));
        let mut checks = Vec::new();
        for (id, attribute) in all() {
            let in_force = Some(Access::Derived(id));
            // A build that leaves out an entity's type leaves out its derivations too.
            if shape.access(id) != in_force
                || matches!(attribute.kind, AttributeKind::Derived(Code::Omitted))
            {
                continue;
            }
            let declarations = || {
                all()
                    .map(|(it, _)| it)
                    .filter(|&it| shape.access(it) == in_force)
            };
            let with_rules: Vec<_> = declarations()
                .filter(|&it| self.has_rules(&dictionary[it].ty))
                .collect();
            let mut with_limits: Vec<_> = declarations()
                .filter(|&it| has_limits(dictionary, view, &dictionary[it].ty))
                .collect();
            if with_rules.len() + with_limits.len() == 0 {
                continue;
            }
            let (text, is_proved) = self.derivation(id);
            if !with_limits.is_empty() && !self.wants(&text) {
                self.plan.skips_limits = true;
                with_limits.clear();
            }
            if with_rules.len() + with_limits.len() > 0 {
                checks.push(DerivedCheck {
                    attribute: id,
                    text,
                    with_rules,
                    with_limits,
                    is_proved,
                });
            }
        }
        checks
    }

    fn derivation(&mut self, id: AttributeId) -> (Arc<RuleText>, bool) {
        let new = || {
            let text = derivation_rule(self.dictionary, id);
            let rules = premises(&self.cx, id);
            let names = rules.iter().flatten().map(|it| &it.text).chain([&text]);
            self.plan.premises.extend(names.map(|it| it.name.clone()));
            (text, rules.is_some())
        };
        self.derived.entry(id).or_insert_with(new).clone()
    }

    fn has_rules(&mut self, ty: &Type) -> bool {
        match ty {
            Type::Named(ty) => self.plan_type(*ty),
            Type::Aggregate(aggregate) => self.has_rules(&aggregate.element),
            _ => false,
        }
    }

    fn plan_type(&mut self, ty: TypeId) -> bool {
        if let Some(planned) = &self.plan.types[ty.0 as usize] {
            return planned.has_rules;
        }
        let dictionary = self.dictionary;
        let rules = self.runnable(dictionary.chain(ty).flat_map(|ty| &dictionary[ty].rules));
        let has_own = !rules.is_empty();
        // A type that contains itself meets this entry, and takes the safe answer.
        self.plan.types[ty.0 as usize] = Some(TypePlan {
            rules,
            routes: Vec::new(),
            has_rules: true,
        });
        let root = dictionary.root(ty);
        let (has_inner, routes) =
            stacker::maybe_grow(64 << 10, 1 << 20, || match &dictionary[root].underlying {
                Underlying::Defined(underlying) => (self.has_rules(underlying), Vec::new()),
                Underlying::Enumeration(..) => (false, Vec::new()),
                Underlying::Select(..) => self.plan_select(root),
            });
        if let Some(planned) = &mut self.plan.types[ty.0 as usize] {
            planned.routes = routes;
            planned.has_rules = has_own || has_inner;
        }
        has_own || has_inner
    }

    fn plan_select(&mut self, select: TypeId) -> (bool, Vec<Named>) {
        let dictionary = self.dictionary;
        let members = self.view.select_members(dictionary, select);
        let (mut has_nested, mut has_typed) = (false, false);
        for member in &members {
            match *member {
                Named::Type(nested) if dictionary.is_select(nested) => {
                    has_nested |= self.plan_type(nested)
                }
                Named::Type(_) => has_typed = true,
                Named::Entity(_) => {}
            }
        }
        if has_typed {
            // A value may be of any type that is defined as a member.
            let known = dictionary.schemas[self.view.schema as usize]
                .types
                .iter()
                .map(TypeId);
            for ty in known.filter(|&ty| !dictionary.is_select(ty)) {
                if dictionary
                    .chain(ty)
                    .any(|ty| members.contains(&Named::Type(ty)))
                {
                    self.plan_type(ty);
                }
            }
        }
        (
            has_nested || has_typed,
            if has_nested { members } else { Vec::new() },
        )
    }
}
