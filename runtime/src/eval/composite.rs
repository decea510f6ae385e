//! Equality of aggregates (12.2.1.6, 12.2.2.1) and of entity values (12.2.1.7).
//!
//! Entities can refer to each other in a ring, so a pair counts as equal while it is being compared.
//! Take `#1=LINK(5,#2)`, `#2=LINK(3,#1)` and a second ring `#3`, `#4` like it. Comparing #1 with #3
//! leads to #2 with #4, and so to #1 with #3 again, where it ends with TRUE. Had #1 and #3 differed
//! in a later attribute, the TRUE of #2 and #4 would have rested on a false hope, so it is dropped.

use rustc_hash::FxHashMap;

use super::identity::Identity;
use super::{Context, Elements, Kind, Logical, Value};
use crate::dictionary::{Access, Type};
use crate::tables::{AttributeId, EntityId};

type Pair = (Identity, Identity);

pub(super) struct Comparison<'c, 'm> {
    cx: &'c Context<'m>,
    /// None where entities are compared by identity.
    results: Option<FxHashMap<Pair, Logical>>,
    /// The pairs whose result may still fall, in order of meeting.
    hoped_true: Vec<Pair>,
    hoped_unknown: Vec<Pair>,
}

/// Where two values were found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Operands,
    Attribute,
    /// In an attribute that is declared as a SELECT, where their types count too.
    Select,
}

impl<'m> Value<'m> {
    /// `self\entity = other\entity`, which looks only at what that entity itself declares.
    pub fn equals_in(&self, cx: &Context<'m>, other: &Self, entity: EntityId) -> Logical {
        let (Some(left), Some(right)) = (self.identity(), other.identity()) else {
            return self.equals(cx, other);
        };
        if !(self.is(cx, entity) && other.is(cx, entity)) {
            return Logical::False;
        }
        let mut comparison = Comparison::by_value(cx);
        let attributes = cx.dictionary.stored_attributes(entity);
        all(attributes.filter(|_| left != right).map(|attribute| {
            let [left, right] = [self, other].map(|it| it.get(cx, attribute));
            comparison.compare(&left, &right, comparison.standing_in(attribute))
        }))
    }
}

impl<'c, 'm> Comparison<'c, 'm> {
    pub(super) fn by_identity(cx: &'c Context<'m>) -> Self {
        Self {
            cx,
            results: None,
            hoped_true: Vec::new(),
            hoped_unknown: Vec::new(),
        }
    }

    pub(super) fn by_value(cx: &'c Context<'m>) -> Self {
        Self {
            results: Some(FxHashMap::default()),
            ..Self::by_identity(cx)
        }
    }

    pub(super) fn of_operands(mut self, left: &Value<'m>, right: &Value<'m>) -> Logical {
        self.composites(left, right, Standing::Operands)
    }

    fn compare(&mut self, left: &Value<'m>, right: &Value<'m>, standing: Standing) -> Logical {
        let differ = match (standing, left.exists(), right.exists()) {
            (Standing::Operands, ..) | (_, false, false) => false,
            (Standing::Select, true, true) => left.tag() != right.tag(),
            (Standing::Select, ..) => true,
            (Standing::Attribute, true, true) => false,
            (Standing::Attribute, ..) => self.leads_on(left) || self.leads_on(right),
        };
        if differ {
            return Logical::False;
        }
        (left.simply_equal(self.cx, right))
            .unwrap_or_else(|| self.composites(left, right, standing))
    }

    /// Whether a path can go on from this value, as none can from `?`.
    fn leads_on(&self, value: &Value<'m>) -> bool {
        let has_slots = value.shape(self.cx).is_some_and(|it| !it.slots.is_empty());
        has_slots || value.elements(self.cx).is_some_and(|it| it.len() > 0)
    }

    fn composites(&mut self, left: &Value<'m>, right: &Value<'m>, standing: Standing) -> Logical {
        let cx = self.cx;
        let (Some(lefts), Some(rights)) = (left.elements(cx), right.elements(cx)) else {
            if self.results.is_none() {
                return Logical::False;
            }
            let result = cx.nested(|| Some(self.entities(left, right)));
            return result.unwrap_or(Logical::Unknown);
        };
        let is_unordered = |value: &Value<'m>| value.kind().is_some_and(Kind::is_unordered);
        if lefts.len() != rights.len() || !cx.spend(lefts.len()) {
            Logical::False
        } else if is_unordered(left) || is_unordered(right) {
            self.multisets(lefts, rights, standing)
        } else {
            let pairs = lefts.iter(cx).zip(rights.iter(cx));
            all(pairs.map(|(left, right)| self.compare(&left, &right, standing)))
        }
    }

