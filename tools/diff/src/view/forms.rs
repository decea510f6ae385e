//! What a type comes down to, beneath its names.

use express_semantics::text::on_one_line;
use express_semantics::{Aggregate, EntityId, Location, Named, Type, TypeId, TypeKind, ast};

use super::View;

#[derive(Clone, Copy)]
pub(crate) struct ResolvedType<'e> {
    /// The declared type that it is written as.
    pub name: Option<TypeId>,
    pub form: Form<'e>,
}

#[derive(Clone, Copy)]
pub(crate) enum Form<'e> {
    Aggregate(&'e Aggregate),
    Entity(EntityId),
    Select(TypeId),
    Enumeration(TypeId),
    /// A simple or a generalised type.
    Builtin(&'e Type),
}

impl Form<'_> {
    /// The entity or SELECT.
    pub fn choice(self) -> Option<Named> {
        match self {
            Form::Entity(id) => Some(Named::Entity(id)),
            Form::Select(id) => Some(Named::Type(id)),
            _ => None,
        }
    }
}

impl<'e> View<'e> {
    pub fn resolve(&self, ty: &'e Type) -> ResolvedType<'e> {
        let form = match ty {
            Type::Named(Named::Type(id)) => return self.resolve_named(*id),
            Type::Named(Named::Entity(id)) => Form::Entity(*id),
            Type::Aggregate(aggregate) => Form::Aggregate(aggregate),
            builtin => Form::Builtin(builtin),
        };
        ResolvedType { name: None, form }
    }

    pub fn resolve_named(&self, id: TypeId) -> ResolvedType<'e> {
        let root = self.root(id);
        let form = match &self.program[root].kind {
            TypeKind::Defined(underlying) => self.resolve(underlying).form,
            TypeKind::Select(_) => Form::Select(root),
            TypeKind::Enumeration(_) => Form::Enumeration(root),
        };
        let name = Some(id);
        ResolvedType { name, form }
    }

    /// The type of the attribute or TYPE at this location, on one line.
    pub fn type_text(&self, location: Location) -> String {
        let source = &self.program[location.schema].source;
        match self.program.written_type(location) {
            Some(ty) => on_one_line(source.slice(ty.span)),
            None => "a local type".into(),
        }
    }

    /// The `p` of a `REAL(p)` in that type, which [`Type`] does not keep.
    pub fn precision(&self, location: Location) -> Option<String> {
        let mut ty = self.program.written_type(location)?;
        while let ast::TypeKind::Aggregation(aggregation) = &ty.kind {
            ty = &aggregation.element;
        }
        let ast::TypeKind::Real(Some(digits)) = &ty.kind else {
            return None;
        };
        let source = &self.program[location.schema].source;
        Some(bare(source.slice(digits.unparenthesized().span)))
    }
}

/// EXPRESS text without its remarks, and without blanks and letter case outside its strings.
pub(crate) fn bare(text: &str) -> String {
    let line = on_one_line(text);
    let pieces = line.split('\'').zip([true, false].into_iter().cycle());
    let pieces = pieces.map(|(piece, is_code)| match is_code {
        true => piece.replace(' ', "").to_ascii_lowercase(),
        false => piece.to_owned(),
    });
    Vec::from_iter(pieces).join("'")
}
