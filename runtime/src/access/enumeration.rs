//! Reading an enumeration's item from text.

use super::Decode;
use crate::finding::printable;

/// The error of `str::parse` for a generated enumeration.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{enumeration} has no item {text}")]
pub struct UnknownItem {
    enumeration: &'static str,
    text: String,
}

/// The body of every generated `FromStr`. It takes any letter case, with or without the dots.
pub fn parse_item<'m, T: Decode<'m>>(
    enumeration: &'static str,
    text: &str,
) -> Result<T, UnknownItem> {
    let bare = text.strip_prefix('.').and_then(|it| it.strip_suffix('.'));
    T::of_item(&bare.unwrap_or(text).to_ascii_uppercase()).ok_or_else(|| UnknownItem {
        enumeration,
        text: printable(format!("'{text}'")),
    })
}
