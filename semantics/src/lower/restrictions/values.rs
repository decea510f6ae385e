//! Values that cannot go into their destination (12.9 and 13.3.2).
//!
//! A type that generalizes the destination's is no fault, since its value may still fit.

use express_parser::ast::{self, ExprKind};
use rustc_hash::FxHashSet;

use super::numbers::constant;
use crate::diagnose::Code;
use crate::ir::{Element, Expr, Truth};
use crate::lower::{Lowerer, Typed};
use crate::*;

/// A literal, in a form that can be hashed.
#[derive(PartialEq, Eq, Hash)]
enum LiteralKey<'e> {
    Integer(i64),
    Real(u64),
    String(&'e str),
    Item(TypeId, &'e str),
}

impl Lowerer<'_, '_> {
    pub(in crate::lower) fn restrict_element(&self, ast: &ast::Expr) {
        self.restrict_bare_group(ast);
    }

    pub(in crate::lower) fn restrict_value(&self, ast: &ast::Expr, value: &Typed, to: &Type) {
        let cx = self.cx;
        self.restrict_bare_group(ast);
        let destination = cx.program.underlying(to);
        if let (
            ExprKind::Aggregate(written),
            Expr::Aggregate(elements),
            Type::Aggregate(aggregate),
        ) = (&ast.unparenthesized().kind, &value.expr, destination)
        {
            return self.restrict_initialiser(ast.span, written, elements, aggregate);
        }
        if value.expr.is_maker() {
            if cx.compatible(&value.ty, to) {
                self.restrict_instance(ast.span, &value.expr, to);
            }
            return;
        }
        // These take every value of their class.
        if matches!(
            destination,
            Type::Real | Type::Number | Type::Logical | Type::Generic
        ) {
            return;
        }
        let fault = match (destination, self.plain_value(&value.expr)) {
            (Type::Integer, _) if self.is_real(&value.expr, &value.ty) => {
                // Only of the statement does the standard say that a generalization will do.
                let may_fit =
                    self.assigned == Some(ast.span) && !self.is_never_integer(&value.expr);
                (!may_fit).then(|| "a REAL value cannot be used as an INTEGER".to_owned())
            }
            (Type::Boolean, Expr::Logical(Truth::Unknown)) => {
                Some("UNKNOWN cannot be used as a BOOLEAN".to_owned())
            }
            (Type::String(width), Expr::String(text)) => misfit(width, text, "characters"),
            (Type::Binary(width), Expr::Binary(bits)) => misfit(width, bits, "bits"),
            (_, Expr::Item(_, item)) if self.lacks_item(to, item) => {
                Some(format!("`{}` does not have this item", cx.describe(to)))
            }
            (Type::Named(Named::Entity(_)), _) => self
                .type_as_declared(&value.expr)
                .and_then(|from| self.exclusion(from, to)),
            // The elements of an initialiser have been checked one by one.
            (_, Expr::Aggregate(_)) if matches!(value.expr, Expr::Aggregate(_)) => None,
            _ if self.assigned != Some(ast.span) && self.has_reals_for_integers(&value.ty, to) => {
                Some("REAL elements cannot be used as INTEGER elements".to_owned())
            }
            _ => self
                .type_misfit(&value.ty, to)
                .or_else(|| self.type_misfit(&self.labelled_result(&value.expr)?, to)),
        };
        if let Some(message) = fault {
            self.forbid(Code::IllegalValue, "13.3.2", ast.span, message);
        }
    }

    /// Whether the innermost elements are REAL in one type, and INTEGER in the other.
    pub(super) fn has_reals_for_integers<'t>(
        &'t self,
        mut from: &'t Type,
        mut to: &'t Type,
    ) -> bool {
        loop {
            (from, to) = (
                self.cx.program.underlying(from),
                self.cx.program.underlying(to),
            );
            match from.element().zip(to.element()) {
                Some(elements) => (from, to) = elements,
                None => return matches!((from, to), (Type::Real, Type::Integer)),
            }
        }
    }

    /// What keeps every value of one type out of another, unless that is a `type-mismatch`.
    pub(super) fn type_misfit(&self, from: &Type, to: &Type) -> Option<String> {
        let cx = self.cx;
        let reason = self.incompatibility(from, to).or_else(|| {
            let (Type::Aggregate(a), Type::Aggregate(b)) =
                (cx.program.underlying(from), cx.program.underlying(to))
            else {
                return None;
            };
            let exceeds = |a: &Bounds, b: &Bounds| {
                constant(&a.low)
                    .zip(constant(&b.high))
                    .is_some_and(|(a, b)| a > b)
            };
            (exceeds(&a.bounds, &b.bounds) || exceeds(&b.bounds, &a.bounds))
                .then_some("their bounds allow no common size")
        })?;
        cx.compatible(from, to).then(|| {
            format!(
                "`{}` cannot be used as `{}`: {reason}",
                cx.describe(from),
                cx.describe(to)
            )
        })
    }

    fn restrict_initialiser(
        &self,
        span: Span,
        written: &[ast::Element],
        elements: &[Element],
        to: &Aggregate,
    ) {
        let mut size = Some(0i64);
        let mut seen = FxHashSet::default();
        for (ast, element) in written.iter().map(|it| &it.value).zip(elements) {
            let times = match element.repetition.as_ref().map(|it| self.literal(it)) {
                None => Some(1),
                Some(Some(Expr::Integer(times @ 0..))) => Some(times),
                Some(_) => None,
            };
            size = size
                .zip(times)
                .and_then(|(size, times)| size.checked_add(times));
            if times == Some(0) {
                continue;
            }
            if matches!(ast.unparenthesized().kind, ExprKind::Indeterminate) && !to.optional {
                let message = "only an ARRAY OF OPTIONAL can have `?` as an element";
                self.forbid(Code::IllegalValue, "12.9", ast.span, message);
            } else if (to.unique || to.kind == AggregateKind::Set)
                && let (Some(key), Some(times)) =
                    (literal_key(self.plain_value(&element.value)), times)
                && (!seen.insert(key) || times > 1)
            {
                let message = "this element is repeated, but the elements must be unique";
                self.forbid(Code::IllegalValue, "8.2", ast.span, message);
            }
        }
        if let Some(message) = size.and_then(|size| size_fault(size, to)) {
            self.forbid(Code::IllegalValue, "12.9", span, message);
        }
    }
}

