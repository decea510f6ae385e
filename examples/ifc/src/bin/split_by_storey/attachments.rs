//! What goes with some objects into a model of their own.
//!
//! A wall refers to its shape, so copying the wall brings that. Its material and its colour are not
//! brought: it is the relationship that refers to the wall, and the styled item to the solid. Those are
//! called attachments here, and the wall and the solid are their subjects.

use std::collections::{BTreeSet, HashMap};

use express_runtime::edit::Copies;
use express_runtime::{Data, Instance, Model, Result};
use ifc_examples::ifc::{IfcGroup, IfcProduct, IfcRelAssignsToGroup};
use ifc_examples::targets;

/// Each kind of attachment, and how the name of the attribute for its subjects starts. The first that
/// applies wins.
#[rustfmt::skip]
const KINDS: [(&str, &str); 17] = [
    ("IfcRelSpaceBoundary", "RelatingSpace"),
    ("IfcRelationship", "Related"),
    ("IfcResourceLevelRelationship", "Related"),
    ("IfcPropertyConstraintRelationship", "Related"),
    ("IfcDocumentInformationRelationship", "Related"),
    ("IfcStyledItem", "Item"),
    ("IfcPresentationLayerAssignment", "AssignedItems"),
    ("IfcIndexedColourMap", "MappedTo"),
    ("IfcIndexedTextureMap", "MappedTo"),
    ("IfcTextureMap", "MappedTo"),
    ("IfcShapeAspect", "PartOfProductDefinitionShape"),
    ("IfcMaterialDefinitionRepresentation", "RepresentedMaterial"),
    ("IfcMaterialProperties", "Material"),
    ("IfcMaterialClassificationRelationship", "ClassifiedMaterial"),
    ("IfcProfileProperties", "ProfileDefinition"),
    ("IfcGeometricRepresentationSubContext", "ParentContext"),
    ("IfcCoordinateOperation", "SourceCRS"),
];

/// OPTIONAL attributes of a space boundary, which can lead to another storey.
const OTHER_BOUNDARIES: [&str; 2] = ["CorrespondingBoundary", "ParentBoundary"];

pub type Kept<'m> = BTreeSet<Instance<'m>>;

struct Attachment<'m> {
    attribute: String,
    subjects: Vec<Instance<'m>>,
    /// What else it refers to, and cannot do without.
    needs: Vec<Instance<'m>>,
}

pub struct Attachments<'m>(HashMap<Instance<'m>, Attachment<'m>>);

impl<'m> Attachments<'m> {
    pub fn of(model: &'m Model) -> Self {
        let mut all = HashMap::new();
        for (entity, start) in KINDS {
            for instance in model.all_named(entity).into_iter().flatten() {
                let mut names = instance.attribute_names().into_iter();
                let Some(attribute) = names.find(|name| name.starts_with(start)) else {
                    continue;
                };
                let subjects = targets(instance, &attribute);
                let mut spared = Kept::from_iter(subjects.iter().copied());
                spared.extend(OTHER_BOUNDARIES.iter().flat_map(|it| targets(instance, it)));
                let needs = instance.references().filter(|it| !spared.contains(it));
                all.entry(instance).or_insert(Attachment {
                    attribute,
                    subjects,
                    needs: needs.collect(),
                });
            }
        }
        Self(all)
    }

    /// The objects, what they refer to, what is attached to any of that, and so on.
    pub fn all_that_goes_with(&self, mut pending: Vec<Instance<'m>>) -> Kept<'m> {
        let mut kept = Kept::new();
        while !pending.is_empty() {
            while let Some(instance) = pending.pop() {
                if !kept.insert(instance) {
                    continue;
                }
                match self.0.get(&instance) {
                    Some(attachment) => pending.extend(&attachment.needs),
                    None => pending.extend(instance.references()),
                }
                // An axis that places something is not valid without its grid.
                if instance.is_a("IfcGridAxis") {
                    pending.extend(instance.users().filter(|it| it.is_a("IfcGrid")));
                }
            }
            for (&instance, attachment) in &self.0 {
                let is_at_hand = |need| kept.contains(need) || may_bring(instance, *need);
                if !kept.contains(&instance)
                    && attachment.subjects.iter().any(|it| kept.contains(it))
                    && attachment.needs.iter().all(is_at_hand)
                {
                    pending.push(instance);
                }
            }
        }
        kept
    }

    /// A new model of these instances, in which attachments have no other subjects.
    pub fn copy(&self, model: &Model, kept: &Kept<'m>) -> Result<Model> {
        // The keys of a model work in its clone, so this can be edited while that is read.
        let mut trimmed = model.clone();
        for (instance, attachment) in self.0.iter().filter(|(it, _)| kept.contains(it)) {
            let subjects = attachment.subjects.iter().filter(|it| kept.contains(it));
            let subjects: Vec<_> = subjects.map(|it| it.to_key()).collect();
            if subjects.len() < attachment.subjects.len() {
                trimmed.set(instance.to_key(), &attachment.attribute, subjects)?;
            }
            for attribute in OTHER_BOUNDARIES {
                if targets(*instance, attribute)
                    .iter()
                    .any(|it| !kept.contains(it))
                {
                    trimmed.set(instance.to_key(), attribute, Data::Unset)?;
                }
            }
        }
        let (mut extract, mut copies) = (Model::new(model.schema()), Copies::new());
        *extract.header_mut() = model.header().clone();
        for instance in kept {
            extract.copy(trimmed.get(instance.to_key())?, &mut copies)?;
        }
        Ok(extract)
    }
}

/// No attachment brings a product of another storey, or a group that has no member in this one.
fn may_bring(attachment: Instance<'_>, need: Instance<'_>) -> bool {
    !need.is::<IfcProduct>() && (!need.is::<IfcGroup>() || attachment.is::<IfcRelAssignsToGroup>())
}
