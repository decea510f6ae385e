//! References to enumeration items (8.4.1, 10.3.4 and 12.7.2).

use express_parser::ast::Ident;

use crate::diagnose::Code;
use crate::lower::{Lowerer, Typed};
use crate::resolve::Meaning;
use crate::*;

impl Lowerer<'_, '_> {
    /// `name` is taken as an item of `enumeration`, in preference to the value `other`.
    pub(in crate::lower) fn restrict_bare_item(
        &self,
        name: &Ident,
        enumeration: TypeId,
        other: Option<&Typed>,
    ) {
        let (cx, symbol) = (self.cx, self.cx.symbol(name));
        if self.is_local_elsewhere(enumeration) {
            let mut listers = self.enumerations_with(symbol).iter();
            if listers.all(|&it| {
                self.is_local_elsewhere(it) || cx.first_base(it) != cx.first_base(enumeration)
            }) {
                let own = &cx.program[enumeration].name;
                let message = format!(
                    "`{name}` is an item of `{own}`, which is local to another function, procedure or rule"
                );
                self.forbid(Code::IllegalItem, "10.2", name.span, message);
            }
            return;
        }
        // The items of a type inside an algorithm hide the names around that algorithm.
        if other.is_none()
            && cx.scopes[cx.syntax.types[enumeration.index()].0.0]
                .parent
                .is_some()
        {
            return;
        }
        if other.is_none() {
            self.restrict_hidden_value(name, symbol, "an enumeration item");
        }
        let own = &cx.program[enumeration].name;
        let is_rival =
            |&&it: &&TypeId| cx.first_base(it) != cx.first_base(enumeration) && self.can_name(it);
        let (clause, fault) = if other.is_some()
            || matches!(cx.lookup(self.scope, symbol), Some(Meaning::Item(_)))
        {
            (
                "10.3.4",
                "is hidden by another declaration of that name".to_owned(),
            )
        } else if let Some(&rival) = self.enumerations_with(symbol).iter().find(is_rival)
            && self.can_name(enumeration)
        {
            (
                "12.7.2",
                format!(
                    "is an item of both `{own}` and `{}`",
                    cx.program[rival].name
                ),
            )
        } else {
            if !self.is_item_visible(enumeration) {
                let message = format!("`{name}` is an item of `{own}`, which is not visible here");
                self.forbid(Code::IllegalItem, "10.3.4", name.span, message);
            }
            return;
        };
        let diagnostic = cx.breach(
            Code::IllegalItem,
            clause,
            self.scope,
            name.span,
            format!("`{name}` {fault}"),
        );
        cx.report.add(diagnostic.with_suggestion(
            "write its type before it",
            name.span,
            format!("{own}.{name}"),
        ));
    }

    /// Whether a type is declared inside an algorithm that is not around this place.
    pub(in crate::lower) fn is_local_elsewhere(&self, id: TypeId) -> bool {
        let cx = self.cx;
        let home = &cx.scopes[cx.syntax.types[id.index()].0.0];
        home.parent.is_some()
            && home.annex.is_none()
            && !cx.enclosing(self.scope).any(|it| std::ptr::eq(it, home))
    }

    fn can_name(&self, id: TypeId) -> bool {
        if self.cx.syntax.types[id.index()].0 == self.cx.schema_of(self.scope).into() {
            return true;
        }
        let symbol = self.cx.symbols.of(&self.cx.program[id].name);
        self.cx.lookup_item(self.scope, symbol) == Some(Meaning::Item(Item::Type(id)))
    }

    /// Whether any type of the enumeration's family is visible, under any name.
    fn is_item_visible(&self, enumeration: TypeId) -> bool {
        let cx = self.cx;
        let is_related = |meaning| match meaning {
            Meaning::Item(Item::Type(id)) => cx
                .enumeration_of(&Type::Named(Named::Type(id)))
                .is_some_and(|it| cx.first_base(it) == cx.first_base(enumeration)),
            _ => meaning == Meaning::Broken,
        };
        self.can_name(enumeration)
            || cx.enclosing(self.scope).any(|it| it.incomplete)
            || cx.names_in(self.scope, is_related).next().is_some()
    }

    pub(in crate::lower) fn restrict_prefixed_item(&self, ty: &Type, name: &Ident) {
        if self.lacks_item(ty, &name.text) {
            let message = format!(
                "`{name}` is not an item of `{}`, but of another extension of its base type",
                self.cx.describe(ty)
            );
            self.forbid(Code::IllegalItem, "8.4.1", name.span, message);
        }
    }

    /// Whether an extension lacks an item that its first base has.
    pub(super) fn lacks_item(&self, ty: &Type, item: &str) -> bool {
        let cx = self.cx;
        let extension = cx.enumeration_of(ty).filter(|&id| cx.first_base(id) != id);
        extension.is_some_and(|id| {
            let listers = self.enumerations_with(cx.symbols.of(item));
            listers
                .iter()
                .any(|&it| cx.first_base(it) == cx.first_base(id))
                && !cx.program.family(id).iter().any(|it| listers.contains(it))
        })
    }
}
