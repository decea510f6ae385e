//! ARM to MIM.

mod draft;
mod fill;
mod lay;
mod verify;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::gap::{GapKind, Gaps};
use super::object::{ObjectForms, can_combine};
use super::population::{Datum, Population, Record};
use crate::plan::{Condition, Field, FormRef, PathStep, Plan, Route, RouteEnd, StorageForm};
use draft::MimDraft;
use lay::{Goal, LayStage, Layer};
pub(super) use verify::verify;

/// The MIM instances for an ARM model.
pub(super) struct MimInstances<'a> {
    pub records: Vec<Record<'a>>,
    /// For each record, the object that first needed it.
    pub owners: Vec<u64>,
    /// The forms of each object that was written, and the instance that stands for it.
    pub objects: BTreeMap<u64, (ObjectForms, u64)>,
}

struct MimWriter<'a> {
    plan: &'a Plan,
    arm: Population<'a>,
    draft: MimDraft<'a>,
    objects: BTreeMap<u64, (ObjectForms, u64)>,
}

pub(super) fn write<'a>(plan: &'a Plan, arm: Population<'a>, gaps: &mut Gaps) -> MimInstances<'a> {
    let mut writer = MimWriter {
        plan,
        arm,
        draft: MimDraft::new(plan),
        objects: BTreeMap::new(),
    };
    let forms = (arm.numbers()).filter_map(|object| Some((object, writer.forms(object, gaps)?)));
    let mut forms = forms.collect();
    writer.drop_unsupported(&mut forms, gaps);
    let mut forms = Vec::from_iter(forms);
    // An object that shares another's instance comes after it.
    forms.sort_by_key(|(_, forms)| identical_field(plan, forms).is_some());
    for (object, forms) in &forms {
        writer.place(*object, forms);
    }
    for (object, forms) in &forms {
        for field in forms.fields(plan) {
            writer.field(*object, field);
        }
    }
    let own = (writer.objects.values())
        .flat_map(|(forms, node)| forms.iter(plan).map(|form| (*node, form.path.clone())));
    for (node, path) in own.chain(std::mem::take(&mut writer.draft.postponed)) {
        let mut layer = Layer {
            owner: writer.draft.node(node).owner,
            draft: &mut writer.draft,
            stage: LayStage::Constraints,
            widened: None,
        };
        if layer.lay(node, &path, Goal::Hold).is_err() {
            layer.widened = Some(node);
            // What is refused here shows when the result is read back.
            let _ = layer.lay(node, &path, Goal::Hold);
        }
        writer.draft.commit();
    }
    fill::fill(plan, &mut writer.draft, gaps);

    let record = |node: draft::DraftInstance| Record {
        entities: node.entities.iter().map(|&it| &*plan[it].name).collect(),
        values: (node.values.into_iter())
            .map(|(it, value)| (&*plan[plan[it].entity].name, &*plan[it].name, value))
            .collect(),
    };
    MimInstances {
        owners: writer.draft.nodes.iter().map(|node| node.owner).collect(),
        records: writer.draft.nodes.into_iter().map(record).collect(),
        objects: writer.objects,
    }
}

