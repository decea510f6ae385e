//! Work that only a shortcut asks for, and that therefore must never stop a rule.
//!
//! To narrow `QUERY(i <* item | reaches(n, i))`, the search is first run with nothing to find. Where
//! the nodes form a ring, that run never ends, though each real one would. So it draws on an
//! allowance of its own, as large as the rule's. If it fails, the failure is dropped, the allowance
//! is gone, and the rule carries on as it is written.

use super::{Context, Logical, Value};
use crate::tables::EntityId;

impl<'m> Context<'m> {
    /// The smaller source of a QUERY over an entity's population, or else that population.
    pub fn or_population(&self, entity: EntityId, source: &dyn Fn() -> Value<'m>) -> Value<'m> {
        (self.speculate(source)).unwrap_or_else(|| self.population(entity))
    }

    /// An operand of AND or OR ahead of its turn, or else a result that decides nothing.
    pub fn tentatively(&self, undecided: Logical, operand: &dyn Fn() -> Logical) -> Logical {
        self.speculate(operand).unwrap_or(undecided)
    }

    /// None if it could not finish.
    pub(super) fn speculate<T>(&self, run: impl FnOnce() -> T) -> Option<T> {
        let spare = match self.spare_steps.get() {
            None => return Some(run()),
            Some(spare) if spare == 0 || self.fault().is_some() => return None,
            Some(spare) => spare,
        };
        self.spare_steps.set(None);
        let own = self.steps_left.replace(spare);
        let result = run();
        self.spare_steps.set(Some(self.steps_left.replace(own)));
        self.fault.take().is_none().then_some(result)
    }

    /// Pays for a shortcut's bookkeeping. False means that it must do without.
    #[inline]
    pub(super) fn spend_spare(&self, steps: usize) -> bool {
        let Some(spare) = self.spare_steps.get() else {
            return self.spend(steps);
        };
        self.spare_steps
            .set(Some(spare.saturating_sub(steps as u64)));
        spare >= steps as u64
    }
}
