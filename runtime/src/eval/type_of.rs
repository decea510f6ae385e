//! TYPEOF, and the tests that stand in for it.

use super::{Alphabet, Context, Integer, Kind, Logical, Repr, Value};
use crate::dictionary::{Type, Underlying};
use crate::tables::{EntityId, Named, Simple, TypeId};

impl<'m> Value<'m> {
    /// `'SCHEMA.ENTITY' IN TYPEOF(self)`
    pub fn is(&self, cx: &Context<'m>, entity: EntityId) -> bool {
        self.shape(cx).is_some_and(|shape| shape.is(entity))
    }

    /// `'SCHEMA.TYPE' IN TYPEOF(self)`
    pub fn is_of(&self, cx: &Context<'m>, ty: TypeId) -> bool {
        match (self.shape(cx), self.tag().get()) {
            (Some(shape), _) => shape.is_in(ty),
            (_, Some(own)) => {
                own == ty || cx.view.types_of(cx.dictionary, own).contains(ty.0 as usize)
            }
            _ => false,
        }
    }

    /// `SIZEOF([names] * TYPEOF(self))`
    pub fn count_types(&self, cx: &Context<'m>, names: &[Named]) -> Integer {
        Integer::of_size(match self.shape(cx) {
            Some(shape) => names.iter().filter(|&&named| shape.is_a(named)).count(),
            None => names
                .iter()
                .filter(|named| matches!(**named, Named::Type(ty) if self.is_of(cx, ty)))
                .count(),
        })
    }

    /// TYPEOF.
    pub fn type_of(&self, cx: &Context<'m>) -> Self {
        let names = |named: Named| {
            cx.view
                .qualified_names(cx.dictionary, named)
                .map(Self::string)
        };
        if let Some(shape) = self.shape(cx) {
            // Models and the shape cache both outlive this entry, so the address is not reused.
            let key = std::ptr::from_ref(shape).addr();
            if let Some(known) = cx.type_names.borrow().get(&key) {
                return known.clone();
            }
            let all = cx.aggregate(Kind::Set, shape.memberships().flat_map(names).collect());
            cx.type_names.borrow_mut().insert(key, all.clone());
            return all;
        }
        let named = self
            .tag()
            .get()
            .map(|ty| cx.view.types_of(cx.dictionary, ty));
        let named = named
            .into_iter()
            .flat_map(|types| types.ones())
            .map(|id| Named::Type(TypeId(id as u32)));
        let simple = self
            .simple_type_names(cx)
            .iter()
            .map(|name| Self::string(name));
        cx.aggregate(Kind::Set, named.flat_map(names).chain(simple).collect())
    }

    fn simple_type_names(&self, cx: &Context<'m>) -> &'static [&'static str] {
        let is_declared_logical = || {
            let root = self
                .tag()
                .get()
                .map(|ty| &cx.dictionary[cx.dictionary.root(ty)].underlying);
            matches!(
                root,
                Some(Underlying::Defined(Type::Simple(Simple::Logical)))
            )
        };
        match (&self.0, self.kind()) {
            (Repr::Integer(..), _) => &["INTEGER", "REAL", "NUMBER"],
            (Repr::Real(..), _) => &["REAL", "NUMBER"],
            (Repr::Logical(_, value), _) if *value == Logical::Unknown || is_declared_logical() => {
                &["LOGICAL"]
            }
            (Repr::Logical(..), _) => &["BOOLEAN", "LOGICAL"],
            (Repr::Str(_, Alphabet::String, _) | Repr::Text(_, Alphabet::String, _), _) => {
                &["STRING"]
            }
            (Repr::Str(_, Alphabet::Binary, _) | Repr::Text(_, Alphabet::Binary, _), _) => {
                &["BINARY"]
            }
            (_, Some(Kind::Array)) => &["ARRAY"],
            (_, Some(Kind::List | Kind::Open)) => &["LIST"],
            (_, Some(Kind::Bag)) => &["BAG"],
            (_, Some(Kind::Set)) => &["SET", "BAG"],
            _ => &[],
        }
    }
}
