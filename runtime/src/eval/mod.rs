//! The operators and built-ins of EXPRESS.

/// The state of an evaluation.
pub struct Context<'m>(std::marker::PhantomData<&'m ()>);
/// A value.
pub struct Value<'m>(std::marker::PhantomData<&'m ()>);
/// The clauses of a global rule.
pub struct Clauses<'a>(std::marker::PhantomData<&'a ()>);
/// A LOGICAL.
pub struct Logical;
