//! Statements.

use express_parser::ast::{self, BuiltInProcedure, Ident, StatementKind};

use super::algorithm::assign;
use super::captures::{Capture, Captured};
use super::convert::Destination;
use super::restrictions::Whole;
use super::{Lowerer, Typed};
use crate::diagnose::Code;
use crate::ir::*;
use crate::resolve::{Classes, VariableRole};
use crate::*;

impl Lowerer<'_, '_> {
    pub(super) fn block(&mut self, statements: &[ast::Statement]) -> Vec<Stmt> {
        let mut block = Vec::with_capacity(statements.len());
        for statement in statements {
            guarded(|| self.statement(statement, &mut block));
        }
        block
    }

    fn statement(&mut self, ast: &ast::Statement, block: &mut Vec<Stmt>) {
        let statement = match &ast.kind {
            StatementKind::Null => None,
            StatementKind::Compound(body) => return block.extend(self.block(body)),
            StatementKind::Alias { name, target, body } => {
                let mut value = self.expr(target);
                if self.fix_indices(&mut value.expr, name, block) > self.cx.max_depth {
                    self.cx
                        .too_deep(self.cx.location(self.scope, name.span), name.as_str());
                    value = Typed::UNKNOWN;
                }
                return block.extend(self.with_binding(name, value, |it| it.block(body)));
            }
            StatementKind::Assignment { target, value } => {
                let (place, ty) = self.place(target);
                self.assigned = Some(value.span);
                let value = self.value_for(value, &ty, Destination::Other);
                place.map(|place| {
                    let value = self.rounded_for_place(value, &place);
                    let value = self.shaped_for_place(value, &place);
                    Stmt::Assign(place, value)
                })
            }
            StatementKind::If {
                condition,
                then_branch,
                else_branch,
            } => {
                let condition = self.condition(condition);
                Some(Stmt::If(
                    condition,
                    self.block(then_branch),
                    self.block(else_branch),
                ))
            }
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => Some(self.case(selector, actions, otherwise.as_deref())),
            StatementKind::Repeat(repeat) => Some(Stmt::Repeat(Box::new(self.repeat(repeat)))),
            StatementKind::Call {
                procedure,
                arguments,
            } => {
                self.sight_surroundings(procedure);
                self.procedure_call(procedure, arguments)
            }
            StatementKind::BuiltInCall {
                procedure,
                arguments,
            } => self.list_edit(*procedure, arguments, ast.span),
            StatementKind::Return(value) => self.return_statement(value.as_ref(), ast.span),
            StatementKind::Escape => self.in_loop(Stmt::Escape, "ESCAPE", ast.span),
            StatementKind::Skip => self.in_loop(Stmt::Skip, "SKIP", ast.span),
        };
        block.extend(statement);
    }

    /// Evaluates the indices of an alias once, so that it keeps naming the same element. Gives
    /// the number of qualifiers, which aliases of aliases add up.
    fn fix_indices(&mut self, target: &mut Expr, alias: &Ident, block: &mut Vec<Stmt>) -> usize {
        let mut inner = None;
        let is_qualified = matches!(
            target,
            Expr::Attribute(..)
                | Expr::AttributeByName(..)
                | Expr::Group(..)
                | Expr::Index(_)
                | Expr::Slice(_)
        );
        if !is_qualified {
            return 0;
        }
        target.for_each_operand_mut(|operand| {
            if inner.is_none() {
                inner = Some(guarded(|| self.fix_indices(operand, alias, block)));
            } else if !matches!(operand, Expr::Integer(_)) {
                let temporary = self
                    .frame
                    .declare(format!("{alias}_index"), VariableKind::Local);
                let index = std::mem::replace(operand, Expr::Variable(temporary));
                block.push(assign(temporary, index));
            }
        });
        inner.unwrap_or(0) + 1
    }

    fn place(&mut self, ast: &ast::Expr) -> (Option<Place>, Type) {
        let Typed { expr, ty } = self.expr(ast);
        self.restrict_place(ast, &expr);
        let is_reported = expr == Expr::Indeterminate && ast.kind != ast::ExprKind::Indeterminate;
        let place = (!is_reported).then(|| self.as_place(expr, ast.span));
        (place.flatten(), ty)
    }

