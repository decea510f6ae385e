//! Whether a combination of entities may be instantiated.

use rustc_hash::FxHashMap;

use crate::Schema;
use crate::dictionary::{Dictionary, RecordForm, Requirement, SchemaDecl, Shape, Subtypes};
use crate::tables::{EntityId, Named};

/// The subtype constraints that apply under one schema.
pub(super) struct Constraints<'m> {
    dictionary: &'m Dictionary,
    schema: &'m SchemaDecl,
    by_entity: FxHashMap<EntityId, Vec<&'m Requirement>>,
}

/// How a combination misses a supertype expression.
enum Breach {
    /// These exclude each other.
    OneOf(Vec<EntityId>),
    /// The first are there without any of the second.
    And(Vec<EntityId>, Vec<EntityId>),
}

impl<'m> Constraints<'m> {
    pub(super) fn new(schema: &'m Schema) -> Self {
        let dictionary = schema.dictionary();
        let mut by_entity = FxHashMap::<_, Vec<_>>::default();
        for position in schema.declaration().constraints.iter() {
            let constraint = &dictionary.constraints[position as usize];
            by_entity
                .entry(constraint.entity)
                .or_default()
                .push(&constraint.requirement);
        }
        Self {
            dictionary,
            schema: schema.declaration(),
            by_entity,
        }
    }

    /// What is wrong with every instance of this shape.
    pub(super) fn faults(&self, shape: &Shape) -> Vec<String> {
        let mut faults = Vec::new();
        if let RecordForm::Complex(parts) = &shape.form {
            let missing: Vec<_> = shape
                .lineage
                .iter()
                .copied()
                .filter(|e| !parts.contains(e))
                .collect();
            if !missing.is_empty() {
                faults.push(format!(
                    "the complex instance lacks its supertype {}",
                    self.names(&missing, "and")
                ));
            }
            if let Some(apart) = self.disconnected(shape) {
                faults.push(format!(
                    "{} are not related, so one instance cannot be both",
                    self.names(&apart, "and")
                ));
            }
        }
        for &entity in &shape.lineage {
            for requirement in self.by_entity.get(&entity).into_iter().flatten() {
                faults.extend(
                    self.unmet(shape, entity, requirement)
                        .filter(|fault| !faults.contains(fault)),
                );
            }
        }
        faults
    }

    fn unmet(&self, shape: &Shape, entity: EntityId, requirement: &Requirement) -> Option<String> {
        let name = &self.dictionary[entity].name;
        match requirement {
            Requirement::Abstract => (shape.leaves(self.dictionary).any(|leaf| leaf == entity))
                .then(|| {
                    format!("{name} is ABSTRACT, so an instance must be of one of its subtypes")
                }),
            Requirement::TotalOver(subtypes) => {
                // Annex C drops the subtypes that are not interfaced, and a list that has no other.
                let known = subtypes
                    .iter()
                    .filter(|&&it| self.schema.knows(Named::Entity(it)));
                let subtypes = &Vec::from_iter(known.copied());
                (!subtypes.is_empty() && !subtypes.iter().any(|&subtype| shape.is(subtype))).then(
                    || {
                        format!(
                            "every {name} must be {} (TOTAL_OVER)",
                            self.names(subtypes, "or")
                        )
                    },
                )
            }
            Requirement::Combination(expression) => Some(match breach(expression, shape)? {
                Breach::OneOf(clashing) => {
                    format!(
                        "{} exclude each other (ONEOF in {name})",
                        self.names(&clashing, "and")
                    )
                }
                Breach::And(present, absent) => format!(
                    "{} must be combined with {} (AND in {name})",
                    self.names(&present, "and"),
                    self.names(&absent, "or")
                ),
            }),
        }
    }

    /// Two parts with no path between them through supertypes and subtypes.
    fn disconnected(&self, shape: &Shape) -> Option<[EntityId; 2]> {
        let mut leaves: Vec<_> = shape
            .leaves(self.dictionary)
            .map(|leaf| (leaf, self.dictionary.lineage(&[leaf])))
            .collect();
        let (first, mut reached) = leaves.pop()?;
        while let Some(next) = leaves
            .iter()
            .position(|(_, line)| line.iter().any(|e| reached.contains(e)))
        {
            reached.extend(leaves.swap_remove(next).1);
        }
        leaves.first().map(|(other, _)| [*other, first])
    }

    fn names(&self, entities: &[EntityId], conjunction: &str) -> String {
        let names: Vec<_> = entities
            .iter()
            .map(|&entity| &*self.dictionary[entity].name)
            .collect();
        names.join(&format!(" {conjunction} "))
    }
}

fn mentioned(expression: &Subtypes) -> Vec<EntityId> {
    match expression {
        Subtypes::Is(entity) => vec![*entity],
        Subtypes::OneOf(operands) | Subtypes::And(operands) | Subtypes::AndOr(operands) => {
            operands.iter().flat_map(mentioned).collect()
        }
    }
}

fn present(expression: &Subtypes, shape: &Shape) -> Vec<EntityId> {
    let mut present = match expression {
        Subtypes::Is(entity) if !shape.is(*entity) => return Vec::new(),
        Subtypes::Is(entity) => vec![*entity],
        Subtypes::OneOf(operands) | Subtypes::And(operands) | Subtypes::AndOr(operands) => operands
            .iter()
            .flat_map(|operand| present(operand, shape))
            .collect(),
    };
    present.sort_unstable();
    present.dedup();
    present
}

/// An entity may be named more than once, as in `ONEOF (a, b, a AND b)`.
fn breach(expression: &Subtypes, shape: &Shape) -> Option<Breach> {
    let all = present(expression, shape);
    match expression {
        _ if all.is_empty() => None,
        Subtypes::Is(_) => None,
        Subtypes::OneOf(operands) => {
            let covering = operands
                .iter()
                .filter(|operand| present(operand, shape) == all);
            let breaches: Option<Vec<_>> = covering.map(|operand| breach(operand, shape)).collect();
            Some(breaches?.pop().unwrap_or(Breach::OneOf(all)))
        }
        Subtypes::And(operands) => match operands.iter().find(|o| present(o, shape).is_empty()) {
            Some(absent) => Some(Breach::And(all, mentioned(absent))),
            None => operands.iter().find_map(|operand| breach(operand, shape)),
        },
        Subtypes::AndOr(operands) => {
            let (mut allowed, mut breaches) = (Vec::new(), Vec::new());
            for operand in operands {
                match breach(operand, shape) {
                    Some(breach) => breaches.push(breach),
                    None => allowed.extend(present(operand, shape)),
                }
            }
            breaches.into_iter().find(|breach| match breach {
                Breach::OneOf(_) => true,
                Breach::And(present, _) => !present.iter().all(|entity| allowed.contains(entity)),
            })
        }
    }
}
