//! Lays tokens out as Rust text, without parsing them.
//!
//! A build script is not optimised, and there a parser takes longer than all the rest. The layout
//! also suits rules, whose QUERYs nest deeply: a closure opens on the line of its call, so each
//! costs one level of indentation.

mod tokens;

use std::ops::Range;

use proc_macro2::Delimiter::{self, Brace, Bracket};
use proc_macro2::{Group, TokenStream};
use tokens::{FlatText, Kind};

use crate::docs::DOC_BREAK;

const WIDTH: usize = 100;
pub(crate) const INDENT: usize = 4;

/// Binary operators, loosest first.
const OPERATORS: [&[&str]; 5] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<", "<=", ">", ">="],
    &["+", "-"],
    &["*", "/"],
];

/// An operator between two operands. Unmarked, `<`, `*` and `||` would be taken for what else they
/// can be.
pub(crate) fn binary(operator: TokenStream) -> Group {
    Group::new(Delimiter::None, operator)
}

/// Items, each line with this margin and a line break after it.
pub(crate) fn items(stream: TokenStream, margin: usize) -> String {
    let flat = FlatText::new(stream);
    let mut printer = Printer {
        out: String::with_capacity(flat.text.len() * 2),
        flat: &flat,
        line_start: 0,
        margin: 0,
    };
    printer.statements(0..flat.tokens.len(), margin, false);
    printer.out + "\n"
}

/// Positions of tokens, with no group cut in two.
type Span = Range<usize>;

struct Printer<'a> {
    flat: &'a FlatText,
    out: String,
    line_start: usize,
    /// That of the current line.
    margin: usize,
}

impl<'a> Printer<'a> {
    fn kind(&self, position: usize) -> Kind {
        self.flat.tokens[position].kind
    }

