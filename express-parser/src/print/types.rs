use super::layout::{Break, Indent};
use super::printer::Printer;
use crate::ast::{
    Aggregation, AggregationKind, Ident, Type, TypeDeclaration, TypeKind, UnderlyingType, Width,
};
use crate::lexer::TokenKind;

impl<'a> Printer<'a> {
    pub(super) fn type_declaration(&mut self, declaration: &'a TypeDeclaration) {
        self.sentence(|p| {
            p.words(&[TokenKind::Type]);
            p.name(&declaration.name);
            p.space();
            p.token(TokenKind::Equal);
            p.gap(Break::Fill);
            p.underlying_type(&declaration.underlying);
        });
        self.clause(
            TokenKind::Where,
            &declaration.where_rules,
            Self::domain_rule,
        );
        self.end(TokenKind::EndType);
    }

    pub(super) fn underlying_type(&mut self, underlying: &'a UnderlyingType) {
        match underlying {
            UnderlyingType::Concrete(ty) => self.ty(ty),
            UnderlyingType::Enumeration(enumeration) => {
                self.word_if(enumeration.extensible, TokenKind::Extensible);
                self.token(TokenKind::Enumeration);
                if enumeration.based_on.is_none() && !enumeration.items.is_empty() {
                    self.space();
                    self.token(TokenKind::Of);
                }
                self.members(enumeration.based_on.as_ref(), &enumeration.items);
            }
            UnderlyingType::Select(select) => {
                self.word_if(
                    select.extensible || select.generic_entity,
                    TokenKind::Extensible,
                );
                self.word_if(select.generic_entity, TokenKind::GenericEntity);
                self.token(TokenKind::Select);
                self.members(select.based_on.as_ref(), &select.members);
            }
        }
    }

    fn members(&mut self, based_on: Option<&'a Ident>, members: &'a [Ident]) {
        if let Some(base) = based_on {
            self.gap(Break::Fill);
            self.words(&[TokenKind::BasedOn]);
            self.name(base);
            if !members.is_empty() {
                self.space();
                self.token(TokenKind::With);
            }
        }
        self.listing(members, Self::name);
    }

    pub(super) fn word_if(&mut self, condition: bool, keyword: TokenKind) {
        if condition {
            self.words(&[keyword]);
        }
    }

    /// The ` : ` before a type.
    pub(super) fn colon(&mut self) {
        self.space();
        self.token(TokenKind::Colon);
        self.gap(Break::Fill);
    }

    /// ` : type`
    pub(super) fn typed(&mut self, ty: &'a Type) {
        self.colon();
        self.ty(ty);
    }

    pub(super) fn ty(&mut self, ty: &'a Type) {
        match &ty.kind {
            TypeKind::Named(name) => self.name(name),
            TypeKind::Boolean => self.token(TokenKind::Boolean),
            TypeKind::Integer => self.token(TokenKind::Integer),
            TypeKind::Logical => self.token(TokenKind::Logical),
            TypeKind::Number => self.token(TokenKind::Number),
            TypeKind::Binary(width) => self.with_width(TokenKind::Binary, width.as_ref()),
            TypeKind::String(width) => self.with_width(TokenKind::String, width.as_ref()),
            TypeKind::Real(precision) => {
                self.token(TokenKind::Real);
                if let Some(precision) = precision {
                    self.parenthesized(|p| p.simple_expression(precision));
                }
            }
            TypeKind::Aggregation(aggregation) => {
                self.group(Indent::Hanging, |p| p.aggregation(aggregation))
            }
            TypeKind::Aggregate { label, element } => self.group(Indent::Hanging, |p| {
                p.with_label(TokenKind::Aggregate, label.as_ref());
                p.spaced(TokenKind::Of);
                p.ty(element);
            }),
            TypeKind::Generic(label) => self.with_label(TokenKind::Generic, label.as_ref()),
            TypeKind::GenericEntity(label) => {
                self.with_label(TokenKind::GenericEntity, label.as_ref())
            }
        }
    }

    fn with_width(&mut self, keyword: TokenKind, width: Option<&'a Width>) {
        self.token(keyword);
        if let Some(width) = width {
            self.parenthesized(|p| p.simple_expression(&width.value));
            if width.fixed {
                self.space();
                self.token(TokenKind::Fixed);
            }
        }
    }

    fn with_label(&mut self, keyword: TokenKind, label: Option<&'a Ident>) {
        self.token(keyword);
        if let Some(label) = label {
            self.token(TokenKind::Colon);
            self.name(label);
        }
    }

    fn aggregation(&mut self, aggregation: &'a Aggregation) {
        self.words(&[match aggregation.kind {
            AggregationKind::Array => TokenKind::Array,
            AggregationKind::Bag => TokenKind::Bag,
            AggregationKind::List => TokenKind::List,
            AggregationKind::Set => TokenKind::Set,
        }]);
        if let Some(bounds) = &aggregation.bounds {
            self.range(&bounds.low, Some(&bounds.high));
            self.space();
        }
        self.token(TokenKind::Of);
        self.gap(Break::Fill);
        self.word_if(aggregation.optional, TokenKind::Optional);
        self.word_if(aggregation.unique, TokenKind::Unique);
        self.ty(&aggregation.element);
    }
}
