use super::{
    Entity, Expr, Function, Ident, Procedure, Rule, SubtypeConstraint, Text, Type, TypeDeclaration,
};
use crate::Span;

/// `SCHEMA name 'version'; ... END_SCHEMA;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    /// The schema's name.
    pub name: Ident,
    /// The value of the version string.
    pub version: Option<Text>,
    /// The `USE` and `REFERENCE` clauses.
    pub interfaces: Vec<Interface>,
    /// A clause did not parse, so any unknown name may be one that it imports.
    pub has_broken_interface: bool,
    /// The `CONSTANT` block.
    pub constants: Vec<Constant>,
    /// Everything else, in the order written.
    pub declarations: Vec<Declaration>,
    /// Where it is written.
    pub span: Span,
}

/// `USE FROM schema (items);` or `REFERENCE FROM schema (items);`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interface {
    /// Which keyword it has.
    pub kind: InterfaceKind,
    /// The schema imported from.
    pub schema: Ident,
    /// Empty when the whole schema is imported.
    pub items: Vec<InterfaceItem>,
    /// Where it is written.
    pub span: Span,
}

/// The two ways to import.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum InterfaceKind {
    /// `USE FROM`
    Use,
    /// `REFERENCE FROM`
    Reference,
}

/// `name` or `name AS alias`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InterfaceItem {
    /// The name in the other schema.
    pub name: Ident,
    /// The name in this one.
    pub alias: Option<Ident>,
}

/// `name : type := value;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    /// The constant's name.
    pub name: Ident,
    /// Its type.
    pub ty: Type,
    /// Its value.
    pub value: Expr,
    /// Where it is written.
    pub span: Span,
}

/// A declaration in a schema or at the head of an algorithm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration {
    /// `ENTITY`
    Entity(Entity),
    /// `TYPE`
    Type(TypeDeclaration),
    /// `SUBTYPE_CONSTRAINT`
    SubtypeConstraint(SubtypeConstraint),
    /// `FUNCTION`
    Function(Function),
    /// `PROCEDURE`
    Procedure(Procedure),
    /// `RULE`, only directly in a schema.
    Rule(Rule),
    /// One that did not parse; the error has been reported.
    Broken(BrokenDeclaration),
}

impl Declaration {
    /// The name it declares.
    pub fn name(&self) -> &Ident {
        self.parts().1
    }

    /// What it declares, or was meant to.
    pub fn kind(&self) -> DeclarationKind {
        self.parts().0
    }

    /// Where it is written.
    pub fn span(&self) -> Span {
        self.parts().2
    }

    fn parts(&self) -> (DeclarationKind, &Ident, Span) {
        match self {
            Self::Entity(it) => (DeclarationKind::Entity, &it.name, it.span),
            Self::Type(it) => (DeclarationKind::Type, &it.name, it.span),
            Self::SubtypeConstraint(it) => (DeclarationKind::SubtypeConstraint, &it.name, it.span),
            Self::Function(it) => (DeclarationKind::Function, &it.name, it.span),
            Self::Procedure(it) => (DeclarationKind::Procedure, &it.name, it.span),
            Self::Rule(it) => (DeclarationKind::Rule, &it.name, it.span),
            Self::Broken(it) => (it.kind, &it.name, it.span),
        }
    }
}

/// What is known of a declaration with a syntax error, so that its uses are not reported too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BrokenDeclaration {
    /// What it was meant to declare.
    pub kind: DeclarationKind,
    /// The name it declares.
    pub name: Ident,
    /// Where it is written.
    pub span: Span,
}

/// What a declaration declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeclarationKind {
    /// An entity.
    Entity,
    /// A defined type.
    Type,
    /// A subtype constraint.
    SubtypeConstraint,
    /// A function.
    Function,
    /// A procedure.
    Procedure,
    /// A global rule.
    Rule,
    /// A constant; these are among the declarations only when broken.
    Constant,
}
