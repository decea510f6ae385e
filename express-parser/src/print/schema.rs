use super::layout::Break;
use super::printer::Printer;
use crate::ast::{Constant, Declaration, Ident, Interface, InterfaceKind, Schema};
use crate::lexer::TokenKind;

impl<'a> Printer<'a> {
    pub(super) fn schema(&mut self, schema: &'a Schema) {
        self.sentence(|p| {
            p.words(&[TokenKind::Schema]);
            p.name(&schema.name);
            if let Some(version) = &schema.version {
                p.gap(Break::Fill);
                p.version(version);
            }
        });
        self.blank_line();
        self.lines(&schema.interfaces, Self::interface);
        self.blank_line();
        self.section(
            TokenKind::Constant,
            &schema.constants,
            Self::constant,
            TokenKind::EndConstant,
        );
        for declaration in &schema.declarations {
            self.blank_line();
            self.declaration(declaration);
        }
        self.blank_line();
        self.end(TokenKind::EndSchema);
    }

    fn version(&mut self, version: &str) {
        match self.next_in_original() {
            Some(TokenKind::EncodedStringLiteral) => self.encoded_string(version),
            _ => self.string(version),
        }
    }

    pub(super) fn interface(&mut self, interface: &'a Interface) {
        self.sentence(|p| {
            let keyword = match interface.kind {
                InterfaceKind::Use => TokenKind::Use,
                InterfaceKind::Reference => TokenKind::Reference,
            };
            p.words(&[keyword, TokenKind::From]);
            p.name(&interface.schema);
            p.listing(&interface.items, |p, item| {
                p.name(&item.name);
                if let Some(alias) = &item.alias {
                    p.spaced(TokenKind::As);
                    p.name(alias);
                }
            });
        });
    }

    /// ` (a, b)`, if there are any: on the same line, on the next, or one to a line.
    pub(super) fn listing<T>(&mut self, members: &'a [T], print: impl Fn(&mut Self, &'a T)) {
        if !members.is_empty() {
            self.gap(Break::Fill);
            self.parenthesized(|p| p.commas(members, Break::Together, print));
        }
    }

    pub(super) fn names(&mut self, names: &'a [Ident]) {
        self.commas(names, Break::Fill, Self::name);
    }

    /// A keyword on a new line with its members under it, if there are any.
    pub(super) fn clause<T>(
        &mut self,
        keyword: TokenKind,
        members: &'a [T],
        print: impl Fn(&mut Self, &'a T),
    ) {
        if !members.is_empty() {
            self.line();
            self.token(keyword);
            self.indented(|p| p.lines(members, print));
        }
    }

    /// A clause that has a closing keyword.
    pub(super) fn section<T>(
        &mut self,
        opening: TokenKind,
        members: &'a [T],
        print: impl Fn(&mut Self, &'a T),
        closing: TokenKind,
    ) {
        if !members.is_empty() {
            self.clause(opening, members, print);
            self.end(closing);
        }
    }

    pub(super) fn constant(&mut self, constant: &'a Constant) {
        self.sentence(|p| {
            p.name(&constant.name);
            p.typed(&constant.ty);
            p.assigned(&constant.value);
        });
    }

    pub(super) fn declaration(&mut self, declaration: &'a Declaration) {
        match declaration {
            Declaration::Entity(entity) => self.entity(entity),
            Declaration::Type(ty) => self.type_declaration(ty),
            Declaration::SubtypeConstraint(constraint) => self.subtype_constraint(constraint),
            Declaration::Function(function) => self.function(function),
            Declaration::Procedure(procedure) => self.procedure(procedure),
            Declaration::Rule(rule) => self.rule(rule),
            Declaration::Broken(broken) => {
                self.note(format!("(* {} has a syntax error *)", broken.name))
            }
        }
    }
}
