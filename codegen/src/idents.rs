//! Rust identifiers for EXPRESS names: in Rust's letter case, never a keyword, never taken twice.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, TokenStreamExt};
use rustc_hash::FxHashSet;

/// Keywords of any edition that can be raw identifiers.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];
const NEVER_RAW: &[&str] = &["crate", "self", "Self", "super"];

/// An identifier. Unlike `proc_macro2::Ident` it can be shared between threads.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ident(String);

impl Ident {
    /// From text that is known to be an identifier or a keyword.
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    /// Snake-case names that differ still do.
    pub(crate) fn in_upper_case(&self) -> Self {
        Self(self.0.to_ascii_uppercase())
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

impl ToTokens for Ident {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append(match KEYWORDS.binary_search(&self.as_str()) {
            Ok(_) => proc_macro2::Ident::new_raw(&self.0, Span::call_site()),
            Err(_) => proc_macro2::Ident::new(&self.0, Span::call_site()),
        });
    }
}

#[derive(Clone, Copy)]
pub(crate) enum LetterCase {
    Type,
    Snake,
    Constant,
}

/// The identifiers that are taken in one Rust namespace.
#[derive(Clone, Default)]
pub(crate) struct Namespace(FxHashSet<String>);

impl FromIterator<String> for Namespace {
    fn from_iter<I: IntoIterator<Item = String>>(names: I) -> Self {
        Self(names.into_iter().collect())
    }
}

impl Namespace {
    pub(crate) fn reserving(names: &[&str]) -> Self {
        Self(names.iter().map(|&name| name.to_owned()).collect())
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// The name in that case, with as many `_` after it as make it new.
    pub(crate) fn claim(&mut self, name: &str, case: LetterCase) -> Ident {
        let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let converted = match case {
            LetterCase::Type => name.to_upper_camel_case(),
            LetterCase::Snake => name.to_snake_case(),
            LetterCase::Constant => name.to_shouty_snake_case(),
        };
        let is_identifier = converted.starts_with(|c: char| c.is_ascii_alphabetic());
        self.claim_exact(if is_identifier {
            converted
        } else {
            format!("_{converted}_")
        })
    }

    pub(crate) fn claim_exact(&mut self, mut name: String) -> Ident {
        while NEVER_RAW.contains(&name.as_str()) || self.0.contains(&name) {
            name.push('_');
        }
        self.0.insert(name.clone());
        Ident(name)
    }
}
