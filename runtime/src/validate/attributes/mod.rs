//! Checks each stored value against the type that its attribute declares.

mod aggregates;
mod fitting;
mod limits;
mod plain;

pub(crate) use fitting::{fits_slot, fits_type};
pub(super) use limits::{missed_bound, missed_size, missed_width};

use plain::are_plainly_of;

use super::overruns::Overruns;
use super::{PlacedFinding, place};
use crate::dictionary::{Shape, Slot, Type, Underlying};
use crate::eval::{Context, Logical, Value};
use crate::store::{Cell, Index, Stored};
use crate::tables::{AttributeKind, EntityId, Named, Simple, TypeId, Width};
use crate::{Finding, FindingKind};

#[derive(Default)]
pub(super) struct CheckedAttributes {
    pub findings: Vec<PlacedFinding>,
    /// The values that rules must read as `?`.
    pub faulty: Vec<(Index, u32)>,
    /// Whether an aggregate may have a size that its type forbids.
    pub misses_bounds: bool,
}

/// What a problem means for the value, mildest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gravity {
    /// It breaks the standard, but its meaning is clear.
    Tolerated,
    /// It is of its type, but misses a bound, a width or uniqueness. Rules still read it.
    Constraint,
    /// It refers to a record that has a finding of its own.
    Unreadable,
    /// It is not a value of its type.
    Faulty,
}

/// The first declaration says how a value is written; a redeclaration only limits what it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DeclarationRole {
    Original,
    Redeclared,
}

struct AttributeChecker<'c, 'm> {
    cx: &'c Context<'m>,
    owner: Value<'m>,
    declaration: DeclarationRole,
    /// The positions that lead to the element being checked, from 1.
    path: Vec<usize>,
    /// The gravest problem of the current attribute that has a message.
    problem: Option<(Gravity, String)>,
    is_faulty: bool,
    misses_bounds: bool,
}

pub(super) fn check(
    cx: &Context<'_>,
    indices: impl Iterator<Item = Index>,
    overruns: &mut Overruns,
) -> CheckedAttributes {
    let mut checked = CheckedAttributes::default();
    let mut checker = AttributeChecker::new(cx);
    for index in indices {
        checker.owner = Value::instance(index);
        let values = cx
            .store
            .shape(index)
            .slots
            .iter()
            .zip(cx.store.values(index));
        for ((slot, &cell), position) in values.zip(0..) {
            let (declaration, full) = (&cx.dictionary[slot.attribute], cx.limits.steps);
            if slot.narrowed.is_empty()
                && !slot.is_derived
                && are_plainly_of(cx, &[cell], &declaration.ty)
            {
                continue;
            }
            // A bound can call a function.
            let outcome = overruns.budget(declaration, full).and_then(|steps| {
                cx.attempt(steps, || checker.slot(slot, cell))
                    .map_err(|fault| overruns.record(declaration, fault, full))
            });
            if std::mem::take(&mut checker.is_faulty) {
                checked.faulty.push((index, position));
            }
            checked.misses_bounds |= checker.misses_bounds || outcome.is_err();
            let name = || cx.dictionary.qualified_name(slot.in_force());
            let finding = match (checker.problem.take(), outcome) {
                (None, Ok(())) => continue,
                (Some((Gravity::Tolerated, what)), Ok(())) => {
                    Finding::warning(FindingKind::Attribute, name() + &what)
                }
                (Some((_, what)), Ok(())) => Finding::error(FindingKind::Attribute, name() + &what),
                (_, Err(fault)) => Finding::error(
                    FindingKind::NotEvaluated,
                    format!("{} was not checked: {fault}", name()),
                ),
            };
            checked.findings.push(place(cx.store, index, finding));
        }
    }
    checked
}

impl<'c, 'm> AttributeChecker<'c, 'm> {
    fn new(cx: &'c Context<'m>) -> Self {
        Self {
            cx,
            owner: Value::INDETERMINATE,
            declaration: DeclarationRole::Original,
            path: Vec::new(),
            problem: None,
            is_faulty: false,
            misses_bounds: false,
        }
    }

    #[cold]
    fn report(&mut self, gravity: Gravity, what: &dyn Fn() -> String) {
        self.is_faulty |= gravity >= Gravity::Unreadable;
        if gravity != Gravity::Unreadable
            && self
                .problem
                .as_ref()
                .is_none_or(|(worst, _)| *worst < gravity)
        {
            let path: String = self
                .path
                .iter()
                .map(|position| format!("[{position}]"))
                .collect();
            self.problem = Some((gravity, format!("{path} {}", what())));
        }
    }

