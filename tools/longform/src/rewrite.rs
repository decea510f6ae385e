//! Puts the long form's names and strings into a copy of a declaration.

use express_parser::ast::*;
use express_semantics::{References, Target};

use crate::guarded;
use crate::strings::Strings;

pub(crate) struct Rewriter<'r> {
    /// Those of the text that the declaration comes from.
    pub references: &'r References,
    pub strings: &'r Strings<'r>,
}

impl Rewriter<'_> {
    fn name(&self, name: &mut Ident) {
        let new = self
            .references
            .at(name.span)
            .find_map(|target| match target {
                Target::Item(item) => self.strings.names.ident(*item),
                _ => None,
            });
        if let Some(new) = new {
            *name = new;
        }
    }

    fn names<'n>(&self, names: impl IntoIterator<Item = &'n mut Ident>) {
        names.into_iter().for_each(|name| self.name(name));
    }

    pub fn constant(&self, constant: &mut Constant) {
        self.ty(&mut constant.ty);
        self.operand(&mut constant.value, true);
    }

    pub fn declaration(&self, declaration: &mut Declaration) {
        match declaration {
            Declaration::Entity(entity) => self.entity(entity),
            Declaration::Type(ty) => {
                match &mut ty.underlying {
                    UnderlyingType::Concrete(ty) => self.ty(ty),
                    UnderlyingType::Enumeration(it) => self.names(&mut it.based_on),
                    UnderlyingType::Select(it) => {
                        self.names(it.members.iter_mut().chain(&mut it.based_on));
                    }
                }
                self.rules(&mut ty.where_rules);
            }
            Declaration::SubtypeConstraint(constraint) => self.name(&mut constraint.entity),
            Declaration::Function(function) => {
                self.ty(&mut function.result);
                self.algorithm(&mut function.parameters, &mut function.body);
            }
            Declaration::Procedure(it) => self.algorithm(&mut it.parameters, &mut it.body),
            Declaration::Rule(rule) => {
                self.names(&mut rule.entities);
                self.algorithm(&mut [], &mut rule.body);
                self.rules(&mut rule.where_rules);
            }
            Declaration::Broken(_) => {}
        }
    }

    fn entity(&self, entity: &mut Entity) {
        // In an annex, this names the entity that the rules are for.
        self.name(&mut entity.name);
        self.names(&mut entity.subtype_of);
        for group in &mut entity.explicit {
            self.names(group.names.iter_mut().flat_map(|it| &mut it.supertype));
            self.ty(&mut group.ty);
        }
        for derived in &mut entity.derived {
            self.names(&mut derived.name.supertype);
            self.ty(&mut derived.ty);
            self.expr(&mut derived.value);
        }
        for inverse in &mut entity.inverse {
            self.names(
                inverse
                    .name
                    .supertype
                    .iter_mut()
                    .chain(&mut inverse.for_entity),
            );
            self.ty(&mut inverse.ty);
        }
        let unique = entity
            .unique_rules
            .iter_mut()
            .flat_map(|it| &mut it.attributes);
        self.names(unique.flat_map(|it| &mut it.supertype));
        self.rules(&mut entity.where_rules);
    }

    fn rules(&self, rules: &mut [DomainRule]) {
        self.exprs(rules.iter_mut().map(|rule| &mut rule.condition));
    }

    fn algorithm(&self, parameters: &mut [Parameters], body: &mut Algorithm) {
        parameters.iter_mut().for_each(|it| self.ty(&mut it.ty));
        for declaration in &mut body.declarations {
            guarded(|| self.declaration(declaration));
        }
        body.constants.iter_mut().for_each(|it| self.constant(it));
        for local in &mut body.locals {
            self.ty(&mut local.ty);
            local
                .initial
                .iter_mut()
                .for_each(|it| self.operand(it, true));
        }
        self.statements(&mut body.statements);
    }

    fn ty(&self, ty: &mut Type) {
        guarded(|| match &mut ty.kind {
            TypeKind::Named(name) => self.name(name),
            TypeKind::Binary(Some(width)) | TypeKind::String(Some(width)) => {
                self.expr(&mut width.value)
            }
            TypeKind::Real(Some(precision)) => self.expr(precision),
            TypeKind::Aggregate { element, .. } => self.ty(element),
            TypeKind::Aggregation(it) => {
                self.exprs(
                    it.bounds
                        .iter_mut()
                        .flat_map(|it| [&mut it.low, &mut it.high]),
                );
                self.ty(&mut it.element);
            }
            _ => {}
        });
    }

    fn statements<'s>(&self, statements: impl IntoIterator<Item = &'s mut Statement>) {
        for statement in statements {
            guarded(|| self.statement(statement));
        }
    }

    fn statement(&self, statement: &mut Statement) {
        match &mut statement.kind {
            StatementKind::Alias { target, body, .. } => {
                self.expr(target);
                self.statements(body);
            }
            StatementKind::Assignment { target, value } => self.exprs([target, value]),
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => {
                self.expr(selector);
                for action in actions {
                    self.exprs(&mut action.labels);
                    self.statements([&mut action.statement]);
                }
                self.statements(otherwise.as_deref_mut());
            }
            StatementKind::Compound(body) => self.statements(body),
            StatementKind::If {
                condition,
                then_branch,
                else_branch,
            } => {
                self.expr(condition);
                self.statements(then_branch.iter_mut().chain(else_branch));
            }
            StatementKind::Call {
                procedure,
                arguments,
            } => {
                self.name(procedure);
                self.exprs(arguments);
            }
            StatementKind::BuiltInCall { arguments, .. } => self.exprs(arguments),
            StatementKind::Repeat(it) => {
                if let Some(control) = &mut it.increment {
                    self.exprs([&mut control.from, &mut control.to]);
                    self.exprs(&mut control.step);
                }
                self.exprs(it.while_condition.iter_mut().chain(&mut it.until_condition));
                self.statements(&mut it.body);
            }
            StatementKind::Return(value) => self.exprs(value),
            StatementKind::Escape | StatementKind::Null | StatementKind::Skip => {}
        }
    }

    fn exprs<'e>(&self, exprs: impl IntoIterator<Item = &'e mut Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&self, expr: &mut Expr) {
        self.operand(expr, false);
    }

    /// `may_be_joined` says whether more may be added to the end of the value.
    fn operand(&self, expr: &mut Expr, may_be_joined: bool) {
        // A constant may stand for a whole list of strings, and is rewritten where it is declared.
        let is_constant = matches!(expr.unparenthesized().kind, ExprKind::Name(_));
        let resolved = self
            .references
            .at(expr.span)
            .find_map(|it| self.strings.resolved(it));
        if let Some(text) = resolved.filter(|_| !is_constant) {
            expr.kind = ExprKind::Literal(Literal::String(text.into()));
            return;
        }
        guarded(|| match &mut expr.kind {
            ExprKind::Literal(Literal::String(text)) => {
                if let Some(new) = self.strings.literal(text, may_be_joined) {
                    *text = new.into();
                }
            }
            ExprKind::Name(name) => self.name(name),
            ExprKind::Call { callee, arguments } => {
                self.name(callee);
                self.exprs(arguments);
            }
            ExprKind::BuiltInCall { arguments, .. } => self.exprs(arguments),
            ExprKind::Attribute { base: inner, .. } | ExprKind::Unary { operand: inner, .. } => {
                self.expr(inner);
            }
            ExprKind::Parenthesized(inner) => self.operand(inner, may_be_joined),
            ExprKind::Group { base, entity } => {
                self.expr(base);
                self.name(entity);
            }
            ExprKind::Index { base, index, end } => {
                self.exprs([&mut **base, index].into_iter().chain(end.as_deref_mut()));
            }
            ExprKind::Binary {
                operator,
                left,
                right,
            } => {
                self.operand(left, *operator == BinaryOperator::Add);
                self.expr(right);
            }
            ExprKind::Aggregate(elements) => {
                for element in elements {
                    self.expr(&mut element.value);
                    self.exprs(&mut element.repetition);
                }
            }
            ExprKind::Interval(it) => self.exprs([&mut it.low, &mut it.item, &mut it.high]),
            ExprKind::Query(it) => self.exprs([&mut it.source, &mut it.condition]),
            ExprKind::Literal(_)
            | ExprKind::Indeterminate
            | ExprKind::SelfValue
            | ExprKind::Pi
            | ExprKind::ConstE => {}
        });
    }
}
