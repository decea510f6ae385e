//! The parts of a variable that can be assigned to (13.3.2).

use express_parser::ast;

use super::numbers::constant;
use crate::diagnose::Code;
use crate::ir::Expr;
use crate::lower::Lowerer;
use crate::*;

impl Lowerer<'_, '_> {
    pub(in crate::lower) fn restrict_place(&mut self, ast: &ast::Expr, mut place: &Expr) {
        self.assigned_part = match place {
            Expr::Group(_, entity) => Some(*entity),
            _ => None,
        };
        let forbid = |message| self.forbid(Code::IllegalAssignment, "13.3.2", ast.span, message);
        // Beyond the last attribute, the place is a part of another instance.
        let mut is_last = true;
        loop {
            place = match place {
                Expr::Index(parts) => {
                    if let Some(ty) = self.type_as_declared(&parts[0])
                        && let Some(AggregateKind::Bag | AggregateKind::Set) = self.kind_of(ty)
                    {
                        return forbid(format!(
                            "an element of `{}` cannot be assigned to, because the elements have no fixed positions",
                            self.cx.describe(ty)
                        ));
                    }
                    if let Some(fault) = self.position_fault(&parts[0], &parts[1], &parts[1]) {
                        return forbid(fault);
                    }
                    &parts[0]
                }
                Expr::Attribute(base, id) => {
                    let Attribute { name, kind, .. } = &self.cx.program[*id];
                    if std::mem::take(&mut is_last) && !matches!(kind, AttributeKind::Explicit) {
                        return forbid(format!(
                            "`{name}` is not an explicit attribute, and cannot be assigned to"
                        ));
                    }
                    base
                }
                Expr::Slice(parts) => match self.position_fault(&parts[0], &parts[1], &parts[2]) {
                    Some(fault) => return forbid(fault),
                    None => &parts[0],
                },
                Expr::Group(base, _) => base,
                _ => return,
            };
        }
    }

    /// Why no value of its type has these constant positions. Those below 1 in a string, and
    /// those outside an ARRAY, cannot be read either, and are `illegal-qualifier`.
    fn position_fault(&self, base: &Expr, first: &Expr, last: &Expr) -> Option<String> {
        let [first, last] = [first, last].map(|it| match self.literal(it) {
            Some(Expr::Integer(position)) => Some(position),
            _ => None,
        });
        if let Some((first, last)) = first.zip(last).filter(|(first, last)| first > last) {
            return Some(format!(
                "the range from {first} to {last} is empty, so it cannot be assigned to"
            ));
        }
        let ty = self.type_as_declared(base)?;
        let (least, most) = match self.cx.program.underlying(ty) {
            Type::Aggregate(it) if it.kind == AggregateKind::List => (Some(1), &it.bounds.high),
            Type::String(width) | Type::Binary(width) => (None, &width.limit),
            _ => return None,
        };
        let is_outside = |&position: &i64| {
            least.is_some_and(|it| position < it) || constant(most).is_some_and(|it| position > it)
        };
        let position = first.into_iter().chain(last).find(is_outside)?;
        let ty = self.cx.describe(ty);
        Some(format!("`{ty}` has no position {position} to assign to"))
    }
}