impl MimWriter<'_> {
    /// For each of the object's most specific entities that has one, the first form whose condition holds.
    fn forms(&self, object: u64, gaps: &mut Gaps) -> Option<ObjectForms> {
        let plan = self.plan;
        let all = (0..plan.forms.len()).map(FormRef);
        let fitting: Vec<_> = all.filter(|&it| self.fits(object, &plan[it])).collect();
        let is_best = |form: &FormRef| {
            let mut others = fitting.iter().map(|&other| &plan[other].supertypes);
            !others.any(|supertypes| supertypes.contains(&plan[*form].entity))
        };
        let mut best: Vec<_> = fitting.iter().copied().filter(is_best).collect();
        best.dedup_by_key(|form| &plan[*form].entity);
        let entities = self.arm.entities(object);
        let name = entities.join("+");
        if best.is_empty() {
            let message = match &*name {
                "" => "this record cannot be read with the schema".to_owned(),
                name => format!("`{name}` has no mapping that applies to this object"),
            };
            gaps.add(GapKind::NotCovered, object, message);
            return None;
        }
        let combines = |form: &FormRef| {
            (best.iter()).any(|it| it != form && can_combine(plan, &plan[*it], &plan[*form]))
        };
        if best.len() > 1 && !best.iter().all(combines) {
            let message = format!(
                "the entities of `{name}` have separate mappings, which cannot be combined"
            );
            gaps.add(GapKind::Ambiguous, object, message);
            return None;
        }
        let forms = ObjectForms(best);
        let is_written = |name: &&str| {
            forms
                .iter(plan)
                .any(|it| it.entity.eq_ignore_ascii_case(name))
        };
        if !entities.iter().all(is_written) {
            let message = format!(
                "`{name}` is translated only as the more general `{}`",
                forms.name(plan)
            );
            gaps.add(GapKind::NotCovered, object, message);
        }
        Some(forms)
    }

    fn fits(&self, object: u64, form: &StorageForm) -> bool {
        let value = |field: &usize| self.members(object, &form.fields[*field]).pop();
        self.arm.is_a(object, &form.entity)
            && match &form.condition {
                None => true,
                Some(Condition::Equals(field, wanted)) => {
                    value(field).is_some_and(|value| value.literal() == Some(wanted))
                }
                Some(Condition::Is(field, entity)) => (value(field).and_then(|it| it.instance()))
                    .is_some_and(|target| self.arm.is_a(target, entity)),
            }
    }

    /// Leaves out each object with a reference that it must have and that cannot be written.
    fn drop_unsupported(&self, forms: &mut BTreeMap<u64, ObjectForms>, gaps: &mut Gaps) {
        // An object waits on the one target that is known to support each of its fields.
        let mut dependents = FxHashMap::<u64, Vec<_>>::default();
        let mut pending = Vec::new();
        for (&object, forms) in &*forms {
            let fields = forms
                .fields(self.plan)
                .into_iter()
                .filter(|it| it.is_decisive());
            pending.extend(fields.map(|it| (object, it, self.members(object, it).into_iter())));
        }
        while let Some((object, field, mut members)) = pending.pop() {
            let is_storable = |target: &u64| {
                let leads_to = |route: &Route, forms: &ObjectForms| matches!(&route.end, RouteEnd::Object(it) if forms.is_among(it));
                (forms.get(target))
                    .is_some_and(|form| field.routes.iter().any(|it| leads_to(it, form)))
            };
            if let Some(target) = members
                .by_ref()
                .filter_map(|it| it.instance())
                .find(is_storable)
            {
                dependents
                    .entry(target)
                    .or_default()
                    .push((object, field, members));
            } else if forms.remove(&object).is_some() {
                let message = format!(
                    "the object is left out, because {field} does not refer to an object \
                        that can be translated"
                );
                gaps.add(GapKind::NotCovered, object, message);
                pending.extend(dependents.remove(&object).into_iter().flatten());
            }
        }
    }

    fn members(&self, object: u64, field: &Field) -> Vec<Datum> {
        self.arm.members(object, &field.entity, &field.name)
    }

    /// Gives an object the instance that stands for it.
    fn place(&mut self, object: u64, forms: &ObjectForms) {
        let plan = self.plan;
        let all: Vec<_> = forms.iter(plan).flat_map(|form| &form.elements).collect();
        let mut elements = Vec::new();
        for &&element in &all {
            let has_subtype = all
                .iter()
                .any(|&&it| it != element && plan.is_a(it, element));
            if !has_subtype && !elements.contains(&element) {
                elements.push(element);
            }
        }
        let shared = identical_field(plan, forms)
            .and_then(|field| self.members(object, field).pop()?.instance())
            .and_then(|other| Some(self.objects.get(&other)?.1))
            .filter(|&node| (elements.iter()).all(|&it| self.draft.narrow(node, it).is_ok()));
        let node = shared.unwrap_or_else(|| self.draft.add(&elements, object));
        self.draft.node_mut(node).is_object = true;
        self.objects.insert(object, (forms.clone(), node));
    }

    /// Stores each member by the first route that takes it, if need be as a complex instance.
    /// Reading back shows one that none took.
    fn field(&mut self, object: u64, field: &Field) {
        let node = self.objects[&object].1;
        for member in self.members(object, field) {
            let tries = [None, Some(node)].into_iter();
            for (widened, route) in
                tries.flat_map(|it| field.routes.iter().map(move |route| (it, route)))
            {
                let stored = self.to_mim(&member, &route.end);
                let goal = match (&stored, &route.end) {
                    (Some(value), _) => Goal::Reach(value, field.collection),
                    (_, RouteEnd::Constant(value)) if member.literal() == Some(value) => Goal::Hold,
                    _ => continue,
                };
                let mut layer = Layer {
                    draft: &mut self.draft,
                    stage: LayStage::Attributes,
                    owner: object,
                    widened,
                };
                if layer.lay(node, &route.path, goal).is_ok() {
                    break;
                }
            }
            self.draft.commit();
        }
    }

    fn to_mim(&self, value: &Datum, end: &RouteEnd) -> Option<Datum> {
        let is_of = |wanted: &Option<String>| !matches!((wanted, value), (Some(wanted), Datum::Typed(name, _)) if !name.eq_ignore_ascii_case(wanted));
        match end {
            RouteEnd::Object(forms) => {
                let (object, node) = self.objects.get(&value.instance()?)?;
                object.is_among(forms).then_some(Datum::Instance(*node))
            }
            RouteEnd::Value(conversion) if is_of(&conversion.typed) => {
                conversion.to_mim(value.literal()?).map(Datum::Simple)
            }
            RouteEnd::List { member, typed } if is_of(typed) => {
                let members = value.list()?.iter().map(|it| self.to_mim(it, member));
                members.collect::<Option<_>>().map(Datum::List)
            }
            _ => None,
        }
    }
}

/// The field that IDENTICAL MAPPING makes refer to an object on the same instance.
fn identical_field<'a>(plan: &'a Plan, forms: &ObjectForms) -> Option<&'a Field> {
    let stays = |route: &Route| {
        matches!(route.end, RouteEnd::Object(_)) && !route.path.iter().any(PathStep::moves)
    };
    (forms.iter(plan).flat_map(|form| &form.fields)).find(|field| field.routes.iter().any(stays))
}
