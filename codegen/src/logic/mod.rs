//! Rules, functions and derived attributes as Rust functions.

mod condition;
mod expr;
mod fragment;
mod stmt;
mod variables;

use express_semantics::ir::{Expr, Formula, Frame, Stmt, VariableKind};
use express_semantics::{ConstantId, FunctionId, FunctionKind, GlobalRule, WhereRule};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use variables::Variables;

use crate::Generator;
use crate::docs::DocComment;
use crate::idents::Ident;
use crate::names::Names;

/// Writes the body of one function.
struct BodyWriter<'a> {
    names: &'a Names,
    variables: Variables<'a>,
    /// `let` statements that the expression being written needs before it.
    preamble: Vec<TokenStream>,
}

impl Generator<'_> {
    fn writer<'a>(
        &'a self,
        frame: &'a Frame,
        statements: &[Stmt],
        exprs: &[&Expr],
    ) -> BodyWriter<'a> {
        BodyWriter {
            names: &self.names,
            variables: Variables::new(frame, statements, exprs),
            preamble: Vec::new(),
        }
    }

    pub(crate) fn where_rule(&self, name: &Ident, rule: &WhereRule) -> TokenStream {
        let Formula { frame, expr } = &rule.formula;
        let doc =
            DocComment::new(rule.doc.as_deref()).express(&format!("{}: {}", rule.label, rule.text));
        let body = self
            .writer(frame, &[], &[expr])
            .statement_of(|writer| writer.holds(expr));
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>, this: &Value<'m>) -> bool { #body }
        }
    }

    pub(crate) fn formula(
        &self,
        doc: &DocComment,
        name: &Ident,
        Formula { frame, expr }: &Formula,
    ) -> TokenStream {
        let body = self
            .writer(frame, &[], &[expr])
            .statement_of(|writer| writer.value(expr));
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>, this: &Value<'m>) -> Value<'m> { #body }
        }
    }

    pub(crate) fn constant(&self, id: ConstantId) -> TokenStream {
        let (constant, name, number) = (
            &self.program[id],
            self.names.constant(id),
            Literal::usize_unsuffixed(id.index()),
        );
        let doc = DocComment::new(constant.doc.as_deref())
            .express(&format!("{} := {}", constant.name, constant.text));
        let Formula { frame, expr } = &constant.formula;
        let body = self
            .writer(frame, &[], &[expr])
            .closure_body(|writer| writer.value(expr));
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>) -> Value<'m> {
                cx.constant(#number, &|| #body)
            }
        }
    }

    pub(crate) fn function(&self, id: FunctionId) -> TokenStream {
        let (function, name, number) = (
            &self.program[id],
            self.names.function(id),
            Literal::usize_unsuffixed(id.index()),
        );
        let (doc, frame) = (
            DocComment::new(function.doc.as_deref()).express(&function.text),
            &function.body.frame,
        );
        let mut writer = self.writer(frame, &function.body.statements, &[]);
        let is_parameter = |&id: &_| {
            matches!(
                frame[id].kind,
                VariableKind::Parameter | VariableKind::VarParameter
            )
        };
        let (parameters, types): (Vec<_>, Vec<_>) = (frame.ids().filter(is_parameter))
            .map(|id| {
                let ty = if frame[id].kind == VariableKind::Parameter {
                    quote!(&Value<'m>)
                } else {
                    quote!(&mut Value<'m>)
                };
                (writer.variables.name(id).clone(), ty)
            })
            .unzip();
        let body = writer.body(&function.body.statements, function.kind);
        let (call, probed) = match function
            .probed
            .map(|id| Literal::usize_unsuffixed(id.index()))
        {
            Some(position) => (quote!(search), Some(quote!(#position,))),
            None => (quote!(function), None),
        };
        match function.kind {
            FunctionKind::Function => quote! {
                #doc
                pub fn #name<'m>(cx: &Context<'m>, #(#parameters: #types),*) -> Value<'m> {
                    cx.#call(#number, &[#(#parameters),*], #probed &mut || { #body })
                }
            },
            FunctionKind::Procedure => quote! {
                #doc
                pub fn #name<'m>(cx: &Context<'m>, #(#parameters: #types),*) {
                    cx.procedure(&mut || { #body });
                }
            },
        }
    }

    pub(crate) fn global_rule_function(&self, name: &Ident, rule: &GlobalRule) -> TokenStream {
        let doc = DocComment::new(rule.doc.as_deref()).express(&rule.text);
        let exprs: Vec<_> = rule.clauses.iter().map(|clause| &clause.expr).collect();
        let mut writer = self.writer(&rule.body.frame, &rule.body.statements, &exprs);
        let statements = writer.body(&rule.body.statements, FunctionKind::Procedure);
        let clauses = exprs
            .iter()
            .map(|expr| writer.closure_body(|writer| writer.holds(expr)));
        quote! {
            #doc
            pub fn #name(cx: &Context<'_>, clauses: &mut Clauses) {
                #statements
                #(clauses.check(cx, &|| #clauses);)*
            }
        }
    }
}

impl BodyWriter<'_> {
    /// What `write` gives, after the `let` statements that it needs.
    fn statement_of(&mut self, write: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let (preamble, tokens) = self.apart(write);
        quote!(#(#preamble)* #tokens)
    }

    /// The same as an expression, with braces only if there are such statements.
    fn closure_body(&mut self, write: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let (preamble, tokens) = self.apart(write);
        if preamble.is_empty() {
            tokens
        } else {
            quote!({ #(#preamble)* #tokens })
        }
    }

    fn apart(
        &mut self,
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> (Vec<TokenStream>, TokenStream) {
        let outer = std::mem::take(&mut self.preamble);
        let tokens = write(self);
        (std::mem::replace(&mut self.preamble, outer), tokens)
    }
}
