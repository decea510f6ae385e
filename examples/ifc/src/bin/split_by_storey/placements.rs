//! Placements that depend on a product of another storey.

use std::collections::HashSet;

use express_runtime::{Instance, Key, Model, Result};
use ifc_examples::ifc::{IfcLocalPlacement, IfcProduct};
use ifc_examples::targets;

use crate::hierarchy::Hierarchy;

type Vector = [f64; 3];

/// An origin, and the X, Y and Z axes.
struct Frame(Vector, [Vector; 3]);

const WORLD: Frame = Frame(
    [0.0; 3],
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
);

/// Places a product in the world's coordinates if it is placed relative to one that its file will lack.
/// That one's placement would be left placing nothing, which IFC2X3 forbids.
pub fn untie_storeys(model: &mut Model) -> Result<()> {
    let hierarchy = Hierarchy::of(model);
    let mut untied = Vec::new();
    for product in model.try_all::<IfcProduct>()? {
        let Some(storey) = hierarchy.storey_of(product.untyped()) else {
            continue;
        };
        let is_in_file = |other: Instance<'_>| {
            hierarchy.storey_of(other) == Some(storey)
                || hierarchy
                    .upwards_from(storey.untyped())
                    .any(|it| it == other)
        };
        if let Ok(Some(placement)) = product.object_placement()
            && let Some(placement) = placement.downcast::<IfcLocalPlacement>()
            && let Ok(Some(base)) = placement.placement_rel_to()
            && let Some(other) = base.users().find(|it| it.is::<IfcProduct>())
            && !is_in_file(other)
            && let Some(frame) = in_world(placement.untyped())
        {
            untied.push((placement.to_key(), frame));
        }
    }
    for (placement, Frame(origin, [x, _, z])) in untied {
        let location = create(model, "IfcCartesianPoint", "Coordinates", origin)?;
        let z = create(model, "IfcDirection", "DirectionRatios", z)?;
        let x = create(model, "IfcDirection", "DirectionRatios", x)?;
        let values = [("Location", location), ("Axis", z), ("RefDirection", x)];
        let values = values.map(|(name, key)| (name, key.into()));
        let axes = model.create_named(&["IfcAxis2Placement3D"], values)?;
        model.set(placement, "RelativePlacement", axes)?;
        placement.set_placement_rel_to(model, None)?;
    }
    Ok(())
}

/// By name, since the editions of IFC give these numbers different types.
fn create(model: &mut Model, entity: &str, attribute: &str, vector: Vector) -> Result<Key> {
    model.create_named(&[entity], [(attribute, vector.to_vec().into())])
}

/// None unless the placement and all that it is relative to are local, sound and in three dimensions.
fn in_world(placement: Instance<'_>) -> Option<Frame> {
    let (mut frame, mut seen) = (WORLD, HashSet::new());
    let mut next = Some(placement);
    while let Some(placement) = next {
        seen.insert(placement).then_some(())?;
        let Frame(origin, axes) = relative_frame(placement)?;
        let turn = |v: Vector| [0, 1, 2].map(|i| dot(v, axes.map(|axis| axis[i])));
        let offset = turn(frame.0);
        frame = Frame([0, 1, 2].map(|i| origin[i] + offset[i]), frame.1.map(turn));
        next = targets(placement, "PlacementRelTo").pop();
    }
    let is_finite = frame
        .1
        .iter()
        .chain([&frame.0])
        .flatten()
        .all(|it| it.is_finite());
    is_finite.then_some(frame)
}

/// The schema derives the axes, as `P`, with its defaults and at right angles.
fn relative_frame(placement: Instance<'_>) -> Option<Frame> {
    let vector =
        |of: Instance<'_>, name| Vector::try_from(of.attribute_as::<Vec<f64>>(name).ok()?).ok();
    let axes = targets(placement, "RelativePlacement").pop()?;
    let origin = vector(targets(axes, "Location").pop()?, "Coordinates")?;
    let directions = targets(axes, "P")
        .into_iter()
        .map(|it| vector(it, "DirectionRatios"));
    Some(Frame(
        origin,
        directions.collect::<Option<Vec<_>>>()?.try_into().ok()?,
    ))
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