    #[inline]
    fn slot(&mut self, slot: &Slot, cell: Cell) {
        let dictionary = self.cx.dictionary;
        if cell == Cell::ABSENT {
            // The reader has reported the count.
        } else if slot.is_derived {
            if cell != Cell::DERIVED {
                let found = self.cx.describe_cell(cell);
                self.report(Gravity::Constraint, &|| {
                    format!("is derived here, so it must be *, not {found}")
                });
            }
        } else if cell == Cell::UNSET {
            let mut declarations = slot.narrowed.iter().chain([&slot.attribute]);
            if declarations.any(|&id| matches!(dictionary[id].kind, AttributeKind::Required)) {
                self.report(Gravity::Constraint, &|| "is required, but is $".to_owned());
            }
        } else {
            self.declaration = DeclarationRole::Original;
            self.value(cell, &dictionary[slot.attribute].ty);
            self.declaration = DeclarationRole::Redeclared;
            for &narrowed in slot.narrowed.iter().rev() {
                self.value(cell, &dictionary[narrowed].ty);
            }
        }
    }

    #[inline]
    fn value(&mut self, cell: Cell, ty: &'m Type) {
        if !self.is_of(cell, ty) {
            let dictionary = self.cx.dictionary;
            self.mismatch(cell, &|| dictionary.type_name(ty));
        }
    }

    #[cold]
    fn mismatch(&mut self, cell: Cell, expected: &dyn Fn() -> String) {
        let cx = self.cx;
        match cx.store.view(cell) {
            // What another file holds is not known here, and no URI is ever followed.
            Stored::External(_) => {}
            Stored::Reference(target) if cx.store.shape(target).is_unknown() => {
                self.report(Gravity::Unreadable, &String::new);
            }
            Stored::Dangling(number) => {
                self.report(Gravity::Faulty, &|| {
                    format!("refers to #{number}, which does not exist (a dangling reference)")
                });
            }
            Stored::Derived => {
                self.report(Gravity::Faulty, &|| "is *, but is not derived".to_owned())
            }
            _ => self.report(Gravity::Faulty, &|| {
                format!("must be {}, but is {}", expected(), cx.describe_cell(cell))
            }),
        }
    }

    /// False if the value as a whole is of another type. Problems inside it are reported here.
    #[inline]
    fn is_of(&mut self, cell: Cell, ty: &'m Type) -> bool {
        let cx = self.cx;
        match (ty, cx.store.view(cell)) {
            (Type::Entity(entity), Stored::Reference(target)) => {
                cx.store.shape(target).is(*entity)
                    || self.has_namesake(target, &|it| it.is(*entity))
            }
            (Type::Named(ty), _) => self.is_of_named(cell, *ty),
            (Type::Aggregate(aggregate), Stored::List(cells)) => {
                self.aggregate(cells, aggregate);
                true
            }
            (Type::Simple(Simple::Generic), _) => true,
            (_, Stored::Typed { value, .. }) => {
                self.declaration == DeclarationRole::Redeclared && self.is_of_inner(value, ty)
            }
            (Type::Simple(simple), stored) => self.is_simple(stored, *simple),
            (Type::Sized(Simple::String, width), Stored::String(text))
            | (Type::Sized(Simple::Binary, width), Stored::Binary(text)) => {
                self.width(text, *width);
                true
            }
            _ => false,
        }
    }

    /// Whether an instance under another schema would fit, were its entities this schema's of the
    /// same names. Two long forms each declare what they share, so it may well be meant to.
    #[cold]
    fn has_namesake(&mut self, target: Index, fits: &dyn Fn(&Shape) -> bool) -> bool {
        let cx = self.cx;
        let (other, shape) = (cx.model.schema_of(target), cx.store.shape(target));
        let is_fitting = |&entity: &EntityId| {
            let namesake = cx.view.lookup_any_case(&cx.dictionary[entity].name);
            matches!(namesake, Some(Named::Entity(own)) if own != entity && fits(&cx.part_shape(own)))
        };
        let has_one = other.view().schema != cx.view.schema && shape.lineage.iter().any(is_fitting);
        if has_one {
            self.report(Gravity::Tolerated, &|| {
                let (number, name) = (cx.store.number(target), shape.name(cx.dictionary));
                format!(
                    "refers to #{number}, which is a {name} of the other schema {}; rules read it as ?",
                    other.name()
                )
            });
            self.is_faulty = true;
        }
        has_one
    }

