//! What an inverse attribute demands of the instances that refer to its owner.

use express_semantics::{
    AggregateKind, AttributeId, AttributeKind, Bound, Inverse, Type, TypeKind,
};

use super::{Comparer, Refusal};
use crate::Pair;
use crate::view::{Form, View};

impl Comparer<'_, '_> {
    /// Whether two declarations are no inverses, or invert one attribute.
    pub(super) fn has_same_inverse_role(&self, ids: Pair<AttributeId>) -> bool {
        match (inverse(self.old, ids.old), inverse(self.new, ids.new)) {
            (Some(from), Some(to)) => {
                self.pairing
                    .links
                    .are_linked(Pair::of(from.attribute, to.attribute))
                    || (self.old.program[from.attribute].name)
                        .eq_ignore_ascii_case(&self.new.program[to.attribute].name)
            }
            _ => true,
        }
    }

    /// Why a new inverse attribute turns down a file that the old declarations of it allow.
    pub(super) fn inverse_refusal(&self, old: &[AttributeId], new: AttributeId) -> Option<Refusal> {
        let after = inverse(self.new, new)?;
        let users = self
            .meanings
            .old_users(Pair::of(None, Some(after.into())))
            .new;
        let may_repeat = users
            .iter()
            .any(|it| may_refer_twice(self.old, &self.old.program[it.1].ty));
        let most = if users.is_empty() {
            Bound::Constant(0)
        } else {
            Bound::Unbounded
        };
        let has_room = self.covers(Pair::of([Bound::Constant(0), most], counts(after)));
        let forbids_repeats = may_repeat && kind(after) == Some(AggregateKind::Set);
        let is_implied_by = |before: &Inverse| {
            self.meanings
                .have_same_users(Pair::of(Some(before.into()), Some(after.into())))
                && self.covers(Pair::of(counts(before), counts(after)))
                && (!may_repeat
                    || kind(before) == kind(after)
                    || kind(before) == Some(AggregateKind::Set))
        };
        if old
            .iter()
            .filter_map(|&it| inverse(self.old, it))
            .any(is_implied_by)
        {
            return None;
        }
        match (has_room, forbids_repeats) {
            (false, _) => Some(Refusal::invalid(
                "the number of instances that refer may not fit",
            )),
            (true, true) => Some(Refusal::invalid("no instance may refer twice")),
            (true, false) => None,
        }
    }
}

fn inverse<'e>(view: &View<'e>, id: AttributeId) -> Option<&'e Inverse> {
    match &view.program[id].kind {
        AttributeKind::Inverse(inverse) => Some(inverse),
        _ => None,
    }
}

fn kind(inverse: &Inverse) -> Option<AggregateKind> {
    inverse.aggregate.as_ref().map(|it| it.0)
}

fn counts(inverse: &Inverse) -> [Bound; 2] {
    match &inverse.aggregate {
        Some((_, bounds)) => [bounds.low.clone(), bounds.high.clone()],
        None => [Bound::Constant(1), Bound::Constant(1)],
    }
}

/// Whether one value of this type may refer to an instance more than once.
fn may_refer_twice<'e>(view: &View<'e>, ty: &'e Type) -> bool {
    let rest = match view.resolve(ty).form {
        Form::Aggregate(it) if it.unique || it.kind == AggregateKind::Set => &it.element,
        _ => ty,
    };
    let mut inside = view
        .types_within([rest])
        .into_iter()
        .map(|it| &view.program[it].kind);
    rest.element().is_some()
        || inside.any(|it| matches!(it, TypeKind::Defined(it) if it.element().is_some()))
}
