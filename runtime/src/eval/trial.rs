//! The altered terms on which the search for a global rule's offenders runs it.

use super::{Context, Integer, Kind, Matches, Value};
use crate::store::Index;
use crate::tables::EntityId;

/// Takes instances out of populations. References and USEDIN still reach them.
#[derive(Default)]
pub(crate) struct Narrowing {
    pub entities: Vec<EntityId>,
    /// All that the populations of these entities keep, in order.
    pub kept: Vec<Index>,
    /// The entities whose populations were asked for.
    pub read: Vec<EntityId>,
    /// Whether a function asked, so that its remembered result depends on the narrowing.
    pub is_read_in_call: bool,
}

impl<'m> Context<'m> {
    /// Puts a narrowing in force, and gives back the one that was.
    pub(crate) fn narrow(&self, narrowing: Option<Narrowing>) -> Option<Narrowing> {
        let ended = self.narrowing.replace(narrowing);
        let has_trials = self.has_trials.replace(true);
        if !has_trials || ended.as_ref().is_some_and(|it| it.is_read_in_call) {
            self.forget_results();
        }
        ended
    }

    /// The population of an entity, if it is narrowed.
    #[cold]
    pub(super) fn narrowed(&self, entity: EntityId) -> Option<Value<'m>> {
        let mut narrowing = self.narrowing.borrow_mut();
        let narrowing = narrowing.as_mut()?;
        narrowing.is_read_in_call |= self.depth.get() > 0;
        if !narrowing.read.contains(&entity) {
            narrowing.read.push(entity);
        }
        narrowing.entities.contains(&entity).then(|| {
            self.spend(narrowing.kept.len());
            let kept = narrowing.kept.iter().copied().map(Value::instance);
            self.aggregate(Kind::Set, kept.filter(|it| it.is(self, entity)).collect())
        })
    }

    /// Whether a QUERY that starts now is the clause's own, and its matches are to be set aside.
    #[inline]
    pub(super) fn sets_matches_aside(&self) -> bool {
        self.matches.get() == Matches::SetAside && self.depth.get() == 0
    }

    /// Runs the clause's own QUERY, inside which others count as usual.
    #[cold]
    pub(super) fn counting_inside<T>(&self, query: &dyn Fn() -> T) -> T {
        let before = self.matches.replace(Matches::Counted);
        let result = query();
        self.matches.set(before);
        result
    }
}

impl<'m> Value<'m> {
    /// [`count_up_to`](Self::count_up_to), which leaves out the instances that it sets aside.
    #[cold]
    pub(super) fn count_setting_aside(
        &self,
        cx: &Context<'m>,
        enough: usize,
        condition: &dyn Fn(&Self) -> bool,
    ) -> Integer {
        // A count that is not held against a literal, as in `SIZEOF(a) = SIZEOF(b)`, blames nobody.
        let is_counted = |element: &Self| {
            let is_match = condition(element);
            let offender = element.index().filter(|_| is_match && enough < usize::MAX);
            cx.set_aside.borrow_mut().extend(offender);
            is_match && offender.is_none()
        };
        cx.counting_inside(&|| self.count_up_to(cx, enough, &is_counted))
    }
}
