//! The arguments of generic algorithms (9.5.3), and of the built-in ones (clauses 15 and 16).

use express_parser::ast::{self, BuiltInProcedure, ExprKind, Ident};

use super::numbers::constant;
use crate::diagnose::Code;
use crate::ir::{Builtin, Expr};
use crate::lower::Lowerer;
use crate::resolve::{Classes, VariableRole, VariableSyntax, aggregate_of};
use crate::*;

impl Lowerer<'_, '_> {
    pub(in crate::lower) fn restrict_arguments<'t>(
        &self,
        parameters: &[VariableSyntax],
        asts: &[ast::Expr],
        types: impl Iterator<Item = &'t Type>,
    ) {
        let mut labelled = Vec::new();
        for ((parameter, ast), ty) in parameters.iter().zip(asts).zip(types) {
            if let VariableRole::VarParameter = parameter.role {
                let reals = self
                    .has_reals_for_integers(ty, &parameter.ty)
                    .then(|| "a REAL value cannot be used as an INTEGER".to_owned());
                if let Some(message) = reals.or_else(|| self.type_misfit(ty, &parameter.ty)) {
                    self.forbid(Code::IllegalValue, "13.3.2", ast.span, message);
                }
            }
            self.restrict_general_aggregate(parameter, ty, ast.span);
            self.bind_labels(parameter.written, ty, ast.span, &mut labelled);
        }
    }

    /// A parameter such as `SET [2:3] OF GENERIC` takes nothing more general than itself.
    fn restrict_general_aggregate(&self, parameter: &VariableSyntax, ty: &Type, span: Span) {
        let (
            ast::TypeKind::Aggregation(written),
            Type::Aggregate(general),
            Type::Aggregate(actual),
        ) = (
            &parameter.written.kind,
            &parameter.ty,
            self.cx.program.underlying(ty),
        )
        else {
            return;
        };
        if !matches!(
            written.element.kind,
            ast::TypeKind::Generic(_) | ast::TypeKind::GenericEntity(_)
        ) || self.type_misfit(ty, &parameter.ty).is_some()
        {
            return;
        }
        let [low, high] = [&actual.bounds.low, &actual.bounds.high].map(constant);
        let is_below = |a: Option<i64>, b: Option<i64>| a.zip(b).is_some_and(|(a, b)| a < b);
        // `[0:?]` is also what an expression has, whose bounds nobody declared.
        let is_wider = (low, high) != (Some(0), None)
            && (is_below(low, constant(&general.bounds.low))
                || is_below(constant(&general.bounds.high), high));
        let fault = match (general.kind, actual.kind) {
            (AggregateKind::Set, AggregateKind::Bag) => "takes a SET, and this is a BAG",
            _ if is_wider => "has narrower bounds than this argument",
            _ => return,
        };
        self.forbid(
            Code::IllegalArgument,
            "9.5.3.5",
            span,
            format!("`{}` {fault}", parameter.name),
        );
    }

    /// Holds an argument to what earlier ones made of the labels in its parameter's type.
    fn bind_labels<'w>(
        &self,
        mut written: &'w ast::Type,
        ty: &Type,
        span: Span,
        bound: &mut Vec<(&'w Ident, Type)>,
    ) {
        let (cx, mut ty) = (self.cx, ty);
        loop {
            let (label, inner) = match &written.kind {
                ast::TypeKind::Generic(label) | ast::TypeKind::GenericEntity(label) => {
                    (label.as_ref(), None)
                }
                ast::TypeKind::Aggregate { label, element } => (label.as_ref(), Some(&**element)),
                ast::TypeKind::Aggregation(it) => (None, Some(&it.element)),
                _ => return,
            };
            if let Some(label) = label {
                // The label of an AGGREGATE stands for its kind alone.
                let own = match inner {
                    Some(_) => aggregate_of(self.kind_of(ty), Type::Generic),
                    None => ty.clone(),
                };
                match bound.iter().find(|it| it.0.is(&label.text)) {
                    Some((_, first)) if self.differ(first, &own) => {
                        let (first, own) = (cx.describe(first), cx.describe(&own));
                        let message = format!(
                            "the type label `{label}` already means `{first}` in this call, but \
                             here it would mean `{own}`"
                        );
                        return self.forbid(Code::IllegalArgument, "9.5.3.4", span, message);
                    }
                    Some(_) => {}
                    None => bound.push((label, own)),
                }
            }
            match (inner, cx.program.underlying(ty).element()) {
                (Some(inner), Some(element)) => (written, ty) = (inner, element),
                _ => return,
            }
        }
    }

    /// The type of a call whose result is a labelled AGGREGATE, of the kind that the argument has.
    pub(super) fn labelled_result(&self, call: &Expr) -> Option<Type> {
        fn label_of(ty: &ast::Type) -> Option<&Ident> {
            match &ty.kind {
                ast::TypeKind::Aggregate { label, .. } => label.as_ref(),
                _ => None,
            }
        }
        let Expr::Call(id, arguments) = call else {
            return None;
        };
        let function = &self.cx.syntax.functions[id.index()];
        let (written, result) = function.result.as_ref()?;
        let label = label_of(written)?;
        let position = self.cx.scopes[function.scope.0].variables[..function.arity]
            .iter()
            .position(|it| label_of(it.written).is_some_and(|it| it.is(&label.text)))?;
        let argument = arguments.get(position)?;
        let kind = match self.type_as_declared(argument) {
            Some(ty) => self.kind_of(ty),
            None => self.kind_of(&guarded(|| self.labelled_result(argument))?),
        };
        Some(aggregate_of(Some(kind?), result.element()?.clone()))
    }

    fn differ(&self, a: &Type, b: &Type) -> bool {
        !self.cx.compatible(a, b) || self.incompatibility(a, b).is_some()
    }

    pub(in crate::lower) fn restrict_builtin(
        &self,
        builtin: Builtin,
        asts: &[ast::Expr],
        values: &[Expr],
        types: &[Type],
    ) {
        let cx = self.cx;
        asts.iter().for_each(|it| self.restrict_bare_group(it));
        let number = |index: usize| match self.plain_value(&values[index]) {
            Expr::Integer(value) => Some(*value as f64),
            Expr::Real(value) => Some(*value),
            _ => None,
        };
        let is = |test: fn(f64) -> bool| number(0).is_some_and(test);
        let is_no_entity = || !cx.classes(&types[0]).meets(Classes::ENTITY);
        let element = || cx.program.underlying(&types[0]).element();
        let (clause, index, message) = match builtin {
            Builtin::Acos if is(|it| it.abs() > 1.0) => {
                ("15.2", 0, "ACOS takes a number from -1 to 1")
            }
            Builtin::Asin if is(|it| it.abs() > 1.0) => {
                ("15.3", 0, "ASIN takes a number from -1 to 1")
            }
            Builtin::Atan if is(|it| it == 0.0) && number(1) == Some(0.0) => {
                ("15.4", 1, "ATAN cannot take two zeros")
            }
            Builtin::Format => match self.string(&values[1]).and_then(|it| format_fault(&it)) {
                Some(fault) => ("15.9.1", 1, fault),
                None => return,
            },
            Builtin::Log if is(|it| it <= 0.0) => ("15.14", 0, "LOG takes a positive number"),
            Builtin::Log2 if is(|it| it <= 0.0) => ("15.15", 0, "LOG2 takes a positive number"),
            Builtin::Log10 if is(|it| it <= 0.0) => ("15.16", 0, "LOG10 takes a positive number"),
            Builtin::Nvl if matches!(asts[1].unparenthesized().kind, ExprKind::Indeterminate) => {
                ("15.18", 1, "the second argument of NVL cannot be `?`")
            }
            Builtin::Nvl if self.differ(&types[0], &types[1]) => (
                "15.18",
                1,
                "the second argument of NVL must have the same type as the first",
            ),
            Builtin::Odd if self.is_real(&values[0], &types[0]) => {
                ("15.19", 0, "ODD takes an integer, and this is REAL")
            }
            Builtin::Rolesof if is_no_entity() => {
                ("15.20", 0, "ROLESOF takes an instance of an entity")
            }
            Builtin::Sqrt if is(|it| it < 0.0) => {
                ("15.23", 0, "SQRT cannot take a negative number")
            }
            Builtin::Usedin if is_no_entity() => {
                ("15.26", 0, "USEDIN takes an instance of an entity")
            }
            Builtin::ValueIn if element().is_some_and(|it| self.differ(it, &types[1])) => (
                "15.28",
                1,
                "this value must have the same type as the elements of the aggregate",
            ),
            _ => return,
        };
        self.forbid(Code::IllegalArgument, clause, asts[index].span, message);
    }

    /// The first argument of INSERT or REMOVE.
    pub(in crate::lower) fn restrict_edited(
        &self,
        edit: BuiltInProcedure,
        ast: &ast::Expr,
        ty: &Type,
    ) {
        if self.kind_of(ty).is_some_and(|it| it != AggregateKind::List) {
            let clause = match edit {
                BuiltInProcedure::Insert => "16.1",
                _ => "16.2",
            };
            let message = format!(
                "{} takes a LIST, not `{}`",
                edit.as_str(),
                self.cx.describe(ty)
            );
            self.forbid(Code::IllegalArgument, clause, ast.span, message);
        }
    }
}

/// What is wrong with a format such as `+8.2F`. Anything of another shape is a picture.
fn format_fault(format: &str) -> Option<&'static str> {
    let letter = format
        .chars()
        .next_back()
        .filter(char::is_ascii_alphabetic)?;
    let digits = &format[..format.len() - 1];
    let digits = digits.strip_prefix(['+', '-']).unwrap_or(digits);
    let (width, decimals) = match digits.split_once('.') {
        Some((width, decimals)) => (width, Some(decimals.parse::<u32>().ok()?)),
        None => (digits, None),
    };
    match (
        letter.to_ascii_uppercase(),
        width.parse::<u32>().ok()?,
        decimals,
    ) {
        ('I', _, Some(_)) => Some("an `I` format cannot have decimals"),
        ('I', ..2, _) => Some("an `I` format needs a width of at least 2"),
        ('F' | 'E', _, Some(0)) | ('E', _, None) => Some("this format needs at least one decimal"),
        ('F', ..4, _) => Some("an `F` format needs a width of at least 4"),
        ('E', ..7, _) => Some("an `E` format needs a width of at least 7"),
        ('I' | 'F' | 'E', ..) => None,
        _ => Some("a symbolic format must end in `I`, `F` or `E`"),
    }
}
