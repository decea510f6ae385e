//! EXPRESS (ISO 10303-11:2004) text to a syntax tree, and back.
//!
//! ```text
//! pub fn parse(file: &SourceFile) -> Parsed;
//! pub fn parse_with_limits(file: &SourceFile, limits: Limits) -> Parsed;
//! pub struct Parsed { pub schemas: Vec<ast::Schema>, pub remarks: Vec<ast::Remark>, pub diagnostics: Vec<Diagnostic> }
//! pub fn schema_names(text: &str) -> Vec<ast::Ident>;          // cheap scan for -I folders
//! impl SourceFile { pub fn from_bytes(path, &[u8]) -> Self; pub fn read(path) -> io::Result<Self>; }
//! impl<'a> Documentation<'a> {
//!     pub fn new(file: &'a SourceFile, remarks: &'a [ast::Remark]) -> Self;
//!     // path: ["schema", "entity", "attribute"]; span: that of the whole item
//!     pub fn get(&self, path: &[&str], span: Span) -> Option<String>;
//! }
//! impl Display for ast::{Schema, Declaration, Statement, Expr, Type}
//! ```

pub mod ast;
mod diagnostic;
mod source;
mod span;
mod stack;

pub use diagnostic::{Diagnostic, Label, Severity, Style, Suggestion};
pub use source::{Position, SourceFile};
pub use span::Span;
