//! Calls of declared functions, and entity constructors.

use express_parser::Diagnostic;
use express_parser::ast::{self, Ident};

use super::convert::Destination;
use super::{Lowerer, Typed};
use crate::diagnose::Code;
use crate::ir::{Expr, Operator};
use crate::resolve::{VariableSyntax, aggregate_of};
use crate::*;

/// Nested calls of a generic function could otherwise build types without limit.
const DEEPEST_INFERRED: usize = 16;

/// A type, the type of its elements, and so on.
fn layers(ty: &Type) -> impl Iterator<Item = &Type> {
    std::iter::successors(Some(ty), |ty| ty.element())
}

/// The label of the GENERIC inside a type, and how many aggregates are around it.
fn type_label(mut ty: &ast::Type) -> Option<(&Ident, usize)> {
    let mut depth = 0;
    loop {
        ty = match &ty.kind {
            ast::TypeKind::Generic(label) | ast::TypeKind::GenericEntity(label) => {
                return Some((label.as_ref()?, depth));
            }
            ast::TypeKind::Aggregation(aggregation) => &aggregation.element,
            ast::TypeKind::Aggregate { element, .. } => element,
            _ => return None,
        };
        depth += 1;
    }
}

impl<'r, 'a> Lowerer<'r, 'a> {
    pub(super) fn call(&mut self, callee: &Ident, asts: &[ast::Expr]) -> Typed {
        let program = &self.cx.program;
        let callable = |item| match item {
            Item::Function(id) => program[id].kind == FunctionKind::Function,
            Item::Entity(_) => true,
            Item::Type(id) => asts.len() == 1 && matches!(program[id].kind, TypeKind::Defined(_)),
            Item::Constant(_) => false,
        };
        let pick = |item| callable(item).then_some(item);
        match self
            .cx
            .expect(self.scope, callee, "a function or entity", pick)
        {
            Some(Item::Function(id)) => self.function_call(id, callee, asts),
            Some(Item::Entity(id)) => self.constructor(id, callee, asts),
            Some(Item::Type(id)) => {
                let message = format!(
                    "`{callee}` is a type, so it cannot be called: EXPRESS has no type conversions"
                );
                self.complain(Code::TypeCast, callee.span, message);
                let ty = Type::Named(Named::Type(id));
                self.value_for(&asts[0], &ty, Destination::Other).typed(ty)
            }
            _ => {
                self.check_only(asts);
                Typed::UNKNOWN
            }
        }
    }

    /// Finds the faults in the arguments of a call that is itself faulty.
    pub(super) fn check_only(&mut self, asts: &[ast::Expr]) {
        asts.iter().for_each(|ast| drop(self.expr(ast)));
    }

    pub(super) fn wrong_count(
        &mut self,
        name: &str,
        wanted: usize,
        asts: &[ast::Expr],
        span: Span,
    ) -> Diagnostic {
        self.check_only(asts);
        let plural = if wanted == 1 { "" } else { "s" };
        let message = format!(
            "`{name}` takes {wanted} argument{plural}, not {}",
            asts.len()
        );
        self.cx
            .diagnostic(Code::ArgumentCount, self.scope, span, message)
    }

