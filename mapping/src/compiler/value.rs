//! Which values of an ARM type the values of a MIM type can be read as.
//!
//! Between `SELECT (any_number, length, remark)` in the ARM and `SELECT (length, mass, words)` in the
//! MIM, a `length` is read as its namesake. `mass` has none, and so goes to `any_number`, the only
//! NUMBER that is left; `words` goes to `remark` in the same way. Writing a `remark` gives
//! `words`, the only text in the MIM. An `any_number` could be either number, so it is not written.

use express_semantics::{Named, Type};

use super::scope::SchemaView;
use crate::plan::{Conversion, ValueSort};

/// One way to read the value at the end of a path.
pub(super) struct Carrier {
    /// The member of the MIM's SELECT that the value must be of.
    pub stored_as: Option<Named>,
    /// The ARM's type.
    pub wanted: Type,
    pub content: Content,
    pub closeness: Closeness,
}

pub(super) enum Content {
    Object,
    Value(Conversion),
    List(Box<Carrier>),
}

/// Why a carrier takes a value, the best reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Closeness {
    /// The entry names both types.
    Stated,
    Namesake,
    /// The value is spelled like an enumeration item.
    Item,
    /// No other member takes values of its sort.
    Sort,
}

#[derive(Clone, Copy)]
pub(super) struct Sides<'a> {
    pub arm: SchemaView<'a>,
    pub mim: SchemaView<'a>,
}

impl Sides<'_> {
    pub(super) fn carriers(&self, wanted: &Type, stored: &Type) -> Vec<Carrier> {
        let wanted_members = self.arm.select_leaves(wanted);
        let mut carriers = Vec::new();
        if holds_instances(self.arm, wanted) && holds_instances(self.mim, stored) {
            carriers.push(Carrier {
                stored_as: None,
                wanted: wanted.clone(),
                content: Content::Object,
                closeness: wanted_members
                    .as_ref()
                    .map_or(Closeness::Stated, |_| Closeness::Sort),
            });
        }
        let is_select = wanted_members.is_some();
        let members = wanted_members.map_or_else(|| vec![wanted.clone()], value_types);
        let stored_members = self.mim.select_leaves(stored).map(value_types);
        if !is_select && stored_members.is_none() {
            carriers.extend(self.carrier(wanted, stored, Closeness::Stated));
            return carriers;
        }
        let in_select = |mut carrier: Carrier, member: &Type| {
            carrier.stored_as = member.named().filter(|_| stored_members.is_some());
            carrier
        };
        let candidates = (stored_members.clone()).unwrap_or_else(|| vec![stored.clone()]);
        let mut others = Vec::new();
        for member in &members {
            let namesake = (candidates
                .iter()
                .filter(|it| self.are_namesakes(member, it)))
            .find_map(|it| {
                Some(in_select(
                    self.carrier(member, it, Closeness::Namesake)?,
                    it,
                ))
            });
            if namesake.is_none() {
                others.extend(self.arm.sort(member).map(|sort| (member, sort)));
            }
            carriers.extend(namesake);
        }
        for (member, sort) in &others {
            let is_rival = |(other, its): &(&Type, _)| other != member && takes_as_much(its, sort);
            let closeness = match sort {
                ValueSort::Items(_) => Closeness::Item,
                _ if others.iter().any(is_rival) => continue,
                _ => Closeness::Sort,
            };
            let mut fitting = (candidates.iter())
                .filter_map(|it| Some(in_select(self.carrier(member, it, closeness)?, it)));
            match (fitting.next(), fitting.next()) {
                // A member such as `ratio` must not take a mass just because no other is left.
                (Some(_), Some(_))
                    if is_select && matches!(sort, ValueSort::Integer | ValueSort::Real) => {}
                (Some(first), Some(_)) => carriers.push(Carrier {
                    stored_as: None,
                    content: Content::Value(Conversion {
                        reads: Some(sort.clone()),
                        ..Conversion::default()
                    }),
                    ..first
                }),
                (only, _) => carriers.extend(only),
            }
        }
        carriers
    }

    /// Between two types that are no SELECTs.
    fn carrier(&self, wanted: &Type, stored: &Type, closeness: Closeness) -> Option<Carrier> {
        let content = match (self.arm.element(wanted), self.mim.element(stored)) {
            // An aggregate may be among its own members, by way of a SELECT.
            (Some(wanted), Some(stored)) => Content::List(Box::new(
                if holds_instances(self.arm, wanted) && holds_instances(self.mim, stored) {
                    Carrier {
                        stored_as: None,
                        wanted: wanted.clone(),
                        content: Content::Object,
                        closeness,
                    }
                } else {
                    self.carrier(wanted, stored, closeness)?
                },
            )),
            _ => Content::Value(conversion(self.arm.sort(wanted)?, self.mim.sort(stored)?)?),
        };
        Some(Carrier {
            stored_as: None,
            wanted: wanted.clone(),
            content,
            closeness,
        })
    }

    fn are_namesakes(&self, wanted: &Type, stored: &Type) -> bool {
        matches!((wanted, stored), (Type::Named(wanted), Type::Named(stored))
            if self.arm.name(*wanted).eq_ignore_ascii_case(self.mim.name(*stored)))
    }
}

/// A SELECT with no members counts, since only its extensions can say what it holds.
pub(super) fn holds_instances(scope: SchemaView<'_>, ty: &Type) -> bool {
    let is_entity = |named: &Named| matches!(named, Named::Entity(_));
    match (scope.select_leaves(ty), scope.program.underlying(ty)) {
        (Some(members), _) => members.is_empty() || members.iter().any(is_entity),
        (None, Type::Named(named)) => is_entity(named),
        _ => false,
    }
}

fn value_types(members: Vec<Named>) -> Vec<Type> {
    let types = members
        .into_iter()
        .filter(|it| matches!(it, Named::Type(_)));
    types.map(Type::Named).collect()
}

/// Whether `sort` takes every value that `other` does.
fn takes_as_much(sort: &ValueSort, other: &ValueSort) -> bool {
    use ValueSort::{Boolean, Integer, Logical, Number, Real};
    sort == other
        || matches!(
            (sort, other),
            (Number, Integer | Real) | (Real, Integer) | (Logical, Boolean)
        )
}

pub(super) fn is_same_kind(a: &ValueSort, b: &ValueSort) -> bool {
    use ValueSort::{Boolean, Items, Logical, Number, Real};
    a == b
        || matches!(
            (a, b),
            (Real | Number, Real | Number)
                | (Boolean | Logical, Boolean | Logical)
                | (Items(_), Items(_))
        )
}

pub(super) fn conversion(wanted: ValueSort, stored: ValueSort) -> Option<Conversion> {
    use ValueSort::{Boolean, Integer, Items, Logical, Number, Real, String};
    let writes = match (&wanted, &stored) {
        _ if wanted == stored => return Some(Conversion::default()),
        // Nothing says how the text is spelled.
        (Items(_) | Boolean | Logical, String) => None,
        (Integer | Real | Number, Integer | Real | Number)
        | (String | Items(_) | Boolean | Logical, Items(_))
        | (Boolean | Logical, Boolean | Logical) => Some(stored),
        _ => return None,
    };
    Some(Conversion {
        reads: Some(wanted),
        writes,
        ..Conversion::default()
    })
}
