//! Names that an inner declaration hides where they are used (10.2).

use express_parser::ast::Ident;

use crate::lower::Lowerer;
use crate::resolve::Symbol;
use crate::*;

impl Lowerer<'_, '_> {
    /// For a call of a function. The resolver has checked declared variables and type labels.
    pub(in crate::lower) fn restrict_hidden_function(&self, name: &Ident) {
        let (cx, symbol) = (self.cx, self.cx.symbol(name));
        if self.bindings.iter().any(|it| it.0 == symbol) {
            cx.hidden(self.scope, name, "a function", "a variable");
        } else if let Some(Named::Entity(entity)) = self.this
            && cx.attributes_by_name.contains_key(&symbol)
            && !cx.attributes_named(entity, symbol).is_empty()
        {
            cx.hidden(self.scope, name, "a function", "an attribute");
        } else if self.is_rule_label(name, symbol) {
            cx.hidden(self.scope, name, "a function", "a rule label");
        }
    }

    /// For a name that is taken as a value from some scope, which `what` describes.
    pub(in crate::lower) fn restrict_hidden_value(&self, name: &Ident, symbol: Symbol, what: &str) {
        if self.is_rule_label(name, symbol) {
            self.cx.hidden(self.scope, name, what, "a rule label");
        } else {
            self.cx
                .restrict_hidden_by_type_label(self.scope, name, symbol, what);
        }
    }

    /// Whether the nearest declaration of a name is the label of a rule.
    fn is_rule_label(&self, name: &Ident, symbol: Symbol) -> bool {
        let cx = self.cx;
        let is_it = |label: &Option<Ident>| label.as_ref().is_some_and(|it| it.is(&name.text));
        let rules = match (self.this, self.rule()) {
            (Some(Named::Entity(id)), _) => {
                let entity = cx.syntax.entities[id.index()].1;
                if entity.unique_rules.iter().any(|it| is_it(&it.label)) {
                    return true;
                }
                &entity.where_rules
            }
            (Some(Named::Type(id)), _) => &cx.syntax.types[id.index()].1.where_rules,
            (None, Some(id)) => {
                let (syntax, rule) = &cx.syntax.rules[id.index()];
                let own = &cx.scopes[syntax.scope.0];
                if !cx
                    .scopes_before(self.scope, symbol)
                    .any(|it| std::ptr::eq(it, own))
                {
                    return false;
                }
                &rule.where_rules
            }
            (None, None) => return false,
        };
        rules.iter().any(|it| is_it(&it.label))
    }
}
