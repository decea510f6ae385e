//! A syntax tree to text.

mod algorithm;
mod entity;
mod expression;
mod layout;
mod printer;
mod schema;
mod statement;
mod types;

use std::fmt;

use crate::lexer::Token;
use crate::{Parsed, SourceFile, ast};
use printer::Printer;

const WIDTH: usize = 100;

/// The schemas of `file` with its remarks. The file has LF line ends and no errors.
pub(crate) fn print_file(file: &SourceFile, parsed: &Parsed, tokens: &[Token]) -> String {
    let mut printer = Printer::following(file, tokens, &parsed.remarks);
    for schema in &parsed.schemas {
        printer.blank_line();
        printer.schema(schema);
    }
    printer.finish(WIDTH) + "\n"
}

macro_rules! display {
    ($(#[$doc:meta])* always_wraps: $always:literal; $first:ident => $method:ident, $($rest:tt)*) => {
        $(#[$doc])*
        impl fmt::Display for ast::$first {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut printer = Printer::default();
                printer.$method(self);
                f.write_str(&printer.finish(if $always || f.alternate() { WIDTH } else { usize::MAX }))
            }
        }
        display! { $(#[$doc])* always_wraps: $always; $($rest)* }
    };
    ($(#[$doc:meta])* always_wraps: $always:literal;) => {};
}

display! {
    /// EXPRESS text, wrapped at 100 columns, without remarks or a final line end.
    always_wraps: true;
    Schema => schema,
    Declaration => declaration,
    Entity => entity,
    TypeDeclaration => type_declaration,
    SubtypeConstraint => subtype_constraint,
    Function => function,
    Procedure => procedure,
    Rule => rule,
    Statement => statement,
}

display! {
    /// EXPRESS text on one line; `{:#}` wraps it at 100 columns.
    always_wraps: false;
    Interface => interface,
    Constant => constant,
    ExplicitAttributes => explicit_attributes,
    DerivedAttribute => derived_attribute,
    InverseAttribute => inverse_attribute,
    UniqueRule => unique_rule,
    DomainRule => domain_rule,
    SupertypeExpr => supertype_expression,
    UnderlyingType => underlying_type,
    Type => ty,
    Expr => expression,
}
