//! Instances that list things of many products, such as a category, a layer or an approval.

use std::collections::{BTreeSet, HashMap};

use express_runtime::{Instance, Model, Result};
use step_examples::step::{Representation, RepresentationItem};
use step_examples::targets;

const LIST_ATTRIBUTES: [&str; 4] = ["items", "products", "assigned_items", "invisible_items"];

/// Representations whose items are colours and annotations. By name, since AP203 has none.
const PRESENTATIONS: [&str; 3] = [
    "draughting_model",
    "mechanical_design_geometric_presentation_representation",
    "mechanical_design_shaded_presentation_representation",
];

pub fn is_presentation(instance: Instance<'_>) -> bool {
    PRESENTATIONS.iter().any(|entity| instance.is_a(entity))
}

/// The attribute that holds each one's list, and what is in it.
pub struct Listings<'m>(HashMap<Instance<'m>, (&'static str, BTreeSet<Instance<'m>>)>);

impl<'m> Listings<'m> {
    pub fn of(model: &'m Model) -> Self {
        let mut listings = HashMap::new();
        for instance in model
            .instances()
            .filter(|it| !it.is::<RepresentationItem>())
        {
            if instance.is::<Representation>() && !is_presentation(instance) {
                continue;
            }
            for attribute in LIST_ATTRIBUTES {
                let members = BTreeSet::from_iter(targets(instance, attribute));
                if !members.is_empty() {
                    listings.insert(instance, (attribute, members));
                }
            }
        }
        Self(listings)
    }

    /// None if it is not a listing.
    pub fn members(&self, instance: Instance<'m>) -> Option<&BTreeSet<Instance<'m>>> {
        self.0.get(&instance).map(|(_, members)| members)
    }

    /// Takes all that is not kept out of the lists of a clone of the model.
    pub fn cut_down(&self, clone: &mut Model, kept: &BTreeSet<Instance<'m>>) -> Result<()> {
        for (listing, (attribute, members)) in self.0.iter().filter(|(it, _)| kept.contains(it)) {
            if !members.is_subset(kept) {
                let rest = members.intersection(kept).map(|it| it.to_key());
                clone.set(listing.to_key(), attribute, Vec::from_iter(rest))?;
            }
        }
        Ok(())
    }
}
