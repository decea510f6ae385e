//! MIM to ARM.

mod placeholders;
mod recognize;
mod walk;

use rustc_hash::{FxHashMap, FxHashSet};

use super::gap::{GapKind, Gaps};
use super::population::{Datum, Population};
use crate::plan::{Collection, Conversion, End, EntityRef, Field, FormRef, Plan, Presence};
use recognize::recognize;
use walk::Walker;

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
    /// The entities that some object's paths took each instance for.
    explained: FxHashMap<u64, Vec<EntityRef>>,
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
        explained: FxHashMap::default(),
        gaps,
    };
    let objects = recognized().map(|(instance, form)| reader.object(instance, form));
    let objects = objects.collect();
    for instance in mim.numbers() {
        reader.check_covered(mim, instance, recognition.reasons.get(&instance));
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
        for (visited, entity) in self.walker.trail.drain(..) {
            let entities = self.explained.entry(visited).or_default();
            if !entities.contains(&entity) {
                entities.push(entity);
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
            return Vec::new();
        }
        let (mut values, mut used, mut unused) = (Vec::new(), FxHashSet::default(), Vec::new());
        let mut is_faulty = false;
        for route in &field.routes {
            let visited = self.walker.trail.len();
            let found = values.len();
            for end in self.walker.ends(instance, &route.path) {
                match (&route.end, end.instance()) {
                    (End::Constant(value), _) => values.push(Datum::Simple(value.clone())),
                    (End::Object(forms), Some(target)) => match self.object_at(target, forms) {
                        Some(object) => {
                            used.insert(target);
                            values.push(Datum::Instance(object));
                        }
                        None => unused.push(target),
                    },
                    (End::Value(it), None) if is_absent(&end, it) => {}
                    (End::Value(conversion), None) => match to_arm(&end, conversion) {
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
        is_faulty |=
            (unused.iter()).any(|it| !used.contains(it) && !self.placeholders.contains(it));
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

    /// Reports an instance that no object accounts for, or that says more than its object does.
    fn check_covered(&mut self, mim: Population<'_>, instance: u64, reason: Option<&String>) {
        if self.placeholders.contains(&instance) {
            return;
        }
        let plan = self.plan;
        let entities = mim.entities(instance);
        let explained = self.explained.get(&instance);
        let is_explained = |name: &&str| {
            let mut explained = explained.into_iter().flatten();
            explained.any(|&entity| plan[entity].name.eq_ignore_ascii_case(name))
        };
        if explained.is_some() && entities.iter().all(is_explained) {
            return;
        }
        let name = entities.join("+");
        let mut message = match (self.numbers.get(&instance), explained) {
            _ if entities.is_empty() => "a record that the schema cannot read".to_owned(),
            (Some(objects), _) => {
                format!("`{name}` is read only as `{}`", plan[objects[0].0].entity)
            }
            (None, Some(it)) => format!("`{name}` is read only as `{}`", plan[it[0]].name),
            (None, None) => format!("`{name}` is part of no object"),
        };
        if let Some(reason) = reason {
            message = format!("{message} ({reason})");
        }
        self.gaps.add(GapKind::NotCovered, instance, message);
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