    /// Pairs off what is equal. The rest is UNKNOWN if each, on either side, might have a partner.
    fn multisets(
        &mut self,
        lefts: Elements<'_, 'm>,
        rights: Elements<'_, 'm>,
        standing: Standing,
    ) -> Logical {
        let cx = self.cx;
        let mut compare = |left: &Value<'m>, right: &Value<'m>| match cx.step() {
            true => self.compare(left, right, standing),
            false => Logical::True,
        };
        // Reversed, so that equal order costs one comparison an element.
        let mut unpaired: Vec<_> = rights.iter(cx).collect();
        unpaired.reverse();
        let mut doubtful = Vec::new();
        for left in lefts.iter(cx) {
            let mut best = Logical::False;
            let partner = unpaired.iter().rposition(|right| {
                best = best.max(compare(&left, right));
                best.is_true()
            });
            match partner {
                Some(partner) => drop(unpaired.swap_remove(partner)),
                None if best.is_false() => return best,
                None => doubtful.push(left),
            }
        }
        let mut each_may_pair = |these: &[Value<'m>], those: &[Value<'m>]| {
            (these.iter()).all(|this| those.iter().any(|that| compare(this, that).holds()))
        };
        if doubtful.is_empty() {
            Logical::True
        } else if each_may_pair(&doubtful, &unpaired) && each_may_pair(&unpaired, &doubtful) {
            Logical::Unknown
        } else {
            Logical::False
        }
    }

    fn entities(&mut self, left: &Value<'m>, right: &Value<'m>) -> Logical {
        let cx = self.cx;
        let (Some(results), Some((shape, other)), Some(pair)) = (
            &mut self.results,
            left.shape(cx).zip(right.shape(cx)),
            left.identity().zip(right.identity()),
        ) else {
            return Logical::False;
        };
        if shape.lineage.len() != other.lineage.len() || !shape.lineage.iter().all(|&e| other.is(e))
        {
            return Logical::False;
        }
        if let Some(&known) = results.get(&pair) {
            return known;
        }
        results.insert(pair, Logical::True);
        let before = (self.hoped_true.len(), self.hoped_unknown.len());
        let attributes = (shape.lineage.iter()).flat_map(|&it| cx.dictionary.stored_attributes(it));
        let result = all(attributes.map(|attribute| {
            match (shape.access(attribute), other.access(attribute)) {
                (Some(Access::Slot(one)), Some(Access::Slot(another))) => {
                    let values = (left.slot(cx, shape, one), right.slot(cx, other, another));
                    let in_force = shape.slots[one as usize].in_force();
                    self.compare(&values.0, &values.1, self.standing_in(in_force))
                }
                // A constructor without `||` leaves out the attributes of the supertypes.
                (Some(Access::Slot(_)), _) | (_, Some(Access::Slot(_))) => Logical::Unknown,
                _ => Logical::True,
            }
        }));
        self.conclude(pair, result, before);
        result
    }

    /// Notes a pair's result, and drops the better ones that were found while hoping for it.
    fn conclude(&mut self, pair: Pair, result: Logical, (trues, unknowns): (usize, usize)) {
        let Some(results) = &mut self.results else {
            return;
        };
        let mut forget = |pair| _ = results.remove(&pair);
        if result < Logical::True {
            self.hoped_true.drain(trues..).for_each(&mut forget);
        }
        match result {
            Logical::True => self.hoped_true.push(pair),
            Logical::Unknown => self.hoped_unknown.push(pair),
            Logical::False => self.hoped_unknown.drain(unknowns..).for_each(forget),
        }
        results.insert(pair, result);
    }

    fn standing_in(&self, attribute: AttributeId) -> Standing {
        let dictionary = self.cx.dictionary;
        match dictionary.innermost(&dictionary[attribute].ty) {
            Type::Named(ty) if dictionary.is_select(*ty) => Standing::Select,
            _ => Standing::Attribute,
        }
    }
}

/// AND over all results, stopping at the first FALSE.
fn all(results: impl Iterator<Item = Logical>) -> Logical {
    !super::aggregate::any(results.map(|result| !result))
}
