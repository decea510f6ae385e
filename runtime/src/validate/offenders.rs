//! Finds every instance that makes a global rule fail.
//!
//! A rule gives only TRUE or FALSE, so its offenders are found by running it again on altered terms.
//! The first of these ways that works is taken.
//!
//! 1. Most rules say `SIZEOF(QUERY(c <* colour | unused(c))) = 0`. The QUERY is run to its end, and
//!    its count is taken as 0. If the rule then holds, what the QUERY matched is the whole cause.
//! 2. Others loop in a function, as in `all_used(colour + font)`. Say that the colours are #1 to #4,
//!    of which #3 is unused, and that the fonts are all used. The rule holds with both populations
//!    empty, and with the fonts put back, so only colours are suspects. Halving them, it holds on
//!    {#1, #2}, and fails on {#3, #4} and on {#3}. So #3 breaks it alone.
//! 3. If none does so alone, as with `SIZEOF(project) <= 1`, the suspects are put back in file order,
//!    and each one that would break the rule is an offender and stays out.
//! 4. A rule that fails on empty populations wants something, as `SIZEOF(project) = 1` does. If a few
//!    instances of its one population meet it, the rest are put back as in 3. Otherwise what it wants
//!    is missing, and it has no offenders.

use crate::dictionary::GlobalRule;
use crate::eval::{Context, Fault, Matches, Narrowing, Verdict};
use crate::store::Index;
use crate::tables::EntityId;

/// What starting the rule counts for, so that the number of runs is bounded too.
const STEPS_PER_RUN: u64 = 32;
/// How many instances are tried as what a rule wants.
const MOST_SEEDS: usize = 32;

pub(super) struct OffenderSearch<'c, 'm> {
    cx: &'c Context<'m>,
    rule: &'c GlobalRule,
    clause: usize,
    budget: u64,
    spent: u64,
    /// The entities whose populations are narrowed.
    suspected: Vec<EntityId>,
    offenders: Vec<Index>,
}

/// Whether each instance meets or breaks a rule by itself.
#[derive(PartialEq, Eq)]
enum Independence {
    Holds,
    Refuted,
}

impl<'c, 'm> OffenderSearch<'c, 'm> {
    pub(super) fn new(
        cx: &'c Context<'m>,
        rule: &'c GlobalRule,
        clause: usize,
        steps: u64,
    ) -> Self {
        Self {
            cx,
            rule,
            clause,
            budget: steps,
            spent: 0,
            suspected: Vec::new(),
            offenders: Vec::new(),
        }
    }

    /// The offenders, in file order.
    pub(super) fn run(mut self) -> Result<Vec<Index>, Fault> {
        self.cx.narrow(Some(Narrowing::default()));
        let is_explained = self.holds(Matches::SetAside);
        self.suspected = self.cx.narrow(None).map(|it| it.read).unwrap_or_default();
        if !is_explained? {
            let matched = std::mem::take(&mut self.offenders);
            self.spent = 0;
            self.search_populations(matched)?;
        }
        self.offenders.sort_unstable();
        self.offenders.dedup();
        Ok(self.offenders)
    }

    fn search_populations(&mut self, matched: Vec<Index>) -> Result<(), Fault> {
        let cx = self.cx;
        self.suspected.retain(|&it| !cx.extent(it).is_empty());
        if !self.holds_on(&[])? {
            return self.find_surplus(matched);
        }
        for entity in self.suspected.clone() {
            self.suspected.retain(|&it| it != entity);
            if !self.holds_on(&[])? {
                self.suspected.push(entity);
            }
        }
        let extents = self.suspected.iter().flat_map(|&it| cx.extent(it));
        let mut suspects: Vec<_> = extents.copied().collect();
        suspects.sort_unstable();
        suspects.dedup();
        if self.find_lone(&suspects)? == Independence::Refuted {
            self.offenders.clear();
        } else if self.offenders.is_empty() {
            self.put_back(&mut Vec::new(), &suspects)?;
        }
        Ok(())
    }

    /// `matched` is what the rule's QUERY found, and so most likely what it wants.
    fn find_surplus(&mut self, matched: Vec<Index>) -> Result<(), Fault> {
        // With two populations, an instance would be blamed for coming back before its partner.
        let [entity] = self.suspected[..] else {
            return Ok(());
        };
        let all = self.cx.extent(entity);
        let seeds = if matched.is_empty() { all } else { &matched };
        let seeds = &seeds[..seeds.len().min(MOST_SEEDS)];
        for wanted in seeds
            .chunks(1)
            .chain((2..=seeds.len()).map(|it| &seeds[..it]))
        {
            if self.holds_on(wanted)? {
                let rest = all.iter().copied().filter(|it| !wanted.contains(it));
                return self.put_back(&mut wanted.to_vec(), &Vec::from_iter(rest));
            }
        }
        Ok(())
    }

    fn find_lone(&mut self, suspects: &[Index]) -> Result<Independence, Fault> {
        if self.holds_on(suspects)? {
            // Under "each has a partner" any instance fails alone, and is not to blame for it.
            if suspects.len() > 1 && !self.holds_on(&suspects[..1])? {
                return Ok(Independence::Refuted);
            }
        } else if suspects.len() <= 1 {
            self.offenders.extend(suspects);
        } else {
            let (first, second) = suspects.split_at(suspects.len() / 2);
            return match self.find_lone(first)? {
                Independence::Holds => self.find_lone(second),
                Independence::Refuted => Ok(Independence::Refuted),
            };
        }
        Ok(Independence::Holds)
    }

    fn put_back(&mut self, innocent: &mut Vec<Index>, suspects: &[Index]) -> Result<(), Fault> {
        innocent.extend(suspects);
        if self.holds_on(innocent)? {
            return Ok(());
        }
        innocent.truncate(innocent.len() - suspects.len());
        if suspects.len() <= 1 {
            self.offenders.extend(suspects);
            return Ok(());
        }
        let (first, second) = suspects.split_at(suspects.len() / 2);
        self.put_back(innocent, first)?;
        self.put_back(innocent, second)
    }

    /// Whether the rule holds when these are all that the suspected populations have.
    fn holds_on(&mut self, kept: &[Index]) -> Result<bool, Fault> {
        self.spent += kept.len() as u64;
        let mut kept = kept.to_vec();
        kept.sort();
        self.cx.narrow(Some(Narrowing {
            entities: self.suspected.clone(),
            kept,
            ..Narrowing::default()
        }));
        let holds = self.holds(Matches::Counted);
        self.cx.narrow(None);
        holds
    }

    fn holds(&mut self, matches: Matches) -> Result<bool, Fault> {
        let exhausted = Fault::Steps(self.budget);
        let steps = self.budget.checked_sub(self.spent).ok_or(exhausted)?;
        let wanted = (0..self.rule.clauses.len()).map(|it| it == self.clause);
        let run = (self.cx).run_global(self.rule.code, steps, wanted.collect(), matches);
        self.spent = self.spent.saturating_add(run.spent + STEPS_PER_RUN);
        self.offenders.extend(run.set_aside);
        match run.verdicts[self.clause] {
            Some(Ok(verdict)) => Ok(matches!(verdict, Verdict::Met)),
            Some(Err(Fault::Steps(_))) | None => Err(exhausted),
            Some(Err(fault)) => Err(fault),
        }
    }
}
