//! What the language server needs of mapping files. It can change in any release.

mod names;

use express_parser::editing::{Lexeme, LexemeKind};
use express_parser::{Diagnostic, SourceFile, Span};
use express_semantics::{AttributeId, Named, Program, SchemaId, TypeId};

use super::lexer::{self, MappingToken};
use super::{compile, parser};
pub use names::names;

/// What a name in a mapping file stands for.
#[derive(Clone, Copy, Debug)]
pub enum MappedName {
    /// The ARM or the MIM.
    Schema(SchemaId),
    /// An entity or type, as this schema names it.
    Named(SchemaId, Named),
    /// An attribute.
    Attribute(AttributeId),
    /// An item of this enumeration.
    EnumerationItem(TypeId),
    /// The placeholder that is declared at this span.
    Placeholder(Span),
}

/// An ENTITY entry: its name, and those of its ATTRIBUTE entries.
#[derive(Debug)]
pub struct EntryOutline {
    /// The name of the ARM entity.
    pub entity: Span,
    /// The names of its attributes.
    pub attributes: Vec<Span>,
}

/// The names of the ARM and the MIM that a file is for.
pub fn schema_names(source: &SourceFile) -> Option<[&str; 2]> {
    parser::schema_names(source)
}

/// The mistakes that show without the schemas.
pub fn syntax_errors(source: &SourceFile) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    parser::parse(source, &mut errors);
    errors
}

/// The mistakes in `source`, against a program that has no errors.
pub fn check(program: &Program, source: &SourceFile, imported: &[SourceFile]) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let sources = std::slice::from_ref(source);
    compile(program, sources, imported, &mut diagnostics);
    diagnostics
}

/// The entries that could be read.
pub fn outline(source: &SourceFile) -> Vec<EntryOutline> {
    let file = parser::parse(source, &mut Vec::new());
    let entries = file.into_iter().flat_map(|it| it.entities);
    let outlines = entries.map(|entry| EntryOutline {
        entity: entry.name,
        attributes: entry.attributes.iter().map(|it| it.name).collect(),
    });
    outlines.collect()
}

/// The tokens of a file, in order.
pub fn lexemes(source: &SourceFile) -> Vec<Lexeme> {
    let tokens = lexer::tokens(source).into_iter();
    let lexemes = tokens.filter_map(|(token, span)| {
        let kind = match token {
            MappingToken::End => return None,
            MappingToken::Name => LexemeKind::Name,
            MappingToken::Fixed(word) if lexer::KEYWORDS.contains(&word) => LexemeKind::Reserved,
            _ if source.slice(span).starts_with('\'') => LexemeKind::String,
            _ => LexemeKind::Other,
        };
        Some(Lexeme { kind, span })
    });
    lexemes.collect()
}

/// The reserved words of the format.
pub fn keywords() -> &'static [&'static str] {
    lexer::KEYWORDS
}
