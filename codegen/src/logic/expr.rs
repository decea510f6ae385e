//! Expressions. Each node is one call on the runtime, with a native type where one is certain.

use express_semantics::describe::ids;
use express_semantics::ir::{Builtin, Element, Expr, Intrinsic, Operator, Query, Role, Truth};
use express_semantics::{Named, VariableId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::BodyWriter;
use super::comparison::short_literals;
use super::fragment::{Fragment, RustPrecedence, RustType, Storage};
use super::native::{integer, real};
use crate::definitions::variant;
use crate::idents::Ident;

/// The methods of `Value` that `Handle` has too.
const HANDLE_METHODS: &[&str] = &[
    "count_types",
    "get",
    "get_named",
    "group",
    "is",
    "is_of",
    "referrers",
    "type_of",
    "used_in",
    "users",
];

impl BodyWriter<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Logical(Truth::True) => quote!(Value::TRUE),
            Expr::Logical(Truth::False) => quote!(Value::FALSE),
            Expr::Logical(Truth::Unknown) => quote!(Value::UNKNOWN),
            _ => self.fragment(expr).value(),
        }
    }

    /// `receiver.method(cx, arguments)`
    pub(super) fn method(
        &mut self,
        receiver: &Expr,
        method: &str,
        arguments: &[TokenStream],
    ) -> TokenStream {
        let receiver = match HANDLE_METHODS.contains(&method) {
            true => self.instance(receiver),
            false => self.fragment(receiver).receiver(),
        };
        let method = Ident::new(method);
        quote!(#receiver.#method(cx #(, #arguments)*))
    }

    /// As the first type to hand that loses nothing.
    pub(super) fn fragment(&mut self, expr: &Expr) -> Fragment {
        let names = self.names;
        let role = |role: &Role| {
            [
                names.entity_id(role.entity),
                names.attribute_id(role.attribute),
            ]
        };
        RustType::Value.of(match expr {
            Expr::Indeterminate => quote!(Value::INDETERMINATE),
            Expr::Logical(Truth::True) => return RustType::Bool.of(quote!(true)),
            Expr::Logical(Truth::False) => return RustType::Bool.of(quote!(false)),
            Expr::Logical(Truth::Unknown) => return RustType::Logical.of(quote!(Logical::Unknown)),
            Expr::Integer(value) => return RustType::I64.of(integer(*value)),
            Expr::Real(value) => return real(*value),
            Expr::String(text) => quote!(Value::string(#text)),
            Expr::Binary(bits) => quote!(Value::binary(#bits)),
            Expr::Item(enumeration, item) => {
                let enumeration = names.type_id(*enumeration);
                quote!(Value::item(#enumeration, #item))
            }
            Expr::This => return self.variables.this(),
            Expr::Variable(id) => return self.variables.read(*id),
            Expr::Take(id) => return self.variables.read(*id).kept(Storage::Temporary),
            Expr::Constant(id) => {
                let name = names.constant(*id);
                quote!(function::#name(cx))
            }
            Expr::Population(entity) => {
                let entity = names.entity_id(*entity);
                quote!(cx.population(#entity))
            }
            Expr::Attribute(owner, attribute) => {
                self.method(owner, "get", &[names.attribute_id(*attribute)])
            }
            Expr::AttributeByName(owner, name) => self.method(owner, "get_named", &[quote!(#name)]),
            Expr::Group(whole, entity) => self.method(whole, "group", &[names.entity_id(*entity)]),
            Expr::Part(whole, entity) => self.method(whole, "part", &[names.entity_id(*entity)]),
            Expr::Index(pair) => {
                let index = self.index(&pair[1]);
                self.method(&pair[0], "at", &[index])
            }
            Expr::Slice(three) => {
                let range = [1, 2].map(|position| self.index(&three[position]));
                self.method(&three[0], "slice", &range)
            }
            Expr::Negate(operand) => match self.negation(operand) {
                Some(native) => return native,
                None => self.method(operand, "negated", &[]),
            },
            Expr::Not(operand) => return self.not(operand),
            Expr::Operator(Operator::Join, _) => self.complex(expr),
            Expr::Operator(operator, pair) => {
                match self.arithmetic(*operator, pair, self.domain(expr)) {
                    Some(native) => return native,
                    None => self.operator(*operator, pair),
                }
            }
            Expr::Connective(connective, pair) => return self.connective(*connective, pair),
            Expr::Relation(relation, pair) => return self.relation(*relation, pair),
            Expr::Interval(relations, operands) => return self.interval(*relations, operands),
            Expr::Aggregate(elements) => match short_literals(expr).filter(|it| !it.is_empty()) {
                Some(literals) => quote!(cx.strings(&[#(#literals),*])),
                None => self.initializer(elements),
            },
            Expr::Singleton(element) => self.method(element, "singleton", &[]),
            Expr::Query(query) => self.query(query, "select", None),
            Expr::Count(query, None) => {
                return RustType::Integer.of(self.query(query, "tally", None));
            }
            Expr::Count(query, enough) => {
                return RustType::Integer.of(self.query(query, "tally_up_to", *enough));
            }
            Expr::Builtin(Builtin::Abs, _) | Expr::Intrinsic(Intrinsic::ToReal, _)
                if RustType::holding(self.domain(expr)) == RustType::Real =>
            {
                return self.real_operand(expr);
            }
            Expr::Builtin(builtin, arguments) => return self.builtin(*builtin, arguments),
            Expr::Intrinsic(intrinsic, operands) => self.intrinsic(*intrinsic, operands),
            Expr::Shortcut(shortcut, operands) => self.shortcut(shortcut, operands),
            Expr::TypeofDeclared(operand, ty) => {
                self.method(operand, "type_of_declared", &[names.type_id(*ty)])
            }
            Expr::Tentative(operand, undecided) => {
                let (undecided, operand) = (
                    variant("Logical", undecided),
                    self.fragment(operand).logical().tokens(),
                );
                return RustType::Logical.of(quote!(cx.tentatively(#undecided, &|| #operand)));
            }
            Expr::PartsEqual(entity, pair) => {
                let arguments = [self.fragment(&pair[1]).borrowed(), names.entity_id(*entity)];
                return RustType::Logical.of(self.method(&pair[0], "equals_in", &arguments));
            }
            Expr::Call(function, arguments) => {
                let (name, signature) = (names.function(*function), &self.signatures[*function]);
                let arguments = (arguments.iter().zip(&signature.parameters))
                    .map(|(argument, &ty)| self.nearest(argument, ty).argument(ty));
                return signature
                    .result
                    .of(quote!(function::#name(cx #(, #arguments)*)));
            }
            Expr::Construct(entity, arguments) => {
                let (entity, arguments) = (
                    names.entity_id(*entity),
                    arguments.iter().map(|it| self.value(it)),
                );
                quote!(cx.construct(#entity, [#(#arguments),*]))
            }
            Expr::IsA(operand, Named::Entity(id)) => {
                return RustType::Bool.of(self.method(operand, "is", &[names.entity_id(*id)]));
            }
            Expr::IsA(operand, Named::Type(id)) => {
                return RustType::Bool.of(self.method(operand, "is_of", &[names.type_id(*id)]));
            }
            Expr::CountTypes(operand, list) => {
                let list = list.iter().map(|&named| names.named_id(named));
                return RustType::Integer.of(self.method(
                    operand,
                    "count_types",
                    &[quote!(&[#(#list),*])],
                ));
            }
            Expr::UsedIn(target, None) => self.method(target, "users", &[]),
            Expr::UsedIn(target, Some(it)) => self.method(target, "used_in", &role(it)),
            Expr::Referrers(target, it) => {
                let entity = names.entity_id(it.entity);
                let source =
                    self.closure_body(|writer| writer.method(target, "referrers", &role(it)));
                quote!(cx.or_population(#entity, &|| #source))
            }
            Expr::Candidates(search, entity) => {
                let (entity, search) = (
                    names.entity_id(*entity),
                    self.closure_body(|writer| writer.value(search)),
                );
                quote!(cx.candidates(#entity, &|| #search))
            }
            Expr::Probe(operand, through) => {
                let operand = self.value(operand);
                match through.map(|attribute| names.attribute_id(attribute)) {
                    Some(attribute) => quote!(#operand.probe_through(cx, #attribute)),
                    None => quote!(#operand.probe(cx)),
                }
            }
            Expr::AsAggregate(operand, kind, bounds) => {
                let (operand, kind) = (
                    self.value(operand),
                    variant("AggregateKind", ids::kind(*kind)),
                );
                match bounds
                    .as_deref()
                    .map(|pair| pair.each_ref().map(|bound| self.index(bound)))
                {
                    Some([lower, upper]) => {
                        quote!(#operand.into_bounded(cx, #kind, #lower, #upper))
                    }
                    None => quote!(#operand.into_kind(cx, #kind)),
                }
            }
            Expr::AsDefined(operand, ty) => {
                let (operand, ty) = (self.fragment(operand), names.type_id(*ty));
                let operand = match operand.ty {
                    RustType::Integer | RustType::Real | RustType::Unchecked => {
                        operand.owned().operand(RustPrecedence::Atom)
                    }
                    _ => operand.value(),
                };
                quote!(#operand.declared_as(cx, #ty))
            }
            Expr::Fresh(kept, operand) => {
                self.forget(kept);
                return self.fragment(operand);
            }
            Expr::Once(id, operand) => {
                let (operand, name) = (
                    self.closure_body(|writer| writer.value(operand)),
                    self.variables.name(*id),
                );
                return RustType::Value
                    .of(quote!(#name.value(&|| #operand)))
                    .kept(Storage::Borrowed);
            }
        })
    }

    /// Declares the variables of [`Expr::Once`] anew.
    pub(super) fn forget(&mut self, kept: &[VariableId]) {
        for name in kept.iter().map(|&id| self.variables.name(id)) {
            self.preamble.push(quote!(let #name = Once::default();));
        }
    }

    fn operator(&mut self, operator: Operator, [left, right]: &[Expr; 2]) -> TokenStream {
        let left = self.fragment(left);
        let left = match (operator, left.ty) {
            (Operator::Add, RustType::Aggregate(_)) => left.owned().tokens(),
            (Operator::Add | Operator::Subtract, _) => left.value(),
            _ => left.receiver(),
        };
        let right = self.fragment(right).borrowed();
        let method = match operator {
            Operator::Add => quote!(plus),
            Operator::Subtract => quote!(minus),
            Operator::Multiply => quote!(times),
            Operator::Divide => quote!(divided_by),
            Operator::Div => quote!(quotient),
            Operator::Mod => quote!(modulo),
            Operator::Power => quote!(power),
            Operator::Join => quote!(join),
        };
        quote!(#left.#method(cx, #right))
    }

    /// `a || b || c`
    fn complex(&mut self, mut joined: &Expr) -> TokenStream {
        let mut others = Vec::new();
        while let Expr::Operator(Operator::Join, pair) = joined {
            joined = &pair[0];
            others.push(&pair[1]);
        }
        let parts = [joined].into_iter().chain(others.into_iter().rev());
        let parts = parts.map(|it| self.fragment(it).borrowed());
        quote!(cx.complex(&[#(#parts),*]))
    }

    fn initializer(&mut self, elements: &[Element]) -> TokenStream {
        let literal = |it: &Element| match it.value {
            Expr::Real(value) if it.repetition.is_none() => Some(real(value).tokens()),
            _ => None,
        };
        let literals: Option<Vec<_>> = elements.iter().map(literal).collect();
        if let Some(literals) = literals.filter(|it| !it.is_empty()) {
            return quote!(cx.reals(&[#(#literals),*]));
        }
        let values: Vec<_> = elements
            .iter()
            .map(|element| self.value(&element.value))
            .collect();
        if elements.iter().all(|element| element.repetition.is_none()) {
            return quote!(cx.initializer([#(#values),*]));
        }
        let counts = elements.iter().map(|it| {
            self.fragment(it.repetition.as_ref().unwrap_or(&Expr::Integer(1)))
                .integer()
        });
        quote!(cx.repetitions(&[#((#values, #counts)),*]))
    }

    pub(super) fn query(
        &mut self,
        query: &Query,
        method: &str,
        enough: Option<usize>,
    ) -> TokenStream {
        let condition = self.closure_body(|writer| writer.is_true(&query.condition).tokens());
        let (element, enough) = (
            self.variables.pattern(query.variable),
            enough.map(Literal::usize_unsuffixed),
        );
        let ty = self.variables.ty(query.variable);
        let arguments: Vec<_> = enough
            .map(|it| quote!(#it))
            .into_iter()
            .chain([quote!(&|#element: #ty| #condition)])
            .collect();
        self.method(&query.source, method, &arguments)
    }
}
