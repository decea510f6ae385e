//! The abstract entity that stands where a closed type may not be empty.
//!
//! It has no subtypes, so no instance is of it, and it can be put anywhere without changing what a
//! file may hold. That keeps redeclarations legal. Take `SELF\assignment.what : task_item`, where
//! `what` was a `SELECT (tool)` and no member of `task_item` is imported. `task_item` becomes
//! `SELECT (no_value)`, which narrows the old type only if `no_value` is a subtype of `tool`.

use std::collections::BTreeSet;

use express_parser::ast::{self, Declaration, Ident};
use express_semantics::*;

use crate::domains;
use crate::names::FlatNames;
use crate::selection::KeptParts;

pub(crate) const NAME: &str = "no_value";

/// Where the entity must be for the redeclarations of the long form to hold.
#[derive(Default)]
pub(crate) struct NoValue {
    supertypes: BTreeSet<EntityId>,
    /// The SELECTs that need it though they have other members.
    pub listed_in: BTreeSet<TypeId>,
}

/// An entity or SELECT, as the long form has it.
struct Holder {
    select: Option<TypeId>,
    entities: Vec<EntityId>,
    has_other_values: bool,
}

impl Holder {
    fn of(selection: &KeptParts, ty: &Type) -> Option<Self> {
        let &Type::Named(named) = selection.program.underlying(ty) else {
            return None;
        };
        let (select, leaves) = match named {
            Named::Entity(_) => (None, vec![named]),
            Named::Type(id) => (Some(id), domains::leaves(selection, id)?),
        };
        let entities = Vec::from_iter(leaves.iter().filter_map(|leaf| match *leaf {
            Named::Entity(id) => Some(id),
            Named::Type(_) => None,
        }));
        Some(Self {
            select,
            has_other_values: entities.len() < leaves.len(),
            entities,
        })
    }

    fn is_empty(&self) -> bool {
        self.entities.is_empty() && !self.has_other_values
    }

    fn shares_values_with(&self, other: &Self, program: &Program) -> bool {
        let are_kin = |a, b| program.is_a(a, b) || program.is_a(b, a);
        let has_kin = |&a: &EntityId| other.entities.iter().any(|&b| are_kin(a, b));
        self.has_other_values && other.has_other_values || self.entities.iter().any(has_kin)
    }
}

/// The types of the elements, however deep, of two aggregates; or else the types themselves.
fn innermost<'p>(program: &'p Program, mut pair: [&'p Type; 2]) -> [&'p Type; 2] {
    while let [Some(a), Some(b)] = pair.map(|it| program.underlying(it).element()) {
        pair = [a, b];
    }
    pair
}

impl NoValue {
    pub fn new(selection: &KeptParts) -> Self {
        let (program, mut this) = (selection.program, Self::default());
        for (_, new) in program.attributes() {
            if let Some(old) = new.redeclares
                && selection.has(new.owner)
                && let [Some(new), Some(old)] = innermost(program, [&new.ty, &program[old].ty])
                    .map(|ty| Holder::of(selection, ty))
                && !new.shares_values_with(&old, program)
            {
                this.bridge(&new, &old);
            }
        }
        let all = this.supertypes.clone();
        let is_implied = |&id: &EntityId| all.iter().any(|&it| it != id && program.is_a(it, id));
        this.supertypes.retain(|id| !is_implied(id));
        this
    }

    /// Makes the entity a value of both types: a member of one, and a subtype of what the other holds.
    fn bridge(&mut self, new: &Holder, old: &Holder) {
        let (lister, other) = match new.select {
            Some(_) if new.is_empty() || !old.is_empty() => (new, old),
            _ => (old, new),
        };
        let Some(select) = lister.select else { return };
        self.listed_in.insert(select);
        match other.entities.first() {
            Some(&entity) => drop(self.supertypes.insert(entity)),
            None => self.listed_in.extend(other.select),
        }
    }

    pub fn declaration(&self, name: Ident, names: &FlatNames) -> Declaration {
        let supertypes = self.supertypes.iter();
        Declaration::Entity(ast::Entity {
            name,
            abstractness: ast::Abstractness::AbstractSupertype,
            supertype_of: None,
            subtype_of: supertypes.flat_map(|&it| names.ident(it)).collect(),
            explicit: Vec::new(),
            derived: Vec::new(),
            inverse: Vec::new(),
            unique_rules: Vec::new(),
            where_rules: Vec::new(),
            span: Span::default(),
        })
    }
}
