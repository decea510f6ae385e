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

/// What becomes of the instances that a clause's own `SIZEOF(QUERY(..))` matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Matches {
    Counted,
    /// They are listed, and the count is 0.
    SetAside,
}

/// Collects the verdicts of a global rule's clauses.
pub struct Clauses {
    steps: u64,
    /// The clauses to run, by position.
    wanted: Vec<bool>,
    matches: Matches,
    pub(crate) verdicts: Vec<Option<Result<Verdict, Fault>>>,
    pub(crate) set_aside: Vec<Index>,
    /// The steps that the statements and the clauses took.
    pub(crate) spent: u64,
}

impl Clauses {
    /// Runs the next clause with a budget of its own.
    pub fn check(&mut self, cx: &Context<'_>, holds: &dyn Fn() -> bool) {
        if self.verdicts.is_empty() {
            self.spent = self.steps - cx.steps_left();
        }
        let verdict = self.wanted[self.verdicts.len()].then(|| match cx.fault() {
            Some(in_statements) => Err(in_statements),
            None => self.run(cx, holds),
        });
        self.verdicts.push(verdict);
    }

    fn run(&mut self, cx: &Context<'_>, holds: &dyn Fn() -> bool) -> Result<Verdict, Fault> {
        cx.witness.set(None);
        cx.matches.set(self.matches);
        let outcome = cx.attempt(self.steps, holds);
        cx.matches.set(Matches::Counted);
        self.set_aside.append(&mut cx.set_aside.borrow_mut());
        self.spent = self.spent.saturating_add(self.steps - cx.steps_left());
        Ok(match outcome? {
            true => Verdict::Met,
            false => Verdict::Violated(cx.witness.get()),
        })
    }
}

impl Context<'_> {
    /// Whether each wanted clause is met.
    pub(crate) fn run_global(
        &self,
        code: Code<GlobalFn>,
        steps: u64,
        wanted: Vec<bool>,
        matches: Matches,
    ) -> Clauses {
        let mut clauses = Clauses {
            steps,
            wanted,
            matches,
            verdicts: Vec::new(),
            set_aside: Vec::new(),
            spent: 0,
        };
        let outcome = self.attempt(steps, || {
            self.algorithm(|| match code {
                Code::Compiled(rule) => rule(self, &mut clauses),
                _ => {
                    if let Some((interpreter, code)) = self.interpreted(code) {
                        interpreter.global(code, self, &mut clauses);
                    }
                }
            })
        });
        let fault = outcome.err().unwrap_or(Fault::Omitted);
        let unreached = clauses.wanted.iter().skip(clauses.verdicts.len());
        clauses
            .verdicts
            .extend(unreached.map(|wanted| wanted.then_some(Err(fault))));
        clauses
    }
}
