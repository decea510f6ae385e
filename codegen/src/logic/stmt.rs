//! Statements.

use express_semantics::ir::{
    Argument, CaseAction, Connective, Counter, Expr, Place, Repeat, Step, Stmt, VariableKind,
};
use express_semantics::{FunctionId, FunctionKind, VariableId};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::BodyWriter;
use super::condition::two_valued;
use super::expr::integer;
use super::fragment::RustType;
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
            let mutable = (changes > 0).then(|| quote!(mut));
            match frame[id].kind {
                VariableKind::Parameter if changes > 0 => {
                    body.extend(quote!(let mut #name = #name.clone();))
                }
                VariableKind::Local
                    if self.variables.is_used(id) && !initialisers.contains_key(&id) =>
                {
                    body.extend(quote!(let #mutable #name = Value::INDETERMINATE;));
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
                    let (value, name) =
                        (writer.value(value), writer.variables.name(place.variable));
                    quote!(let #mutable #name = #value;)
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
            body.extend(quote!(Value::INDETERMINATE));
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
                let (path, value) = (self.path(place), self.value(value));
                self.store(place, &path, &value)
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
                    self.fragment(&arguments[1]).index(),
                );
                let name = self.variables.name(place.variable);
                quote!(#name.insert(cx, &#path, #element, #at);)
            }
            Stmt::Remove(place, at) => {
                let (path, at, name) = (
                    self.path(place),
                    self.fragment(at).index(),
                    self.variables.name(place.variable),
                );
                quote!(#name.remove(cx, &#path, #at);)
            }
            Stmt::Rebind(places) => {
                let variables = places.iter().map(|Place { variable, .. }| {
                    let name = self.variables.name(*variable);
                    match self.variables.frame[*variable].kind {
                        VariableKind::VarParameter => quote!(&mut *#name),
                        _ => quote!(&mut #name),
                    }
                });
                quote!(cx.rebind(&mut [#(#variables),*]);)
            }
            Stmt::Return(Some(value)) if position.is_tail => self.value(value),
            Stmt::Return(value) => {
                let value = value.as_ref().map(|value| self.value(value));
                quote!(return #value;)
            }
            Stmt::Escape => quote!(break;),
            Stmt::Skip => {
                let until = position.until.map(|until| self.until(until));
                quote!(#until continue;)
            }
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
        let (value, selector) = (self.value(selector), self.variables.temporary("selector"));
        let mut branches = Vec::new();
        for action in actions {
            let tests = action.labels.iter().map(|label| {
                let label = self.fragment(label).borrowed();
                RustType::Bool.of(quote!(#selector.equals(cx, #label).is_true()))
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
        let Some(from) = counter.counts_up_from().map(integer) else {
            let step = counter.step.as_ref().unwrap_or(&Expr::Integer(1));
            let [from, to, step] =
                [&counter.from, &counter.to, step].map(|it| self.fragment(it).borrowed());
            return quote!(for #variable in cx.progression(#from, #to, #step));
        };
        let to = self.fragment(&counter.to);
        let to = if to.ty.is_integer() {
            to.tokens()
        } else {
            let to = to.receiver();
            quote!(#to.floor())
        };
        quote!(for #variable in cx.range(#from, #to))
    }

    /// The qualifiers of a place, as an array.
    fn path(&mut self, place: &Place) -> TokenStream {
        let steps = place.path.iter().map(|step| match step {
            Step::Attribute(attribute) => {
                let attribute = self.names.attribute_id(*attribute);
                quote!(Step::Attribute(#attribute))
            }
            Step::AttributeByName(name) => quote!(Step::Named(#name)),
            Step::Part(entity) => {
                let entity = self.names.entity_id(*entity);
                quote!(Step::Part(#entity))
            }
            Step::Index(index) => {
                let index = self.fragment(index).integer();
                quote!(Step::Index(#index))
            }
            Step::Slice(range) => {
                let [first, last] = range.each_ref().map(|it| self.fragment(it).integer());
                quote!(Step::Slice(#first, #last))
            }
        });
        quote!([#(#steps),*])
    }

    fn store(&self, place: &Place, path: &TokenStream, value: &TokenStream) -> TokenStream {
        let name = self.variables.name(place.variable);
        match self.variables.frame[place.variable].kind {
            _ if !place.path.is_empty() => quote!(#name.set(cx, &#path, #value);),
            VariableKind::VarParameter => quote!(*#name = #value;),
            _ => quote!(#name = #value;),
        }
    }

    /// A VAR argument is copied in and stored back, since it may be a part of a variable or appear twice.
    fn call(&mut self, procedure: FunctionId, arguments: &[Argument]) -> TokenStream {
        let (mut before, mut passed, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for argument in arguments {
            match argument {
                Argument::Value(value) => passed.push(self.fragment(value).borrowed()),
                Argument::Var(place) => {
                    let copy = self.variables.temporary("argument");
                    let path = if place.path.is_empty() {
                        quote!([])
                    } else {
                        let (steps, path) = (self.path(place), self.variables.temporary("path"));
                        before.push(quote!(let #path = #steps;));
                        quote!(#path)
                    };
                    let name = self.variables.name(place.variable);
                    before.push(quote!(let mut #copy = #name.follow(cx, &#path);));
                    passed.push(quote!(&mut #copy));
                    after.push(self.store(place, &path, &quote!(#copy)));
                }
            }
        }
        let name = self.names.function(procedure);
        quote!(#(#before)* function::#name(cx #(, #passed)*); #(#after)*)
    }
}
