//! Tokens, breaks and groups, with the original's remarks woven in.
//!
//! The printer writes nearly the tokens that the parser read, so it follows along in the original
//! and keeps each remark between the same two. A remark stays at the end of a line, on a line of
//! its own or within a line, as it was.

use std::borrow::Cow;

use super::layout::{self, Break, Indent, LayoutItem};
use crate::ast::{Ident, Remark, RemarkKind};
use crate::lexer::{Token, TokenKind};
use crate::{SourceFile, stack};

#[derive(Default)]
pub(super) struct Printer<'a> {
    items: Vec<LayoutItem<'a>>,
    original: &'a str,
    /// What has not been printed yet. Both are empty for a tree without a file.
    tokens: &'a [Token],
    remarks: &'a [Remark],
    /// The end of the last token or remark passed in the original.
    passed: usize,
}

impl<'a> Printer<'a> {
    pub fn following(file: &'a SourceFile, tokens: &'a [Token], remarks: &'a [Remark]) -> Self {
        Self {
            original: file.text(),
            tokens,
            remarks,
            ..Self::default()
        }
    }

    pub fn finish(mut self, width: usize) -> String {
        self.pending_remarks();
        layout::render(&self.items, width)
    }

    /// A keyword or a symbol.
    pub fn token(&mut self, kind: TokenKind) {
        self.text(kind, kind.text());
    }

    /// Tokens with a space after each.
    pub fn words(&mut self, kinds: &[TokenKind]) {
        for &kind in kinds {
            self.token(kind);
            self.space();
        }
    }

    /// A token between two spaces.
    pub fn spaced(&mut self, kind: TokenKind) {
        self.space();
        self.words(&[kind]);
    }

    pub fn name(&mut self, name: &'a Ident) {
        self.text(TokenKind::Name, name.as_str());
    }

    pub fn text(&mut self, kind: TokenKind, text: impl Into<Cow<'a, str>>) {
        let matches =
            |token: &Token| token.kind == kind || kind == TokenKind::Name && token.kind.is_name();
        // Parentheses may be added; they, and empty clauses, may also have been dropped.
        let reach = if matches!(kind, TokenKind::OpenParen | TokenKind::CloseParen) {
            1
        } else {
            self.tokens.len()
        };
        let count = self
            .tokens
            .iter()
            .take(reach)
            .position(matches)
            .map_or(0, |index| index + 1);
        for _ in 0..count {
            self.pending_remarks();
            self.passed = self.tokens[0].span.end as usize;
            self.tokens = &self.tokens[1..];
        }
        self.items.push(LayoutItem::Text(text.into()));
    }

    pub fn space(&mut self) {
        self.items.push(LayoutItem::Space);
    }

    /// A space that may become a line end.
    pub fn gap(&mut self, kind: Break) {
        self.separate(LayoutItem::Break { kind, space: true });
    }

    /// A place without a space where a line may end.
    pub fn joint(&mut self, kind: Break) {
        self.separate(LayoutItem::Break { kind, space: false });
    }

    pub fn line(&mut self) {
        self.separate(LayoutItem::Lines(1));
    }

    pub fn blank_line(&mut self) {
        self.separate(LayoutItem::Lines(2));
    }

    fn separate(&mut self, separator: LayoutItem<'a>) {
        self.trailing_remarks();
        self.items.push(separator);
    }

    pub fn group(&mut self, indent: Indent, contents: impl FnOnce(&mut Self)) {
        // A remark before a group is no reason to break it.
        self.pending_remarks();
        self.enclose(indent, contents);
    }

    fn enclose(&mut self, indent: Indent, contents: impl FnOnce(&mut Self)) {
        self.items.push(LayoutItem::Begin(indent));
        stack::guarded(|| contents(self));
        self.items.push(LayoutItem::End);
    }

    /// Indented lines, after a heading.
    pub fn indented(&mut self, contents: impl FnOnce(&mut Self)) {
        self.enclose(Indent::Nested, |printer| {
            contents(printer);
            if printer
                .tokens
                .first()
                .is_some_and(|next| next.kind.is_end())
            {
                printer.pending_remarks();
            }
        });
    }

