//! What declarations say about the values that a model stores.

use express_semantics::{
    AttributeId, AttributeKind, EntityId, Named, Program, Type, TypeId, TypeKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Domain, Kinds};

pub(super) struct Declared<'p> {
    program: &'p Program,
    /// By the first declaration, for all that are not derived. Validation reads any other value as `?`.
    pub stored: Vec<Domain>,
    /// The first declarations of the attributes of each name, in lower case.
    pub by_name: FxHashMap<String, Vec<AttributeId>>,
    /// By SELECT and by the depth of the aggregates around it.
    selects: FxHashMap<(TypeId, usize), Domain>,
}

impl<'p> Declared<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let mut declared = Self {
            program,
            stored: vec![Kinds::UNSET.into(); program.attributes().len()],
            by_name: FxHashMap::default(),
            selects: FxHashMap::default(),
        };
        for (id, attribute) in program.attributes() {
            let name = attribute.name.to_ascii_lowercase();
            declared
                .by_name
                .entry(name)
                .or_default()
                .push(attribute.original);
            if !matches!(attribute.kind, AttributeKind::Derived(_)) {
                let mut domain = declared.of(&attribute.ty);
                // Only REAL itself makes a real of a number that is written without its point.
                let is_plain = matches!(program.underlying(&attribute.ty), Type::Real);
                if id != attribute.original && !is_plain {
                    domain = domain.widened(Kinds::REAL, Kinds::INTEGER);
                }
                declared.stored[attribute.original.index()] |= domain;
            }
        }
        declared
    }

    /// The values of a type as a model stores them, and `?`.
    pub(super) fn of(&mut self, ty: &Type) -> Domain {
        self.at_depth(ty, 0)
    }

    fn at_depth(&mut self, ty: &Type, depth: usize) -> Domain {
        let program = self.program;
        let kinds = |kinds: Kinds| Domain::from(kinds);
        let domain = match program.underlying(ty) {
            _ if depth == Domain::LEVELS => Domain::ANY,
            Type::Integer => kinds(Kinds::INTEGER),
            Type::Real => kinds(Kinds::REAL),
            Type::Number => kinds(Kinds::NUMBER),
            Type::Boolean => kinds(Kinds::BOOLEAN),
            Type::Logical => kinds(Kinds::LOGICAL),
            Type::String(_) => kinds(Kinds::STRING),
            Type::Binary(_) => kinds(Kinds::OTHER),
            Type::Named(Named::Entity(_)) | Type::GenericEntity => kinds(Kinds::STORED),
            Type::Named(Named::Type(id)) => match program[*id].kind {
                TypeKind::Select(_) => return self.select(*id, depth),
                _ => kinds(Kinds::OTHER),
            },
            Type::Aggregate(it) => self.at_depth(&it.element, depth + 1).aggregate(),
            Type::GenericAggregate(element) => self.at_depth(element, depth + 1).aggregate(),
            Type::Generic => Domain::ANY,
        };
        let is_defined = matches!(ty, Type::Named(Named::Type(_)));
        domain.or_if(is_defined, Kinds::TAGGED) | Kinds::UNSET
    }

    fn select(&mut self, id: TypeId, depth: usize) -> Domain {
        if let Some(&known) = self.selects.get(&(id, depth)) {
            return known;
        }
        let (program, mut domain) = (self.program, Domain::from(Kinds::UNSET));
        let (mut pending, mut seen) = (vec![id], FxHashSet::from_iter([id]));
        while let Some(select) = pending.pop() {
            for relative in program.family(select) {
                let TypeKind::Select(select) = &program[relative].kind else {
                    continue;
                };
                domain = domain.or_if(select.generic_entity, Kinds::STORED);
                for member in select.members.iter().map(|&it| Type::Named(it)) {
                    match *program.underlying(&member) {
                        Type::Named(Named::Type(inner))
                            if matches!(program[inner].kind, TypeKind::Select(_)) =>
                        {
                            pending.extend(seen.insert(inner).then_some(inner));
                        }
                        _ => domain |= self.at_depth(&member, depth),
                    }
                }
            }
        }
        self.selects.insert((id, depth), domain);
        domain
    }
}

/// The entities that an instance of this one can also be of: all that share a supertype with it,
/// and their supertypes.
pub(super) fn relatives(program: &Program, id: EntityId) -> FxHashSet<EntityId> {
    let mut pending = Vec::from_iter(program[id].ancestors.iter().copied().chain([id]));
    let mut below = FxHashSet::from_iter(pending.iter().copied());
    while let Some(next) = pending.pop() {
        pending.extend(
            program[next]
                .subtypes
                .iter()
                .filter(|&&it| below.insert(it)),
        );
    }
    let above = below.iter().flat_map(|&it| &program[it].ancestors);
    above.chain(&below).copied().collect()
}
