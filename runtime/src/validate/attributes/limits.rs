//! Bounds and widths, which stored and derived values must both meet.

use crate::dictionary::AggregateType;
use crate::eval::{Context, Value};
use crate::tables::{AggregateKind, Width};

/// What is wrong with this size for an attribute of `owner`, if anything is.
#[inline]
pub(in crate::validate) fn missed_size<'m>(
    cx: &Context<'m>,
    owner: &Value<'m>,
    size: usize,
    ty: &AggregateType,
) -> Option<String> {
    let mut bounds = ty.bounds.map(|bound| cx.bound(bound, owner));
    if ty.kind == AggregateKind::Array {
        let ends = bounds[0].zip(bounds[1]);
        bounds = [ends.map(|(first, last)| last.saturating_sub(first).saturating_add(1)); 2];
    }
    let expected = missed_bound(size, bounds)?;
    Some(format!("has size {size}, but must have {expected}"))
}

/// The same for the characters of a string or the bits of a binary.
pub(in crate::validate) fn missed_width<'m>(
    cx: &Context<'m>,
    owner: &Value<'m>,
    text: &str,
    width: Width,
) -> Option<String> {
    let bounds = match width {
        Width::AtMost(bound) => [None, cx.bound(bound, owner)],
        Width::Exactly(bound) => [cx.bound(bound, owner); 2],
    };
    let length = text.chars().count();
    let expected = missed_bound(length, bounds)?;
    Some(format!("has length {length}, but must have {expected}"))
}

/// The bound that a count misses, in words.
#[inline]
pub(in crate::validate) fn missed_bound(
    count: usize,
    [low, high]: [Option<i64>; 2],
) -> Option<String> {
    let count = count as i64;
    let (word, bound) = match (low, high) {
        (Some(low), _) if count < low => ("at least", low),
        (_, Some(high)) if count > high => ("at most", high),
        _ => return None,
    };
    Some(format!(
        "{} {bound}",
        if low == high { "exactly" } else { word }
    ))
}
