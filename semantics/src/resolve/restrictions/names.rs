//! Names that one scope has twice, or hides (clauses 10 and 11).

use express_parser::ast::{self, DeclarationKind, Ident};
use rustc_hash::FxHashMap;

use crate::diagnose::Code;
use crate::resolve::{Meaning, Resolver, ScopeId, Symbol};
use crate::*;

fn is_reserved(name: &str) -> bool {
    // Nearly every label is like `WR1`, and no built-in of three letters ends in a digit.
    if matches!(name.as_bytes(), [_, _, b'0'..=b'9']) {
        return false;
    }
    let functions = ast::BuiltInFunction::ALL.iter().map(|it| it.as_str());
    let procedures = ast::BuiltInProcedure::ALL.iter().map(|it| it.as_str());
    functions
        .chain(procedures)
        .any(|it| name.eq_ignore_ascii_case(it))
}

impl Resolver<'_> {
    fn clash(&self, clause: &str, scope: ScopeId, name: &Ident, other: Span) {
        let message = format!("`{name}` is the name of two things in one scope");
        let diagnostic = self.breach(Code::IllegalName, clause, scope, name.span, message);
        self.report
            .add(diagnostic.with_related("the other is here", self.file(scope), other));
    }

    /// Reports those of `names` that are among `taken`.
    pub(super) fn restrict_clashes<'n>(
        &self,
        clause: &str,
        scope: ScopeId,
        taken: impl Iterator<Item = &'n Ident> + Clone,
        names: impl Iterator<Item = &'n Ident>,
    ) {
        // Names of different lengths differ, which spares nearly all of them a look-up.
        let length = |name: &Ident| 1u64 << (name.text.len() % 64);
        let lengths = taken.clone().fold(0, |all, it| all | length(it));
        let mut names = names.filter(|it| lengths & length(it) != 0).peekable();
        if names.peek().is_none() {
            return;
        }
        let taken: FxHashMap<_, _> = taken.map(|it| (self.symbol(it), it.span)).collect();
        for name in names {
            if let Some(&other) = taken.get(&self.symbol(name)) {
                self.clash(clause, scope, name, other);
            }
        }
    }

    /// The parser warns of the other names that are those of built-ins.
    pub(super) fn restrict_reserved_labels<'n>(
        &self,
        scope: ScopeId,
        labels: impl Iterator<Item = &'n Ident>,
    ) {
        for label in labels {
            if is_reserved(label.as_str()) {
                let message = format!("`{label}` is a reserved word, and cannot be a label");
                self.forbid(Code::IllegalName, "7.2", scope, label.span, message);
            }
        }
    }

    /// For a name that nothing refers to, and so is not entered in its scope.
    pub(super) fn restrict_unentered_name(&self, clause: &str, scope: ScopeId, name: &Ident) {
        if let Some(entry) = self.scopes[scope.0].entries.get(&self.symbol(name)) {
            self.clash(clause, scope, name, entry.span);
        }
    }

    pub(super) fn restrict_shared_names(&self, scope: ScopeId, declarations: &[ast::Declaration]) {
        let names = |kind| {
            let of_kind = declarations.iter().filter(move |it| it.kind() == kind);
            of_kind.map(ast::Declaration::name)
        };
        let (rules, constraints) = (
            names(DeclarationKind::Rule),
            names(DeclarationKind::SubtypeConstraint),
        );
        for name in rules.clone().chain(constraints.clone()) {
            self.restrict_unentered_name("10.1", scope, name);
        }
        self.restrict_clashes("10.1", scope, rules, constraints);
    }

    pub(super) fn restrict_rule_names(&self, scope: ScopeId, rule: &ast::Rule) {
        for population in &rule.entities {
            if let Some(entry) = self.scopes[scope.0].entries.get(&self.symbol(population)) {
                let message = format!("`{population}` already names a population of this rule");
                self.forbid(Code::IllegalName, "10.3.11", scope, entry.span, message);
            }
        }
        let labels = rule.where_rules.iter().flat_map(|it| &it.label);
        self.restrict_reserved_labels(scope, labels.clone());
        for label in labels.clone() {
            self.restrict_unentered_name("10.3.11", scope, label);
        }
        self.restrict_clashes("10.3.11", scope, rule.entities.iter(), labels);
    }

    /// For each use of a declared name.
    pub(in crate::resolve) fn restrict_callee(
        &self,
        scope: ScopeId,
        name: &Ident,
        symbol: Symbol,
        item: Item,
    ) {
        self.restrict_hidden_by_type_label(scope, name, symbol, self.kind_of(item));
        let Item::Function(id) = item else { return };
        // The syntax tree of a procedure call does not tell `p()` from `p`.
        if self.syntax.functions[id.index()].arity == 0
            && let Some(after) = self.file(scope).text().get(name.span.end as usize..)
            && let Some(inside) = after.trim_start().strip_prefix('(')
            && inside.trim_start().starts_with(')')
        {
            let clause = match self.program[id].kind {
                FunctionKind::Function => "12.8",
                FunctionKind::Procedure => "13.8",
            };
            let message =
                format!("`{name}` has no parameters, so it must be called without parentheses");
            self.forbid(Code::IllegalArgument, clause, scope, name.span, message);
        }
        // A variable leaves a type of its name visible, but not an algorithm.
        if let Some(Meaning::Variable(..)) = self.lookup(scope, symbol) {
            self.hidden(scope, name, self.kind_of(item), "a variable");
        }
    }

    pub fn hidden(&self, scope: ScopeId, name: &Ident, what: &str, hider: &str) {
        let message = format!("`{name}` is {what}, but {hider} of the same name hides it here");
        self.forbid(Code::IllegalName, "10.2", scope, name.span, message);
    }

    pub(super) fn restrict_interfaces(&self, scope: ScopeId, schema: &ast::Schema) {
        for interface in schema
            .interfaces
            .iter()
            .filter(|it| it.schema.is(&schema.name.text))
        {
            let message = format!("`{}` imports from itself", schema.name);
            self.forbid(
                Code::IllegalName,
                "11",
                scope,
                interface.schema.span,
                message,
            );
        }
    }
}
