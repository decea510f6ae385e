//! The syntax behind each row of the program.

use express_parser::ast;

use super::{ScopeId, Symbol};
use crate::*;

/// Each table is indexed as the program's table of the same name.
#[derive(Default)]
pub(crate) struct Syntax<'a> {
    pub entities: Vec<(ScopeId, &'a ast::Entity)>,
    pub attributes: Vec<AttributeSyntax<'a>>,
    pub types: Vec<(ScopeId, &'a ast::TypeDeclaration)>,
    pub functions: Vec<AlgorithmSyntax<'a>>,
    pub constants: Vec<(ScopeId, &'a ast::Constant)>,
    pub rules: Vec<(AlgorithmSyntax<'a>, &'a ast::Rule)>,
    pub constraints: Vec<(ScopeId, ConstraintSyntax<'a>)>,
    /// These two have no table of their own.
    pub annexes: Vec<(ScopeId, &'a ast::Schema)>,
    pub informal: Vec<(ScopeId, EntityId, &'a [ast::DomainRule])>,
}

#[derive(Clone, Copy)]
pub(crate) struct AttributeSyntax<'a> {
    pub scope: ScopeId,
    pub symbol: Symbol,
    pub name: &'a ast::AttributeName,
    pub ty: &'a ast::Type,
    pub clause: EntityClause<'a>,
}

/// The part of an entity in which an attribute stands.
#[derive(Clone, Copy)]
pub(crate) enum EntityClause<'a> {
    Explicit { optional: bool },
    Derive(&'a ast::Expr),
    Inverse(&'a ast::InverseAttribute),
}

#[derive(Clone, Copy)]
pub(crate) enum ConstraintSyntax<'a> {
    Clause(EntityId, &'a ast::SupertypeExpr),
    Declaration(&'a ast::SubtypeConstraint),
}

/// A function, procedure or global rule.
pub(crate) struct AlgorithmSyntax<'a> {
    /// Its own scope, which holds its variables.
    pub scope: ScopeId,
    pub body: &'a ast::Algorithm,
    /// How many of the variables are parameters.
    pub arity: usize,
    pub result: Option<(&'a ast::Type, Type)>,
    /// The positions of the functions declared inside it, at any depth.
    pub nested: std::ops::Range<usize>,
}

/// A parameter, local constant or local variable.
pub(crate) struct VariableSyntax<'a> {
    pub name: &'a ast::Ident,
    pub written: &'a ast::Type,
    /// Without the bounds that depend on other variables.
    pub ty: Type,
    pub role: VariableRole<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum VariableRole<'a> {
    Parameter,
    VarParameter,
    Constant(&'a ast::Expr),
    Local(Option<&'a ast::Expr>),
}

impl VariableRole<'_> {
    pub fn is_parameter(&self) -> bool {
        matches!(self, Self::Parameter | Self::VarParameter)
    }
}

/// A rule's label, or else its position counted from 1.
pub(crate) fn label(written: &Option<ast::Ident>, position: usize) -> String {
    match written {
        Some(label) => label.to_string(),
        None => (position + 1).to_string(),
    }
}
