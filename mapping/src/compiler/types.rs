//! How the types of one schema relate, and which values they hold.

use std::cell::RefCell;
use std::rc::Rc;

use express_parser::{Diagnostic, Span};
use express_semantics::{
    AttributeId, EntityId, Named, Program, SchemaId, SupertypeExpr, Type, TypeId, TypeKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checked;
use super::scope::SchemaView;
use super::syntax::PathConstant;
use crate::plan::{Literal, Member, ValueSort};

/// The entities in each operand of a ONEOF.
type OneOf = Vec<Vec<EntityId>>;
/// A schema, its importer, and a type.
type TypeInView = (SchemaId, SchemaId, Named);

/// What is asked about a program so often that it is kept.
#[derive(Default)]
pub(super) struct TypeFacts {
    choices: RefCell<FxHashMap<TypeInView, Rc<FxHashSet<Named>>>>,
    one_ofs: RefCell<FxHashMap<SchemaId, Rc<[OneOf]>>>,
}

impl<'a> SchemaView<'a> {
    /// The type of the members of `ty`, if it is an aggregate.
    pub(super) fn element<'t>(&self, ty: &'t Type) -> Option<&'t Type>
    where
        'a: 't,
    {
        match self.program.underlying(ty) {
            Type::Aggregate(aggregate) => Some(&aggregate.element),
            _ => None,
        }
    }

    /// The type that an attribute gives. An aggregate must have an index.
    pub(super) fn indexed(&self, id: AttributeId, member: Member, span: Span) -> Checked<&'a Type> {
        let attribute = &self.program[id];
        let fault = match (self.element(&attribute.ty), member) {
            (None, Member::Whole) => return Ok(&attribute.ty),
            (Some(element), Member::Any | Member::At(_)) => return Ok(element),
            (None, _) => "is not an aggregate, so it takes no index",
            (Some(_), Member::Whole) => "is an aggregate, so it needs an index such as `[i]`",
        };
        let message = format!("`{}` {fault}", attribute.name);
        Err(self.error("mapping-step", message, span))
    }

    /// The types that make up an extensible type's domain in this schema.
    fn family(&self, ty: TypeId) -> impl Iterator<Item = &'a TypeKind> {
        let program = self.program;
        let schemas = [self.schema, self.importer].map(|schema| &program[schema]);
        let is_known = move |ty| schemas.iter().any(|it| it.knows(Named::Type(ty)));
        let family = program.family(ty).into_iter();
        let family = family.filter(move |&member| member == ty || is_known(member));
        family.map(move |member| &program[member].kind)
    }

    /// `named`, and whatever `inner` gives for it and for those in turn, each once.
    fn closure(&self, named: Named, inner: impl Fn(&'a TypeKind) -> &'a [Named]) -> Vec<Named> {
        let (mut all, mut seen) = (vec![named], FxHashSet::from_iter([named]));
        let mut next = 0;
        while let Some(&named) = all.get(next) {
            next += 1;
            if let Named::Type(ty) = named {
                all.extend(
                    self.family(ty)
                        .flat_map(&inner)
                        .filter(|it| seen.insert(**it)),
                );
            }
        }
        all
    }

    /// `named`, the members of a SELECT at any depth, and the types that those are declared as.
    fn choices(&self, named: Named) -> Rc<FxHashSet<Named>> {
        let mut kept = self.facts.choices.borrow_mut();
        let choices = kept.entry((self.schema, self.importer, named));
        Rc::clone(choices.or_insert_with(|| {
            let choices = self.closure(named, |kind| match kind {
                TypeKind::Select(select) => &select.members,
                TypeKind::Defined(Type::Named(inner)) => std::slice::from_ref(inner),
                _ => &[],
            });
            Rc::new(choices.into_iter().collect())
        }))
    }

    /// The members of a SELECT, at any depth, that are no SELECT; or else `named` itself.
    pub(super) fn leaves(&self, named: Named) -> Vec<Named> {
        let mut leaves = self.closure(named, |kind| match kind {
            TypeKind::Select(select) => &select.members,
            TypeKind::Defined(Type::Named(inner)) if self.is_select(*inner) => {
                std::slice::from_ref(inner)
            }
            _ => &[],
        });
        leaves.retain(|&it| !self.is_select(it));
        leaves
    }

    /// The types that a defined type is declared as, the nearest first.
    pub(super) fn declared_as(&self, named: Named) -> impl Iterator<Item = Named> {
        let underlying = |named: &Named| match *named {
            Named::Type(ty) => match self.program[ty].kind {
                TypeKind::Defined(Type::Named(inner)) => Some(inner),
                _ => None,
            },
            Named::Entity(_) => None,
        };
        std::iter::successors(underlying(&named), underlying)
    }

    /// Whether every `value` is a `holder`.
    pub(super) fn holds(&self, holder: Named, value: Named) -> bool {
        match (holder, value) {
            (Named::Entity(holder), Named::Entity(value)) => self.program.is_a(value, holder),
            (Named::Entity(_), Named::Type(_)) => false,
            (_, Named::Entity(entity)) => {
                let choices = self.choices(holder);
                (self.lineage(entity)).any(|it| choices.contains(&Named::Entity(it)))
            }
            _ => self.choices(holder).contains(&value),
        }
    }

    /// Whether one value can be of both.
    pub(super) fn overlap(&self, a: Named, b: Named) -> bool {
        let within = |a, b| self.choices(a).iter().any(|&it| self.holds(b, it));
        self.holds(a, b) || self.holds(b, a) || within(a, b) || within(b, a)
    }

    pub(super) fn lineage(&self, entity: EntityId) -> impl Iterator<Item = EntityId> + Clone {
        let ancestors = self.program[entity].ancestors.iter().copied();
        ancestors.chain([entity])
    }

    /// Whether the two have a supertype in common, and no ONEOF keeps them from one instance.
    pub(super) fn can_combine(&self, a: EntityId, b: EntityId) -> bool {
        self.lineage(a).any(|it| self.program.is_a(b, it)) && !self.exclude_each_other(a, b)
    }

    pub(super) fn exclude_each_other(&self, a: EntityId, b: EntityId) -> bool {
        let (of_a, of_b) = (self.lineage(a), self.lineage(b));
        let lineages: Vec<_> = of_a.chain(of_b).collect();
        let is_broken =
            |operands: &OneOf| !crate::plan::admits(operands, |it| lineages.contains(it));
        !self.program.is_a(a, b) && !self.program.is_a(b, a) && self.one_ofs().iter().any(is_broken)
    }

    /// Every ONEOF that a population of the importer must obey.
    pub(super) fn one_ofs(&self) -> Rc<[OneOf]> {
        let mut kept = self.facts.one_ofs.borrow_mut();
        let found = kept.entry(self.importer);
        Rc::clone(found.or_insert_with(|| one_ofs(self.program, self.importer).into()))
    }

    pub(super) fn is_select(&self, named: Named) -> bool {
        matches!(self.program.underlying(&Type::Named(named)),
            Type::Named(Named::Type(ty)) if matches!(self.program[*ty].kind, TypeKind::Select(_)))
    }

    /// The members of `ty`, if it is a SELECT.
    pub(super) fn select_leaves(&self, ty: &Type) -> Option<Vec<Named>> {
        match *ty {
            Type::Named(named) if self.is_select(named) => Some(self.leaves(named)),
            _ => None,
        }
    }

    /// The sort of a simple type or an enumeration.
    pub(super) fn sort(&self, ty: &Type) -> Option<ValueSort> {
        Some(match *self.program.underlying(ty) {
            Type::String(_) => ValueSort::String,
            Type::Integer => ValueSort::Integer,
            Type::Real => ValueSort::Real,
            Type::Number => ValueSort::Number,
            Type::Boolean => ValueSort::Boolean,
            Type::Logical => ValueSort::Logical,
            Type::Binary(_) => ValueSort::Binary,
            Type::Named(named @ Named::Type(ty)) if !self.is_select(named) => {
                let items = self.family(ty).flat_map(|kind| match kind {
                    TypeKind::Enumeration(enumeration) => &enumeration.items[..],
                    _ => &[],
                });
                ValueSort::Items(items.map(|it| it.name.to_ascii_uppercase()).collect())
            }
            _ => return None,
        })
    }

    /// A constant, as a value of `ty`.
    pub(super) fn constant(&self, constant: &PathConstant, ty: &Type) -> Checked<Literal> {
        let value = self
            .sort(ty)
            .and_then(|sort| match (&sort, &constant.value) {
                (ValueSort::String, Literal::Item(_)) => None,
                (_, value) => sort.take(value),
            });
        value.ok_or_else(|| self.mismatch(ty, constant.span))
    }

    pub(super) fn mismatch(&self, ty: &Type, span: Span) -> Box<Diagnostic> {
        let message = format!("this is not a value of {}", self.describe(ty));
        self.error("mapping-type", message, span)
    }

    pub(super) fn describe(&self, ty: &Type) -> String {
        let simple = match ty {
            Type::Named(named) => return format!("`{}`", self.name(*named)),
            Type::Aggregate(it) => {
                return format!("an aggregate of {}", self.describe(&it.element));
            }
            Type::String(_) => "STRING",
            Type::Integer => "INTEGER",
            Type::Real => "REAL",
            Type::Number => "NUMBER",
            Type::Boolean => "BOOLEAN",
            Type::Logical => "LOGICAL",
            Type::Binary(_) => "BINARY",
            Type::GenericAggregate(_) | Type::GenericEntity | Type::Generic => "GENERIC",
        };
        simple.to_owned()
    }
}

fn one_ofs(program: &Program, schema: SchemaId) -> Vec<OneOf> {
    /// Gives the entities that `expression` names.
    fn collect(expression: &SupertypeExpr, found: &mut Vec<OneOf>) -> Vec<EntityId> {
        let operands: OneOf = match expression {
            SupertypeExpr::Entity(entity) => return vec![*entity],
            SupertypeExpr::OneOf(it) | SupertypeExpr::And(it) | SupertypeExpr::AndOr(it) => {
                it.iter().map(|operand| collect(operand, found)).collect()
            }
        };
        let entities = operands.concat();
        if matches!(expression, SupertypeExpr::OneOf(_)) {
            found.push(operands);
        }
        entities
    }
    let mut found = Vec::new();
    let constraints = program[schema].constraints.iter();
    for expression in constraints.filter_map(|&it| program[it].expression.as_ref()) {
        collect(expression, &mut found);
    }
    found
}
