//! ARM to MIM.

mod draft;
mod fill;
mod lay;
mod verify;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::gap::{GapKind, Gaps};
use super::population::{Datum, Population, Record};
use crate::plan::{
    Condition, Conversion, Field, FormRef, PathStep, Plan, Route, RouteEnd, StorageForm,
};
use draft::MimDraft;
use lay::{Goal, LayStage, Layer};
pub(super) use verify::verify;

/// The MIM instances for an ARM model.
pub(super) struct MimInstances<'a> {
    pub records: Vec<Record<'a>>,
    /// For each record, the object that first needed it.
    pub owners: Vec<u64>,
    /// The form of each object that was written, and the instance that stands for it.
    pub objects: BTreeMap<u64, (FormRef, u64)>,
}

struct MimWriter<'a> {
    plan: &'a Plan,
    arm: Population<'a>,
    draft: MimDraft<'a>,
    objects: BTreeMap<u64, (FormRef, u64)>,
}

pub(super) fn write<'a>(plan: &'a Plan, arm: Population<'a>, gaps: &mut Gaps) -> MimInstances<'a> {
    let mut writer = MimWriter {
        plan,
        arm,
        draft: MimDraft::new(plan),
        objects: BTreeMap::new(),
    };
    let forms = (arm.numbers()).filter_map(|object| Some((object, writer.form(object, gaps)?)));
    let mut forms = forms.collect();
    writer.drop_unsupported(&mut forms, gaps);
    let mut forms = Vec::from_iter(forms);
    // An object that shares another's instance comes after it.
    forms.sort_by_key(|&(_, form)| identical_field(&plan[form]).is_some());
    for &(object, form) in &forms {
        writer.place(object, form);
    }
    for &(object, form) in &forms {
        for field in &plan[form].fields {
            writer.field(object, field);
        }
    }
    let own = (writer.objects.values()).map(|&(form, node)| (node, plan[form].path.clone()));
    for (node, path) in own.chain(std::mem::take(&mut writer.draft.postponed)) {
        let mut layer = Layer {
            owner: writer.draft.node(node).owner,
            draft: &mut writer.draft,
            stage: LayStage::Constraints,
        };
        // What is refused here shows when the result is read back.
        let _ = layer.lay(node, &path, Goal::Hold);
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
    /// The first form whose condition holds, of the object's most specific entity that has one.
    fn form(&self, object: u64, gaps: &mut Gaps) -> Option<FormRef> {
        let plan = self.plan;
        let all = (0..plan.forms.len()).map(FormRef);
        let fitting: Vec<_> = all.filter(|&it| self.fits(object, &plan[it])).collect();
        let is_best = |form: &FormRef| {
            let mut others = fitting.iter().map(|&other| &plan[other].supertypes);
            !others.any(|supertypes| supertypes.contains(&plan[*form].entity))
        };
        let mut best = fitting.iter().copied().filter(is_best);
        let name = || self.arm.entities(object).join("+");
        let Some(form) = best.next() else {
            let message = match &*name() {
                "" => "a record that the schema cannot read".to_owned(),
                name => format!("`{name}` has no mapping that fits"),
            };
            gaps.add(GapKind::NotCovered, object, message);
            return None;
        };
        let entity = &plan[form].entity;
        if best.any(|other| plan[other].entity != *entity) {
            let message = format!("`{}` has a mapping for each of its entities", name());
            gaps.add(GapKind::Ambiguous, object, message);
            return None;
        }
        if !self.arm.is_exactly(object, entity) {
            let message = format!("`{}` is written only as `{entity}`", name());
            gaps.add(GapKind::NotCovered, object, message);
        }
        Some(form)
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
    fn drop_unsupported(&self, forms: &mut BTreeMap<u64, FormRef>, gaps: &mut Gaps) {
        // An object waits on the one target that is known to support each of its fields.
        let mut dependents = FxHashMap::<u64, Vec<_>>::default();
        let mut pending = Vec::new();
        for (&object, &form) in &*forms {
            let fields = self.plan[form].fields.iter().filter(|it| it.is_decisive());
            pending.extend(fields.map(|it| (object, it, self.members(object, it).into_iter())));
        }
        while let Some((object, field, mut members)) = pending.pop() {
            let is_storable = |target: &u64| {
                let leads_to = |route: &Route, form| matches!(&route.end, RouteEnd::Object(it) if it.contains(form));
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
                let name = format!("{}.{}", field.entity, field.name);
                let message =
                    format!("left out, since `{name}` refers to nothing that it can store");
                gaps.add(GapKind::NotCovered, object, message);
                pending.extend(dependents.remove(&object).into_iter().flatten());
            }
        }
    }

    fn members(&self, object: u64, field: &Field) -> Vec<Datum> {
        self.arm.members(object, &field.entity, &field.name)
    }

    /// Gives an object the instance that stands for it.
    fn place(&mut self, object: u64, form: FormRef) {
        let elements = &self.plan[form].elements;
        let shared = identical_field(&self.plan[form])
            .and_then(|field| self.members(object, field).pop()?.instance())
            .and_then(|other| Some(self.objects.get(&other)?.1))
            .filter(|&node| (elements.iter()).all(|&it| self.draft.narrow(node, it).is_ok()));
        let node = shared.unwrap_or_else(|| self.draft.add(elements, object));
        self.draft.node_mut(node).is_object = true;
        self.objects.insert(object, (form, node));
    }

    /// Stores each member by the first route that takes it. Reading back shows one that none took.
    fn field(&mut self, object: u64, field: &Field) {
        let node = self.objects[&object].1;
        for member in self.members(object, field) {
            for route in &field.routes {
                let Some(value) = self.to_mim(&member, route) else {
                    continue;
                };
                let mut layer = Layer {
                    draft: &mut self.draft,
                    stage: LayStage::Attributes,
                    owner: object,
                };
                let goal = Goal::Reach(&value, field.collection);
                if layer.lay(node, &route.path, goal).is_ok() {
                    break;
                }
            }
            self.draft.commit();
        }
    }

    fn to_mim(&self, value: &Datum, route: &Route) -> Option<Datum> {
        match &route.end {
            RouteEnd::Object(forms) => {
                let (form, node) = self.objects.get(&value.instance()?)?;
                forms.contains(form).then_some(Datum::Instance(*node))
            }
            RouteEnd::Value(conversion) => convert(value, conversion),
            RouteEnd::Constant(_) => None,
        }
    }
}

fn convert(value: &Datum, conversion: &Conversion) -> Option<Datum> {
    if let (Some(wanted), Datum::Typed(name, _)) = (&conversion.typed, value)
        && !name.eq_ignore_ascii_case(wanted)
    {
        return None;
    }
    let mut value = value.literal()?;
    if !conversion.pairs.is_empty() {
        value = &conversion.pairs.iter().find(|(arm, _)| arm == value)?.1;
    }
    Some(Datum::Simple(value.clone()))
}

/// The field that IDENTICAL MAPPING makes refer to an object on the same instance.
fn identical_field(form: &StorageForm) -> Option<&Field> {
    let stays = |route: &Route| {
        matches!(route.end, RouteEnd::Object(_)) && !route.path.iter().any(PathStep::moves)
    };
    (form.fields.iter()).find(|field| field.routes.iter().any(stays))
}