    /// Each of `members` on a new line, with a blank line between two where the author left one.
    pub fn lines<T>(&mut self, members: &'a [T], print: impl Fn(&mut Self, &'a T)) {
        for (index, member) in members.iter().enumerate() {
            self.line();
            if index > 0 && self.line_ends_ahead() > 1 {
                self.blank_line();
            }
            print(self, member);
        }
    }

    /// `members` with a comma and a possible line end between them.
    pub fn commas<T>(&mut self, members: &'a [T], kind: Break, print: impl Fn(&mut Self, &'a T)) {
        self.group(Indent::Aligned, |printer| {
            for (index, member) in members.iter().enumerate() {
                if index > 0 {
                    printer.token(TokenKind::Comma);
                    printer.gap(kind);
                }
                print(printer, member);
            }
        });
    }

    pub fn parenthesized(&mut self, contents: impl FnOnce(&mut Self)) {
        self.token(TokenKind::OpenParen);
        contents(self);
        self.token(TokenKind::CloseParen);
    }

    /// Something that ends in a semicolon, and hangs if it needs several lines.
    pub fn sentence(&mut self, contents: impl FnOnce(&mut Self)) {
        self.group(Indent::Hanging, |printer| {
            contents(printer);
            printer.token(TokenKind::Semicolon);
        });
    }

    /// A closing keyword on a new line.
    pub fn end(&mut self, keyword: TokenKind) {
        self.line();
        self.sentence(|printer| printer.token(keyword));
    }

    pub fn next_in_original(&self) -> Option<TokenKind> {
        self.tokens.first().map(|token| token.kind)
    }

    /// A remark that the printer itself has to make.
    pub fn note(&mut self, text: String) {
        self.items.push(LayoutItem::Text(text.into()));
    }

    /// The next remark, if it comes before the next token.
    fn next_remark(&self) -> Option<&'a Remark> {
        let token = self.tokens.first()?;
        self.remarks.first().filter(|remark| {
            token.kind == TokenKind::EndOfFile || remark.span.start < token.span.start
        })
    }

    /// How many lines end between what has been passed and whatever is next, counting up to two.
    fn line_ends_ahead(&self) -> usize {
        let rest = &self.original[self.passed..];
        let blank = &rest[..rest.len() - rest.trim_start().len()];
        blank.matches('\n').count().min(2)
    }

    fn starts_line(&self, remark: &Remark) -> bool {
        let before = self.original[..remark.span.start as usize].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    fn trailing_remarks(&mut self) {
        while let Some(remark) = self
            .next_remark()
            .filter(|remark| !self.starts_line(remark))
        {
            self.remark(remark);
        }
    }

    fn pending_remarks(&mut self) {
        while let Some(remark) = self.next_remark() {
            self.remark(remark);
        }
    }

    fn remark(&mut self, remark: &'a Remark) {
        let starts_line = self.starts_line(remark);
        if starts_line {
            self.items
                .push(LayoutItem::Lines(self.line_ends_ahead().max(1)));
        }
        self.items.push(LayoutItem::Remark(
            // What looks like another kind of space may be part of a letter in a legacy encoding.
            self.original[remark.span.range()].trim_ascii_end(),
        ));
        self.remarks = &self.remarks[1..];
        self.passed = remark.span.end as usize;
        let closes = |next: &Token| {
            matches!(
                next.kind,
                TokenKind::Semicolon | TokenKind::Comma | TokenKind::CloseParen
            )
        };
        match self
            .line_ends_ahead()
            .max(usize::from(remark.kind == RemarkKind::Tail))
        {
            0 if self.tokens.first().is_some_and(closes) => {}
            0 => self.space(),
            // A blank line after a remark says that it is not about what follows.
            count => self
                .items
                .push(LayoutItem::Lines(if starts_line { count } else { 1 })),
        }
    }
}
