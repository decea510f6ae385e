//! Puts a Rust function in the place of each routine that a row refers to.

use express_semantics::describe::Routine;
use express_semantics::{AttributeId, AttributeKind, Named, WhereRule};
use express_tables::rows::Code;
use proc_macro2::TokenStream;
use quote::quote;

use super::DeclarationCode;
use super::description::Uncompiled;
use crate::docs::DocComment;
use crate::inference::{Subject, Unit, where_rules};
use crate::selection::CodeItem;

impl DeclarationCode<'_> {
    /// `owner` is the name or label in the row that has the code.
    pub(super) fn code(&mut self, code: Code<Uncompiled>, owner: &str) -> TokenStream {
        let routines = &self.generator.description.routines;
        let compiled = match code {
            Code::Interpreted(number) => self.routine(&routines[number as usize], owner),
            Code::Omitted => None,
        };
        compiled.unwrap_or_else(|| quote!(Code::Omitted))
    }

    /// Nothing, if the build leaves it out.
    fn routine(&mut self, routine: &Routine, owner: &str) -> Option<TokenStream> {
        let (generator, program) = (self.generator, self.generator.program);
        Some(match *routine {
            Routine::Where(..) | Routine::Global(_) if !generator.selection.has_rules() => {
                return None;
            }
            Routine::Where(named, at) => self.where_rule(named, &where_rules(program, named)[at]),
            Routine::Global(id) => self.add("check", |name| {
                generator.global_rule_function(name, &program[id])
            }),
            Routine::Derived(id) => self.derivation(id)?,
            Routine::Bound(ref formula) => {
                let doc =
                    DocComment::default().paragraph(format!("A bound in the type of `{owner}`."));
                self.add(&format!("bound_of_{owner}"), |name| {
                    generator.formula(&doc, name, &Unit::formula(Subject::Bound, formula))
                })
            }
        })
    }

    fn where_rule(&mut self, owner: Named, rule: &WhereRule) -> TokenStream {
        let (generator, label) = (self.generator, &rule.label);
        let is_position = label.starts_with(|c: char| c.is_ascii_digit());
        let prefix = if is_position { "rule_" } else { "" };
        self.add(&format!("{prefix}{label}"), |name| {
            generator.where_rule(name, owner, rule)
        })
    }

    fn derivation(&mut self, id: AttributeId) -> Option<TokenStream> {
        let (generator, attribute) = (self.generator, &self.generator.program[id]);
        let AttributeKind::Derived(derivation) = &attribute.kind else {
            return None;
        };
        let is_wanted = generator
            .selection
            .has_code(CodeItem::Derived(attribute.original));
        is_wanted.then(|| {
            let name = &attribute.name;
            let doc = DocComment::default().express(&format!("{name} := {}", derivation.text));
            self.add(&format!("derive_{name}"), |name| {
                generator.formula(
                    &doc,
                    name,
                    &Unit::formula(Subject::Derived(id), &derivation.formula),
                )
            })
        })
    }
}
