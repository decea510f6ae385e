//! The lines that EXPRESS-G draws between entities and types, found from either end.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::ast::{Abstractness, Declaration};
use express_semantics::{
    AttributeId, AttributeKind, Constraint, EntityId, Named, Program, TypeId, TypeKind,
};

/// One line. The order is that of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum DrawnRelation {
    Subtype {
        supertype: EntityId,
        subtype: EntityId,
    },
    Attribute(AttributeId),
    Member {
        select: TypeId,
        member: Named,
    },
    Underlying(TypeId),
    BasedOn {
        extension: TypeId,
        base: TypeId,
    },
}

#[derive(Debug)]
pub(crate) struct Relations<'p> {
    pub program: &'p Program,
    incoming: BTreeMap<Named, Vec<DrawnRelation>>,
    constraints: Vec<Vec<&'p Constraint>>,
    /// The entities that a global rule is FOR.
    pub(super) ruled: BTreeSet<EntityId>,
    /// The entities that are ABSTRACT, and not ABSTRACT SUPERTYPE.
    pub(super) abstract_entities: BTreeSet<Named>,
}

impl<'p> Relations<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        let mut relations = Self {
            program,
            incoming: BTreeMap::new(),
            constraints: vec![Vec::new(); program.entities().len()],
            ruled: (program
                .rules()
                .flat_map(|(_, it)| it.entities.iter().copied()))
            .collect(),
            abstract_entities: abstract_entities(program),
        };
        let entities = program.entities().map(|(id, _)| Named::Entity(id));
        for named in entities.chain(program.types().map(|(id, _)| Named::Type(id))) {
            for relation in relations.declared_by(named) {
                if let Some(target) = relations.ends(relation).1 {
                    relations.incoming.entry(target).or_default().push(relation);
                }
            }
        }
        for (_, constraint) in program.constraints() {
            relations.constraints[constraint.entity.index()].push(constraint);
        }
        relations
    }

    /// The relations that this declaration states.
    pub(super) fn declared_by(&self, named: Named) -> Vec<DrawnRelation> {
        match named {
            Named::Entity(subtype) => {
                let entity = &self.program[subtype];
                (entity.supertypes.iter())
                    .map(|&supertype| DrawnRelation::Subtype { supertype, subtype })
                    .chain(
                        entity
                            .attributes
                            .iter()
                            .copied()
                            .map(DrawnRelation::Attribute),
                    )
                    .collect()
            }
            Named::Type(id) => {
                let kind = &self.program[id].kind;
                let mut relations = match kind {
                    TypeKind::Defined(_) => vec![DrawnRelation::Underlying(id)],
                    TypeKind::Select(select) => (select.members.iter())
                        .map(|&member| DrawnRelation::Member { select: id, member })
                        .collect(),
                    TypeKind::Enumeration(_) => Vec::new(),
                };
                let base = kind.extension().and_then(|it| it.based_on);
                relations.extend(base.map(|base| DrawnRelation::BasedOn {
                    extension: id,
                    base,
                }));
                relations
            }
        }
    }

    /// The relations that name this declaration.
    pub(super) fn naming(&self, named: Named) -> &[DrawnRelation] {
        self.incoming.get(&named).map_or(&[], Vec::as_slice)
    }

    /// The declaration that states a relation, and the one that it names, unless that is a simple type.
    pub(super) fn ends(&self, relation: DrawnRelation) -> (Named, Option<Named>) {
        match relation {
            DrawnRelation::Subtype { supertype, subtype } => {
                (Named::Entity(subtype), Some(Named::Entity(supertype)))
            }
            DrawnRelation::Attribute(id) => {
                let attribute = &self.program[id];
                (Named::Entity(attribute.owner), attribute.ty.named())
            }
            DrawnRelation::Member { select, member } => (Named::Type(select), Some(member)),
            DrawnRelation::Underlying(id) => match &self.program[id].kind {
                TypeKind::Defined(ty) => (Named::Type(id), ty.named()),
                _ => (Named::Type(id), None),
            },
            DrawnRelation::BasedOn { extension, base } => {
                (Named::Type(extension), Some(Named::Type(base)))
            }
        }
    }

    /// The attribute on whose line an inverse attribute stands: the one that joins the same two
    /// entities. Any other inverse is indirect, and has a line of its own (D.5.5).
    pub(super) fn inverted_by(&self, id: AttributeId) -> Option<AttributeId> {
        let program = self.program;
        let AttributeKind::Inverse(inverse) = &program[id].kind else {
            return None;
        };
        let target = Some(Named::Entity(program[id].owner));
        let mut attributes = program[inverse.entity].attributes.iter().copied();
        attributes.find(|&it| {
            program[it].original == inverse.attribute && program[it].ty.named() == target
        })
    }

    /// The inverse attributes that stand on the line of this attribute.
    pub(super) fn inverses_of(&self, id: AttributeId) -> impl Iterator<Item = AttributeId> {
        let candidates = match self.program[id].ty.named() {
            Some(Named::Entity(target)) => &self.program[target].attributes[..],
            _ => &[],
        };
        (candidates.iter().copied()).filter(move |&it| self.inverted_by(it) == Some(id))
    }

    pub(super) fn constraints_on(&self, supertype: EntityId) -> &[&'p Constraint] {
        &self.constraints[supertype.index()]
    }
}

fn abstract_entities(program: &Program) -> BTreeSet<Named> {
    let mut found = BTreeSet::new();
    for (_, schema) in program.schemas() {
        for declaration in &schema.ast.declarations {
            if let Declaration::Entity(entity) = declaration
                && entity.abstractness == Abstractness::Abstract
            {
                found.extend(
                    schema
                        .lookup(entity.name.as_str())
                        .and_then(|it| it.item.named()),
                );
            }
        }
    }
    found
}
