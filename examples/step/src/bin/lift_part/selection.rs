//! What goes with a product into a file of its own.
//!
//! Nothing of a product refers to its colours, properties or approvals: they refer to it. So this follows
//! references both ways, and must not cross to the other products on the way.

use std::collections::{BTreeSet, HashMap, HashSet};

use express_runtime::Instance;
use step_examples::step::{ApplicationProtocolDefinition, Product};

use crate::listings::{Listings, is_presentation};
use crate::structure;

/// What refers to one of these tells more about it. What refers to a unit or a person only uses it.
#[rustfmt::skip]
const DESCRIBED: [&str; 16] = [
    "product", "product_definition_formation", "product_definition", "product_definition_relationship",
    "property_definition", "property_definition_representation", "shape_aspect", "product_category",
    "representation", "representation_item", "representation_relationship",
    "approval", "certification", "contract", "document", "security_classification",
];

/// These only add attributes to what they refer to, so they go wherever that does.
#[rustfmt::skip]
const LABELS: [&str; 5] = [
    "id_attribute", "name_attribute", "description_attribute", "role_association", "measure_qualification",
];

/// These mean nothing until something refers to them.
#[rustfmt::skip]
const BUILDING_BLOCKS: [&str; 5] = [
    "representation", "representation_item", "representation_map", "founded_item",
    "item_defined_transformation",
];

/// The exceptions among the building blocks.
const ANNOTATIONS: [&str; 3] = ["styled_item", "draughting_callout", "annotation_plane"];

/// What a product has to itself.
#[rustfmt::skip]
const OWNED: [&str; 5] = [
    "product", "product_definition_formation", "product_definition", "representation", "representation_item",
];

/// The exceptions: some programs write each of these once, for all products to use.
const SHARED: [&str; 4] = ["cartesian_point", "direction", "vector", "placement"];

fn is_any(instance: Instance<'_>, entities: &[&str]) -> bool {
    entities.iter().any(|entity| instance.is_a(entity))
}

pub fn all_that_goes_with<'m>(
    product: Product<Instance<'m>>,
    listings: &Listings<'m>,
) -> BTreeSet<Instance<'m>> {
    let model = product.model();
    let own = structure::of([product]);
    let foreign = foreign(&structure::of(model.all::<Product>()), &own, listings);
    let (mut kept, mut described) = (BTreeSet::new(), HashSet::new());
    // Each comes with whether it describes something that is kept, rather than being needed by it.
    let mut pending = Vec::from_iter(own.into_iter().map(|it| (it, false)));
    while let Some((instance, is_description)) = pending.pop() {
        let is_new = kept.insert(instance);
        if is_new {
            pending.extend(
                needs(instance, listings, &foreign)
                    .into_iter()
                    .map(|it| (it, false)),
            );
        }
        let is_described =
            (is_description || is_any(instance, &DESCRIBED)) && described.insert(instance);
        if is_new || is_described {
            let belongs = |user: &Instance<'m>| match listings.members(*user) {
                Some(members) => members.contains(&instance),
                None => (is_described && can_describe(*user)) || is_any(*user, &LABELS),
            };
            let users = instance.users().filter(|it| !foreign.contains(it));
            pending.extend(users.filter(belongs).map(|it| (it, true)));
        }
    }
    // Some programs repeat the protocol for each product, and some tie it to none.
    let protocols = model.all::<ApplicationProtocolDefinition>();
    let (tied, others): (Vec<_>, Vec<_>) =
        protocols.partition(|it| it.references().any(|context| kept.contains(&context)));
    let protocols = if tied.is_empty() { others } else { tied };
    kept.extend(protocols.iter().map(|it| it.untyped()));
    kept
}

fn can_describe(user: Instance<'_>) -> bool {
    !is_any(user, &BUILDING_BLOCKS) || is_any(user, &ANNOTATIONS)
}

/// What an instance refers to, but for the members of a list that other products may share.
fn needs<'m>(
    instance: Instance<'m>,
    listings: &Listings<'m>,
    foreign: &HashSet<Instance<'m>>,
) -> Vec<Instance<'m>> {
    let shared = (listings.members(instance)).filter(|members| {
        !is_presentation(instance) || members.iter().any(|it| foreign.contains(it))
    });
    let is_needed = |it: &_| !shared.is_some_and(|members| members.contains(it));
    instance.references().filter(is_needed).collect()
}

/// What only other products have, and all that cannot do without that. A listing can while it has a member left.
fn foreign<'m>(
    all: &HashSet<Instance<'m>>,
    own: &HashSet<Instance<'m>>,
    listings: &Listings<'m>,
) -> HashSet<Instance<'m>> {
    let is_owned = |it: &Instance<'_>| is_any(*it, &OWNED) && !is_any(*it, &SHARED);
    let mut pending: Vec<_> = all.difference(own).copied().filter(is_owned).collect();
    let (mut foreign, mut losses) = (HashSet::new(), HashMap::new());
    while let Some(instance) = pending.pop() {
        if !foreign.insert(instance) {
            continue;
        }
        for user in instance.users() {
            if let Some(members) = listings.members(user).filter(|it| it.contains(&instance)) {
                let lost = losses.entry(user).or_insert(0);
                *lost += 1;
                if *lost < members.len() {
                    continue;
                }
            }
            pending.push(user);
        }
    }
    foreign
}
