//! What comes with a declaration when it is interfaced (11.4.1 to 11.4.6), read off its syntax.

use express_parser::ast::{self, ExprKind, StatementKind};

use super::restrictions::for_each_inner;
use super::{AlgorithmSyntax, EntityClause, Meaning, Resolver, ScopeId, VariableRole};
use crate::*;

/// Which of the names in an expression count.
#[derive(Clone, Copy)]
enum Counted {
    /// Constants, functions and procedures.
    Code,
    /// Entities and types too. A bare name may be an attribute of this entity.
    All(Option<EntityId>),
}

struct UseCollector<'r, 'a> {
    cx: &'r Resolver<'a>,
    scope: ScopeId,
    counted: Counted,
    found: Vec<Item>,
}

impl<'a> Resolver<'a> {
    fn collector(&self, scope: ScopeId, counted: Counted) -> UseCollector<'_, 'a> {
        UseCollector {
            cx: self,
            scope,
            counted,
            found: Vec::new(),
        }
    }

    /// Without the members of a SELECT, and without subtypes.
    pub(super) fn uses(&self, item: Item) -> Vec<Item> {
        match item {
            Item::Entity(id) => {
                let (scope, ast) = self.syntax.entities[id.index()];
                let mut uses = self.collector(scope, Counted::All(Some(id)));
                let supertypes = self.program[id].supertypes.iter();
                uses.found.extend(supertypes.map(|&it| Item::Entity(it)));
                for &attribute in &self.program[id].attributes {
                    let syntax = &self.syntax.attributes[attribute.index()];
                    uses.ty(syntax.ty, &self.program[attribute].ty);
                    if let EntityClause::Derive(value) = syntax.clause {
                        uses.expr(value);
                    }
                }
                uses.after_rules(&ast.where_rules)
            }
            Item::Type(id) => {
                let ((scope, ast), kind) = (self.syntax.types[id.index()], &self.program[id].kind);
                let mut uses = self.collector(scope, Counted::Code);
                let base = kind.extension().and_then(|it| it.based_on);
                uses.found.extend(base.map(Item::Type));
                if let (ast::UnderlyingType::Concrete(written), TypeKind::Defined(ty)) =
                    (&ast.underlying, kind)
                {
                    uses.ty(written, ty);
                }
                uses.after_rules(&ast.where_rules)
            }
            Item::Constant(id) => {
                let (scope, ast) = self.syntax.constants[id.index()];
                let mut uses = self.collector(scope, Counted::All(None));
                uses.ty(&ast.ty, &self.program[id].ty);
                uses.expr(&ast.value);
                uses.found
            }
            Item::Function(id) => self.algorithm_uses(&self.syntax.functions[id.index()], &[]),
        }
    }

    pub(super) fn rule_uses(&self, id: RuleId) -> Vec<Item> {
        let (syntax, ast) = &self.syntax.rules[id.index()];
        self.algorithm_uses(syntax, &ast.where_rules)
    }

    fn algorithm_uses(&self, syntax: &AlgorithmSyntax, rules: &[ast::DomainRule]) -> Vec<Item> {
        let mut uses = self.collector(syntax.scope, Counted::Code);
        for variable in &self.scopes[syntax.scope.0].variables {
            uses.ty(variable.written, &variable.ty);
            if let VariableRole::Constant(value) | VariableRole::Local(Some(value)) = variable.role
            {
                uses.expr(value);
            }
        }
        syntax
            .result
            .iter()
            .for_each(|(written, ty)| uses.ty(written, ty));
        syntax
            .body
            .statements
            .iter()
            .for_each(|it| uses.statement(it));
        uses.after_rules(rules)
    }
}

impl UseCollector<'_, '_> {
    fn after_rules(mut self, rules: &[ast::DomainRule]) -> Vec<Item> {
        rules.iter().for_each(|rule| self.expr(&rule.condition));
        self.found
    }

