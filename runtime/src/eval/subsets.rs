//! The parts of a population that a QUERY can start from. `optimise/subsets.rs` says when.

use fixedbitset::FixedBitSet;

use super::{Context, Elements, Kind, Value};
use crate::dictionary::Access;
use crate::indexes::for_each_reference_through;
use crate::store::{Index, Stored};
use crate::tables::{AttributeId, EntityId};

/// Following references pays only while they are not many more than the population.
const REFERENCES_FOR_EACH: usize = 4;

/// The users in one role.
#[derive(Clone, Copy)]
pub struct Users<'a> {
    entity: EntityId,
    attribute: AttributeId,
    text: Option<(AttributeId, &'a [&'a str])>,
}

impl<'a> Users<'a> {
    /// The instances of an entity, which refer through this attribute.
    pub fn in_role(entity: EntityId, attribute: AttributeId) -> Self {
        let text = None;
        Self {
            entity,
            attribute,
            text,
        }
    }

    /// Only those that [`Value::with_text`] keeps.
    pub fn with_text(self, attribute: AttributeId, texts: &'a [&'a str]) -> Self {
        Self {
            text: Some((attribute, texts)),
            ..self
        }
    }
}

/// Tells whether an instance may have one of the texts in an attribute. It builds no value.
fn text_test(
    cx: &Context<'_>,
    attribute: AttributeId,
    texts: &[&str],
) -> impl FnMut(Index) -> bool {
    let (store, mut last) = (cx.store, None);
    move |index| {
        let shape = store.shape_id(index);
        let known = last.filter(|(it, _)| *it == shape);
        let (_, access) =
            *last.insert(known.unwrap_or_else(|| (shape, store.shape(index).access(attribute))));
        let Some(Access::Slot(slot)) = access else {
            return access.is_some();
        };
        let cell = store.values(index)[slot as usize];
        // The text itself lies elsewhere, and waiting for it would take most of the time.
        if cell
            .string_length()
            .is_some_and(|length| texts.iter().all(|it| it.len() != length))
        {
            return false;
        }
        match store.view(cell) {
            Stored::String(text) => texts.contains(&text),
            other => matches!(other, Stored::Typed { .. }),
        }
    }
}

impl<'m> Value<'m> {
    /// The first instance of each combination of entities in this population.
    pub fn samples(&self, cx: &Context<'m>) -> Self {
        let mut seen = FixedBitSet::with_capacity(cx.store.shapes().len());
        self.those_of_shape(cx, |shape| !seen.put(shape))
    }

    /// The instances of a population that combine the same entities as one of these.
    pub fn alike_in(&self, cx: &Context<'m>, population: &Self) -> Self {
        let mut shapes = FixedBitSet::with_capacity(cx.store.shapes().len());
        self.those_of_shape(cx, |shape| shapes.put(shape));
        if shapes.is_clear() {
            return self.clone();
        }
        population.those_of_shape(cx, |shape| shapes.contains(shape))
    }

    /// A subset of this population that has each instance with one of the texts in an attribute.
    pub fn with_text(&self, cx: &Context<'m>, attribute: AttributeId, texts: &[&str]) -> Self {
        self.those(cx, text_test(cx, attribute, texts))
    }

    fn those_of_shape(&self, cx: &Context<'m>, mut keep: impl FnMut(usize) -> bool) -> Self {
        self.those(cx, |index| keep(cx.store.shape_id(index) as usize))
    }

    fn those(&self, cx: &Context<'m>, mut keep: impl FnMut(Index) -> bool) -> Self {
        match self.elements(cx).filter(|it| cx.spend(it.len() / 16)) {
            Some(Elements::Instances(sorted)) => {
                cx.select_instances(Kind::Set, sorted, |position| keep(sorted[position]))
            }
            Some(elements) => {
                let kept = elements
                    .iter(cx)
                    .filter(|it| it.index().is_some_and(&mut keep));
                cx.aggregate(Kind::Set, kept.collect())
            }
            None => Self::INDETERMINATE,
        }
    }

    /// A subset of this population that has each instance with a user in one of the roles.
    pub fn used_in_any(&self, cx: &Context<'m>, roles: &[Users<'_>]) -> Self {
        let Some(Elements::Instances(sorted @ [_, ..])) = self.elements(cx) else {
            return self.clone();
        };
        let narrow = || Some(cx.set_of(&used_among(cx, sorted, roles)?));
        let found = cx.remembers().then(|| cx.speculate(narrow));
        found.flatten().flatten().unwrap_or_else(|| self.clone())
    }
}

/// In ascending order, unless there are too many references to follow.
fn used_among(cx: &Context<'_>, sorted: &[Index], roles: &[Users<'_>]) -> Option<Vec<u32>> {
    let mut used = Vec::new();
    for &Users {
        entity,
        attribute,
        text,
    } in roles
    {
        let users = Some(cx.extent(entity)).filter(|it| it.len() <= sorted.len())?;
        let mut test = text.map(|(attribute, texts)| text_test(cx, attribute, texts));
        cx.spend(users.len() / 16);
        for &user in users
            .iter()
            .filter(|&&it| test.as_mut().is_none_or(|test| test(it)))
        {
            let before = used.len();
            for_each_reference_through(cx.store, user, attribute, &mut |it| used.push(it.0));
            let is_paid = cx.spend(1 + (used.len() - before) / 4);
            if !is_paid || used.len() / REFERENCES_FOR_EACH > sorted.len() {
                return None;
            }
        }
    }
    used.sort_unstable();
    used.dedup();
    used.retain(|&it| sorted.binary_search(&Index(it)).is_ok());
    Some(used)
}
