//! The idioms around TYPEOF, ROLESOF and USEDIN, lowered to forms that need no strings.

use express_parser::ast::{self, ExprKind};

use super::type_strings::Match;
use super::{Lowerer, Typed};
use crate::ir::{AggregateKind, Builtin, Expr, Operator, Relation, Truth};
use crate::resolve::aggregate_of;
use crate::*;

/// TYPEOF or ROLESOF, if the value of `expr` is made of the names that it gives.
fn name_source(expr: &Expr) -> Option<Builtin> {
    let direct = |expr: &Expr| match expr {
        Expr::Builtin(builtin @ (Builtin::Typeof | Builtin::Rolesof), _) => Some(*builtin),
        _ => None,
    };
    match expr {
        Expr::Operator(_, operands) => operands.iter().find_map(direct),
        _ => direct(expr),
    }
}

/// The `x` of `TYPEOF(x)`, taken out of it.
fn take_subject(expr: &mut Expr) -> Option<Box<Expr>> {
    match expr {
        Expr::Builtin(Builtin::Typeof, arguments) => arguments.pop().map(Box::new),
        _ => None,
    }
}

impl Lowerer<'_, '_> {
    /// Checks a constant string against what `source` can give, and says whether it ever matches.
    fn can_match(&self, source: Builtin, text: &str, ast: &ast::Expr) -> bool {
        match source {
            Builtin::Typeof => !matches!(self.checked_type_string(text, ast), Match::Never),
            _ => !matches!(self.checked_role_string(text, ast), Match::Never),
        }
    }

    /// `element IN aggregate`
    pub(super) fn membership(
        &self,
        mut element: Expr,
        mut aggregate: Expr,
        ast: &ast::Expr,
    ) -> Expr {
        if let Some(source) = name_source(&aggregate)
            && let Some(text) = self.string(&element)
        {
            let is_direct = matches!(aggregate, Expr::Builtin(..));
            if source == Builtin::Typeof
                && let Match::Exact(named) = self.checked_type_string(&text, ast)
                && let Some(subject) = take_subject(&mut aggregate)
            {
                return Expr::IsA(subject, named);
            }
            if !self.can_match(source, &text, ast) && is_direct {
                return Expr::Logical(Truth::False);
            }
            element = Expr::String(text.to_ascii_uppercase());
        }
        Expr::Relation(Relation::In, Box::new([element, aggregate]))
    }

    /// Checks the constant strings that meet TYPEOF or ROLESOF in an operator, and puts them in
    /// upper case. An intersection also loses those that can match nothing.
    pub(super) fn tidy_type_strings(
        &self,
        operands: &mut [Expr; 2],
        asts: [&ast::Expr; 2],
        is_intersection: bool,
    ) {
        let sides = operands.iter().zip([1, 0]);
        let mut sources = sides.filter_map(|(it, other)| Some((name_source(it)?, it, other)));
        let Some((source, names, side)) = sources.next() else {
            return;
        };
        let drops = is_intersection && matches!(names, Expr::Builtin(..));
        let ast = asts[side].unparenthesized();
        let tidy = |value: &mut Expr, ast| {
            let Some(text) = self.string(value) else {
                return true;
            };
            *value = Expr::String(text.to_ascii_uppercase());
            self.can_match(source, &text, ast) || !drops
        };
        let operand = &mut operands[side];
        if !matches!(ast.kind, ExprKind::Aggregate(_))
            && let Some(list @ Expr::Aggregate(_)) = self.literal(operand)
        {
            *operand = list;
        }
        let Expr::Aggregate(elements) = operand else {
            tidy(operand, ast);
            return;
        };
        let mut written = match &ast.kind {
            ExprKind::Aggregate(written) => written.iter(),
            _ => [].iter(),
        };
        elements.retain_mut(|it| tidy(&mut it.value, written.next().map_or(ast, |it| &it.value)));
    }

    pub(super) fn size_of(&self, mut arguments: Vec<Expr>) -> Expr {
        if let [Expr::Operator(Operator::Multiply, operands)] = &mut arguments[..] {
            for (list, types) in [(0, 1), (1, 0)] {
                if matches!(operands[types], Expr::Builtin(Builtin::Typeof, _))
                    && let Some(named) = self.exact_types(&operands[list])
                    && let Some(subject) = take_subject(&mut operands[types])
                {
                    return Expr::CountTypes(subject, named);
                }
            }
        }
        Expr::Builtin(Builtin::Sizeof, arguments)
    }

    /// What a list of strings names, unless two different strings name one type and so count twice.
    fn exact_types(&self, list: &Expr) -> Option<Vec<Named>> {
        let Expr::Aggregate(elements) = self.literal(list)? else {
            return None;
        };
        let mut found: Vec<(Named, &str)> = Vec::new();
        for element in &elements {
            let Expr::String(text) = &element.value else {
                return None;
            };
            let Ok(Match::Exact(named)) = self.type_string(text) else {
                return None;
            };
            match found.iter().find(|(other, _)| *other == named) {
                Some((_, spelling)) if spelling != text => return None,
                Some(_) => {}
                None => found.push((named, text)),
            }
        }
        Some(found.into_iter().map(|(named, _)| named).collect())
    }

    /// `arguments` are the subject and the role, and `ast` is the role as written.
    pub(super) fn used_in(&self, mut arguments: Vec<Expr>, ast: &ast::Expr) -> Typed {
        let bag = |element| aggregate_of(Some(AggregateKind::Bag), element);
        let Some(text) = self.string(&arguments[1]) else {
            return Expr::Builtin(Builtin::Usedin, arguments).typed(bag(Type::GenericEntity));
        };
        let found = (!text.is_empty()).then(|| self.checked_role_string(&text, ast));
        let (expr, element) = match found {
            None => (Expr::UsedIn(Box::new(arguments.swap_remove(0)), None), None),
            Some(Match::Exact(role)) => {
                let subject = Box::new(arguments.swap_remove(0));
                (Expr::UsedIn(subject, Some(role)), Some(role.entity))
            }
            Some(Match::Dynamic) => {
                arguments[1] = Expr::String(text.to_ascii_uppercase());
                (Expr::Builtin(Builtin::Usedin, arguments), None)
            }
            Some(Match::Never) => {
                let empty = Box::new(Expr::Aggregate(Vec::new()));
                (Expr::AsAggregate(empty, AggregateKind::Bag, None), None)
            }
        };
        let element = element.map(|entity| Type::Named(Named::Entity(entity)));
        // The users of a role that is wrong have no type to find further faults with.
        expr.typed(bag(element.unwrap_or(Type::Generic)))
    }
}
