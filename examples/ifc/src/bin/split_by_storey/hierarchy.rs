//! What each object of a model is in, or is a part of.

use std::collections::{HashMap, HashSet};

use express_runtime::{Instance, Model};
use ifc_examples::ifc::IfcBuildingStorey;
use ifc_examples::targets;

/// A relationship, its attribute for the parent, and that for the children. The first that applies
/// wins: an opening goes with its wall whatever contains it, and a door with the storey that contains it.
/// These are read by name, since the editions of IFC differ in which they have.
#[rustfmt::skip]
const PARENTHOODS: [(&str, &str, &str); 11] = [
    ("IfcRelVoidsElement", "RelatingBuildingElement", "RelatedOpeningElement"),
    ("IfcRelProjectsElement", "RelatingElement", "RelatedFeatureElement"),
    ("IfcRelAdheresToElement", "RelatingElement", "RelatedSurfaceFeatures"),
    ("IfcRelConnectsPortToElement", "RelatedElement", "RelatingPort"),
    ("IfcRelContainedInSpatialStructure", "RelatingStructure", "RelatedElements"),
    ("IfcRelAggregates", "RelatingObject", "RelatedObjects"),
    ("IfcRelNests", "RelatingObject", "RelatedObjects"),
    ("IfcRelFillsElement", "RelatingOpeningElement", "RelatedBuildingElement"),
    ("IfcRelCoversBldgElements", "RelatingBuildingElement", "RelatedCoverings"),
    ("IfcRelCoversSpaces", "RelatingSpace", "RelatedCoverings"),
    ("IfcRelSpaceBoundary", "RelatingSpace", "RelatedBuildingElement"),
];

pub struct Hierarchy<'m> {
    parents: HashMap<Instance<'m>, Instance<'m>>,
}

impl<'m> Hierarchy<'m> {
    pub fn of(model: &'m Model) -> Self {
        let mut parents = HashMap::new();
        for (entity, to_parent, to_children) in PARENTHOODS {
            for relationship in model.all_named(entity).into_iter().flatten() {
                if let [parent] = targets(relationship, to_parent)[..] {
                    for child in targets(relationship, to_children) {
                        parents.entry(child).or_insert(parent);
                    }
                }
            }
        }
        Self { parents }
    }

    /// The object, its parent, and so on. It ends even if a faulty model has a ring.
    pub fn upwards_from(&self, object: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
        let mut seen = HashSet::new();
        std::iter::successors(Some(object), |it| self.parents.get(it).copied())
            .take_while(move |&it| seen.insert(it))
    }

    /// The nearest storey, since one storey can be a part of another.
    pub fn storey_of(&self, object: Instance<'m>) -> Option<IfcBuildingStorey<Instance<'m>>> {
        (self.upwards_from(object)).find_map(|it| it.downcast::<IfcBuildingStorey>())
    }
}
