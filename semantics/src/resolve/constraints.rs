//! SUPERTYPE OF, SUBTYPE_CONSTRAINT and the FOR lists of global rules.

use express_parser::ast;

use super::{ConstraintSyntax, Resolver, ScopeId};
use crate::diagnose::Code;
use crate::*;

impl Resolver<'_> {
    pub(super) fn resolve_constraints(&mut self) {
        for (scope, syntax) in std::mem::take(&mut self.syntax.constraints) {
            if let Some(constraint) = self.constraint(scope, syntax) {
                let id = ConstraintId::new(self.program.constraints.len());
                self.declarations(scope).constraints.push(id);
                self.lineages[constraint.entity.index()]
                    .constraints
                    .push(id);
                self.program.constraints.push(constraint);
            }
        }
        for (index, (syntax, ast)) in self.syntax.rules.iter().enumerate() {
            let names = self.distinct(Code::Repeated, syntax.scope, &ast.entities);
            let entities = names
                .iter()
                .flat_map(|it| self.expect_entity(syntax.scope, it));
            self.program.rules[index].entities = entities.collect();
        }
    }

    fn constraint(&self, scope: ScopeId, syntax: ConstraintSyntax) -> Option<Constraint> {
        self.restrict_repeated_subtypes(scope, syntax);
        Some(match syntax {
            ConstraintSyntax::Clause(entity, expression) => Constraint {
                name: None,
                doc: None,
                location: self.location(scope, expression.span),
                text: format!("SUPERTYPE OF ({})", self.file(scope).slice(expression.span)),
                entity,
                is_abstract: false,
                total_over: Vec::new(),
                expression: self.supertype_expr(scope, entity, expression),
            },
            ConstraintSyntax::Declaration(ast) => {
                let entity = self.expect_entity(scope, &ast.entity)?;
                let total_over = ast.total_over.iter();
                let expression = ast.expression.as_ref();
                Constraint {
                    name: Some(ast.name.to_string()),
                    doc: self.doc(scope, &ast.name, ast.span),
                    location: self.location(scope, ast.name.span),
                    text: self.text(scope, ast.span),
                    entity,
                    is_abstract: ast.is_abstract,
                    total_over: total_over
                        .flat_map(|it| self.subtype(scope, entity, it, "9.7.2"))
                        .collect(),
                    expression: expression.and_then(|it| self.supertype_expr(scope, entity, it)),
                }
            }
        })
    }

    fn subtype(
        &self,
        scope: ScopeId,
        supertype: EntityId,
        name: &ast::Ident,
        clause: &str,
    ) -> Option<EntityId> {
        let entity = self.expect_entity(scope, name)?;
        if entity == supertype || !self.may_be_a(entity, supertype) {
            let supertype = &self.program[supertype].name;
            let message = format!("`{name}` is not a subtype of `{supertype}`");
            let diagnostic = self.diagnostic(Code::NotASubtype, scope, name.span, message);
            self.report
                .add(self.with_declaration(diagnostic, Item::Entity(entity)));
        } else if !self.program[entity].supertypes.contains(&supertype)
            && !self.lineages[entity.index()].incomplete
        {
            let supertype = &self.program[supertype].name;
            let message = format!("`{name}` is a subtype of `{supertype}`, but not a direct one");
            self.forbid(Code::IllegalSubtypes, clause, scope, name.span, message);
        }
        Some(entity)
    }

    fn supertype_expr(
        &self,
        scope: ScopeId,
        supertype: EntityId,
        ast: &ast::SupertypeExpr,
    ) -> Option<SupertypeExpr> {
        let all = |operands: &[ast::SupertypeExpr]| {
            let resolve = |it| guarded(|| self.supertype_expr(scope, supertype, it));
            operands.iter().filter_map(resolve).collect()
        };
        Some(match &ast.kind {
            ast::SupertypeExprKind::Entity(name) => {
                SupertypeExpr::Entity(self.subtype(scope, supertype, name, "9.2.3.2")?)
            }
            ast::SupertypeExprKind::OneOf(operands) => SupertypeExpr::OneOf(all(operands)),
            ast::SupertypeExprKind::And(operands) => SupertypeExpr::And(all(operands)),
            ast::SupertypeExprKind::AndOr(operands) => SupertypeExpr::AndOr(all(operands)),
        })
    }
}
