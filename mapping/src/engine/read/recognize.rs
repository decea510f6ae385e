//! Decides which ARM objects each MIM instance stands for.
//!
//! An instance is a candidate for every form whose path it satisfies. Candidates then drop out,
//! until each one left has an object at the end of every reference that it must have.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::rivals::{Relation, Relations};
use super::walk::Walker;
use crate::engine::gap::{GapKind, Gaps};
use crate::engine::object::ObjectForms;
use crate::engine::population::Population;
use crate::plan::{Field, FormRef, Plan, Presence, RouteEnd};

pub(super) struct Recognition {
    /// The objects of each instance that has any.
    pub objects: BTreeMap<u64, Vec<ObjectForms>>,
    /// Why an instance is not of the most specific form that it was a candidate for.
    pub reasons: FxHashMap<u64, String>,
}

struct Candidate<'a> {
    form: FormRef,
    /// Each decisive field, and where it leads.
    needs: Vec<(&'a Field, Vec<RequiredObject<'a>>)>,
}

/// An instance, and the forms that would do there.
type RequiredObject<'a> = (u64, &'a [FormRef]);

struct Recognizer<'a> {
    plan: &'a Plan,
    candidates: FxHashMap<u64, Vec<Candidate<'a>>>,
    /// The instances whose candidates need this one.
    dependents: FxHashMap<u64, Vec<u64>>,
    reasons: FxHashMap<u64, String>,
    relations: Relations,
}

pub(super) fn recognize<'a>(
    plan: &'a Plan,
    mim: Population<'a>,
    walker: &mut Walker<'a>,
    placeholders: &FxHashSet<u64>,
    gaps: &mut Gaps,
) -> Recognition {
    let mut recognizer = Recognizer {
        plan,
        candidates: FxHashMap::default(),
        dependents: FxHashMap::default(),
        reasons: FxHashMap::default(),
        relations: Relations::default(),
    };
    for (position, form) in plan.forms.iter().enumerate() {
        for instance in mim.all(&plan[form.elements[0]].name) {
            if form.is_distinct && !placeholders.contains(&instance) {
                recognizer.propose(instance, FormRef(position), walker);
            }
            walker.trail.clear();
        }
    }
    let mut unsettled: BTreeSet<u64> = recognizer.candidates.keys().copied().collect();
    while !unsettled.is_empty() {
        for instance in recognizer.drop_unsupported(std::mem::take(&mut unsettled)) {
            if recognizer.drop_rivals(instance, gaps) {
                unsettled.insert(instance);
                unsettled.extend(recognizer.dependents.get(&instance).into_iter().flatten());
            }
        }
    }
    let instances = Vec::from_iter(recognizer.candidates.keys().copied()).into_iter();
    let objects = instances.map(|instance| (instance, recognizer.objects(instance)));
    Recognition {
        objects: objects.filter(|(_, forms)| !forms.is_empty()).collect(),
        reasons: recognizer.reasons,
    }
}

impl<'a> Recognizer<'a> {
    fn propose(&mut self, instance: u64, form: FormRef, walker: &mut Walker<'a>) {
        if walker.ends(instance, &self.plan[form].path).is_empty() {
            return;
        }
        // What such a reference leads to is unknown, but it must still lead somewhere.
        let fields = self.plan[form].fields.iter();
        for field in fields.filter(|it| it.lacks_targets && it.presence == Presence::Required) {
            let mut routes = field.routes.iter();
            if !routes.any(|route| walker.may_lead(instance, &route.path)) {
                return;
            }
        }
        let mut needs = Vec::new();
        for field in self.plan[form].fields.iter().filter(|it| it.is_decisive()) {
            let mut targets = Vec::new();
            for route in &field.routes {
                let RouteEnd::Object(forms) = &route.end else {
                    continue;
                };
                let ends = walker.ends(instance, &route.path);
                for target in ends.iter().filter_map(|end| end.value.instance()) {
                    self.dependents.entry(target).or_default().push(instance);
                    targets.push((target, &forms[..]));
                }
            }
            needs.push((field, targets));
        }
        let candidates = self.candidates.entry(instance).or_default();
        candidates.push(Candidate { form, needs });
    }

