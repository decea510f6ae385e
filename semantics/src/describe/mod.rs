//! Describes a checked program in the runtime's tables.
//!
//! The interpreter hands the result to the runtime, and the code generator prints it.

pub mod ids;
mod remarks;
mod supplements;

use std::cell::RefCell;
use std::sync::Arc;

use bumpalo::Bump;
use express_tables::rows::*;

use crate::ir::Formula;
use crate::text::on_one_line;
use crate::{self as checked, Program, RuleKind, SupertypeExpr, TypeKind};
use ids::Ids;
pub use remarks::remarks;
pub use supplements::{constants, interfaces, proofs};

/// A piece of code that the tables refer to by number.
pub enum Routine {
    /// The WHERE rule at this position in an entity or a type.
    Where(checked::Named, usize),
    Derived(checked::AttributeId),
    Bound(Arc<Formula>),
    Global(checked::RuleId),
}

struct Describer<'a, 'i> {
    program: &'a Program,
    ids: &'i Ids,
    arena: &'a Bump,
    routines: RefCell<Vec<Routine>>,
}

/// The tables, and what each number in their [`Code::Interpreted`] stands for. They have no other
/// kind of code.
pub fn describe<'a, R, F, G>(
    program: &'a Program,
    ids: &Ids,
    arena: &'a Bump,
) -> (Tables<'a, R, F, G>, Vec<Routine>) {
    let this = Describer {
        program,
        ids,
        arena,
        routines: RefCell::default(),
    };
    let requirements: Vec<_> = program.requirements().collect();
    let tables = Tables {
        schemas: this.rows(program.schemas(), |(_, schema)| this.schema(schema)),
        entities: this.rows(program.entities(), |(id, entity)| this.entity(id, entity)),
        types: this.rows(program.types(), |(id, ty)| this.declared_type(id, ty)),
        constraints: this.rows(requirements, |(entity, _, requirement)| ConstraintRow {
            entity: ids::entity(entity),
            requirement: match requirement {
                checked::Requirement::Abstract => Requirement::Abstract,
                checked::Requirement::TotalOver(list) => {
                    Requirement::TotalOver(this.entities(list))
                }
                checked::Requirement::Combination(expression) => {
                    Requirement::Combination(this.subtypes(expression))
                }
            },
        }),
        global_rules: this.rows(program.rules(), |(id, rule)| GlobalRuleRow {
            name: &rule.name,
            formality: formality(rule.kind),
            clauses: this.rows(&rule.clauses, |clause| {
                (&*clause.label, this.text(&clause.text))
            }),
            code: this.code(Routine::Global(id)),
        }),
    };
    (tables, this.routines.into_inner())
}

