//! The syntax tree of ISO 10303-11:2004.
//!
//! The tree says what was written and not what it means: `a.b` may be an attribute or an
//! enumeration item, and `f(x)` a function call or an entity constructor. The grammar is closed, so
//! the types are exhaustive and a program can build them. A declaration's span runs from its
//! keyword to its last semicolon; that of an attribute, rule or statement includes its semicolon.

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