    fn text(&self, span: Span) -> &'a str {
        match span.start < span.end {
            true => {
                let tokens = &self.flat.tokens;
                &self.flat.text[tokens[span.start].start..tokens[span.end - 1].end]
            }
            false => "",
        }
    }

    /// The positions that are in no inner group.
    fn outer(&self, span: Span) -> Vec<usize> {
        let (mut positions, mut position) = (Vec::new(), span.start);
        while position < span.end {
            positions.push(position);
            position = self.flat.tokens[position].next;
        }
        positions
    }

    fn fits(&self, span: Span) -> bool {
        let tokens = &self.flat.tokens;
        tokens[span.start].line_ends == tokens[span.end - 1].line_ends
            && self.out.len() - self.line_start + self.text(span).len() < WIDTH
    }

    fn write(&mut self, span: Span) {
        self.out.push_str(self.text(span));
    }

    fn new_line(&mut self, margin: usize) {
        if !self.out.is_empty() {
            self.out.push('\n');
        }
        (self.line_start, self.margin) = (self.out.len(), margin);
        self.out.push_str(&" ".repeat(margin));
    }

    /// Items, statements, fields or arms, each on a line of its own.
    fn statements(&mut self, span: Span, margin: usize, is_spaced: bool) {
        let (mut start, mut position) = (span.start, span.start);
        while position < span.end {
            let (kind, mut next) = (self.kind(position), self.flat.tokens[position].next);
            let is_end = match kind {
                Kind::Semicolon | Kind::Comma | Kind::Doc(_) => true,
                Kind::Hash => {
                    next = self.flat.tokens[next].next;
                    true
                }
                Kind::Open(Brace) if next < span.end => {
                    !matches!(self.text(next..next + 1), "else" | ";" | "," | ".")
                }
                _ => next == span.end,
            };
            if is_end {
                if is_spaced && start > span.start && self.kind(start - 1) == Kind::Close(Brace) {
                    self.out.push('\n');
                }
                self.statement(start..next, margin);
                start = next;
            }
            position = next;
        }
    }

    fn statement(&mut self, span: Span, margin: usize) {
        if let Kind::Doc(position) = self.kind(span.start) {
            return self.doc(&self.flat.docs[position], margin);
        }
        self.new_line(margin);
        let (last, first) = (span.end - 1, self.text(span.start..span.start + 1));
        match (self.kind(last), first) {
            (Kind::Semicolon | Kind::Comma, _) => {
                self.expression(span.start..last);
                self.write(last..span.end);
            }
            (
                Kind::Close(Brace),
                "fn" | "for" | "if" | "impl" | "match" | "mod" | "pub" | "while",
            ) => {
                self.blocks(span, first == "impl");
            }
            _ => self.expression(span),
        }
    }

    fn doc(&mut self, text: &str, margin: usize) {
        for line in text.strip_prefix(' ').unwrap_or(text).split(DOC_BREAK) {
            self.new_line(margin);
            let line = line.trim_end();
            self.out
                .push_str(if line.is_empty() { "///" } else { "/// " });
            self.out.push_str(line);
        }
    }

    /// `head { .. }`, and any `else` after it.
    fn blocks(&mut self, span: Span, is_spaced: bool) {
        let (margin, mut start) = (self.margin, span.start);
        for open in self.outer(span.clone()) {
            if self.kind(open) == Kind::Open(Brace) {
                self.out
                    .push_str(if start == span.start { "" } else { " " });
                self.expression(start..open);
                match self.margin == margin {
                    true => self.out.push(' '),
                    false => self.new_line(margin),
                }
                self.block(open, is_spaced);
                start = self.flat.tokens[open].next;
            }
        }
    }

    fn block(&mut self, open: usize, is_spaced: bool) {
        let (margin, close) = (self.margin, self.flat.tokens[open].next - 1);
        self.out.push('{');
        if open + 1 < close {
            crate::guarded(|| self.statements(open + 1..close, margin + INDENT, is_spaced));
            if self.text(close - 1..close) != "," && self.has_outer(open + 1..close, Kind::Comma) {
                self.out.push(',');
            }
            self.new_line(margin);
        }
        self.out.push('}');
    }

    fn has_outer(&self, span: Span, kind: Kind) -> bool {
        self.outer(span).iter().any(|&it| self.kind(it) == kind)
    }

    fn expression(&mut self, span: Span) {
        if span.start == span.end || self.fits(span.clone()) {
            return self.write(span);
        }
        let outer = self.outer(span.clone());
        let is_head = |it: &&usize| matches!(self.kind(**it), Kind::Gives | Kind::Parameters);
        if let Some(&head) = outer.iter().find(is_head) {
            self.write(span.start..head + 1);
            self.out.push(' ');
            return match self.kind(head) {
                Kind::Parameters => self.closure_body(head + 1..span.end),
                _ => self.expression(head + 1..span.end),
            };
        }
        let is_operator = |&it: &usize| self.kind(it) == Kind::Operator;
        let operators: Vec<_> = outer.iter().copied().filter(is_operator).collect();
        for level in OPERATORS {
            let is_of_level = |&it: &usize| level.contains(&self.text(it..it + 1));
            let cuts: Vec<_> = operators.iter().copied().filter(is_of_level).collect();
            if !cuts.is_empty() {
                return self.operands(span, &cuts);
            }
        }
        self.chain(span, &outer);
    }

    fn closure_body(&mut self, body: Span) {
        if self.kind(body.start) == Kind::Open(Brace) {
            return self.block(body.start, false);
        }
        let margin = self.margin;
        self.out.push('{');
        self.new_line(margin + INDENT);
        self.expression(body);
        self.new_line(margin);
        self.out.push('}');
    }

    fn operands(&mut self, span: Span, operators: &[usize]) {
        let margin = self.margin + INDENT;
        self.expression(span.start..operators[0]);
        for (&operator, &end) in operators
            .iter()
            .zip(operators[1..].iter().chain([&span.end]))
        {
            // A literal is not worth a line.
            match end == operator + 2 && self.fits(operator..end) {
                true => self.out.push(' '),
                false => self.new_line(margin),
            }
            self.write(operator..operator + 1);
            self.out.push(' ');
            self.expression(operator + 1..end);
        }
    }

    /// `a(..).b(..).c(..)`. A link goes on a new line only if it cannot start well on this one.
    fn chain(&mut self, span: Span, outer: &[usize]) {
        let is_link =
            |&it: &usize| self.kind(it) == Kind::Dot && matches!(self.kind(it - 1), Kind::Close(_));
        let mut ends: Vec<_> = outer.iter().copied().filter(is_link).collect();
        let (margin, mut start) = (self.margin + INDENT, span.start);
        // A variable keeps its first call, unless that would fit a line of its own and not this one.
        let first = start..ends.first().map_or(span.end, |&end| end);
        if let Some(&dot) = outer.iter().find(|&&it| self.kind(it) == Kind::Dot)
            && dot < first.end
            && !self.fits(first.clone())
            && margin + self.text(dot..first.end).len() < WIDTH
            && self.hugged(first).is_none()
        {
            ends.insert(0, dot);
        }
        for end in ends.into_iter().chain([span.end]) {
            let follows_bracket =
                self.out.len() - self.line_start <= self.margin + 2 && self.out.ends_with(')');
            let stays = start == span.start || follows_bracket || self.fits(start..end);
            if !(stays || self.hugged(start..end).is_some()) {
                self.new_line(margin);
            }
            crate::guarded(|| self.link(start..end));
            start = end;
        }
    }

    /// The group of a link that is best broken: the arguments, or a function's parameters.
    fn main_group(&self, link: Span) -> Option<usize> {
        let groups = self.outer(link).into_iter();
        let groups = groups.filter(|&it| self.flat.tokens[it].next > it + 2);
        groups.max_by_key(|&it| self.flat.tokens[it].next - it)
    }

    /// Where the last argument starts, if that is a closure or an array which can open on this line.
    fn hugged(&self, link: Span) -> Option<usize> {
        let open = self
            .main_group(link.clone())
            .filter(|&it| self.text(it..it + 1) == "(")?;
        let inside = self.outer(open + 1..self.flat.tokens[open].next - 1);
        let last = inside.rsplit(|&it| self.kind(it) == Kind::Comma).next()?;
        let closure = last.iter().find(|&&it| self.kind(it) == Kind::Parameters);
        let array = last
            .last()
            .filter(|&&it| self.kind(it) == Kind::Open(Bracket));
        let opening = closure.or(array.filter(|_| last.len() <= 2))?;
        self.fits(link.start..opening + 1).then_some(last[0])
    }

    fn link(&mut self, link: Span) {
        let Some(open) = self
            .main_group(link.clone())
            .filter(|_| !self.fits(link.clone()))
        else {
            return self.write(link);
        };
        let (tokens, margin) = (&self.flat.tokens, self.margin);
        let close = tokens[open].next - 1;
        let hugged = self.hugged(link.clone());
        let first = hugged.unwrap_or(open);
        self.out
            .push_str(&self.flat.text[tokens[link.start].start..tokens[first].start]);
        if let Some(last) = hugged {
            self.expression(last..close);
        } else if self.kind(open) == Kind::Open(Brace) {
            return self.block(open, false);
        } else if self.has_outer(open + 1..close, Kind::Comma)
            || link.start == open && self.kind(open) == Kind::Open(Bracket)
        {
            self.write(open..open + 1);
            self.statements(open + 1..close, margin + INDENT, false);
            self.out.push_str(if self.kind(close - 1) == Kind::Comma {
                ""
            } else {
                ","
            });
            self.new_line(margin);
        } else {
            self.write(open..open + 1);
            self.expression(open + 1..close);
        }
        self.write(close..link.end);
    }
}
