//! Random files that are valid. Records with errors get other values, and are dropped in the end.

use std::collections::{BTreeMap, BTreeSet};

use express_runtime::{Finding, Schema};
use express_semantics::{
    Aggregate, AggregateKind, AttributeId, AttributeKind, Bound, EntityId, Named, Program, Type,
    TypeId, TypeKind,
};
use fastrand::Rng;

use crate::evidence;

const INSTANCES: u64 = 22;
const ROUNDS: usize = 14;

struct Populator<'p> {
    program: &'p Program,
    schema: &'p express_semantics::Schema,
    rng: &'p mut Rng,
    /// The entities of each instance, supertypes included.
    instances: BTreeMap<u64, BTreeSet<EntityId>>,
}

pub fn valid_file(program: &Program, validator: &Schema, rng: &mut Rng) -> Option<String> {
    let schema = &program[program.schema_named(validator.name())?];
    let mut this = Populator {
        program,
        schema,
        rng,
        instances: BTreeMap::new(),
    };
    this.instances = (1..=INSTANCES).map(|it| (it, this.combination())).collect();
    let mut records = BTreeMap::from_iter((1..=INSTANCES).map(|it| (it, this.record(it))));
    for round in 0..ROUNDS {
        let file = evidence::file(&schema.name, &String::from_iter(records.values().cloned()));
        let (_, errors) = evidence::observed(validator, &file);
        if errors.is_empty() {
            return (!records.is_empty()).then_some(file);
        }
        let blame = |it: &Finding| {
            it.instance()
                .or_else(|| this.rng.choice(records.keys()).copied())
        };
        for number in BTreeSet::from_iter(errors.iter().filter_map(blame)) {
            if this.rng.usize(..ROUNDS / 2) < round {
                this.instances.remove(&number);
                records.remove(&number);
            } else {
                records.insert(number, this.record(number));
            }
        }
    }
    None
}

impl Populator<'_> {
    fn lineage(&self, id: EntityId) -> Vec<EntityId> {
        [&self.program[id].ancestors[..], &[id]].concat()
    }

    fn combination(&mut self) -> BTreeSet<EntityId> {
        let known = Vec::from_iter(
            self.program
                .entities()
                .map(|it| it.0)
                .filter(|&it| self.schema.knows(Named::Entity(it))),
        );
        let [first, second] = [(); 2]
            .map(|()| known[self.rng.usize(..known.len())])
            .map(|it| self.lineage(it));
        let is_complex = first.iter().any(|it| second.contains(it)) && self.rng.bool();
        first
            .into_iter()
            .chain(second.into_iter().filter(|_| is_complex))
            .collect()
    }

    fn keyword(&self, named: Named) -> String {
        let known = self.schema.known.iter().find(|it| it.item == named);
        known
            .map_or(self.program.name_of(named), |it| &it.name)
            .to_ascii_uppercase()
    }

    fn record(&mut self, number: u64) -> String {
        let (program, entities) = (self.program, self.instances[&number].clone());
        let declarations = Vec::from_iter(
            entities
                .iter()
                .flat_map(|&it| &program[it].attributes)
                .copied(),
        );
        let leaf = entities
            .iter()
            .find(|&&it| program[it].ancestors.len() + 1 == entities.len());
        let mut part = |entity: EntityId| {
            let slots = program[entity]
                .layout
                .iter()
                .filter(|it| leaf.is_some() || program[it.original].owner == entity);
            let values = Vec::from_iter(slots.map(|it| self.parameter(it.original, &declarations)));
            format!(
                "{}({})",
                self.keyword(Named::Entity(entity)),
                values.join(",")
            )
        };
        match leaf {
            Some(&leaf) => format!("#{number}={};\n", part(leaf)),
            None => format!(
                "#{number}=({});\n",
                String::from_iter(BTreeSet::from_iter(entities.iter().map(|&it| part(it))))
            ),
        }
    }

    fn parameter(&mut self, original: AttributeId, declarations: &[AttributeId]) -> String {
        let program = self.program;
        let mut own = declarations
            .iter()
            .map(|&it| &program[it])
            .filter(|it| it.original == original);
        match &program[original] {
            _ if own.any(|it| matches!(it.kind, AttributeKind::Derived(_))) => "*".into(),
            attribute if attribute.optional && self.rng.u8(..4) == 0 => "$".into(),
            attribute => self.value(&attribute.ty),
        }
    }

    fn value(&mut self, ty: &Type) -> String {
        match self.program.underlying(ty) {
            Type::Integer => self.rng.u8(..4).to_string(),
            Type::Real => format!("{}.{}", self.rng.u8(..4), 5 * self.rng.u8(..2)),
            Type::Number => {
                let ty = if self.rng.bool() {
                    Type::Integer
                } else {
                    Type::Real
                };
                self.value(&ty)
            }
            Type::String(_) => format!("'{}'", &"abcd"[..self.rng.usize(1..=4)]),
            Type::Aggregate(aggregate) => self.aggregate(aggregate),
            Type::Named(Named::Entity(id)) => {
                let fitting = Vec::from_iter(self.instances.iter().filter(|it| it.1.contains(id)));
                self.rng
                    .choice(fitting)
                    .map_or("$".into(), |it| format!("#{}", it.0))
            }
            Type::Named(Named::Type(id)) => self.member(*id),
            other => unreachable!("no random schema has {other:?}"),
        }
    }

    fn aggregate(&mut self, aggregate: &Aggregate) -> String {
        let size = match (
            aggregate.kind,
            &aggregate.bounds.low,
            &aggregate.bounds.high,
        ) {
            (AggregateKind::Array, Bound::Constant(low), Bound::Constant(high)) => high - low + 1,
            (_, Bound::Constant(low), Bound::Constant(high)) => self.rng.i64(*low..=*high),
            _ => self.rng.i64(0..=4),
        };
        let element = |_| match aggregate.optional && self.rng.bool() {
            true => "$".into(),
            false => self.value(&aggregate.element),
        };
        format!("({})", Vec::from_iter((0..size).map(element)).join(","))
    }

    /// A value of a SELECT or an ENUMERATION.
    fn member(&mut self, id: TypeId) -> String {
        let program = self.program;
        let (mut members, mut items) = (Vec::new(), Vec::new());
        for relative in program.family(id) {
            match &program[relative].kind {
                TypeKind::Select(select) => members.extend(&select.members),
                TypeKind::Enumeration(enumeration) => items.extend(&enumeration.items),
                TypeKind::Defined(_) => {}
            }
        }
        let Some(&member) = self.rng.choice(members) else {
            return format!(
                ".{}.",
                self.rng.choice(items).unwrap().name.to_ascii_uppercase()
            );
        };
        let is_typed = match program.underlying(&Type::Named(member)) {
            Type::Named(Named::Type(it)) => !matches!(program[*it].kind, TypeKind::Select(_)),
            other => !matches!(other, Type::Named(_)),
        };
        if !is_typed {
            return self.value(&Type::Named(member));
        }
        let special = program.types().filter(
            |it| matches!(it.1.kind, TypeKind::Defined(Type::Named(base)) if base == member),
        );
        let named = self
            .rng
            .choice(Vec::from_iter(
                special.map(|it| Named::Type(it.0)).chain([member]),
            ))
            .unwrap();
        format!(
            "{}({})",
            self.keyword(named),
            self.value(&Type::Named(named))
        )
    }
}
