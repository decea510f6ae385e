use super::layout::{Break, Indent};
use super::printer::Printer;
use crate::ast::{
    Abstractness, AttributeName, DerivedAttribute, DomainRule, Entity, ExplicitAttributes, Ident,
    InverseAttribute, SubtypeConstraint, SupertypeExpr, SupertypeExprKind, UniqueRule,
};
use crate::lexer::TokenKind;

impl<'a> Printer<'a> {
    pub(super) fn entity(&mut self, entity: &'a Entity) {
        self.sentence(|p| {
            p.words(&[TokenKind::Entity]);
            p.name(&entity.name);
            p.supertype_constraint(entity);
            if !entity.subtype_of.is_empty() {
                p.line();
                p.group(Indent::Hanging, |p| {
                    p.words(&[TokenKind::Subtype, TokenKind::Of]);
                    p.parenthesized(|p| p.commas(&entity.subtype_of, Break::Together, Self::name));
                });
            }
        });
        self.indented(|p| p.lines(&entity.explicit, Self::explicit_attributes));
        self.clause(TokenKind::Derive, &entity.derived, Self::derived_attribute);
        self.clause(TokenKind::Inverse, &entity.inverse, Self::inverse_attribute);
        self.clause(TokenKind::Unique, &entity.unique_rules, Self::unique_rule);
        self.clause(TokenKind::Where, &entity.where_rules, Self::domain_rule);
        self.end(TokenKind::EndEntity);
    }

    fn supertype_constraint(&mut self, entity: &'a Entity) {
        let keywords: &[TokenKind] = match (entity.abstractness, &entity.supertype_of) {
            (Abstractness::Concrete, None) => return,
            (Abstractness::Concrete, Some(_)) => &[TokenKind::Supertype, TokenKind::Of],
            (Abstractness::Abstract, None) => &[TokenKind::Abstract],
            (Abstractness::AbstractSupertype, None) => &[TokenKind::Abstract, TokenKind::Supertype],
            (_, Some(_)) => &[TokenKind::Abstract, TokenKind::Supertype, TokenKind::Of],
        };
        self.line();
        self.group(Indent::Hanging, |p| {
            p.token(keywords[0]);
            for &keyword in &keywords[1..] {
                p.space();
                p.token(keyword);
            }
            if let Some(subtypes) = &entity.supertype_of {
                p.gap(Break::Fill);
                p.parenthesized(|p| p.supertype_expression(subtypes));
            }
        });
    }

    pub(super) fn supertype_expression(&mut self, expression: &'a SupertypeExpr) {
        match &expression.kind {
            SupertypeExprKind::Entity(name) => self.name(name),
            SupertypeExprKind::OneOf(choices) => {
                self.words(&[TokenKind::OneOf]);
                self.parenthesized(|p| {
                    p.commas(choices, Break::Together, Self::supertype_expression)
                });
            }
            SupertypeExprKind::And(operands) => self.supertype_chain(operands, TokenKind::And),
            SupertypeExprKind::AndOr(operands) => self.supertype_chain(operands, TokenKind::AndOr),
        }
    }

    fn supertype_chain(&mut self, operands: &'a [SupertypeExpr], operator: TokenKind) {
        self.group(Indent::Aligned, |p| {
            for (index, operand) in operands.iter().enumerate() {
                if index > 0 {
                    p.gap(Break::Together);
                    p.words(&[operator]);
                }
                match operand.kind {
                    SupertypeExprKind::And(_) | SupertypeExprKind::AndOr(_) => {
                        p.parenthesized(|p| p.supertype_expression(operand))
                    }
                    _ => p.supertype_expression(operand),
                }
            }
        });
    }

    pub(super) fn subtype_constraint(&mut self, constraint: &'a SubtypeConstraint) {
        self.sentence(|p| {
            p.words(&[TokenKind::SubtypeConstraint]);
            p.name(&constraint.name);
            p.gap(Break::Fill);
            p.words(&[TokenKind::For]);
            p.name(&constraint.entity);
        });
        self.indented(|p| {
            if constraint.is_abstract {
                p.line();
                p.sentence(|p| {
                    p.words(&[TokenKind::Abstract]);
                    p.token(TokenKind::Supertype);
                });
            }
            if !constraint.total_over.is_empty() {
                p.line();
                p.sentence(|p| {
                    p.token(TokenKind::TotalOver);
                    p.listing(&constraint.total_over, Self::name);
                });
            }
            if let Some(expression) = &constraint.expression {
                p.line();
                p.sentence(|p| p.supertype_expression(expression));
            }
        });
        self.end(TokenKind::EndSubtypeConstraint);
    }

    fn attribute_name(&mut self, attribute: &'a AttributeName) {
        self.group(Indent::Hanging, |p| {
            if let Some(supertype) = &attribute.supertype {
                p.token(TokenKind::SelfValue);
                p.token(TokenKind::Backslash);
                p.name(supertype);
                p.joint(Break::Fill);
                p.token(TokenKind::Dot);
            }
            p.name(&attribute.name);
            if let Some(renamed) = &attribute.renamed {
                p.gap(Break::Fill);
                p.words(&[TokenKind::Renamed]);
                p.name(renamed);
            }
        });
    }

    pub(super) fn explicit_attributes(&mut self, attributes: &'a ExplicitAttributes) {
        self.sentence(|p| {
            p.commas(&attributes.names, Break::Fill, Self::attribute_name);
            p.colon();
            if attributes.optional {
                p.words(&[TokenKind::Optional]);
            }
            p.ty(&attributes.ty);
        });
    }

    pub(super) fn derived_attribute(&mut self, attribute: &'a DerivedAttribute) {
        self.sentence(|p| {
            p.attribute_name(&attribute.name);
            p.typed(&attribute.ty);
            p.assigned(&attribute.value);
        });
    }

    pub(super) fn inverse_attribute(&mut self, attribute: &'a InverseAttribute) {
        self.sentence(|p| {
            p.attribute_name(&attribute.name);
            p.typed(&attribute.ty);
            p.gap(Break::Fill);
            p.words(&[TokenKind::For]);
            if let Some(entity) = &attribute.for_entity {
                p.name(entity);
                p.token(TokenKind::Dot);
            }
            p.name(&attribute.for_attribute);
        });
    }

    fn label(&mut self, label: Option<&'a Ident>) {
        if let Some(label) = label {
            self.name(label);
            self.token(TokenKind::Colon);
            self.gap(Break::Lead);
        }
    }

    pub(super) fn unique_rule(&mut self, rule: &'a UniqueRule) {
        self.sentence(|p| {
            p.label(rule.label.as_ref());
            p.commas(&rule.attributes, Break::Together, Self::attribute_name);
        });
    }

    pub(super) fn domain_rule(&mut self, rule: &'a DomainRule) {
        self.sentence(|p| {
            p.label(rule.label.as_ref());
            p.aligned(&rule.condition);
        });
    }
}