    fn as_place(&mut self, mut expr: Expr, span: Span) -> Option<Place> {
        let mut path = Vec::new();
        let variable = loop {
            let (base, step) = match expr {
                Expr::Variable(variable) => break variable,
                Expr::Group(base, entity) => (*base, path.is_empty().then_some(Step::Part(entity))),
                Expr::Attribute(base, id) => (*base, Some(Step::Attribute(id))),
                Expr::AttributeByName(base, name) => (*base, Some(Step::AttributeByName(name))),
                Expr::Index(parts) => {
                    let [base, index] = *parts;
                    (base, Some(Step::Index(index)))
                }
                Expr::Slice(parts) => {
                    let [base, first, last] = *parts;
                    (base, Some(Step::Slice(Box::new([first, last]))))
                }
                Expr::Indeterminate if !path.is_empty() => return None,
                _ => {
                    let message = "only a variable, or a part of one, can be assigned to";
                    self.complain(Code::NotAssignable, span, message);
                    return None;
                }
            };
            path.extend(step);
            expr = base;
        };
        path.reverse();
        if let Some(fault) = self.note_assignment(variable) {
            let message = format!("`{}` {fault}", self.frame[variable].name);
            self.complain(Code::NotAssignable, span, message);
        }
        let depth = path
            .iter()
            .take_while(|it| matches!(it, Step::Index(_)))
            .count();
        if depth > 0 {
            let deepest = self.state().indexed.entry(variable).or_default();
            *deepest = depth.max(*deepest);
        }
        Some(Place { variable, path })
    }

