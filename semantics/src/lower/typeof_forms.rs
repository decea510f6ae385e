//! The idioms around TYPEOF, ROLESOF and USEDIN, lowered to forms that need no strings.

use express_parser::ast::{self, ExprKind};

use rustc_hash::FxHashSet;

use super::type_strings::Match;
use super::{Lowerer, Typed};
use crate::ir::{
    AggregateKind, Builtin, Connective, Expr, Operator, Relation, Truth, VariableKind,
};
use crate::resolve::aggregate_of;
use crate::*;

/// TYPEOF or ROLESOF, if `expr` is a call of it.
fn called_source(expr: &Expr) -> Option<Builtin> {
    match expr {
        Expr::Builtin(builtin @ (Builtin::Typeof | Builtin::Rolesof), _) => Some(*builtin),
        Expr::TypeofDeclared(..) => Some(Builtin::Typeof),
        _ => None,
    }
}

/// TYPEOF or ROLESOF, if the value of `expr` has nothing but names that it gives.
fn name_source(expr: &Expr) -> Option<Builtin> {
    let Expr::Operator(operator, operands) = expr else {
        return called_source(expr);
    };
    let [left, right] = operands.each_ref().map(called_source);
    match operator {
        Operator::Add => left.filter(|_| left == right),
        Operator::Subtract => left,
        Operator::Multiply => left.or(right),
        _ => None,
    }
}

/// The `x` of `TYPEOF(x)`, taken out of it.
fn take_subject(expr: &mut Expr) -> Option<Box<Expr>> {
    match expr {
        Expr::Builtin(Builtin::Typeof, arguments) => arguments.pop().map(Box::new),
        Expr::TypeofDeclared(subject, _) => {
            Some(std::mem::replace(subject, Box::new(Expr::Indeterminate)))
        }
        _ => None,
    }
}

/// Whether `TYPEOF(x)`, or `TYPEOF(x) + TYPEOF(y)`, has a name.
fn take_type_test(names: &mut Expr, named: Named) -> Option<Expr> {
    match names {
        Expr::Operator(Operator::Add, pair) => {
            let [left, right] = pair
                .each_mut()
                .map(|it| Some(Expr::IsA(take_subject(it)?, named)));
            Some(Expr::Connective(Connective::Or, Box::new([left?, right?])))
        }
        _ => Some(Expr::IsA(take_subject(names)?, named)),
    }
}

impl Lowerer<'_, '_> {
    /// `TYPEOF(subject)`, which counts the subject's declared type too (15.25 a).
    pub(super) fn type_of(&self, mut subject: Expr, ty: &Type) -> Expr {
        let mut whole = &subject;
        while let Expr::Index(pair) = whole {
            whole = &pair[0];
        }
        let is_of_parameter =
            matches!(whole, Expr::Variable(id) if self.frame[*id].kind != VariableKind::Local);
        match (self.defined_type(ty), ty) {
            (Some(id), _) if matches!(subject, Expr::Index(_)) && !is_of_parameter => {
                subject = Expr::AsDefined(Box::new(subject), id);
            }
            (None, &Type::Named(Named::Type(id))) if self.leads_to_renaming(id) => {
                return Expr::TypeofDeclared(Box::new(subject), id);
            }
            _ => {}
        }
        Expr::Builtin(Builtin::Typeof, vec![subject])
    }

    fn renames_select(&self, named: Named) -> bool {
        matches!(named, Named::Type(id) if matches!(self.cx.program[id].kind, TypeKind::Defined(_)))
            && self.cx.domain_of(&Type::Named(named)).is_some()
    }

    fn leads_to_renaming(&self, select: TypeId) -> bool {
        let program = &self.cx.program;
        let search = || {
            let (mut pending, mut seen) = (vec![select], FxHashSet::default());
            while let Some(ty) = pending.pop() {
                if self.renames_select(Named::Type(ty)) {
                    return true;
                }
                for relative in program.family(ty) {
                    if let TypeKind::Select(it) = &program[relative].kind {
                        pending.extend(it.members.iter().filter_map(|&member| match member {
                            Named::Type(id) => seen.insert(id).then_some(id),
                            Named::Entity(_) => None,
                        }));
                    }
                }
            }
            false
        };
        *self
            .shared
            .renaming
            .borrow_mut()
            .entry(select)
            .or_insert_with(search)
    }

    /// Whether a test for this name may do without the strings of TYPEOF.
    fn can_fold(&self, named: Named) -> bool {
        !(self.cx.program.is_plain || self.renames_select(named))
    }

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
            let is_direct = called_source(&aggregate).is_some();
            if source == Builtin::Typeof
                && let Match::Exact(named) = self.checked_type_string(&text, ast)
                && self.can_fold(named)
                && let Some(test) = take_type_test(&mut aggregate, named)
            {
                return test;
            }
            if self.can_match(source, &text, ast) {
                element = Expr::String(text.to_ascii_uppercase());
            } else if is_direct && !self.cx.program.is_plain {
                return Expr::Logical(Truth::False);
            }
        }
        Expr::Relation(Relation::In, Box::new([element, aggregate]))
    }

    /// Checks the constant strings that meet TYPEOF or ROLESOF in an operator, and puts those that
    /// name something in upper case. An intersection loses the others.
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
        let drops = is_intersection && called_source(names).is_some() && !self.cx.program.is_plain;
        let ast = asts[side].unparenthesized();
        let tidy = |value: &mut Expr, ast| {
            let Some(text) = self.string(value) else {
                return true;
            };
            let can_match = self.can_match(source, &text, ast);
            if can_match {
                *value = Expr::String(text.to_ascii_uppercase());
            }
            can_match || !drops
        };
        let operand = &mut operands[side];
        // A constant's strings are checked and tidied like those written here. It keeps its kind.
        if !matches!(ast.kind, ExprKind::Aggregate(_))
            && let Some(list @ Expr::Aggregate(_)) = self.literal(operand)
        {
            let declared = self.type_as_declared(operand);
            *operand = match declared.and_then(|ty| self.kind_of(ty)) {
                Some(kind) if !is_intersection => Expr::AsAggregate(Box::new(list), kind, None),
                _ => list,
            };
        }
        let operand = match operand {
            Expr::AsAggregate(list, ..) => list,
            other => other,
        };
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
                if called_source(&operands[types]) == Some(Builtin::Typeof)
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
                _ if !self.can_fold(named) => return None,
                Some((_, spelling)) if spelling != text => return None,
                Some(_) => {}
                None => found.push((named, text)),
            }
        }
        (!self.cx.program.is_plain).then(|| found.into_iter().map(|(named, _)| named).collect())
    }

    /// `arguments` are the subject and the role, and `ast` is the role as written.
    pub(super) fn used_in(&self, mut arguments: Vec<Expr>, ast: &ast::Expr) -> Typed {
        let bag = |element| aggregate_of(Some(AggregateKind::Bag), element);
        let Some(text) = self.string(&arguments[1]) else {
            return Expr::Builtin(Builtin::Usedin, arguments).typed(bag(Type::GenericEntity));
        };
        let found = (!text.is_empty()).then(|| self.checked_role_string(&text, ast));
        let (expr, element) = match found {
            _ if self.cx.program.is_plain => {
                let entity = found.and_then(|it| match it {
                    Match::Exact(role) => Some(role.entity),
                    _ => None,
                });
                (Expr::Builtin(Builtin::Usedin, arguments), entity)
            }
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
