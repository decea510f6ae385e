//! The expressions inside entities and types: bounds, derived attributes and WHERE rules.

use std::sync::Arc;

use express_parser::ast;

use super::convert::Destination;
use super::restrictions::Whole;
use super::{Lowerer, Shared};
use crate::ir::Expr;
use crate::resolve::{EntityClause, Resolver, label, literal_bound};
use crate::*;

pub(super) fn lower_bounds(cx: &mut Resolver, shared: &Shared) {
    for (index, &(scope, ast)) in cx.syntax.types.iter().enumerate() {
        // A type that was cut out of a cycle stays cut.
        if let ast::UnderlyingType::Concrete(written) = &ast.underlying
            && !matches!(
                cx.program.types[index].kind,
                TypeKind::Defined(Type::Generic)
            )
        {
            let ty = Lowerer::new(cx, shared, scope, None).declared_type(written);
            cx.program.types[index].kind = TypeKind::Defined(ty);
        }
    }
    for (index, syntax) in cx.syntax.attributes.iter().enumerate() {
        if matches!(syntax.ty.kind, ast::TypeKind::Named(_)) {
            continue;
        }
        let this = Named::Entity(cx.program.attributes[index].owner);
        let ty = Lowerer::new(cx, shared, syntax.scope, Some(this)).declared_type(syntax.ty);
        let attribute = &mut cx.program.attributes[index];
        if let AttributeKind::Inverse(inverse) = &mut attribute.kind {
            inverse.aggregate = ty.kind_and_bounds();
        }
        attribute.ty = ty;
    }
}

pub(super) fn lower_rules_and_derivations(cx: &mut Resolver, shared: &Shared) {
    for (index, &(scope, ast)) in cx.syntax.types.iter().enumerate() {
        let mut lowerer = Lowerer::new(cx, shared, scope, Some(Named::Type(TypeId::new(index))));
        cx.program.types[index].where_rules = lowerer.where_rules(&ast.where_rules);
    }
    for (index, &(scope, ast)) in cx.syntax.entities.iter().enumerate() {
        let this = Named::Entity(EntityId::new(index));
        let mut lowerer = Lowerer::new(cx, shared, scope, Some(this));
        cx.program.entities[index].where_rules = lowerer.where_rules(&ast.where_rules);
        cx.restrict_domain_rules(EntityId::new(index));
        let labels = ast.unique_rules.iter().flat_map(|rule| &rule.label);
        cx.distinct(diagnose::Code::Repeated, scope, labels);
    }
    for &(scope, entity, rules) in &cx.syntax.informal {
        let owner = Named::Entity(entity);
        let rules = Lowerer::new(cx, shared, scope, Some(owner)).where_rules(rules);
        let informal = rules.into_iter().map(|rule| WhereRule {
            kind: RuleKind::Informal,
            ..rule
        });
        cx.program.entities[entity.index()]
            .where_rules
            .extend(informal);
    }
    for (index, syntax) in cx.syntax.attributes.iter().enumerate() {
        let EntityClause::Derive(value) = syntax.clause else {
            continue;
        };
        let Attribute { owner, ty, .. } = &cx.program.attributes[index];
        let mut lowerer = Lowerer::new(cx, shared, syntax.scope, Some(Named::Entity(*owner)));
        let expr = lowerer.value_for(value, ty, Destination::OwnAttribute);
        let expr = lowerer.rounded_for_attribute(expr, AttributeId::new(index));
        let formula = lowerer.formula(expr);
        if let AttributeKind::Derived(derivation) = &mut cx.program.attributes[index].kind {
            derivation.formula = formula;
        }
    }
}

impl Lowerer<'_, '_> {
    /// A type outside any algorithm, in which each computed bound is a formula of its own.
    pub(super) fn declared_type(&mut self, written: &ast::Type) -> Type {
        self.cx.resolve_type(self.scope, written, &mut |ast| {
            self.bound(ast)
                .unwrap_or_else(|expr| Bound::Computed(Arc::new(self.formula(expr))))
        })
    }

    /// The bound if it is constant, or else the expression that computes it.
    pub(super) fn bound(&mut self, ast: &ast::Expr) -> Result<Bound, Expr> {
        if let Some(bound) = literal_bound(ast) {
            return Ok(bound);
        }
        let expr = self.whole_number(ast, Whole::Bound);
        match self.literal(&expr) {
            Some(Expr::Integer(value)) => Ok(Bound::Constant(value)),
            Some(Expr::Indeterminate) => {
                // A faulty expression is lowered to a plain `?`.
                if expr != Expr::Indeterminate {
                    let place = (self.scope, ast.span.start);
                    self.cx.indeterminate_bounds.borrow_mut().insert(place);
                }
                Ok(Bound::Unbounded)
            }
            _ => Err(expr),
        }
    }

    pub(super) fn where_rules(&mut self, rules: &[ast::DomainRule]) -> Vec<WhereRule> {
        let lower = |clause: RuleClause, this: &mut Self| WhereRule {
            label: clause.label,
            doc: clause.doc,
            location: clause.location,
            text: clause.text,
            formula: this.formula(clause.expr),
            kind: RuleKind::Formal,
        };
        self.clauses(rules, lower)
    }

    /// Lowers a WHERE clause.
    pub(super) fn clauses<T>(
        &mut self,
        rules: &[ast::DomainRule],
        finish: impl Fn(RuleClause, &mut Self) -> T,
    ) -> Vec<T> {
        let (cx, scope) = (self.cx, self.scope);
        let labels = rules.iter().flat_map(|rule| &rule.label);
        cx.distinct(diagnose::Code::Repeated, scope, labels);
        let lower = |(position, rule): (usize, &ast::DomainRule)| {
            let label = label(&rule.label, position);
            let clause = RuleClause {
                doc: cx.doc(scope, &ast::Ident::new(&*label, rule.span), rule.span),
                label,
                location: cx.location(scope, rule.span),
                text: cx.text(scope, rule.condition.span),
                expr: self.condition(&rule.condition),
            };
            finish(clause, self)
        };
        rules.iter().enumerate().map(lower).collect()
    }
}
