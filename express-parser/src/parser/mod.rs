//! Tokens to a syntax tree. Each parser is named after its production in the 2004 grammar.
//!
//! No two alternatives share more than a token, so nothing is parsed twice. A mismatch carries no
//! data: the state records the furthest token reached and what was wanted there.

mod algorithm;
mod entity;
mod expected;
mod expression;
mod input;
mod mend;
mod recovery;
mod schema;
mod statement;
mod supertype;
mod terminal;
mod types;

use crate::ast::{Remark, Schema};
use crate::lexer::{Lexed, Token, lex};
use crate::{Diagnostic, Limits, SourceFile, codes};
use input::{Input, State};
pub use mend::parse_mending;

/// Everything that one file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parsed {
    /// The schemas, as far as they could be read. See [`Declaration::Broken`](crate::ast::Declaration::Broken).
    pub schemas: Vec<Schema>,
    /// Every remark, in order.
    pub remarks: Vec<Remark>,
    /// Every error and warning, in order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Parses a file within the default [`Limits`], going on after errors.
///
/// ```
/// use express_parser::{SourceFile, parse};
///
/// let parsed = parse(&SourceFile::new("a.exp", "SCHEMA a; ENTITY point; END ENTITY; END_SCHEMA;"));
/// assert_eq!(parsed.diagnostics[0].code, "split-keyword");
/// assert!(parsed.schemas[0].declarations[0].name().is("Point"));
/// ```
pub fn parse(file: &SourceFile) -> Parsed {
    parse_with_limits(file, Limits::default())
}

/// Parses a file as [`parse`] does, within other limits.
pub fn parse_with_limits(file: &SourceFile, limits: Limits) -> Parsed {
    parse_keeping_tokens(file, limits).0
}

pub(crate) fn parse_keeping_tokens(file: &SourceFile, limits: Limits) -> (Parsed, Vec<Token>) {
    if let Some(format) = file.foreign_format() {
        let message = format!("the file is {}, not EXPRESS", format.name());
        let error = Diagnostic::error(codes::SYNTAX, message, file, (0..0).into());
        let parsed = Parsed {
            schemas: Vec::new(),
            remarks: Vec::new(),
            diagnostics: vec![error.with_help(format.remedy())],
        };
        return (parsed, Vec::new());
    }
    let Lexed {
        tokens,
        remarks,
        mut diagnostics,
    } = lex(file, limits);
    let state = State::new(file, &tokens, limits);
    let (schemas, junk) = schema::syntax(Input::new(&state));

    // Prose or binary data outside a schema is one mistake, however many odd characters it has.
    diagnostics.retain(|diagnostic| {
        let offset = diagnostic.primary.span.start;
        let candidate = junk.get(junk.partition_point(|span| span.end <= offset));
        diagnostic.code == codes::LIMIT || candidate.is_none_or(|span| offset < span.start)
    });
    // Where quotes do not pair up, what looks like code on that line is the inside of a string.
    let line = |diagnostic: &Diagnostic| file.line_at(diagnostic.primary.span.start as usize).0;
    let unpaired: Vec<_> = diagnostics
        .iter()
        .filter(|it| it.code == codes::UNTERMINATED_STRING)
        .map(line)
        .collect();
    diagnostics.append(&mut state.diagnostics.borrow_mut());
    diagnostics.retain(|it| {
        it.code == codes::UNTERMINATED_STRING
            || it.code == codes::LIMIT
            || unpaired.binary_search(&line(it)).is_err()
    });
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span.start);
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.primary.span, diagnostic.code));
    (
        Parsed {
            schemas,
            remarks,
            diagnostics,
        },
        tokens,
    )
}
