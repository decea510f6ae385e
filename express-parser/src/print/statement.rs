use super::layout::{Break, Indent};
use super::printer::Printer;
use crate::ast::{CaseAction, Expr, Repeat, Statement, StatementKind};
use crate::lexer::TokenKind;

impl<'a> Printer<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Alias { name, target, body } => {
                self.sentence(|p| {
                    p.words(&[TokenKind::Alias]);
                    p.name(name);
                    p.spaced(TokenKind::For);
                    p.expression(target);
                });
                self.block(body);
                self.end(TokenKind::EndAlias);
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
                self.token(TokenKind::Begin);
                self.block(body);
                self.end(TokenKind::End);
            }
            StatementKind::If {
                condition,
                then_branch,
                else_branch,
            } => {
                self.heading(TokenKind::If, condition, TokenKind::Then);
                self.block(then_branch);
                self.clause(TokenKind::Else, else_branch, Self::statement);
                self.end(TokenKind::EndIf);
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
                p.words(&[TokenKind::Return]);
                p.parenthesized(|p| p.expression(value));
            }),
            StatementKind::Return(None) => self.sentence(|p| p.token(TokenKind::Return)),
            StatementKind::Escape => self.sentence(|p| p.token(TokenKind::Escape)),
            StatementKind::Skip => self.sentence(|p| p.token(TokenKind::Skip)),
            StatementKind::Null => self.token(TokenKind::Semicolon),
        }
    }

    fn block(&mut self, statements: &'a [Statement]) {
        self.indented(|p| p.lines(statements, Self::statement));
    }

    /// ` := value`
    pub(super) fn assigned(&mut self, value: &'a Expr) {
        self.space();
        self.token(TokenKind::Assign);
        self.gap(Break::Lead);
        self.aligned(value);
    }

    /// `IF value THEN` or `CASE value OF`. After several lines the last keyword gets its own, to
    /// set the value off from the body.
    fn heading(&mut self, opening: TokenKind, value: &'a Expr, closing: TokenKind) {
        self.group(Indent::Aligned, |p| {
            p.words(&[opening]);
            p.aligned(value);
            p.gap(Break::Together);
            p.token(closing);
        });
    }

    fn procedure_call(&mut self, name: &'a str, arguments: &'a [Expr]) {
        self.sentence(|p| match arguments {
            [] => p.text(TokenKind::Name, name),
            _ => p.call(name, arguments),
        });
    }

    fn case(
        &mut self,
        selector: &'a Expr,
        actions: &'a [CaseAction],
        otherwise: Option<&'a Statement>,
    ) {
        self.heading(TokenKind::Case, selector, TokenKind::Of);
        self.indented(|p| {
            p.lines(actions, |p, action| {
                p.case_action(
                    |p| p.commas(&action.labels, Break::Fill, Self::expression),
                    &action.statement,
                );
            });
            if let Some(statement) = otherwise {
                p.line();
                p.case_action(|p| p.token(TokenKind::Otherwise), statement);
            }
        });
        self.end(TokenKind::EndCase);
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
            p.token(TokenKind::Repeat);
            if let Some(increment) = &repeat.increment {
                p.space();
                p.name(&increment.variable);
                p.spaced(TokenKind::Assign);
                p.simple_expression(&increment.from);
                p.control(TokenKind::To, Some(&increment.to), Self::simple_expression);
                p.control(
                    TokenKind::By,
                    increment.step.as_ref(),
                    Self::simple_expression,
                );
            }
            p.control(
                TokenKind::While,
                repeat.while_condition.as_ref(),
                Self::expression,
            );
            p.control(
                TokenKind::Until,
                repeat.until_condition.as_ref(),
                Self::expression,
            );
        });
        self.block(&repeat.body);
        self.end(TokenKind::EndRepeat);
    }

    fn control(
        &mut self,
        keyword: TokenKind,
        value: Option<&'a Expr>,
        print: fn(&mut Self, &'a Expr),
    ) {
        if let Some(value) = value {
            self.gap(Break::Lead);
            self.words(&[keyword]);
            print(self, value);
        }
    }
}
