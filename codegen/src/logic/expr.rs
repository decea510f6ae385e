//! Expressions. Each node is one call on the runtime, with a native type where one is certain.

use express_semantics::Named;
use express_semantics::describe::ids;
use express_semantics::ir::{Builtin, Element, Expr, Intrinsic, Operator, Query, Role, Truth};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::BodyWriter;
use super::fragment::{Fragment, RustType};
use crate::definitions::variant;
use crate::idents::Ident;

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
    fn method(&mut self, receiver: &Expr, method: &str, arguments: &[TokenStream]) -> TokenStream {
        let (receiver, method) = (self.fragment(receiver).receiver(), Ident::new(method));
        quote!(#receiver.#method(cx #(, #arguments)*))
    }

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
            Expr::Real(value) => real(*value),
            Expr::String(text) => quote!(Value::string(#text)),
            Expr::Binary(bits) => quote!(Value::binary(#bits)),
            Expr::Item(enumeration, item) => {
                let enumeration = names.type_id(*enumeration);
                quote!(Value::item(#enumeration, #item))
            }
            Expr::This => return RustType::Borrowed.of(quote!(this)),
            Expr::Variable(id) => return self.variables.read(*id),
            Expr::Take(id) => self.variables.read(*id).tokens(),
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
                let index = self.fragment(&pair[1]).index();
                self.method(&pair[0], "at", &[index])
            }
            Expr::Slice(three) => {
                let range = [1, 2].map(|position| self.fragment(&three[position]).index());
                self.method(&three[0], "slice", &range)
            }
            Expr::Negate(operand) => self.method(operand, "negated", &[]),
            Expr::Not(operand) => return self.not(operand),
            Expr::Operator(operator, pair) => self.operator(*operator, pair),
            Expr::Connective(connective, pair) => return self.connective(*connective, pair),
            Expr::Relation(relation, pair) => return self.relation(*relation, pair),
            Expr::Interval(relations, operands) => return self.interval(*relations, operands),
            Expr::Aggregate(elements) => self.initializer(elements),
            Expr::Singleton(element) => self.method(element, "singleton", &[]),
            Expr::Query(query) => self.query(query, "query", None),
            Expr::Count(query, None) => {
                return RustType::Integer.of(self.query(query, "count", None));
            }
            Expr::Count(query, enough) => {
                return RustType::Integer.of(self.query(query, "count_up_to", *enough));
            }
            Expr::Builtin(builtin, arguments) => return self.builtin(*builtin, arguments),
            Expr::Intrinsic(intrinsic, operands) => self.intrinsic(*intrinsic, operands),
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
                let (name, arguments) = (
                    names.function(*function),
                    arguments.iter().map(|it| self.fragment(it).borrowed()),
                );
                quote!(function::#name(cx #(, #arguments)*))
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
                    .map(|pair| pair.each_ref().map(|bound| self.fragment(bound).index()))
                {
                    Some([lower, upper]) => {
                        quote!(#operand.into_bounded(cx, #kind, #lower, #upper))
                    }
                    None => quote!(#operand.into_kind(cx, #kind)),
                }
            }
            Expr::AsDefined(operand, ty) => {
                let (operand, ty) = (self.value(operand), names.type_id(*ty));
                quote!(#operand.declared_as(cx, #ty))
            }
            Expr::Fresh(kept, operand) => {
                for name in kept.iter().map(|&id| self.variables.name(id)) {
                    self.preamble.push(quote!(let #name = Once::default();));
                }
                return self.fragment(operand);
            }
            Expr::Once(id, operand) => {
                let (operand, name) = (
                    self.closure_body(|writer| writer.value(operand)),
                    self.variables.name(*id),
                );
                return RustType::Borrowed.of(quote!(#name.value(&|| #operand)));
            }
        })
    }

    fn operator(&mut self, operator: Operator, [left, right]: &[Expr; 2]) -> TokenStream {
        let left = match operator {
            Operator::Add | Operator::Subtract => self.value(left),
            _ => self.fragment(left).receiver(),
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

    fn initializer(&mut self, elements: &[Element]) -> TokenStream {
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

    fn query(&mut self, query: &Query, method: &str, enough: Option<usize>) -> TokenStream {
        let condition = self.closure_body(|writer| writer.is_true(&query.condition).tokens());
        let (element, enough) = (
            self.variables.pattern(query.variable),
            enough.map(Literal::usize_unsuffixed),
        );
        let arguments: Vec<_> = enough
            .map(|it| quote!(#it))
            .into_iter()
            .chain([quote!(&|#element| #condition)])
            .collect();
        self.method(&query.source, method, &arguments)
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, operands: &[Expr]) -> TokenStream {
        let method = match intrinsic {
            Intrinsic::ToReal => "to_real",
            Intrinsic::Rounded => "rounded",
            Intrinsic::WithBounds => {
                let operand = self.value(&operands[0]);
                let bounds = operands[1..].iter().map(|it| self.fragment(it).borrowed());
                return quote!(#operand.with_bounds(cx #(, #bounds)*));
            }
            Intrinsic::Shaped => "shaped",
            Intrinsic::Lent => "lent",
            Intrinsic::Known => "known",
            Intrinsic::Shared => "shared",
            Intrinsic::Load => "load",
            Intrinsic::Store => "store",
        };
        self.method_of_values(method, operands)
    }

    /// `first.method(cx, &others)`
    fn method_of_values(&mut self, method: &str, operands: &[Expr]) -> TokenStream {
        let others = operands[1..].iter().map(|it| self.fragment(it).borrowed());
        let others: Vec<_> = others.collect();
        self.method(&operands[0], method, &others)
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Expr]) -> Fragment {
        use RustType::{Integer, Logical, Value};

        let (method, ty) = match builtin {
            Builtin::Exists => {
                let operand = self.fragment(&arguments[0]).receiver();
                return RustType::Bool.of(quote!(#operand.exists()));
            }
            Builtin::Nvl => {
                let (operand, substitute) = (
                    self.fragment(&arguments[0]).receiver(),
                    self.value(&arguments[1]),
                );
                return Value.of(quote!(#operand.nvl(&|| #substitute)));
            }
            Builtin::Abs => ("abs", Value),
            Builtin::Acos => ("acos", Value),
            Builtin::Asin => ("asin", Value),
            Builtin::Atan => ("atan", Value),
            Builtin::Blength | Builtin::Length => ("length", Integer),
            Builtin::Cos => ("cos", Value),
            Builtin::Exp => ("exp", Value),
            Builtin::Format => ("format", Value),
            Builtin::Hibound => ("hi_bound", Integer),
            Builtin::Hiindex => ("hi_index", Integer),
            Builtin::Lobound => ("lo_bound", Integer),
            Builtin::Loindex => ("lo_index", Integer),
            Builtin::Log => ("log", Value),
            Builtin::Log2 => ("log2", Value),
            Builtin::Log10 => ("log10", Value),
            Builtin::Odd => ("is_odd", Value),
            Builtin::Rolesof => ("roles_of", Value),
            Builtin::Sin => ("sin", Value),
            Builtin::Sizeof => ("size_of", Integer),
            Builtin::Sqrt => ("sqrt", Value),
            Builtin::Tan => ("tan", Value),
            Builtin::Typeof => ("type_of", Value),
            Builtin::Usedin => ("used_in_role", Value),
            Builtin::Value => ("value", Value),
            Builtin::ValueIn => ("value_in", Logical),
            Builtin::ValueUnique => ("value_unique", Logical),
        };
        ty.of(self.method_of_values(method, arguments))
    }
}

pub(super) fn integer(value: i64) -> TokenStream {
    let literal = Literal::i64_unsuffixed(value);
    quote!(#literal)
}

fn real(value: f64) -> TokenStream {
    match value {
        std::f64::consts::PI => quote!(Value::real(::std::f64::consts::PI)),
        std::f64::consts::E => quote!(Value::real(::std::f64::consts::E)),
        _ => {
            // `Debug` keeps very large and very small numbers short.
            let literal = format!("{value:?}")
                .parse()
                .unwrap_or_else(|_| Literal::f64_unsuffixed(value));
            quote!(Value::real(#literal))
        }
    }
}
