//! MIM to ARM.

mod coverage;
mod placeholders;
mod recognize;
mod walk;

use rustc_hash::{FxHashMap, FxHashSet};

use super::gap::{GapKind, Gaps};
use super::population::{Datum, Population};
use crate::plan::{Collection, Conversion, Field, FormRef, Plan, Presence, RouteEnd};
use coverage::Coverage;
use recognize::recognize;
use walk::{Visit, Walker};

/// An ARM object. Its number is its position, counted from 1.
pub(super) struct Object {
    pub form: FormRef,
    /// The instance that stands for it, and then those that only hold its data.
    pub instances: Vec<u64>,
    /// The members of each of its form's fields.
    pub values: Vec<Vec<Datum>>,
}

struct Reader<'a, 'g> {
    plan: &'a Plan,
    walker: Walker<'a>,
    placeholders: FxHashSet<u64>,
    /// The objects that each instance stands for.
    numbers: FxHashMap<u64, Vec<(FormRef, u64)>>,
    /// What the paths of the objects saw of each instance.
    visits: FxHashMap<u64, Vec<Visit>>,
    gaps: &'g mut Gaps,
}

pub(super) fn read<'a>(plan: &'a Plan, mim: Population<'a>, gaps: &mut Gaps) -> Vec<Object> {
    let mut walker = Walker::new(plan, mim);
    let placeholders = placeholders::find(plan, mim);
    let recognition = recognize(plan, mim, &mut walker, &placeholders, gaps);
    let recognized = || {
        let objects = recognition.objects.iter();
        objects.flat_map(|(&instance, forms)| forms.iter().map(move |&form| (instance, form)))
    };
    let mut numbers = FxHashMap::<_, Vec<_>>::default();
    for ((instance, form), number) in recognized().zip(1..) {
        numbers.entry(instance).or_default().push((form, number));
    }
    let mut reader = Reader {
        plan,
        walker,
        placeholders,
        numbers,
        visits: FxHashMap::default(),
        gaps,
    };
    let objects = recognized().map(|(instance, form)| reader.object(instance, form));
    let objects = objects.collect();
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
            .map(|forms| &*plan[forms[0]].entity);
        coverage.check(
            instance,
            object,
            recognition.reasons.get(&instance),
            reader.gaps,
        );
    }
    objects
}

impl Reader<'_, '_> {
    fn object(&mut self, instance: u64, form: FormRef) -> Object {
        let plan = self.plan;
        self.walker.ends(instance, &plan[form].path);
        let fields = plan[form].fields.iter();
        let values = fields.map(|field| self.field(instance, field)).collect();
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
            form,
            instances,
            values,
        }
    }

    fn field(&mut self, instance: u64, field: &Field) -> Vec<Datum> {
        if field.presence == Presence::Derived {
            // The ARM has these values too, so they count as read.
            for route in &field.routes {
                self.walker.ends(instance, &route.path);
            }
            return Vec::new();
        }
        let (mut values, mut dead_ends) = (Vec::new(), Vec::new());
        let start = self.walker.trail.len();
        let mut is_faulty = false;
        for route in &field.routes {
            let visited = self.walker.trail.len();
            let found = values.len();
            for end in self.walker.ends(instance, &route.path) {
                match (&route.end, end.instance()) {
                    (RouteEnd::Constant(value), _) => values.push(Datum::Simple(value.clone())),
                    (RouteEnd::Object(forms), Some(target)) => {
                        match self.object_at(target, forms) {
                            Some(object) => values.push(Datum::Instance(object)),
                            None => dead_ends.push(target),
                        }
                    }
                    (RouteEnd::Value(it), None) if is_absent(&end, it) => {}
                    (RouteEnd::Value(conversion), None) => match to_arm(&end, conversion) {
                        Some(value) => values.push(value),
                        None => is_faulty = true,
                    },
                    _ => is_faulty = true,
                }
            }
            if values.len() == found {
                self.walker.trail.truncate(visited);
            }
        }
        // One route's dead end may be on the way of another.
        let used: FxHashSet<_> = self.walker.trail[start..].iter().map(|it| it.0).collect();
        is_faulty |=
            (dead_ends.iter()).any(|it| !used.contains(it) && !self.placeholders.contains(it));
        if field.collection != Collection::Ordered {
            let mut seen = FxHashSet::default();
            values.retain(|value| seen.insert(value.key()));
        }
        let mut report = |kind, fault: &str| {
            let message = format!("`{}.{}` {fault}", field.entity, field.name);
            self.gaps.add(kind, instance, message);
        };
        if is_faulty {
            report(GapKind::NotCovered, "leads to a value that it cannot hold");
        }
        if field.collection == Collection::Single && values.len() > 1 {
            report(
                GapKind::Ambiguous,
                "has several values, so it is left unset",
            );
            values.clear();
        } else if field.presence == Presence::Required && values.is_empty() {
            report(GapKind::Missing, "has no value");
        }
        values
    }

    fn object_at(&self, instance: u64, forms: &[FormRef]) -> Option<u64> {
        let mut objects = self.numbers.get(&instance)?.iter();
        Some(objects.find(|(form, _)| forms.contains(form))?.1)
    }
}

fn is_absent(value: &Datum, conversion: &Conversion) -> bool {
    let mut defaults = conversion.absent.iter();
    defaults.any(|default| placeholders::is_given_by(value, default))
}

fn to_arm(value: &Datum, conversion: &Conversion) -> Option<Datum> {
    let mut value = value.literal()?;
    if !conversion.pairs.is_empty() {
        value = &conversion.pairs.iter().find(|(_, mim)| mim == value)?.0;
    }
    let value = Datum::Simple(value.clone());
    Some(match &conversion.typed {
        Some(name) => Datum::Typed(name.to_ascii_uppercase(), value.into()),
        None => value,
    })
}
