//! Redeclarations whose values fit the old type, though their type is no specialization (9.2.7).

use express_parser::ast;

use super::written::layers;
use crate::diagnose::Code;
use crate::resolve::{Meaning, Resolver, ScopeId, literal_bound};
use crate::*;

impl Resolver<'_> {
    pub(in crate::resolve) fn restrict_specialization(&self, new: AttributeId, old: AttributeId) {
        let [ours, theirs] = [new, old].map(|it| &self.syntax.attributes[it.index()]);
        let fault = self
            .widening(&self.program[new].ty, &self.program[old].ty)
            .or_else(|| {
                let limit = self.precision(theirs.scope, theirs.ty)?;
                (self.precision(ours.scope, ours.ty)? > limit)
                    .then_some("it has more digits of precision")
            });
        if let Some(fault) = fault {
            let [new_text, old_text] =
                [ours, theirs].map(|it| self.file(it.scope).slice(it.ty.span));
            let message = format!("`{new_text}` does not specialize `{old_text}`: {fault}");
            let diagnostic = self.breach(
                Code::IllegalRedeclaration,
                "9.2.7",
                ours.scope,
                ours.ty.span,
                message,
            );
            self.report.add(self.with_attribute(diagnostic, old));
        }
    }

    /// A type, the type that it is defined as or BASED_ON, and so on.
    fn generalizations<'t>(&'t self, ty: &Type) -> impl Iterator<Item = TypeId> + use<'t> {
        let as_id = |ty: &Type| match ty {
            Type::Named(Named::Type(id)) => Some(*id),
            _ => None,
        };
        let program = &self.program;
        std::iter::successors(as_id(ty), move |&id| match &program[id].kind {
            TypeKind::Defined(inner) => as_id(inner),
            kind => kind.extension()?.based_on,
        })
    }

    fn widening(&self, new: &Type, old: &Type) -> Option<&'static str> {
        let is_unknown = |ty| *self.program.underlying(ty) == Type::Generic;
        if new == old || is_unknown(new) || is_unknown(old) || self.entity_of(new).is_some() {
            return None;
        }
        if let Some(domain) = self.domain_of(new) {
            let mut members = domain.values.iter().map(|&it| Type::Named(Named::Type(it)));
            // A member that is an aggregate of the SELECT would lead back here.
            return members.find_map(|it| self.named_widening(&it, old));
        }
        match (self.program.underlying(new), old) {
            (_, Type::Named(_)) => self.named_widening(new, old),
            (Type::String(new), Type::String(old)) | (Type::Binary(new), Type::Binary(old)) => {
                match old.fixed {
                    true if !new.fixed => Some("it is not FIXED"),
                    true if differ(&new.limit, &old.limit) => Some("its FIXED width is different"),
                    _ => None,
                }
            }
            (Type::Aggregate(new), Type::Aggregate(old)) => {
                let moves = differ(&new.bounds.low, &old.bounds.low)
                    || differ(&new.bounds.high, &old.bounds.high);
                if old.kind == AggregateKind::Array && moves {
                    Some("an ARRAY must keep its bounds")
                } else if new.optional && !old.optional {
                    Some("its elements are OPTIONAL")
                } else if old.unique && !new.unique {
                    Some("its elements are not UNIQUE")
                } else {
                    guarded(|| self.widening(&new.element, &old.element))
                }
            }
            (new, Type::GenericAggregate(old)) => guarded(|| self.widening(new.element()?, old)),
            _ => None,
        }
    }

    /// Only the types that are declared in terms of a defined type specialize it.
    fn named_widening(&self, new: &Type, old: &Type) -> Option<&'static str> {
        let Type::Named(Named::Type(id)) = old else {
            return None;
        };
        if self.entity_of(new).is_some() || *self.program.underlying(new) == Type::Generic {
            return None;
        }
        let mut above = self.generalizations(new);
        match self.domain_of(old) {
            // Another build may add a named type to an open SELECT, but no other type.
            Some(domain) if domain.open && matches!(new, Type::Named(_)) => None,
            Some(domain) => (!above.any(|it| domain.values.contains(&it)))
                .then_some("it is not declared in terms of any of the members"),
            None => {
                (!above.any(|it| it == *id)).then_some("it is not declared in terms of that type")
            }
        }
    }

    /// The digits of the REAL inside a type, if they are a literal or unlimited.
    fn precision<'t>(&'t self, mut scope: ScopeId, mut ty: &'t ast::Type) -> Option<i64> {
        loop {
            match &layers(ty).last()?.kind {
                ast::TypeKind::Real(None) => return Some(i64::MAX),
                ast::TypeKind::Real(Some(digits)) => {
                    let Bound::Constant(digits) = literal_bound(digits)? else {
                        return None;
                    };
                    return Some(digits);
                }
                ast::TypeKind::Named(name) => {
                    let Meaning::Item(Item::Type(id)) =
                        self.lookup_item(scope, self.symbol(name))?
                    else {
                        return None;
                    };
                    let (inner_scope, declaration) = self.syntax.types[id.index()];
                    match &declaration.underlying {
                        // A type that was cut out of a cycle is incomplete.
                        ast::UnderlyingType::Concrete(inner)
                            if !self.incomplete_types.contains(&id) =>
                        {
                            (scope, ty) = (inner_scope, inner);
                        }
                        _ => return None,
                    }
                }
                _ => return None,
            }
        }
    }
}

fn differ(a: &Bound, b: &Bound) -> bool {
    matches!((a, b), (Bound::Constant(a), Bound::Constant(b)) if a != b)
}