impl<'a> Describer<'a, '_> {
    fn rows<T, Row>(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        row: impl FnMut(T) -> Row,
    ) -> &'a [Row] {
        self.arena.alloc_slice_fill_iter(items.into_iter().map(row))
    }

    fn text(&self, text: &str) -> &'a str {
        self.arena.alloc_str(&on_one_line(text))
    }

    fn entities(&self, entities: &[checked::EntityId]) -> &'a [EntityId] {
        self.rows(entities, |&entity| ids::entity(entity))
    }

    fn code<F>(&self, routine: Routine) -> Code<F> {
        let mut routines = self.routines.borrow_mut();
        routines.push(routine);
        Code::Interpreted(routines.len() as u32 - 1)
    }

    fn schema(&self, schema: &'a checked::Schema) -> SchemaRow<'a> {
        let scope = self.program.scope(schema);
        let names = |names: &[(checked::Named, String)]| {
            self.rows(names, |(named, name)| {
                (ids::named(*named), &*self.arena.alloc_str(name))
            })
        };
        SchemaRow {
            name: &schema.name,
            object_identifier: schema.object_identifier.as_deref(),
            imported: self.arena.alloc_slice_clone(&scope.imported),
            entities: self.arena.alloc_slice_clone(&scope.entities),
            types: self.arena.alloc_slice_clone(&scope.types),
            renames: names(&scope.renames),
            short_names: names(&schema.short_names),
            constraints: self.arena.alloc_slice_clone(&scope.requirements),
            global_rules: self.arena.alloc_slice_clone(&scope.rules),
        }
    }

    fn entity<R, F>(
        &self,
        id: checked::EntityId,
        entity: &'a checked::Entity,
    ) -> EntityRow<'a, R, F> {
        EntityRow {
            name: &entity.name,
            supertypes: self.entities(&entity.supertypes),
            attributes: self.rows(&entity.attributes, |&attribute| self.attribute(attribute)),
            unique: self.rows(&entity.unique_rules, |rule| UniqueRow {
                label: &rule.label,
                text: self.text(&rule.text),
                attributes: self.rows(&rule.attributes, |&attribute| self.ids.attribute(attribute)),
            }),
            rules: self.rules(checked::Named::Entity(id), &entity.where_rules),
        }
    }

    fn rules<R>(
        &self,
        owner: checked::Named,
        rules: &'a [checked::WhereRule],
    ) -> &'a [RuleRow<'a, R>] {
        self.rows(rules.iter().enumerate(), |(position, rule)| RuleRow {
            label: &rule.label,
            text: self.text(&rule.text),
            formality: formality(rule.kind),
            code: self.code(Routine::Where(owner, position)),
        })
    }

    fn attribute<F>(&self, id: checked::AttributeId) -> AttributeRow<'a, F> {
        let attribute = &self.program[id];
        AttributeRow {
            name: &attribute.name,
            ty: self.ty(&attribute.ty),
            kind: match &attribute.kind {
                checked::AttributeKind::Explicit if attribute.optional => AttributeKind::Optional,
                checked::AttributeKind::Explicit => AttributeKind::Required,
                checked::AttributeKind::Derived(_) => {
                    AttributeKind::Derived(self.code(Routine::Derived(id)))
                }
                checked::AttributeKind::Inverse(inverse) => {
                    AttributeKind::Inverse(self.ids.attribute(inverse.attribute))
                }
            },
            original: (attribute.original != id).then(|| self.ids.attribute(attribute.original)),
        }
    }

    fn declared_type<R, F>(
        &self,
        id: checked::TypeId,
        ty: &'a checked::TypeDeclaration,
    ) -> TypeRow<'a, R, F> {
        let extension = |extension: &checked::Extension| match extension.based_on {
            Some(base) => Extension::BasedOn(ids::ty(base)),
            None if extension.extensible => Extension::Extensible,
            None => Extension::Closed,
        };
        let underlying = match &ty.kind {
            TypeKind::Defined(underlying) => Underlying::Defined(self.ty(underlying)),
            TypeKind::Select(select) => Underlying::Select(
                self.rows(&select.members, |&member| ids::named(member)),
                extension(&select.extension),
            ),
            TypeKind::Enumeration(enumeration) => Underlying::Enumeration(
                self.rows(&enumeration.items, |item| {
                    &*self.arena.alloc_str(&item.name.to_ascii_uppercase())
                }),
                extension(&enumeration.extension),
            ),
        };
        TypeRow {
            name: &ty.name,
            underlying,
            rules: self.rules(checked::Named::Type(id), &ty.where_rules),
        }
    }

    fn ty<F>(&self, ty: &checked::Type) -> Type<'a, F> {
        let sized = |simple, width: &checked::Width| match self.bound(&width.limit) {
            Bound::Open => Type::Simple(simple),
            limit if width.fixed => Type::Sized(simple, Width::Exactly(limit)),
            limit => Type::Sized(simple, Width::AtMost(limit)),
        };
        match ty {
            checked::Type::Integer => Type::Simple(Simple::Integer),
            checked::Type::Real => Type::Simple(Simple::Real),
            checked::Type::Number => Type::Simple(Simple::Number),
            checked::Type::Boolean => Type::Simple(Simple::Boolean),
            checked::Type::Logical => Type::Simple(Simple::Logical),
            checked::Type::Generic => Type::Simple(Simple::Generic),
            checked::Type::GenericEntity => Type::Simple(Simple::GenericEntity),
            checked::Type::String(width) => sized(Simple::String, width),
            checked::Type::Binary(width) => sized(Simple::Binary, width),
            checked::Type::Named(checked::Named::Entity(id)) => Type::Entity(ids::entity(*id)),
            checked::Type::Named(checked::Named::Type(id)) => Type::Named(ids::ty(*id)),
            checked::Type::GenericAggregate(element) => {
                Type::Aggregate(self.arena.alloc(AggregateRow {
                    kind: AggregateKind::List,
                    bounds: [Bound::Fixed(0), Bound::Open],
                    members: Members::Plain,
                    element: self.ty(element),
                }))
            }
            checked::Type::Aggregate(aggregate) => {
                Type::Aggregate(self.arena.alloc(AggregateRow {
                    kind: ids::kind(aggregate.kind),
                    bounds: [
                        self.bound(&aggregate.bounds.low),
                        self.bound(&aggregate.bounds.high),
                    ],
                    members: match (aggregate.optional, aggregate.unique) {
                        (false, false) => Members::Plain,
                        (true, false) => Members::Optional,
                        (false, true) => Members::Unique,
                        (true, true) => Members::OptionalUnique,
                    },
                    element: self.ty(&aggregate.element),
                }))
            }
        }
    }

    fn bound<F>(&self, bound: &checked::Bound) -> Bound<F> {
        match bound {
            checked::Bound::Unbounded => Bound::Open,
            checked::Bound::Constant(bound) => Bound::Fixed(*bound),
            checked::Bound::Computed(formula) => {
                Bound::Computed(self.code(Routine::Bound(formula.clone())))
            }
        }
    }

    fn subtypes(&self, expression: &SupertypeExpr) -> Subtypes<'a> {
        let all =
            |operands: &[SupertypeExpr]| self.rows(operands, |operand| self.subtypes(operand));
        match expression {
            SupertypeExpr::Entity(entity) => Subtypes::Is(ids::entity(*entity)),
            SupertypeExpr::OneOf(operands) => Subtypes::OneOf(all(operands)),
            SupertypeExpr::And(operands) => Subtypes::And(all(operands)),
            SupertypeExpr::AndOr(operands) => Subtypes::AndOr(all(operands)),
        }
    }
}

fn formality(kind: RuleKind) -> Formality {
    match kind {
        RuleKind::Formal => Formality::Formal,
        RuleKind::Informal => Formality::Informal,
    }
}
