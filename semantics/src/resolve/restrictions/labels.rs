//! Generalized types in algorithms, and their labels (9.5.3).

use express_parser::ast;

use super::written::{generic, layers, type_labels};
use crate::diagnose::Code;
use crate::resolve::{AlgorithmSyntax, Resolver, ScopeId, Symbol, VariableRole};

fn clause_of(ty: &ast::Type) -> &'static str {
    match ty.kind {
        ast::TypeKind::Aggregate { .. } => "9.5.3.1",
        ast::TypeKind::Generic(_) => "9.5.3.2",
        _ => "9.5.3.3",
    }
}

impl Resolver<'_> {
    fn types_of_locals(&self, scope: ScopeId) -> impl Iterator<Item = &ast::Type> {
        let variables = self.scopes[scope.0].variables.iter();
        variables
            .filter(|it| matches!(it.role, VariableRole::Local(_)))
            .map(|it| it.written)
    }

    pub(super) fn restrict_type_labels(&self, function: &AlgorithmSyntax) {
        let scope = function.scope;
        let mut own: Vec<&ast::Ident> = Vec::new();
        let parameters = &self.scopes[scope.0].variables[..function.arity];
        for label in parameters.iter().flat_map(|it| type_labels(it.written)) {
            if !own.iter().any(|it| it.is(&label.text)) {
                self.restrict_unentered_name("10.1", scope, label);
                own.push(label);
            }
        }
        self.restrict_reserved_labels(scope, own.into_iter());
        let is_declared = |label: &ast::Ident| {
            let parameters = self
                .enclosing(scope)
                .flat_map(|it| it.variables.iter().take_while(|it| it.role.is_parameter()));
            parameters
                .flat_map(|it| type_labels(it.written))
                .any(|it| it.is(&label.text))
        };
        let result = function.result.iter().map(|it| it.0);
        for ty in result.chain(self.types_of_locals(scope)).flat_map(layers) {
            let message = match generic(ty) {
                Some((keyword, None)) => {
                    format!("{keyword} needs the type label of a parameter here")
                }
                Some((_, Some(label))) if !is_declared(label) => {
                    format!("no parameter declares the type label `{label}`")
                }
                _ => continue,
            };
            self.forbid(
                Code::IllegalTypeLabel,
                clause_of(ty),
                scope,
                ty.span,
                message,
            );
        }
    }

    /// Unlike a variable, the label of a parameter hides a type too (10.2).
    pub fn restrict_hidden_by_type_label(
        &self,
        scope: ScopeId,
        name: &ast::Ident,
        symbol: Symbol,
        what: &str,
    ) {
        let passed = self.scopes_before(scope, symbol);
        let parameters =
            passed.flat_map(|it| it.variables.iter().take_while(|it| it.role.is_parameter()));
        let mut labels = parameters.flat_map(|it| type_labels(it.written));
        if labels.any(|it| it.is(&name.text)) {
            self.hidden(scope, name, what, "a type label");
        }
    }

    pub(super) fn restrict_rule_variables(&self, scope: ScopeId) {
        for ty in self.types_of_locals(scope).flat_map(layers) {
            if let Some((keyword, _)) = generic(ty) {
                let message = format!("a variable of a rule cannot be declared with {keyword}");
                self.forbid(Code::IllegalType, clause_of(ty), scope, ty.span, message);
            }
        }
    }
}
