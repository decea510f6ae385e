//! TYPEOF, and the tests that stand in for it.

use rustc_hash::FxHashSet;

use super::{Alphabet, Context, Integer, Kind, Logical, Repr, Value};
use crate::dictionary::{Type, Underlying};
use crate::tables::{Code, EntityId, Named, Simple, TypeId};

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
                own == ty || cx.view.kin_of(cx.dictionary, own).contains(ty.0 as usize)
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

    /// TYPEOF of what is declared as this SELECT, which can bring types that rename a SELECT.
    ///
    /// With `TYPE fixing = SELECT (nail, screw)` and `TYPE removable = fixing`, every screw is a
    /// fixing, but only one that is declared as removable is that as well. One that is declared as
    /// a SELECT which lists removable is so unless it violates a rule of that type.
    pub fn type_of_declared(&self, cx: &Context<'m>, declared: TypeId) -> Self {
        let dictionary = cx.dictionary;
        let is_allowed = |ty: TypeId| {
            let rules = dictionary.chain(ty).flat_map(|it| &dictionary[it].rules);
            let mut at_hand = rules.filter(|rule| !matches!(rule.code, Code::Omitted));
            at_hand.all(|rule| cx.nested(|| cx.run_rule(rule.code, self)))
        };
        let (mut all, mut pending) = (self.type_of(cx), vec![declared]);
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            if !(self.is_of(cx, ty) && seen.insert(ty) && (ty == declared || is_allowed(ty))) {
                continue;
            }
            for renaming in dictionary
                .chain(ty)
                .filter(|&it| dictionary.renames_select(it))
            {
                for name in cx.view.qualified_names(dictionary, Named::Type(renaming)) {
                    all = all.plus(cx, &Self::string(name));
                }
            }
            let members = cx.view.select_members(dictionary, dictionary.root(ty));
            pending.extend(members.into_iter().filter_map(|member| match member {
                Named::Type(nested) => Some(nested).filter(|&it| dictionary.is_select(it)),
                Named::Entity(_) => None,
            }));
        }
        all
    }

    /// TYPEOF.
    pub fn type_of(&self, cx: &Context<'m>) -> Self {
        let names = |named: Named| {
            let takes_declaration =
                matches!(named, Named::Type(ty) if cx.dictionary.renames_select(ty));
            let names = cx.view.qualified_names(cx.dictionary, named);
            names.filter(move |_| !takes_declaration).map(Self::string)
        };
        if let Some(shape) = self.shape(cx) {
            // Models and the shape cache both outlive this entry, so the address is not reused.
            let key = std::ptr::from_ref(shape).addr();
            if let Some(known) = cx.type_names.borrow().get(&key) {
                return known.clone();
            }
            let all = cx.aggregate(Kind::Set, shape.memberships().flat_map(names).collect());
            if !cx.is_plain && cx.fault().is_none() {
                cx.type_names.borrow_mut().insert(key, all.clone());
            }
            return all;
        }
        let named = self.tag().get().map(|ty| cx.view.kin_of(cx.dictionary, ty));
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
