//! Tokens as one line of text, with the spaces that rustfmt would put between them.

use std::fmt::Write as _;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a literal, or the `>` that ends one.
    Word,
    /// A keyword or a lifetime, or a sign with a space on both sides.
    Spaced,
    /// A sign with no space after it.
    Prefix,
    /// What [`binary`](super::binary) gives.
    Operator,
    /// `=` or `=>`
    Gives,
    Dot,
    /// A comma that is not among generic arguments or a closure's parameters.
    Comma,
    Semicolon,
    /// The end of a closure's parameters.
    Parameters,
    Hash,
    /// With its position in [`FlatText::docs`].
    Doc(usize),
    Open(Delimiter),
    Close(Delimiter),
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// The position of the next token, or of the one after the group that this opens.
    pub next: usize,
    /// How many tokens before it must end a line.
    pub line_ends: usize,
}

#[derive(Default)]
pub(super) struct FlatText {
    pub text: String,
    pub tokens: Vec<Token>,
    pub docs: Vec<String>,
    line_ends: usize,
    /// Whether the last token takes no space after it.
    is_tight: bool,
    /// Whether the last token can be called or indexed.
    is_operand: bool,
}

impl FlatText {
    pub(super) fn new(stream: TokenStream) -> Self {
        let mut flat = Self {
            is_tight: true,
            ..Self::default()
        };
        flat.stream(stream);
        flat
    }

    fn stream(&mut self, stream: TokenStream) {
        // For each open `<`, whether it follows `impl`.
        let (mut angles, mut is_in_parameters) = (Vec::new(), false);
        let (mut trees, mut sign) = (stream.into_iter(), String::new());
        while let Some(tree) = trees.next() {
            match tree {
                TokenTree::Ident(ident) => self.word(&ident),
                TokenTree::Literal(literal) => self.word(&literal),
                TokenTree::Group(group) => {
                    // With the group gone, its tokens are not shared and need no copy.
                    let (delimiter, inner) = (group.delimiter(), group.stream());
                    drop(group);
                    self.group(delimiter, inner);
                }
                TokenTree::Punct(punct) => match punct.as_char() {
                    '\'' => {
                        let name = trees.next().map(|it| it.to_string());
                        self.sign(
                            &format!("'{}", name.unwrap_or_default()),
                            Kind::Spaced,
                            false,
                        );
                    }
                    '<' => {
                        angles.push(self.text.ends_with("impl"));
                        self.sign(
                            "<",
                            Kind::Prefix,
                            self.is_operand || angles.ends_with(&[true]),
                        );
                    }
                    '>' if sign.is_empty() => match angles.pop() {
                        Some(true) => self.sign(">", Kind::Spaced, true),
                        _ => self.sign(">", Kind::Word, true),
                    },
                    character => {
                        sign.push(character);
                        if punct.spacing() == Spacing::Alone {
                            let is_enclosed = is_in_parameters || !angles.is_empty();
                            self.punctuation(&sign, is_enclosed);
                            is_in_parameters ^= sign == "|";
                            sign.clear();
                        }
                    }
                },
            }
        }
    }

    fn punctuation(&mut self, sign: &str, is_enclosed: bool) {
        let (kind, is_attached) = match sign.as_bytes() {
            b"::" | b"!" => (Kind::Prefix, self.is_operand),
            b"." => (Kind::Dot, true),
            b"," if !is_enclosed => (Kind::Comma, true),
            b"," | b":" => (Kind::Spaced, true),
            b"&" | b"*" | b"-" => (Kind::Prefix, false),
            b";" => (Kind::Semicolon, true),
            b"#" => (Kind::Hash, false),
            b"=" | b"=>" if !is_enclosed => (Kind::Gives, false),
            b"|" if is_enclosed => (Kind::Parameters, true),
            b"|" => (Kind::Prefix, false),
            b"||" => (Kind::Parameters, false),
            b"?" => (Kind::Word, true),
            b"..=" => (Kind::Prefix, true),
            _ => (Kind::Spaced, false),
        };
        self.sign(sign, kind, is_attached);
    }

    fn word(&mut self, word: &dyn std::fmt::Display) {
        let start = self.gap(false);
        let _ = write!(self.text, "{word}");
        let kind = match &self.text.as_bytes()[start..] {
            b"as" | b"dyn" | b"else" | b"for" | b"if" | b"impl" | b"in" | b"let" | b"match"
            | b"mut" | b"return" | b"use" | b"where" | b"while" => Kind::Spaced,
            _ => Kind::Word,
        };
        self.end(kind, start);
    }

    fn sign(&mut self, sign: &str, kind: Kind, is_attached: bool) {
        // `pub ::std::string::String` is no path that starts at `pub`.
        let start = self.gap(is_attached && !(sign == "::" && self.text.ends_with("(pub")));
        self.text.push_str(sign);
        self.end(kind, start);
    }

    fn group(&mut self, delimiter: Delimiter, inner: TokenStream) {
        let is_block = delimiter == Delimiter::Brace && !self.text.ends_with("::");
        let (open, close) = match delimiter {
            Delimiter::None => return self.sign(&inner.to_string(), Kind::Operator, false),
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
        };
        let (position, is_empty) = (self.tokens.len(), inner.is_empty());
        self.sign(open, Kind::Open(delimiter), self.is_operand && !is_block);
        self.is_tight = !is_block;
        self.stream(inner);
        self.sign(close, Kind::Close(delimiter), !is_block || is_empty);
        self.tokens[position].next = self.tokens.len();
        if position > 0 && self.tokens[position - 1].kind == Kind::Hash {
            self.attribute(position - 1);
        }
    }

    /// Sets the text of a doc comment aside.
    fn attribute(&mut self, position: usize) {
        self.line_ends += 1;
        let start = self.tokens[position].start;
        if let Some(literal) = self.text[start..].strip_prefix("#[doc = ") {
            self.docs.push(unescaped(&literal[..literal.len() - 1]));
            self.text.truncate(start);
            self.tokens.truncate(position);
            self.end(Kind::Doc(self.docs.len() - 1), start);
        }
        self.is_operand = false;
    }

    /// Gives the start of the next token.
    fn gap(&mut self, is_attached: bool) -> usize {
        if !(is_attached || self.is_tight) {
            self.text.push(' ');
        }
        self.text.len()
    }

    fn end(&mut self, kind: Kind, start: usize) {
        self.tokens.push(Token {
            kind,
            start,
            end: self.text.len(),
            next: self.tokens.len() + 1,
            line_ends: self.line_ends,
        });
        self.line_ends += usize::from(matches!(kind, Kind::Semicolon));
        self.is_tight = matches!(kind, Kind::Prefix | Kind::Dot | Kind::Hash);
        self.is_operand = matches!(
            kind,
            Kind::Word | Kind::Close(Delimiter::Parenthesis | Delimiter::Bracket)
        );
    }
}

/// The text that a string literal stands for.
fn unescaped(literal: &str) -> String {
    if let Some(raw) = literal.strip_prefix('r') {
        let quoted = raw.trim_matches('#');
        return quoted[1..quoted.len() - 1].to_owned();
    }
    let (mut rest, mut text) = (&literal[1..literal.len() - 1], String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (code, after) = match escape.strip_prefix("u{") {
            Some(digits) => digits.split_once('}').unwrap_or_default(),
            None => escape.split_at(1),
        };
        text.extend(match escape.as_bytes()[0] {
            b'u' => u32::from_str_radix(code, 16).ok().and_then(char::from_u32),
            b'\\' | b'"' | b'\'' => code.chars().next(),
            _ => Some(' '),
        });
        rest = after;
    }
    text + rest
}