fn literal_key(expr: &Expr) -> Option<LiteralKey<'_>> {
    match expr {
        Expr::Integer(value) => Some(LiteralKey::Integer(*value)),
        Expr::Real(value) => Some(LiteralKey::Real(value.to_bits())),
        Expr::String(text) => Some(LiteralKey::String(text)),
        Expr::Item(id, name) => Some(LiteralKey::Item(*id, name)),
        _ => None,
    }
}

fn misfit(width: &Width, text: &str, units: &str) -> Option<String> {
    let limit = constant(&width.limit).filter(|&it| it > 0)?;
    let length = text.chars().count() as i64;
    let wanted = if width.fixed { "exactly" } else { "at most" };
    (length > limit || width.fixed && length < limit)
        .then(|| format!("the type takes {wanted} {limit} {units}, and this has {length}"))
}

fn size_fault(size: i64, to: &Aggregate) -> Option<String> {
    let (low, high) = (constant(&to.bounds.low), constant(&to.bounds.high));
    let (wanted, limit) = match (to.kind, low, high) {
        (_, Some(low), Some(high)) if low > high => return None,
        (AggregateKind::Array, Some(low), Some(high)) => (
            "exactly",
            high.checked_sub(low)?
                .checked_add(1)
                .filter(|&it| it != size)?,
        ),
        (AggregateKind::Array, ..) => {
            return (size == 0).then(|| "an ARRAY cannot be empty".to_owned());
        }
        (_, Some(low), _) if size < low => ("at least", low),
        (_, _, Some(high)) if size > high => ("at most", high),
        _ => return None,
    };
    let plural = if limit == 1 { "" } else { "s" };
    Some(format!(
        "the type takes {wanted} {limit} element{plural}, and this has {size}"
    ))
}
