//! Rules, functions and derived attributes as Rust functions.

mod builtin;
mod comparison;
mod condition;
mod expr;
mod fragment;
mod native;
mod place;
mod shortcuts;
mod signatures;
mod stmt;
mod tags;
mod types;
mod variables;

use express_semantics::ir::{Expr, KeyPart, Shortcut, VariableKind};
use express_semantics::{ConstantId, FunctionId, FunctionKind, GlobalRule, Named, WhereRule};
use fragment::Storage;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
pub(crate) use signatures::Signatures;
use types::RustType;
use variables::Variables;

use crate::Generator;
use crate::docs::DocComment;
use crate::idents::Ident;
use crate::inference::{Inferred, Subject, Unit};
use crate::names::Names;

/// Writes the body of one function.
struct BodyWriter<'a> {
    names: &'a Names,
    signatures: &'a Signatures,
    inferred: Inferred,
    variables: Variables<'a>,
    /// What RETURN gives.
    result: RustType,
    /// `let` statements that the expression being written needs before it.
    preamble: Vec<TokenStream>,
}

impl Generator<'_> {
    fn writer<'a>(&'a self, unit: &Unit<'a>) -> BodyWriter<'a> {
        let inferred = self.inference.of(unit);
        let variables = Variables::new(unit, &inferred);
        BodyWriter {
            names: &self.names,
            signatures: &self.signatures,
            inferred,
            variables,
            result: match unit.subject {
                Subject::Function(id) => self.signatures[id].result,
                _ => RustType::Value,
            },
            preamble: Vec::new(),
        }
    }

    pub(crate) fn where_rule(&self, name: &Ident, owner: Named, rule: &WhereRule) -> TokenStream {
        let doc = DocComment::new(&self.program.rule_description(rule.location, rule.kind))
            .express(&format!("{}: {}", rule.label, rule.text));
        let mut writer = self.writer(&Unit::formula(Subject::Rule(owner), &rule.formula));
        let this = writer.variables.declare_this();
        let body = writer.statement_of(|writer| writer.holds(&rule.formula.expr));
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>, this: &Value<'m>) -> bool { #this #body }
        }
    }

    pub(crate) fn formula(&self, doc: &DocComment, name: &Ident, unit: &Unit<'_>) -> TokenStream {
        let mut writer = self.writer(unit);
        let this = writer.variables.declare_this();
        let body = writer.statement_of(|writer| writer.value(unit.exprs[0]));
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>, this: &Value<'m>) -> Value<'m> { #this #body }
        }
    }

    pub(crate) fn constant(&self, id: ConstantId) -> TokenStream {
        let (constant, name) = (&self.program[id], self.names.constant(id));
        let doc = DocComment::new(&self.program.description(constant.location))
            .express(&format!("{} := {}", constant.name, constant.text));
        let body = self
            .writer(&Unit::constant(self.program, id))
            .closure_body(|writer| writer.value(&constant.formula.expr));
        let key = name.in_upper_case();
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>) -> Value<'m> {
                cx.constant(routine::#key, &|| #body)
            }
        }
    }

    pub(crate) fn function(&self, id: FunctionId) -> TokenStream {
        let (function, name) = (&self.program[id], self.names.function(id));
        let doc = DocComment::new(&self.program.item_description(id)).express(&function.text);
        let (frame, mut writer) = (
            &function.body.frame,
            self.writer(&Unit::function(self.program, id)),
        );
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for id in frame.ids() {
            let (name, ty) = (writer.variables.name(id), writer.variables.ty(id));
            parameters.push(match frame[id].kind {
                VariableKind::Parameter if ty.is_copy() => quote!(#name: #ty),
                VariableKind::Parameter => quote!(#name: &#ty),
                VariableKind::VarParameter => quote!(#name: &mut #ty),
                _ => continue,
            });
            arguments.push(ty.of(quote!(#name)).kept(Storage::Borrowed).borrowed());
        }
        let (body, result) = (
            writer.body(&function.body.statements, function.kind),
            writer.result,
        );
        if function.kind == FunctionKind::Procedure {
            return quote! {
                #doc
                pub fn #name<'m>(cx: &Context<'m> #(, #parameters)*) {
                    cx.procedure(&mut || { #body });
                }
            };
        }
        let (key, body) = (name.in_upper_case(), quote!(&mut || { #body }));
        let all = quote!(&[#(#arguments),*]);
        if let Some(parts) = &function.key {
            let part = |it: &KeyPart| match it.attribute.map(|it| self.names.attribute_id(it)) {
                Some(attribute) => {
                    let parameter = writer
                        .variables
                        .read(it.parameter)
                        .kept(Storage::Borrowed)
                        .receiver();
                    quote!(&#parameter.key_attribute(cx, #attribute))
                }
                None => arguments[it.parameter.index()].clone(),
            };
            arguments = parts.iter().map(part).collect();
        }
        let call = match function.probed_position().map(Literal::usize_unsuffixed) {
            _ if !self.signatures[id].is_remembered => quote!(run(#body)),
            None if function.key.is_some() => {
                quote!(recall_by(routine::#key, #all, &[#(#arguments),*], #body))
            }
            Some(probed) => {
                quote!(recall_search(routine::#key, &[#(#arguments),*], #probed, #body))
            }
            None => quote!(recall(routine::#key, &[#(#arguments),*], #body)),
        };
        let call = match function.gathers.as_ref().zip(frame.ids().next()) {
            Some((walk, start)) => {
                let walk = Shortcut::Gathered(walk.clone());
                let gathered = writer.shortcut(&walk, &[Expr::Variable(start)]);
                quote!(#gathered.or_run(|| cx.#call))
            }
            None => quote!(cx.#call),
        };
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m> #(, #parameters)*) -> #result { #call }
        }
    }

    pub(crate) fn global_rule_function(&self, name: &Ident, rule: &GlobalRule) -> TokenStream {
        let doc = DocComment::new(&self.program.rule_description(rule.location, rule.kind))
            .express(&rule.text);
        let mut writer = self.writer(&Unit::global(rule));
        let statements = writer.body(&rule.body.statements, FunctionKind::Procedure);
        let clauses =
            (rule.clauses.iter()).map(|it| writer.closure_body(|writer| writer.holds(&it.expr)));
        quote! {
            #doc
            pub fn #name<'m>(cx: &Context<'m>, clauses: &mut Clauses) {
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