    /// Drops candidates whose needs are not met, starting with `pending`. Gives all that it saw.
    fn drop_unsupported(&mut self, mut pending: BTreeSet<u64>) -> BTreeSet<u64> {
        let mut seen = BTreeSet::new();
        while !pending.is_empty() {
            for instance in std::mem::take(&mut pending) {
                seen.insert(instance);
                while let Some((position, field)) = self.first_unsupported(instance) {
                    let form = self.remove(instance, position);
                    let (entity, name) = (&self.plan[form].entity, &field.name);
                    let reason = format!("`{entity}.{name}` would not refer to any ARM object");
                    self.reasons.insert(instance, reason);
                    pending.extend(self.dependents.get(&instance).into_iter().flatten());
                }
            }
        }
        seen
    }

    fn first_unsupported(&self, instance: u64) -> Option<(usize, &'a Field)> {
        let is_met = |&(target, forms): &(u64, &[FormRef])| {
            self.forms(target).any(|form| forms.contains(&form))
        };
        let mut candidates = self.candidates.get(&instance)?.iter().enumerate();
        candidates.find_map(|(position, candidate)| {
            let mut needs = candidate.needs.iter();
            let (field, _) = needs.find(|(_, targets)| !targets.iter().any(is_met))?;
            Some((position, *field))
        })
    }

    /// Leaves an instance only forms that can stand together. Tells whether any went.
    fn drop_rivals(&mut self, instance: u64, gaps: &mut Gaps) -> bool {
        let plan = self.plan;
        let best = self.most_specific(instance);
        let mut those_that_are = |relation| {
            let mut found = best.clone();
            found.retain(|&form| {
                let mut others = best.iter().filter(|&&other| other != form);
                others.any(|&other| self.relations.of(plan, form, other) == relation)
            });
            found
        };
        let mut losers = those_that_are(Relation::Beaten);
        if losers.is_empty() {
            losers = those_that_are(Relation::Tied);
            if !losers.is_empty() {
                let names: Vec<_> = losers.iter().map(|&form| &*plan[form].entity).collect();
                let message = format!(
                    "the instance matches several ARM entities equally: `{}`",
                    names.join("`, `")
                );
                gaps.add(GapKind::Ambiguous, instance, message);
            }
        }
        if let Some(candidates) = self.candidates.get_mut(&instance) {
            candidates.retain(|candidate| !losers.contains(&candidate.form));
        }
        !losers.is_empty()
    }

    /// Sorts the forms that an instance is left with into objects.
    fn objects(&mut self, instance: u64) -> Vec<ObjectForms> {
        let mut objects: Vec<ObjectForms> = Vec::new();
        for form in self.most_specific(instance) {
            let mut is_combined =
                |other: &FormRef| self.relations.of(self.plan, form, *other) == Relation::Combined;
            let joined = objects.extract_if(.., |it| it.0.iter().any(&mut is_combined));
            let forms = joined.flat_map(|it| it.0).chain([form]).collect();
            objects.push(ObjectForms(forms));
        }
        objects
    }

    fn remove(&mut self, instance: u64, position: usize) -> FormRef {
        let candidates = self.candidates.entry(instance).or_default();
        candidates.remove(position).form
    }

    fn forms(&self, instance: u64) -> impl Iterator<Item = FormRef> + Clone {
        let candidates = self.candidates.get(&instance).into_iter().flatten();
        candidates.map(|candidate| candidate.form)
    }

    /// The forms whose entity has no subtype among the others, one for each entity and case.
    fn most_specific(&self, instance: u64) -> Vec<FormRef> {
        let (plan, forms) = (self.plan, self.forms(instance));
        let is_superseded = |form: FormRef| {
            forms.clone().any(|other| {
                let is_twin = plan[other].entity == plan[form].entity
                    && plan[other].fields == plan[form].fields;
                plan[other].supertypes.contains(&plan[form].entity) || is_twin && other.0 < form.0
            })
        };
        forms.clone().filter(|&it| !is_superseded(it)).collect()
    }
}
