use super::layout::{Break, Indent};
use super::printer::Printer;
use crate::ast::{CaseAction, Expr, Repeat, Statement, StatementKind};
use crate::lexer::Kind;

impl<'a> Printer<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Alias { name, target, body } => {
                self.sentence(|p| {
                    p.words(&[Kind::Alias]);
                    p.name(name);
                    p.spaced(Kind::For);
                    p.expression(target);
                });
                self.block(body);
                self.end(Kind::EndAlias);
            }
            StatementKind::Assignment { target, value } => self.sentence(|p| {
                p.expression(target);
                p.assigned(value);
            }),
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => self.case(selector, actions, otherwise.as_deref()),
            StatementKind::Compound(body) => {
                self.token(Kind::Begin);
                self.block(body);
                self.end(Kind::End);
            }
            StatementKind::If {
                condition,
                then_branch,
                else_branch,
            } => {
                self.heading(Kind::If, condition, Kind::Then);
                self.block(then_branch);
                self.clause(Kind::Else, else_branch, Self::statement);
                self.end(Kind::EndIf);
            }
            StatementKind::Call {
                procedure,
                arguments,
            } => self.procedure_call(procedure.as_str(), arguments),
            StatementKind::BuiltInCall {
                procedure,
                arguments,
            } => self.procedure_call(procedure.as_str(), arguments),
            StatementKind::Repeat(repeat) => self.repeat(repeat),
            StatementKind::Return(Some(value)) => self.sentence(|p| {
                p.words(&[Kind::Return]);
                p.parenthesized(|p| p.expression(value));
            }),
            StatementKind::Return(None) => self.sentence(|p| p.token(Kind::Return)),
            StatementKind::Escape => self.sentence(|p| p.token(Kind::Escape)),
            StatementKind::Skip => self.sentence(|p| p.token(Kind::Skip)),
            StatementKind::Null => self.token(Kind::Semicolon),
        }
    }

    fn block(&mut self, statements: &'a [Statement]) {
        self.indented(|p| p.lines(statements, Self::statement));
    }

    /// ` := value`
    pub(super) fn assigned(&mut self, value: &'a Expr) {
        self.space();
        self.token(Kind::Assign);
        self.gap(Break::Lead);
        self.aligned(value);
    }

    /// `IF value THEN` or `CASE value OF`. After several lines the last keyword gets its own, to
    /// set the value off from the body.
    fn heading(&mut self, opening: Kind, value: &'a Expr, closing: Kind) {
        self.group(Indent::Aligned, |p| {
            p.words(&[opening]);
            p.aligned(value);
            p.gap(Break::Together);
            p.token(closing);
        });
    }

    fn procedure_call(&mut self, name: &'a str, arguments: &'a [Expr]) {
        self.sentence(|p| match arguments {
            [] => p.text(Kind::Name, name),
            _ => p.call(name, arguments),
        });
    }

    fn case(
        &mut self,
        selector: &'a Expr,
        actions: &'a [CaseAction],
        otherwise: Option<&'a Statement>,
    ) {
        self.heading(Kind::Case, selector, Kind::Of);
        self.indented(|p| {
            p.lines(actions, |p, action| {
                p.case_action(
                    |p| p.commas(&action.labels, Break::Fill, Self::expression),
                    &action.statement,
                );
            });
            if let Some(statement) = otherwise {
                p.line();
                p.case_action(|p| p.token(Kind::Otherwise), statement);
            }
        });
        self.end(Kind::EndCase);
    }

    fn case_action(&mut self, labels: impl FnOnce(&mut Self), statement: &'a Statement) {
        self.group(Indent::Nested, |p| {
            labels(p);
            p.colon();
            p.group(Indent::Aligned, |p| p.statement(statement));
        });
    }

    fn repeat(&mut self, repeat: &'a Repeat) {
        self.sentence(|p| {
            p.token(Kind::Repeat);
            if let Some(increment) = &repeat.increment {
                p.space();
                p.name(&increment.variable);
                p.spaced(Kind::Assign);
                p.simple_expression(&increment.from);
                p.control(Kind::To, Some(&increment.to), Self::simple_expression);
                p.control(Kind::By, increment.step.as_ref(), Self::simple_expression);
            }
            p.control(
                Kind::While,
                repeat.while_condition.as_ref(),
                Self::expression,
            );
            p.control(
                Kind::Until,
                repeat.until_condition.as_ref(),
                Self::expression,
            );
        });
        self.block(&repeat.body);
        self.end(Kind::EndRepeat);
    }

    fn control(&mut self, keyword: Kind, value: Option<&'a Expr>, print: fn(&mut Self, &'a Expr)) {
        if let Some(value) = value {
            self.gap(Break::Lead);
            self.words(&[keyword]);
            print(self, value);
        }
    }
}