    /// Says what is wrong with assigning to a variable, if anything is.
    fn note_assignment(&mut self, variable: VariableId) -> Option<&'static str> {
        let Some(&(scope, position)) = self.state().origins.get(&variable) else {
            return Some("is set by its loop, and cannot be assigned to");
        };
        if let VariableRole::Constant(_) = self.cx.scopes[scope.0].variables[position].role {
            return Some("is a constant, and cannot be assigned to");
        }
        let function = self.state().function.filter(|_| scope != self.scope)?;
        if self.cx.program[function].kind == FunctionKind::Function {
            self.shared.captures.share((scope, position));
        }
        let capture = Capture {
            captured: Captured::Variable((scope, position)),
            assigned: true,
        };
        self.shared.captures.record(function, capture);
        None
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        actions: &[ast::CaseAction],
        otherwise: Option<&ast::Statement>,
    ) -> Stmt {
        let selector = self.expr(selector);
        let actions = actions.iter().map(|action| {
            let labels = action.labels.iter().map(|ast| {
                let label = self.expr_like(ast, Some(&selector.ty));
                self.check_comparable(&selector.ty, &label.ty, ast.span);
                label.expr
            });
            CaseAction {
                labels: labels.collect(),
                body: self.block(std::slice::from_ref(&action.statement)),
            }
        });
        let actions = actions.collect();
        let otherwise = self.block(otherwise.map_or(&[], std::slice::from_ref));
        Stmt::Case(selector.expr, actions, otherwise)
    }

    fn repeat(&mut self, ast: &ast::Repeat) -> Repeat {
        let rest = |this: &mut Self, counter| {
            this.state().loops += 1;
            let repeat = Repeat {
                counter,
                while_condition: ast.while_condition.as_ref().map(|it| this.condition(it)),
                until_condition: ast.until_condition.as_ref().map(|it| this.condition(it)),
                body: this.block(&ast.body),
            };
            this.state().loops -= 1;
            repeat
        };
        let Some(increment) = &ast.increment else {
            return rest(self, None);
        };
        let name = &increment.variable;
        let counter = Counter {
            among: None,
            from: self.number(&increment.from),
            to: self.number(&increment.to),
            step: increment.step.as_ref().map(|step| self.number(step)),
            variable: self.frame.declare(name.as_str(), VariableKind::Counter),
        };
        let value = Expr::Variable(counter.variable).typed(Type::Number);
        self.with_binding(name, value, |this| rest(this, Some(counter)))
    }

    fn in_loop(&mut self, statement: Stmt, keyword: &str, span: Span) -> Option<Stmt> {
        if self.state().loops == 0 {
            self.complain(
                Code::Misplaced,
                span,
                format!("`{keyword}` is not inside a REPEAT"),
            );
        }
        Some(statement)
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Option<Stmt> {
        let state = self.state();
        let fault = match (state.function, state.result.clone(), value) {
            (None, ..) => "a rule cannot RETURN",
            (_, None, Some(_)) => "a procedure cannot return a value",
            (_, None, None) => return Some(Stmt::Return(None)),
            (Some(function), Some(ty), Some(value)) => {
                let value = self.value_for(value, &ty, Destination::Other);
                let (written, _) = self.cx.syntax.functions[function.index()].result.as_ref()?;
                let value = self.shaped_by_label(value, self.scope, written);
                return Some(Stmt::Return(Some(
                    self.rounded_in(value, self.scope, written, &ty),
                )));
            }
            (_, Some(ty), None) => {
                let message = format!("expected `{}`, found no value", self.cx.describe(&ty));
                self.complain(Code::TypeMismatch, span, message);
                return Some(Stmt::Return(Some(Expr::Indeterminate)));
            }
        };
        self.complain(Code::Misplaced, span, fault);
        None
    }

    fn procedure_call(&mut self, name: &Ident, asts: &[ast::Expr]) -> Option<Stmt> {
        let cx = self.cx;
        let found = cx.expect(self.scope, name, "a procedure", |item| match item {
            Item::Function(id) if cx.program[id].kind == FunctionKind::Procedure => Some(id),
            _ => None,
        });
        let Some(id) = found else {
            self.check_only(asts);
            return None;
        };
        let (mut arguments, mut types) = (Vec::new(), Vec::new());
        let parameters = self.parameters(id, name, asts)?;
        for (ast, parameter) in asts.iter().zip(parameters) {
            arguments.push(match parameter.role {
                VariableRole::VarParameter => {
                    let (place, ty) = self.place(ast);
                    self.check_fits(&ty, &parameter.ty, ast.span);
                    types.push(ty);
                    place.map(Argument::Var)
                }
                _ => {
                    let value = self.value_and_type_for(ast, &parameter.ty, Destination::Parameter);
                    types.push(value.ty);
                    Some(Argument::Value(value.expr))
                }
            });
        }
        self.restrict_arguments(parameters, asts, types.iter());
        for capture in self.shared.captures.of(id) {
            let value = self.captured(capture.captured, name.span);
            arguments.push(match capture.assigned {
                true => self.as_place(value, name.span).map(Argument::Var),
                false => Some(Argument::Value(value)),
            });
        }
        Some(Stmt::Call(
            id,
            arguments.into_iter().collect::<Option<_>>()?,
        ))
    }

    fn list_edit(
        &mut self,
        edit: BuiltInProcedure,
        asts: &[ast::Expr],
        span: Span,
    ) -> Option<Stmt> {
        let (list, element, position) = match (edit, asts) {
            (BuiltInProcedure::Insert, [list, element, position]) => {
                (list, Some(element), position)
            }
            (BuiltInProcedure::Remove, [list, position]) => (list, None, position),
            _ => {
                let wanted = if edit == BuiltInProcedure::Insert {
                    3
                } else {
                    2
                };
                let diagnostic = self.wrong_count(edit.as_str(), wanted, asts, span);
                self.cx.report.add(diagnostic);
                return None;
            }
        };
        let (place, ty) = self.place(list);
        self.require(&ty, Classes::AGGREGATE, "a list", list.span);
        self.restrict_edited(edit, list, &ty);
        let ty = self.cx.program.underlying(&ty).element();
        let element =
            element.map(|it| self.value_for(it, ty.unwrap_or(&Type::Generic), Destination::Other));
        let position = self.whole_number(position, Whole::Position(edit));
        Some(match element {
            Some(element) => {
                let element = self.rounded_for_place(element, place.as_ref()?);
                Stmt::Insert(place?, Box::new([element, position]))
            }
            None => Stmt::Remove(place?, position),
        })
    }
}
