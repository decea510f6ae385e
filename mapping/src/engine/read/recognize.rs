//! Decides which ARM objects each MIM instance stands for.
//!
//! An instance is a candidate for every form whose path it satisfies. Candidates then drop out,
//! until each one left has an object at the end of every reference that it must have.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::walk::Walker;
use crate::engine::gap::{GapKind, Gaps};
use crate::engine::population::{Datum, Population};
use crate::plan::{Field, FormRef, PathStep, Plan, RouteEnd, StorageForm};

pub(super) struct Recognition {
    /// The most specific forms of each instance that has any.
    pub objects: BTreeMap<u64, Vec<FormRef>>,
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
    let instances = recognizer.candidates.keys();
    let objects = instances.map(|&instance| (instance, recognizer.most_specific(instance)));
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
        let mut needs = Vec::new();
        for field in self.plan[form].fields.iter().filter(|it| it.is_decisive()) {
            let mut targets = Vec::new();
            for route in &field.routes {
                let RouteEnd::Object(forms) = &route.end else {
                    continue;
                };
                let ends = walker.ends(instance, &route.path);
                for target in ends.iter().filter_map(Datum::instance) {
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
                    let reason = format!("`{entity}.{name}` would refer to no object");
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

    /// Leaves an instance the forms of one object and its companions. Tells whether any went.
    fn drop_rivals(&mut self, instance: u64, gaps: &mut Gaps) -> bool {
        let plan = self.plan;
        let best = self.most_specific(instance);
        let rivals = |form: FormRef| {
            let others = best.iter().copied();
            others.filter(move |&other| other != form && !are_joined(plan, form, other))
        };
        let is_beaten = |form: &FormRef| {
            rivals(*form).any(|rival| has_narrower_element(plan, &plan[rival], &plan[*form]))
        };
        let mut losers: Vec<_> = best.iter().copied().filter(is_beaten).collect();
        if losers.is_empty() {
            losers.extend(best.iter().filter(|&&form| rivals(form).next().is_some()));
            if !losers.is_empty() {
                let names: Vec<_> = losers.iter().map(|&form| &*plan[form].entity).collect();
                let message = format!("fits each of `{}`", names.join("`, `"));
                gaps.add(GapKind::Ambiguous, instance, message);
            }
        }
        if let Some(candidates) = self.candidates.get_mut(&instance) {
            candidates.retain(|candidate| !losers.contains(&candidate.form));
        }
        !losers.is_empty()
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

/// Whether IDENTICAL MAPPING puts objects of the two forms on one instance.
fn are_joined(plan: &Plan, a: FormRef, b: FormRef) -> bool {
    let refers = |from: FormRef, to| {
        let mut routes = plan[from].fields.iter().flat_map(|field| &field.routes);
        routes.any(|route| {
            matches!(&route.end, RouteEnd::Object(forms) if forms.contains(&to))
                && !route.path.iter().any(PathStep::moves)
        })
    };
    refers(a, b) || refers(b, a)
}

fn has_narrower_element(plan: &Plan, form: &StorageForm, other: &StorageForm) -> bool {
    let covers = |a: &StorageForm, b: &StorageForm| {
        b.elements.iter().all(|&it| plan.any_is_a(&a.elements, it))
    };
    covers(form, other) && !covers(other, form)
}
