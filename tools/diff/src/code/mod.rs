//! Each piece of code in a form that is the same however it is written.
//!
//! An outline is a skeleton and a list of references. The skeleton has the operators and numbers, with
//! each variable numbered where it first occurs. All that names a declaration is a reference:
//!
//! ```text
//! SIZEOF(QUERY(p <* parts | (p.mass > 1.00))) = 0
//! skeleton:    Equal(Sizeof(Query(v0 Attribute(This) Less(1 Attribute(v0)))) 0)
//! references:  kit.parts, part.mass
//! ```
//!
//! Two pieces with one skeleton mean the same if their references do, pair by pair.

mod contents;
mod expressions;
mod flow;
mod outliner;
mod statements;

use std::iter::successors;
use std::sync::Arc;

use express_semantics::ir::Formula;
use express_semantics::{
    AttributeId, AttributeKind, Bound, ConstantId, EntityId, FunctionId, Named, Program, RuleId,
    Type, TypeId, TypeKind, WhereRule,
};
use rustc_hash::FxHashMap;

use flow::Flows;
pub(crate) use flow::{Flow, Uses};
use outliner::Outliner;

/// A piece of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    Function(FunctionId),
    Constant(ConstantId),
    Derived(AttributeId),
    Where(Named, usize),
    Unique(EntityId, usize),
    /// A clause of a global rule, after the rule's statements.
    Clause(RuleId, usize),
    /// A computed bound or width, by the address of its formula.
    Bound(usize),
}

bitflags::bitflags! {
    /// The ways in which a value can differ between two editions, although the file is the same.
    /// Code notices only some of them.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Aspects: u16 {
        /// Any code may notice.
        const VALUE = 1;
        /// LOBOUND and HIBOUND.
        const BOUNDS = 1 << 1;
        /// The type of what is no instance, for TYPEOF.
        const TAG = 1 << 2;
        /// The order of the items of an enumeration.
        const ORDER = 1 << 3;
        /// Whether two instances are equal by value.
        const EQUALITY = 1 << 4;
        /// The types that rename a SELECT, for TYPEOF.
        const RENAMINGS = 1 << 5;
        /// Any name that TYPEOF gives, for code that computes the name that it asks for.
        const TYPE_NAMES = 1 << 6;
        /// Likewise, any role.
        const ROLES = 1 << 7;
        /// The name of the schema in those.
        const SCHEMA_NAME = 1 << 8;
    }
}

#[derive(Default)]
pub(crate) struct Outline {
    pub skeleton: String,
    pub references: Vec<Reference>,
    pub notices: Aspects,
    /// Where its computed values go. Some may be names.
    computed: Vec<(Flow, Aspects)>,
}

