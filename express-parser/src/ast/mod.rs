//! The syntax tree of ISO 10303-11:2004.
//!
//! The tree says what was written and not what it means: `a.b` may be an attribute or an
//! enumeration item, and `f(x)` a function call or an entity constructor. The grammar is closed, so
//! the types are exhaustive and a program can build them. A declaration's span runs from its
//! keyword to its last semicolon; that of an attribute, rule or statement includes its semicolon.
//!
//! Nodes that nest implement `Drop`, so that a deep tree cannot overflow the stack. Take a field out
//! of one with [`std::mem::replace`]. Equality compares spans too.
//!
//! ```
//! use express_parser::Span;
//! use express_parser::ast::{BinaryOperator, Expr, ExprKind};
//!
//! let node = |kind| Box::new(Expr { kind, span: Span::default() });
//! let name = |text: &str| node(ExprKind::Name(text.into()));
//! let binary = |left, operator, right| node(ExprKind::Binary { operator, left, right });
//!
//! let sum = binary(name("a"), BinaryOperator::Add, name("b"));
//! let product = binary(sum, BinaryOperator::Multiply, name("c"));
//! assert_eq!(product.to_string(), "(a + b) * c");
//! ```

mod algorithm;
mod entity;
mod expression;
mod name;
mod operator;
mod remark;
mod schema;
mod statement;
mod types;

pub use algorithm::*;
pub use entity::*;
pub use expression::*;
pub use name::*;
pub use operator::*;
pub use remark::*;
pub use schema::*;
pub use statement::*;
pub use types::*;
