//! Relations, between native types where both operands have one.

use express_semantics::ir::{Expr, Query, Relation};
use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use super::condition::Question;
use super::fragment::{Fragment, RustPrecedence, RustType};
use crate::inference::Kinds;

/// The runtime takes steps to compare longer strings, and to search longer lists.
const LONGEST_LITERAL: usize = 1000;
const MOST_LITERALS: usize = 20;

/// Up to here, an integer and the real nearest to it are on the same side of any literal.
const EXACT: f64 = (1_u64 << 52) as f64;

pub(super) fn short_literal(expr: &Expr) -> Option<&str> {
    match expr {
        Expr::String(text) if text.len() <= LONGEST_LITERAL => Some(text),
        _ => None,
    }
}

/// `['a', 'b']`
pub(super) fn short_literals(expr: &Expr) -> Option<Vec<&str>> {
    let Expr::Aggregate(elements) = expr else {
        return None;
    };
    let single = elements
        .iter()
        .map(|it| short_literal(&it.value).filter(|_| it.repetition.is_none()));
    single.collect()
}

fn is_exact_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Integer(literal) => (*literal as f64).abs() < EXACT,
        Expr::Real(literal) => literal.abs() < EXACT,
        Expr::Negate(operand) => is_exact_literal(operand),
        _ => false,
    }
}

fn method(relation: Relation) -> TokenStream {
    match relation {
        Relation::Equal => quote!(equals),
        Relation::NotEqual => quote!(differs),
        Relation::Less => quote!(below),
        Relation::LessOrEqual => quote!(at_most),
        Relation::Greater => quote!(above),
        Relation::GreaterOrEqual => quote!(at_least),
        Relation::Same => quote!(same),
        Relation::NotSame => quote!(not_same),
        Relation::In => quote!(is_in),
        Relation::Like => quote!(like),
    }
}

impl BodyWriter<'_> {
    /// With its three-valued result.
    pub(super) fn relation(&mut self, relation: Relation, pair: &[Expr; 2]) -> Fragment {
        let ([left, right], method) = (pair, method(relation));
        if let Some([left, right]) = self.native_operands(relation, pair) {
            let right = right.tokens();
            return left.then(RustType::Logical, quote!(#method(#right)));
        }
        if relation == Relation::In
            && self.domain(left).is(Kinds::ANY_STRING)
            && let Some(literals) = short_literals(right).filter(|it| it.len() <= MOST_LITERALS)
        {
            return self
                .text(left)
                .then(RustType::Logical, quote!(is_among(&[#(#literals),*])));
        }
        let left = match relation {
            Relation::In => self.instance(left),
            _ => self.fragment(left).receiver(),
        };
        let right = self.fragment(right).borrowed();
        RustType::Logical.of(quote!(#left.#method(cx, #right)))
    }

    /// The answer with Rust's own operator, if that gives it. With `?`, only `!=` is true.
    pub(super) fn compared(
        &mut self,
        relation: Relation,
        pair: &[Expr; 2],
        question: Question,
    ) -> Option<Fragment> {
        let may_be_unset = pair.iter().any(|it| self.domain(it).may_be(Kinds::UNSET));
        let is_true_for_unset = relation == Relation::NotEqual;
        let fits =
            |is_true_for_unset| !may_be_unset || is_true_for_unset == (question == Question::Holds);
        let (kept, count) = match &pair[0] {
            Expr::Fresh(kept, count) => (&kept[..], &**count),
            count => (&[][..], count),
        };
        if let Some((query, has_any)) = asks_for_any(count, relation, &pair[1])
            && fits(!has_any)
        {
            self.forget(kept);
            let any = RustType::Bool.of(self.query(query, "any", None));
            return Some(if has_any { any } else { any.negated() });
        }
        let are_integers = pair.iter().all(|it| self.domain(it).is(Kinds::INTEGER));
        let operator = match relation {
            _ if !fits(is_true_for_unset) || are_integers && !self.is_i64(&pair[1]) => return None,
            Relation::Equal => quote!(==),
            Relation::NotEqual => quote!(!=),
            Relation::Less => quote!(<),
            Relation::LessOrEqual => quote!(<=),
            Relation::Greater => quote!(>),
            Relation::GreaterOrEqual => quote!(>=),
            _ => return None,
        };
        let [left, right] = self.native_operands(relation, pair)?;
        Some(RustType::Bool.binary((operator, RustPrecedence::Comparison), left, right))
    }

    /// The right one may be a plain literal or counter. Nothing is written if there are none.
    fn native_operands(&mut self, relation: Relation, pair: &[Expr; 2]) -> Option<[Fragment; 2]> {
        let [left, right] = pair;
        let both = |kinds| pair.iter().all(|it| self.domain(it).is(kinds));
        let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
        match relation {
            Relation::In | Relation::Like => None,
            Relation::Same | Relation::NotSame => both(Kinds::STORED)
                .then(|| pair.each_ref().map(|it| self.typed(it, RustType::Handle))),
            _ if both(Kinds::INTEGER) => {
                let left = self.typed(left, RustType::Integer);
                let right = self.nearest(right, RustType::Integer);
                Some(match right.ty {
                    RustType::I64 => [left, right],
                    _ => [left, right.into_type(RustType::Integer)],
                })
            }
            _ if both(Kinds::REAL) || both(Kinds::NUMBER) && pair.iter().any(is_exact_literal) => {
                Some([
                    self.typed(left, RustType::Real),
                    self.real_operand(right).owned(),
                ])
            }
            _ if both(Kinds::ANY_STRING) && is_equality => {
                let (literal, other) = (short_literal(right).map(|it| (it, left)))
                    .or_else(|| Some((short_literal(left)?, right)))?;
                Some([self.text(other), RustType::Text.of(quote!(#literal))])
            }
            _ => None,
        }
    }

    /// An `Integer` has Rust's operators only with these.
    fn is_i64(&self, expr: &Expr) -> bool {
        match *expr {
            Expr::Variable(id) => self.variables.ty(id) == RustType::I64,
            _ => matches!(expr, Expr::Integer(_)),
        }
    }

    /// Any string as a `Text`, until the end of the statement.
    fn text(&mut self, expr: &Expr) -> Fragment {
        if self.domain(expr).is(Kinds::STRING) {
            return self.typed(expr, RustType::Text);
        }
        let value = self.fragment(expr).receiver();
        RustType::Text.of(quote!(#value.to_text()))
    }

    pub(super) fn interval(
        &mut self,
        relations: [Relation; 2],
        [low, item, high]: &[Expr; 3],
    ) -> Fragment {
        let item = self.fragment(item).receiver();
        let [low, high] = [(relations[0], low), (relations[1], high)].map(|(relation, bound)| {
            let bound = self.fragment(bound).borrowed();
            if relation == Relation::Less {
                quote!(Excluded(#bound))
            } else {
                quote!(Included(#bound))
            }
        });
        RustType::Logical.of(quote!(#item.within(cx, #low, #high)))
    }
}

/// The QUERY of `SIZEOF(QUERY(..)) > 0` and its like, and whether a match makes the relation TRUE.
fn asks_for_any<'a>(left: &'a Expr, relation: Relation, right: &Expr) -> Option<(&'a Query, bool)> {
    let (Expr::Count(query, Some(1)), Expr::Integer(count)) = (left, right) else {
        return None;
    };
    match (relation, count) {
        (Relation::Greater | Relation::NotEqual, 0) | (Relation::GreaterOrEqual, 1) => {
            Some((query, true))
        }
        (Relation::Equal | Relation::LessOrEqual, 0) | (Relation::Less, 1) => Some((query, false)),
        _ => None,
    }
}