    fn ty(&mut self, mut written: &ast::Type, resolved: &Type) {
        self.found.extend(resolved.named().map(Item::from));
        loop {
            written = match &written.kind {
                ast::TypeKind::Aggregation(it) => {
                    self.exprs(it.bounds.iter().flat_map(|it| [&it.low, &it.high]));
                    &it.element
                }
                ast::TypeKind::Aggregate { element, .. } => element,
                ast::TypeKind::String(Some(width)) | ast::TypeKind::Binary(Some(width)) => {
                    return self.expr(&width.value);
                }
                ast::TypeKind::Real(Some(precision)) => return self.expr(precision),
                _ => return,
            };
        }
    }

    fn item(&mut self, meaning: Option<Meaning>) {
        if let Some(Meaning::Item(item)) = meaning
            && (item.named().is_none() || matches!(self.counted, Counted::All(_)))
        {
            self.found.push(item);
        }
    }

    fn declared(&mut self, name: &ast::Ident) {
        self.item(self.cx.lookup_item(self.scope, self.cx.symbol(name)));
    }

    /// An entity is no value, so a variable of a QUERY must have taken its name.
    fn value(&mut self, name: &ast::Ident) {
        let (cx, symbol) = (self.cx, self.cx.symbol(name));
        let meaning =
            cx.lookup(self.scope, symbol)
                .filter(|meaning| match (meaning, self.counted) {
                    (Meaning::Item(Item::Entity(_)), _) => false,
                    (_, Counted::All(Some(this))) => cx.attributes_named(this, symbol).is_empty(),
                    _ => true,
                });
        self.item(meaning);
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e ast::Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &ast::Expr) {
        guarded(|| match &expr.kind {
            ExprKind::Literal(_)
            | ExprKind::Indeterminate
            | ExprKind::SelfValue
            | ExprKind::Pi
            | ExprKind::ConstE => {}
            ExprKind::Name(name) => self.value(name),
            ExprKind::Call { callee, arguments } => {
                self.declared(callee);
                self.exprs(arguments);
            }
            ExprKind::Group { base, entity } => {
                self.declared(entity);
                self.expr(base);
            }
            ExprKind::BuiltInCall { arguments, .. } => self.exprs(arguments),
            ExprKind::Attribute { base: operand, .. }
            | ExprKind::Unary { operand, .. }
            | ExprKind::Parenthesized(operand) => self.expr(operand),
            ExprKind::Index { base, index, end } => {
                self.exprs([&**base, index].into_iter().chain(end.as_deref()))
            }
            ExprKind::Binary { left, right, .. } => self.exprs([&**left, right]),
            ExprKind::Aggregate(elements) => self.exprs(
                elements
                    .iter()
                    .flat_map(|it| it.repetition.iter().chain([&it.value])),
            ),
            ExprKind::Interval(it) => self.exprs([&it.low, &it.item, &it.high]),
            ExprKind::Query(it) => self.exprs([&it.source, &it.condition]),
        });
    }

    fn statement(&mut self, statement: &ast::Statement) {
        match &statement.kind {
            StatementKind::Null
            | StatementKind::Escape
            | StatementKind::Skip
            | StatementKind::Compound(_) => {}
            StatementKind::Alias { target, .. } => self.expr(target),
            StatementKind::Assignment { target, value } => self.exprs([target, value]),
            StatementKind::Case {
                selector, actions, ..
            } => self.exprs(actions.iter().flat_map(|it| &it.labels).chain([selector])),
            StatementKind::If { condition, .. } => self.expr(condition),
            StatementKind::Call {
                procedure,
                arguments,
            } => {
                self.declared(procedure);
                self.exprs(arguments);
            }
            StatementKind::BuiltInCall { arguments, .. } => self.exprs(arguments),
            StatementKind::Repeat(repeat) => {
                if let Some(it) = &repeat.increment {
                    self.exprs([&it.from, &it.to].into_iter().chain(&it.step));
                }
                self.exprs(repeat.while_condition.iter().chain(&repeat.until_condition));
            }
            StatementKind::Return(value) => self.exprs(value),
        }
        for_each_inner(statement, |it| self.statement(it));
    }
}
