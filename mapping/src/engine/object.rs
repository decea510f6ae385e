//! The forms of one ARM object: one, or several if it is a complex instance.

use crate::plan::{Field, FormRef, Plan, Presence, StorageForm, admits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ObjectForms(pub Vec<FormRef>);

impl ObjectForms {
    pub(super) fn iter<'a>(&self, plan: &'a Plan) -> impl Iterator<Item = &'a StorageForm> {
        self.0.iter().map(move |&form| &plan[form])
    }

    /// Whether a route to `forms` can lead to it.
    pub(super) fn is_among(&self, forms: &[FormRef]) -> bool {
        self.0.iter().any(|form| forms.contains(form))
    }

    /// Its most specific entities, sorted.
    pub(super) fn entities<'a>(&self, plan: &'a Plan) -> Vec<&'a str> {
        let mut entities: Vec<_> = self.iter(plan).map(|form| &*form.entity).collect();
        entities.sort_unstable();
        entities.dedup();
        entities
    }

    pub(super) fn name(&self, plan: &Plan) -> String {
        self.entities(plan).join("+")
    }

    /// One for each attribute. Where two forms inherit it, that with the more specific entry counts.
    pub(super) fn fields<'a>(&self, plan: &'a Plan) -> Vec<&'a Field> {
        let weight = |field: &Field| {
            let is_derived = field.presence == Presence::Derived;
            let has_routes = !field.routes.is_empty();
            (
                is_derived,
                has_routes,
                field.depth,
                field.redeclares.is_some(),
            )
        };
        let mut forms = self.iter(plan);
        let mut fields: Vec<_> = forms.next().into_iter().flat_map(|it| &it.fields).collect();
        for field in forms.flat_map(|form| &form.fields) {
            match fields
                .iter_mut()
                .find(|it| it.original() == field.original())
            {
                Some(other) if weight(field) > weight(other) => *other = field,
                Some(_) => {}
                None => fields.push(field),
            }
        }
        fields
    }
}

pub(super) fn share_a_supertype(a: &StorageForm, b: &StorageForm) -> bool {
    a.lineage().any(|entity| b.lineage().any(|it| it == entity))
}

/// Whether the ARM lets one instance be of the entities of both forms.
pub(super) fn can_combine(plan: &Plan, a: &StorageForm, b: &StorageForm) -> bool {
    let is_of = |entity: &String| a.lineage().chain(b.lineage()).any(|it| it == entity);
    let mut one_ofs = plan.exclusions.iter().flatten();
    plan.exclusions.is_some() && share_a_supertype(a, b) && one_ofs.all(|it| admits(it, is_of))
}
