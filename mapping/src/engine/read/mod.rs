//! MIM to ARM.

mod coverage;
mod field;
mod placeholders;
mod recognize;
mod rivals;
mod walk;

use rustc_hash::{FxHashMap, FxHashSet};

use super::gap::{GapKind, Gaps};
use super::object::ObjectForms;
use super::population::{Datum, Population};
use crate::plan::{Collection, Field, Plan};
use coverage::Coverage;
use recognize::recognize;
use walk::{Visit, Walker};

/// An ARM object. Its number is its position, counted from 1.
pub(super) struct Object<'a> {
    pub forms: ObjectForms,
    /// The instance that stands for it, and then those that only hold its data.
    pub instances: Vec<u64>,
    /// Each of its fields, with its members.
    pub values: Vec<(&'a Field, Vec<Datum>)>,
}

struct Reader<'a, 'r> {
    plan: &'a Plan,
    walker: Walker<'a>,
    placeholders: FxHashSet<u64>,
    /// The objects that each instance stands for.
    numbers: FxHashMap<u64, Vec<(&'r ObjectForms, u64)>>,
    /// What the paths of the objects saw of each instance.
    visits: FxHashMap<u64, Vec<Visit>>,
    gaps: &'r mut Gaps,
}

pub(super) fn read<'a>(plan: &'a Plan, mim: Population<'a>, gaps: &mut Gaps) -> Vec<Object<'a>> {
    let mut walker = Walker::new(plan, mim);
    let placeholders = placeholders::find(plan, mim);
    let recognition = recognize(plan, mim, &mut walker, &placeholders, gaps);
    walker.forget_walks();
    let recognized = || {
        let objects = recognition.objects.iter();
        objects.flat_map(|(&instance, objects)| objects.iter().map(move |it| (instance, it)))
    };
    let mut numbers = FxHashMap::<_, Vec<_>>::default();
    for ((instance, forms), number) in recognized().zip(1..) {
        numbers.entry(instance).or_default().push((forms, number));
    }
    let mut reader = Reader {
        plan,
        walker,
        placeholders,
        numbers,
        visits: FxHashMap::default(),
        gaps,
    };
    let objects = recognized().map(|(instance, forms)| reader.object(instance, forms));
    let mut objects: Vec<_> = objects.collect();
    choose_single_values(&mut objects, reader.gaps);
    let coverage = Coverage {
        plan,
        mim,
        placeholders: &reader.placeholders,
        visits: &reader.visits,
    };
    for instance in mim.numbers() {
        let object = recognition
            .objects
            .get(&instance)
            .map(|it| it[0].name(plan));
        let reason = recognition.reasons.get(&instance);
        coverage.check(instance, object.as_deref(), reason, reader.gaps);
    }
    objects
}

impl<'a> Reader<'a, '_> {
    fn object(&mut self, instance: u64, forms: &ObjectForms) -> Object<'a> {
        for form in forms.iter(self.plan) {
            self.walker.ends(instance, &form.path);
        }
        let fields = forms.fields(self.plan).into_iter();
        let values = fields.map(|it| (it, self.field(instance, it))).collect();
        let mut instances = Vec::new();
        for (visited, visit) in self.walker.trail.drain(..) {
            let visits = self.visits.entry(visited).or_default();
            if !visits.contains(&visit) {
                visits.push(visit);
            }
            if !self.numbers.contains_key(&visited) {
                instances.push(visited);
            }
        }
        instances.sort_unstable();
        instances.dedup();
        instances.insert(0, instance);
        Object {
            forms: forms.clone(),
            instances,
            values,
        }
    }
}

/// Leaves each attribute that is no aggregate one value at most.
///
/// A dimension may lead both to its nominal value and to a tolerance that has that value. The
/// tolerance says all that the value does and more, so it is the more specific of the two.
fn choose_single_values(objects: &mut [Object<'_>], gaps: &mut Gaps) {
    let is_single = |field: &Field| field.collection == Collection::Single;
    let mut choices = Vec::new();
    for (number, object) in objects.iter().enumerate() {
        for (position, (field, values)) in object.values.iter().enumerate() {
            if !is_single(field) || values.len() < 2 {
                continue;
            }
            let held: FxHashSet<_> = (values.iter().filter_map(Datum::instance))
                .flat_map(|it| &objects[it as usize - 1].values)
                .filter(|(field, values)| is_single(field) && values.len() == 1)
                .filter_map(|(_, values)| values[0].instance())
                .collect();
            let mut others =
                (values.iter()).filter(|it| it.instance().is_none_or(|it| !held.contains(&it)));
            let chosen = others.next().filter(|_| others.next().is_none());
            if chosen.is_none() {
                let message = format!("{field} has several values, so it is left unset");
                gaps.add(GapKind::Ambiguous, object.instances[0], message);
            }
            choices.push((number, position, chosen.cloned()));
        }
    }
    for (number, position, chosen) in choices {
        objects[number].values[position].1 = Vec::from_iter(chosen);
    }
}
