//! EXPRESS (ISO 10303-11:2004) text to a syntax tree, and back.
//!
//! [`parse`] reads a [`SourceFile`] into [`ast`] nodes, remarks and [`Diagnostic`]s. It does not
//! know what a name refers to. Nodes print as EXPRESS through `Display`, and [`format()`] tidies a
//! whole file, remarks included.
//!
//! ```
//! use express_parser::ast::Declaration;
//! use express_parser::{SourceFile, parse};
//!
//! let text = "SCHEMA shapes; ENTITY circle; radius : REAL; WHERE WR1: radius>0; END_ENTITY; END_SCHEMA;";
//! let parsed = parse(&SourceFile::new("shapes.exp", text));
//! assert!(parsed.diagnostics.is_empty());
//!
//! let Declaration::Entity(circle) = &parsed.schemas[0].declarations[0] else { panic!() };
//! assert_eq!(circle.where_rules[0].condition.to_string(), "radius > 0");
//! ```

pub mod ast;
pub mod codes;
mod diagnostic;
mod documentation;
#[doc(hidden)]
pub mod editing;
mod encoding;
mod foreign;
mod format;
mod lexer;
mod limits;
mod parser;
mod precedence;
mod print;
pub mod remarks;
mod scan;
mod source;
mod span;
mod stack;

pub use diagnostic::{Diagnostic, Label, Severity, Style, Suggestion};
pub use documentation::Documentation;
#[doc(hidden)]
pub use foreign::ForeignFormat;
pub use format::{FormatError, format, format_with_limits};
pub use limits::Limits;
pub use parser::{Parsed, parse, parse_with_limits};
#[doc(hidden)]
pub use scan::{Passage, passages, schema_names, words};
pub use source::{Position, SourceFile};
pub use span::Span;