/// An `of` is what the subject is declared as, if that is known.
pub(crate) enum Reference {
    Code(Unit),
    Attribute {
        selector: Selector,
        of: Option<Named>,
    },
    /// A population or a group qualifier.
    Instances(EntityId),
    /// A constructor, or the part of an instance that one entity declares.
    Part(EntityId),
    /// A value is of this type, or takes it.
    Tag(TypeId),
    Text(String, Flow),
    /// The start of a string that is put together, such as `'SHOP.'`.
    Prefix(String, Flow),
    /// The end of the type names that are counted.
    Ending(String, Option<Named>),
    TypeOf {
        result: Flow,
        of: Option<Named>,
        declared: Option<TypeId>,
    },
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Selector {
    Original(AttributeId),
    /// In lower case.
    Name(String),
}

pub(crate) struct Outlines {
    all: FxHashMap<Unit, Outline>,
    flows: Flows,
}

impl Unit {
    pub fn of_bound(bound: &Bound) -> Option<Self> {
        match bound {
            Bound::Computed(formula) => Some(Self::Bound(Arc::as_ptr(formula).addr())),
            _ => None,
        }
    }
}

/// The bounds and widths that a type is written with, outermost first.
pub(crate) fn bounds_in(ty: &Type) -> impl Iterator<Item = &Bound> {
    let levels = successors(Some(ty), |it| it.element());
    levels.flat_map(|level| match level {
        Type::Aggregate(it) => vec![&it.bounds.low, &it.bounds.high],
        Type::String(width) | Type::Binary(width) => vec![&width.limit],
        _ => Vec::new(),
    })
}

pub(crate) fn where_rules(program: &Program, owner: Named) -> &[WhereRule] {
    match owner {
        Named::Entity(id) => &program[id].where_rules,
        Named::Type(id) => &program[id].where_rules,
    }
}

impl Outlines {
    pub fn new(program: &Program) -> Self {
        let (mut all, mut flows) = (FxHashMap::default(), Flows::new(program));
        let attributes = program.attributes().map(|it| it.1);
        let derived = attributes.filter(|it| matches!(it.kind, AttributeKind::Derived(_)));
        let derived = derived.map(|it| it.original).collect();
        for (unit, this, formula) in formulas(program) {
            let outliner = Outliner::new(program, &derived, &mut flows, unit, &formula.frame, this);
            all.insert(unit, outliner.formula(&formula.expr));
        }
        for (id, function) in program.functions() {
            let (unit, body) = (Unit::Function(id), &function.body);
            let outliner = Outliner::new(program, &derived, &mut flows, unit, &body.frame, None);
            all.insert(unit, outliner.body(&body.statements, None));
        }
        for (id, rule) in program.rules() {
            for (position, clause) in rule.clauses.iter().enumerate() {
                let (unit, body) = (Unit::Clause(id, position), &rule.body);
                let outliner =
                    Outliner::new(program, &derived, &mut flows, unit, &body.frame, None);
                all.insert(unit, outliner.body(&body.statements, Some(&clause.expr)));
            }
        }
        for (id, entity) in program.entities() {
            for (position, rule) in entity.unique_rules.iter().enumerate() {
                all.insert(
                    Unit::Unique(id, position),
                    unique(program, id, &rule.attributes),
                );
            }
        }
        flows.settle();
        for outline in all.values_mut() {
            for (flow, spelling) in std::mem::take(&mut outline.computed) {
                outline.notices |= flows.uses(flow).noticed_in_computed_name(spelling);
            }
        }
        Self { all, flows }
    }

    pub fn uses(&self, flow: Flow) -> Uses {
        self.flows.uses(flow)
    }
}

impl std::ops::Index<Unit> for Outlines {
    type Output = Outline;

    fn index(&self, unit: Unit) -> &Outline {
        &self.all[&unit]
    }
}

/// Each expression that stands alone, with what SELF is in it.
fn formulas(program: &Program) -> Vec<(Unit, Option<Named>, &Formula)> {
    let mut all = Vec::new();
    let entities = program.entities().map(|it| Named::Entity(it.0));
    for owner in entities.chain(program.types().map(|it| Named::Type(it.0))) {
        let rules = where_rules(program, owner).iter().enumerate();
        all.extend(rules.map(|(at, it)| (Unit::Where(owner, at), Some(owner), &it.formula)));
    }
    all.extend((program.constants()).map(|(id, it)| (Unit::Constant(id), None, &it.formula)));
    let mut types = Vec::from_iter(program.types().filter_map(|(_, it)| match &it.kind {
        TypeKind::Defined(underlying) => Some((underlying, None)),
        _ => None,
    }));
    for (id, attribute) in program.attributes() {
        let this = Some(Named::Entity(attribute.owner));
        types.push((&attribute.ty, this));
        if let AttributeKind::Derived(derivation) = &attribute.kind {
            all.push((Unit::Derived(id), this, &derivation.formula));
        }
    }
    for (ty, this) in types {
        all.extend(bounds_in(ty).filter_map(|bound| match bound {
            Bound::Computed(formula) => Some((Unit::of_bound(bound)?, this, &**formula)),
            _ => None,
        }));
    }
    all
}

/// A UNIQUE rule reads its attributes, in any order.
fn unique(program: &Program, entity: EntityId, attributes: &[AttributeId]) -> Outline {
    let mut originals = Vec::from_iter(attributes.iter().map(|&it| program[it].original));
    originals.sort_by_cached_key(|&id| {
        let slot = program[entity]
            .layout
            .iter()
            .position(|it| it.original == id);
        (slot, program[id].name.to_ascii_lowercase())
    });
    originals.dedup();
    let read = |&original| Reference::Attribute {
        selector: Selector::Original(original),
        of: Some(Named::Entity(entity)),
    };
    Outline {
        skeleton: format!("Unique({})", originals.len()),
        references: originals.iter().map(read).collect(),
        ..Outline::default()
    }
}