    /// The parameters of a function or procedure, if there is an argument for each.
    pub(super) fn parameters(
        &mut self,
        id: FunctionId,
        callee: &Ident,
        asts: &[ast::Expr],
    ) -> Option<&'r [VariableSyntax<'a>]> {
        let cx = self.cx;
        let syntax = &cx.syntax.functions[id.index()];
        if asts.len() == syntax.arity {
            return Some(&cx.scopes[syntax.scope.0].variables[..syntax.arity]);
        }
        let diagnostic = self.wrong_count(&callee.text, syntax.arity, asts, callee.span);
        cx.report
            .add(cx.with_declaration(diagnostic, Item::Function(id)));
        None
    }

    fn function_call(&mut self, id: FunctionId, callee: &Ident, asts: &[ast::Expr]) -> Typed {
        self.restrict_hidden_function(callee);
        let result = &self.cx.syntax.functions[id.index()].result;
        let (Some(parameters), Some((written, result))) =
            (self.parameters(id, callee, asts), result)
        else {
            return Typed::UNKNOWN;
        };
        let values = (asts.iter().zip(parameters)).map(|(ast, parameter)| {
            self.value_and_type_for(ast, &parameter.ty, Destination::Parameter)
        });
        let values: Vec<_> = values.collect();
        self.restrict_arguments(parameters, asts, values.iter().map(|it| &it.ty));
        let ty = match self.labelled_type(written, parameters, &values) {
            Some(bound) if layers(&bound).count() <= DEEPEST_INFERRED => {
                self.instantiate(result, bound)
            }
            _ => result.clone(),
        };
        let mut arguments: Vec<_> = values.into_iter().map(|value| value.expr).collect();
        for capture in self.shared.captures.of(id) {
            arguments.push(self.captured(capture.captured, callee.span));
        }
        Expr::Call(id, arguments).typed(ty)
    }

    /// What the arguments make of the type label in a function's result.
    fn labelled_type(
        &self,
        result: &ast::Type,
        parameters: &[VariableSyntax],
        values: &[Typed],
    ) -> Option<Type> {
        let (label, _) = type_label(result)?;
        let bound = parameters
            .iter()
            .zip(values)
            .filter_map(|(parameter, value)| {
                let (_, depth) = type_label(parameter.written).filter(|it| it.0.is(&label.text))?;
                let element = |ty, _| self.cx.program.underlying(ty).element();
                Some(
                    (0..depth)
                        .try_fold(&value.ty, element)
                        .cloned()
                        .unwrap_or(Type::Generic),
                )
            });
        bound.reduce(|a, b| self.unify(&a, &b))
    }

    fn instantiate(&self, generic: &Type, bound: Type) -> Type {
        let layers: Vec<_> = layers(generic).collect();
        let around = layers.into_iter().rev().skip(1);
        around.fold(bound, |element, layer| {
            aggregate_of(self.kind_of(layer), element)
        })
    }

    fn constructor(&mut self, id: EntityId, callee: &Ident, asts: &[ast::Expr]) -> Typed {
        let (cx, program) = (self.cx, &self.cx.program);
        let entity = &program[id];
        let slots_of = |owner| {
            let originals = entity.layout.iter().map(|slot| slot.original);
            originals.filter(move |&attribute| program[attribute].owner == owner)
        };
        let own = slots_of(id).count();
        let parts = if asts.len() == own {
            &[][..]
        } else if asts.len() == entity.layout.len() {
            let message = format!(
                "the constructor `{callee}` takes only its own attributes, but \
                is also given the inherited ones"
            );
            cx.report.add(
                cx.diagnostic(Code::InheritedArguments, self.scope, callee.span, message)
                    .with_help("construct each supertype, and join the parts with `||`"),
            );
            &entity.ancestors
        } else {
            let diagnostic = self.wrong_count(&callee.text, own, asts, callee.span);
            if !cx.lineages[id.index()].incomplete {
                cx.report
                    .add(cx.with_declaration(diagnostic, Item::Entity(id)));
            }
            return Typed::UNKNOWN;
        };
        let mut asts = asts.iter();
        let parts = parts.iter().chain([&id]).map(|&part| {
            let arguments = (slots_of(part).zip(&mut asts)).map(|(attribute, ast)| {
                self.restrict_constructor_argument(&program[attribute], ast);
                let value = self.value_for(ast, &program[attribute].ty, Destination::Other);
                self.rounded_for_attribute(value, attribute)
            });
            Expr::Construct(part, arguments.collect())
        });
        let joined = parts.reduce(|a, b| Expr::Operator(Operator::Join, Box::new([a, b])));
        joined.map_or(Typed::UNKNOWN, |it| {
            it.typed(Type::Named(Named::Entity(id)))
        })
    }
}
