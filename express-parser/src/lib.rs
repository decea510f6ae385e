//! EXPRESS (ISO 10303-11:2004) text to a syntax tree, and back.
//!
//! [`parse`] reads a [`SourceFile`] into [`ast`] nodes, remarks and [`Diagnostic`]s. It does not
//! know what a name refers to.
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
//! assert_eq!(circle.where_rules.len(), 1);
//! ```

pub mod ast;
pub mod codes;
mod diagnostic;
mod documentation;
mod encoding;
mod lexer;
mod limits;
mod parser;
mod precedence;
mod scan;
mod source;
mod span;
mod stack;

pub use diagnostic::{Diagnostic, Label, Severity, Style, Suggestion};
pub use documentation::Documentation;
pub use limits::Limits;
pub use parser::{Parsed, parse, parse_with_limits};
pub use scan::schema_names;
pub use source::{Position, SourceFile};
pub use span::Span;
