//! The rows of `express-tables`, with this crate's types for their code.
//!
//! Generated code holds these as statics; the interpreter has them filled in at run time.

use express_tables::rows;
pub use express_tables::rows::{
    AggregateKind, AttributeId, Code, ConstraintRow, EntityId, Extension, Formality, InterfaceRow,
    Members, Named, Positions, ProofRow, RemarkRow, Requirement, SchemaRow, Simple, Subtypes,
    TypeId, UniqueRow,
};

pub use crate::Dictionary;
use crate::eval::{Clauses, Context, Value};

pub type Tables<'a> = rows::Tables<'a, RuleFn, FormulaFn, GlobalFn>;
pub type EntityRow<'a> = rows::EntityRow<'a, RuleFn, FormulaFn>;
pub type TypeRow<'a> = rows::TypeRow<'a, RuleFn, FormulaFn>;
pub type AttributeRow<'a> = rows::AttributeRow<'a, FormulaFn>;
pub type Type<'a> = rows::Type<'a, FormulaFn>;
pub type AggregateRow<'a> = rows::AggregateRow<'a, FormulaFn>;
pub type Underlying<'a> = rows::Underlying<'a, FormulaFn>;
pub type RuleRow<'a> = rows::RuleRow<'a, RuleFn>;
pub type GlobalRuleRow<'a> = rows::GlobalRuleRow<'a, GlobalFn>;
pub type AttributeKind = rows::AttributeKind<FormulaFn>;
pub type Width = rows::Width<FormulaFn>;
pub type Bound = rows::Bound<FormulaFn>;

/// Whether the rule is met: anything but FALSE.
pub type RuleFn = for<'m> fn(&Context<'m>, &Value<'m>) -> bool;
pub type FormulaFn = for<'m> fn(&Context<'m>, &Value<'m>) -> Value<'m>;
pub type GlobalFn = for<'m> fn(&Context<'m>, &mut Clauses);

/// Runs [`Code::Interpreted`].
pub trait Interpreter: Send + Sync {
    fn rule<'m>(&'m self, code: u32, cx: &Context<'m>, this: &Value<'m>) -> bool;
    fn formula<'m>(&'m self, code: u32, cx: &Context<'m>, this: &Value<'m>) -> Value<'m>;
    fn global<'m>(&'m self, code: u32, cx: &Context<'m>, clauses: &mut Clauses);
    /// Few runs need these, so they are worked out when they are asked for.
    fn remarks(&self, take: &mut dyn FnMut(&RemarkRow<'_>));
}
