use super::layout::{Break, Indent};
use super::printer::Printer;
use crate::ast::{Algorithm, Function, Ident, LocalVariables, Parameters, Procedure, Rule};
use crate::lexer::TokenKind;

impl<'a> Printer<'a> {
    pub(super) fn function(&mut self, function: &'a Function) {
        self.sentence(|p| {
            p.signature(TokenKind::Function, &function.name, &function.parameters);
            p.typed(&function.result);
        });
        self.algorithm(&function.body);
        self.end(TokenKind::EndFunction);
    }

    pub(super) fn procedure(&mut self, procedure: &'a Procedure) {
        self.sentence(|p| {
            p.signature(TokenKind::Procedure, &procedure.name, &procedure.parameters)
        });
        self.algorithm(&procedure.body);
        self.end(TokenKind::EndProcedure);
    }

    pub(super) fn rule(&mut self, rule: &'a Rule) {
        self.sentence(|p| {
            p.words(&[TokenKind::Rule]);
            p.name(&rule.name);
            p.space();
            p.token(TokenKind::For);
            p.listing(&rule.entities, Self::name);
        });
        self.algorithm(&rule.body);
        self.clause(TokenKind::Where, &rule.where_rules, Self::domain_rule);
        self.end(TokenKind::EndRule);
    }

    fn signature(&mut self, keyword: TokenKind, name: &'a Ident, parameters: &'a [Parameters]) {
        self.words(&[keyword]);
        self.name(name);
        if parameters.is_empty() {
            return;
        }
        self.joint(Break::Fill);
        self.parenthesized(|p| {
            p.group(Indent::Aligned, |p| {
                for (index, group) in parameters.iter().enumerate() {
                    if index > 0 {
                        p.token(TokenKind::Semicolon);
                        p.gap(Break::Together);
                    }
                    p.group(Indent::Hanging, |p| {
                        p.word_if(group.var, TokenKind::Var);
                        p.names(&group.names);
                        p.typed(&group.ty);
                    });
                }
            });
        });
    }

    fn algorithm(&mut self, body: &'a Algorithm) {
        self.indented(|p| {
            for declaration in &body.declarations {
                p.blank_line();
                p.declaration(declaration);
                p.blank_line();
            }
            p.section(
                TokenKind::Constant,
                &body.constants,
                Self::constant,
                TokenKind::EndConstant,
            );
            p.section(
                TokenKind::Local,
                &body.locals,
                Self::local_variables,
                TokenKind::EndLocal,
            );
            let declares = !(body.constants.is_empty() && body.locals.is_empty());
            if declares && !body.statements.is_empty() {
                p.blank_line();
            }
            p.lines(&body.statements, Self::statement);
        });
    }

    fn local_variables(&mut self, variables: &'a LocalVariables) {
        self.sentence(|p| {
            p.names(&variables.names);
            p.typed(&variables.ty);
            if let Some(initial) = &variables.initial {
                p.assigned(initial);
            }
        });
    }
}
