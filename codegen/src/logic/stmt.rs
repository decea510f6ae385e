//! Statements.

use express_semantics::ir::{
    CaseAction, Connective, Counter, Expr, Place, Repeat, Stmt, VariableKind,
};
use express_semantics::{FunctionKind, VariableId};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::BodyWriter;
use super::comparison::short_literal;
use super::condition::two_valued;
use super::fragment::{RustPrecedence, RustType, Storage};
use super::variables::{leaves, reachable};

/// Where a statement stands.
#[derive(Clone, Copy, Default)]
struct StatementPosition<'a> {
    /// Whether it gives the function's value, so that it needs no `return`.
    is_tail: bool,
    /// The UNTIL of the loop around it, which SKIP must still reach.
    until: Option<&'a Expr>,
}

impl BodyWriter<'_> {
    /// The variables and statements of a function, a procedure or a global rule.
    pub(super) fn body(&mut self, statements: &[Stmt], kind: FunctionKind) -> TokenStream {
        let (frame, statements) = (self.variables.frame, reachable(statements));
        let initialisers = self.initialisers(statements);
        let mut body = TokenStream::new();
        for id in frame.ids() {
            let (name, changes) = (self.variables.name(id), self.variables.changes(id));
            let (mutable, ty) = ((changes > 0).then(|| quote!(mut)), self.variables.ty(id));
            match frame[id].kind {
                VariableKind::Parameter if changes > 0 => {
                    let copy = (!ty.is_copy()).then(|| quote!(.clone()));
                    body.extend(quote!(let mut #name = #name #copy;));
                }
                VariableKind::Local
                    if self.variables.is_used(id) && !initialisers.contains_key(&id) =>
                {
                    let is_plain = !matches!(ty, RustType::MaybeLogical | RustType::Aggregate(_));
                    let (annotation, unset) = ((!is_plain).then(|| quote!(: #ty)), ty.unset());
                    body.extend(quote!(let #mutable #name #annotation = #unset;));
                }
                _ => {}
            }
        }
        let gives_value = kind == FunctionKind::Function;
        let ends_in_value = statements.last().is_some_and(leaves);
        for (at, stmt) in statements.iter().enumerate() {
            body.extend(self.statement_of(|writer| match stmt {
                Stmt::Assign(place, value) if initialisers.get(&place.variable) == Some(&at) => {
                    let mutable =
                        (writer.variables.changes(place.variable) > 1).then(|| quote!(mut));
                    let ty = writer.variables.ty(place.variable);
                    let (value, name) = (
                        writer.typed(value, ty).tokens(),
                        writer.variables.name(place.variable),
                    );
                    quote!(let #mutable #name: #ty = #value;)
                }
                _ => {
                    let is_tail = gives_value && ends_in_value && at + 1 == statements.len();
                    writer.statement(
                        stmt,
                        StatementPosition {
                            is_tail,
                            until: None,
                        },
                    )
                }
            }));
        }
        if gives_value && !ends_in_value {
            body.extend(self.result.unset());
        }
        body
    }

    /// The local variables whose first use is a plain assignment here, which can be their `let`.
    fn initialisers(&self, statements: &[Stmt]) -> FxHashMap<VariableId, usize> {
        let mut first_uses = FxHashMap::<_, Option<usize>>::default();
        for (at, stmt) in statements.iter().enumerate() {
            stmt.walk_exprs(&mut |expr| {
                if let Expr::Variable(id) | Expr::Take(id) = expr {
                    first_uses.entry(*id).or_default();
                }
            });
            if let Stmt::Assign(place, _) = stmt
                && place.path.is_empty()
            {
                first_uses.entry(place.variable).or_insert(Some(at));
            }
            stmt.walk(&mut |inner| {
                inner
                    .targets()
                    .iter()
                    .for_each(|it| _ = first_uses.entry(it.variable).or_default())
            });
        }
        let is_local = |id| self.variables.frame[id].kind == VariableKind::Local;
        first_uses
            .into_iter()
            .filter_map(|(id, at)| Some((id, at.filter(|_| is_local(id))?)))
            .collect()
    }

    fn block(&mut self, block: &[Stmt], position: StatementPosition<'_>) -> TokenStream {
        let block = reachable(block);
        let write = |(at, stmt)| {
            let position = StatementPosition {
                is_tail: position.is_tail && at + 1 == block.len(),
                ..position
            };
            self.statement_of(|writer| writer.statement(stmt, position))
        };
        block.iter().enumerate().map(write).collect()
    }

    fn statement(&mut self, stmt: &Stmt, position: StatementPosition<'_>) -> TokenStream {
        match stmt {
            Stmt::Assign(place, value) => {
                let (path, value) = (self.path(place), self.typed(value, self.type_at(place)));
                self.store(place, &path, &value.tokens())
            }
            Stmt::If(condition, then, otherwise) => {
                let (condition, then) =
                    (self.is_true(condition).tokens(), self.block(then, position));
                let otherwise = self.otherwise(otherwise, position);
                quote!(if #condition { #then } #otherwise)
            }
            Stmt::Case(selector, actions, otherwise) => {
                self.case(selector, actions, otherwise, position)
            }
            Stmt::Repeat(repeat) => self.repeat(repeat),
            Stmt::Call(procedure, arguments) => self.call(*procedure, arguments),
            Stmt::Insert(place, arguments) => {
                let (path, element, at) = (
                    self.path(place),
                    self.value(&arguments[0]),
                    self.index(&arguments[1]),
                );
                let name = self.variables.name(place.variable);
                quote!(#name.insert(cx, &#path, #element, #at);)
            }
            Stmt::Remove(place, at) => {
                let (path, at, name) = (
                    self.path(place),
                    self.index(at),
                    self.variables.name(place.variable),
                );
                quote!(#name.remove(cx, &#path, #at);)
            }
            Stmt::Rebind(places) => {
                let holders = places.iter().filter(|it| !self.type_at(it).is_copy());
                let variables = holders.map(|Place { variable, .. }| {
                    let name = self.variables.name(*variable);
                    match self.variables.frame[*variable].kind {
                        VariableKind::VarParameter => quote!(&mut *#name),
                        _ => quote!(&mut #name),
                    }
                });
                quote!(cx.rebind(&mut [#(#variables),*]);)
            }
            Stmt::Return(Some(value)) if position.is_tail => self.returned(value),
            Stmt::Return(value) => {
                let value = value.as_ref().map(|value| self.returned(value));
                quote!(return #value;)
            }
            Stmt::Escape => quote!(break;),
            Stmt::Skip => {
                let until = position.until.map(|until| self.until(until));
                quote!(#until continue;)
            }
        }
    }

    fn returned(&mut self, value: &Expr) -> TokenStream {
        match *value {
            Expr::Variable(id) if self.variables.frame[id].kind == VariableKind::Local => {
                let moved = self.variables.read(id).kept(Storage::Temporary);
                moved.into_type(self.result).tokens()
            }
            _ => self.typed(value, self.result).tokens(),
        }
    }

    fn otherwise(&mut self, block: &[Stmt], position: StatementPosition<'_>) -> TokenStream {
        match block {
            [] => TokenStream::new(),
            // What the condition needs can stand before the whole chain, since it is lazy.
            [chained @ Stmt::If(..)] => {
                let chained = self.statement(chained, position);
                quote!(else #chained)
            }
            _ => {
                let block = self.block(block, position);
                quote!(else { #block })
            }
        }
    }

    fn case(
        &mut self,
        selector: &Expr,
        actions: &[CaseAction],
        otherwise: &[Stmt],
        position: StatementPosition<'_>,
    ) -> TokenStream {
        if actions.is_empty() {
            return self.block(otherwise, position);
        }
        let mut labels = actions.iter().flat_map(|it| &it.labels);
        let ty = match RustType::untagged(self.domain(selector)) {
            ty @ RustType::Integer if labels.all(|it| matches!(it, Expr::Integer(_))) => ty,
            ty @ RustType::Text if labels.all(|it| short_literal(it).is_some()) => ty,
            _ => RustType::Value,
        };
        let (value, selector) = (
            self.typed(selector, ty).tokens(),
            self.variables.temporary("selector"),
        );
        let mut branches = Vec::new();
        for action in actions {
            let tests = action.labels.iter().map(|label| {
                let label = match (ty, label) {
                    (RustType::Value, _) => {
                        let label = self.fragment(label).borrowed();
                        return RustType::Bool.of(quote!(#selector.equals(cx, #label).is_true()));
                    }
                    (_, Expr::String(text)) => ty.of(quote!(#text)),
                    _ => self.fragment(label),
                };
                let equals = (quote!(==), RustPrecedence::Comparison);
                RustType::Bool.binary(equals, ty.of(quote!(#selector)), label)
            });
            let test = tests
                .reduce(|a, b| two_valued(Connective::Or, a, b))
                .map_or(quote!(false), |it| it.tokens());
            let body = self.block(&action.body, position);
            branches.push(quote!(if #test { #body }));
        }
        let otherwise = self.otherwise(otherwise, position);
        quote!(let #selector = #value; #(#branches)else* #otherwise)
    }

    fn repeat(&mut self, repeat: &Repeat) -> TokenStream {
        let head = repeat
            .counter
            .as_ref()
            .map_or(quote!(while cx.step()), |counter| self.counter(counter));
        let check = repeat.while_condition.as_ref().map(|condition| {
            self.statement_of(|writer| {
                let is_over = writer.is_true(condition).negated().tokens();
                quote!(if #is_over { break; })
            })
        });
        let until = repeat.until_condition.as_ref();
        let body = self.block(
            &repeat.body,
            StatementPosition {
                is_tail: false,
                until,
            },
        );
        let until = until
            .filter(|_| !repeat.body.iter().any(leaves))
            .map(|until| self.until(until));
        quote!(#head { #check #body #until })
    }

    fn until(&mut self, condition: &Expr) -> TokenStream {
        self.statement_of(|writer| {
            let is_over = writer.is_true(condition).tokens();
            quote!(if #is_over { break; })
        })
    }

    fn counter(&mut self, counter: &Counter) -> TokenStream {
        let variable = self.variables.pattern(counter.variable);
        let among = counter
            .among
            .as_ref()
            .map(|it| self.value(it))
            .map(|it| quote!(.among(#it)));
        if self.variables.ty(counter.variable) != RustType::I64 {
            let step = counter.step.as_ref().unwrap_or(&Expr::Integer(1));
            let [from, to, step] =
                [&counter.from, &counter.to, step].map(|it| self.fragment(it).borrowed());
            return quote!(for #variable in cx.progression(#from, #to, #step) #among);
        }
        let from = self.index(&counter.from);
        let to = match RustType::untagged(self.domain(&counter.to)) {
            RustType::Integer => self.nearest(&counter.to, RustType::Integer),
            _ => self.fragment(&counter.to),
        };
        let to = if to.ty.is_integer() {
            to.tokens()
        } else {
            let to = to.receiver();
            quote!(#to.floor())
        };
        quote!(for #variable in cx.range(#from, #to) #among)
    }
}
