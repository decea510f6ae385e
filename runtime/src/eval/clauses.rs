//! Running a global rule, whose WHERE clauses share its statements.

use super::{Context, Fault};
use crate::store::Index;
use crate::tables::{Code, GlobalFn};

/// The result of one clause.
#[derive(Clone, Copy)]
pub(crate) enum Verdict {
    Met,
    /// With an instance that a QUERY found where it should find none.
    Violated(Option<Index>),
}

/// Collects the verdicts of a global rule's clauses.
pub struct Clauses {
    steps: u64,
    /// The clauses to run, by position.
    wanted: Vec<bool>,
    verdicts: Vec<Option<Result<Verdict, Fault>>>,
}

impl Clauses {
    /// Runs the next clause with a budget of its own.
    pub fn check(&mut self, cx: &Context<'_>, holds: &dyn Fn() -> bool) {
        let verdict = self.wanted[self.verdicts.len()].then(|| match cx.fault() {
            Some(in_statements) => Err(in_statements),
            None => cx.attempt(self.steps, || {
                cx.witness.set(None);
                if holds() {
                    Verdict::Met
                } else {
                    Verdict::Violated(cx.witness.get())
                }
            }),
        });
        self.verdicts.push(verdict);
    }
}

impl Context<'_> {
    /// Whether each wanted clause is met.
    pub(crate) fn run_global(
        &self,
        code: Code<GlobalFn>,
        steps: u64,
        wanted: Vec<bool>,
    ) -> Vec<Option<Result<Verdict, Fault>>> {
        let mut clauses = Clauses {
            steps,
            wanted,
            verdicts: Vec::new(),
        };
        let outcome = self.attempt(steps, || match code {
            Code::Compiled(rule) => rule(self, &mut clauses),
            _ => {
                if let Some((interpreter, code)) = self.interpreted(code) {
                    interpreter.global(code, self, &mut clauses);
                }
            }
        });
        let fault = outcome.err().unwrap_or(Fault::Omitted);
        let unreached = clauses.wanted.iter().skip(clauses.verdicts.len());
        clauses
            .verdicts
            .extend(unreached.map(|wanted| wanted.then_some(Err(fault))));
        clauses.verdicts
    }
}