    #[inline(never)]
    fn is_of_inner(&mut self, cell: Cell, ty: &'m Type) -> bool {
        self.is_of(cell, ty)
    }

    #[inline]
    fn is_simple(&mut self, stored: Stored<'_>, simple: Simple) -> bool {
        match (simple, stored) {
            (Simple::Real | Simple::Number, Stored::Real(_))
            | (Simple::Integer | Simple::Number, Stored::Integer(_))
            | (Simple::String, Stored::String(_))
            | (Simple::Binary, Stored::Binary(_))
            | (Simple::Boolean, Stored::Enumeration("T" | "F"))
            | (Simple::GenericEntity, Stored::Reference(_)) => true,
            (Simple::Logical, Stored::Enumeration(letter)) => {
                Logical::from_letter(letter).is_some()
            }
            (Simple::Integer, Stored::Real(value)) => {
                self.declaration == DeclarationRole::Redeclared && value.fract() == 0.0
            }
            (Simple::Real, Stored::Integer(value)) => {
                if self.declaration == DeclarationRole::Original {
                    self.report(Gravity::Tolerated, &|| {
                        format!("is a REAL, so {value} needs a decimal point")
                    });
                }
                true
            }
            _ => false,
        }
    }

    fn is_of_named(&mut self, cell: Cell, ty: TypeId) -> bool {
        let (cx, root) = (self.cx, self.cx.dictionary.root(ty));
        let is_redeclared = self.declaration == DeclarationRole::Redeclared;
        let includes = |own| cx.view.types_of(cx.dictionary, own).contains(ty.0 as usize);
        match (&cx.dictionary[root].underlying, cx.store.view(cell)) {
            (Underlying::Select(..), Stored::Reference(target)) => {
                cx.store.shape(target).is_in(root)
                    || self.has_namesake(target, &|it| it.is_in(root))
            }
            (
                Underlying::Select(..),
                Stored::Typed {
                    ty: Some(own),
                    value,
                    ..
                },
            ) => {
                let fits = includes(own) || (is_redeclared && cx.dictionary.is_select(own));
                if fits {
                    self.typed(value, own, ty);
                }
                fits
            }
            // A plain type that is narrowed to a SELECT of its specialisations leaves no keyword.
            (Underlying::Select(..), _) => is_redeclared,
            (
                _,
                Stored::Typed {
                    ty: Some(own),
                    value,
                    ..
                },
            ) if is_redeclared => {
                let is_related = includes(own) || cx.dictionary.chain(ty).any(|base| base == own);
                (is_related || cx.dictionary.is_select(own)) && self.is_of_named(value, ty)
            }
            (Underlying::Defined(underlying), _) => self.is_of_inner(cell, underlying),
            (Underlying::Enumeration(..), Stored::Enumeration(item)) => {
                cx.view.has_item(cx.dictionary, root, item)
            }
            (Underlying::Enumeration(..), _) => false,
        }
    }

    /// Checks the inside of `OWN(value)`, which stands in a SELECT.
    fn typed(&mut self, value: Cell, own: TypeId, select: TypeId) {
        let dictionary = self.cx.dictionary;
        let expected = match self.declaration {
            DeclarationRole::Original => own,
            DeclarationRole::Redeclared if dictionary.is_select(own) => select,
            DeclarationRole::Redeclared => return,
        };
        if matches!(dictionary[own].underlying, Underlying::Select(..)) {
            self.report(Gravity::Constraint, &|| {
                format!("must not name the SELECT {}", dictionary[own].name)
            });
        }
        let schema = &dictionary.schemas[self.cx.view.schema as usize];
        if schema.uninterfaced.contains(own.0) {
            self.report(Gravity::Constraint, &|| {
                let (own, select) = (&dictionary[own].name, &dictionary[select].name);
                format!(
                    "cannot be {own}: {select} lists it, but schema {} does not import it",
                    schema.name
                )
            });
        }
        if !self.is_of_named(value, expected) {
            self.mismatch(value, &|| dictionary[expected].name.to_string());
        }
    }

    fn width(&mut self, text: &str, width: Width) {
        if let Some(what) = missed_width(self.cx, &self.owner, text, width) {
            self.report(Gravity::Constraint, &|| what.clone());
        }
    }
}
