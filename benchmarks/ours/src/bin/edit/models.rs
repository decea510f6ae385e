//! The models that the work starts from. Each has been written and read, so it has no index yet.

use express_runtime::{Data, Key, Model, Result, WriteOptions};

use crate::ifc::ifc4::{self, *};

/// With four more instances for each, that makes 235,000.
pub const WALLS: usize = 47_000;

pub fn global_id(model: &Model) -> String {
    format!("{:022}", model.len())
}

fn as_read(model: &Model) -> Result<Model> {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, &WriteOptions::new())?;
    ifc4::schema().read_bytes(bytes)
}

fn point(model: &mut Model, x: usize) -> Result<IfcCartesianPoint> {
    let coordinates = [x as f64, 1.0, 2.0].map(IfcLengthMeasure);
    model.create(NewIfcCartesianPoint::required(coordinates.into()))
}

pub fn points(count: usize) -> Result<Model> {
    let mut model = ifc4::new_model();
    (0..count).try_for_each(|x| point(&mut model, x).map(drop))?;
    as_read(&model)
}

/// Walls that share one owner history, as in real exports, and a storey that has none of them yet.
pub fn building(walls: usize) -> Result<Model> {
    let mut model = ifc4::new_model();
    let unset = ["OwningUser", "OwningApplication", "CreationDate"].map(|it| (it, Data::Unset));
    let history: Key = model.create_named(&["IfcOwnerHistory"], unset)?;
    let owner_history = model.get(history)?.downcast::<IfcOwnerHistory>();
    let owner_history = owner_history.map(|it| it.to_key());
    for x in 0..walls {
        let location = point(&mut model, x)?;
        let axis = model.create(NewIfcDirection::required(
            [0.0, 0.0, 1.0].map(IfcReal).into(),
        ))?;
        let axes = model.create(NewIfcAxis2Placement3D {
            axis: Some(axis),
            ..NewIfcAxis2Placement3D::required(location)
        })?;
        let placement = model.create(NewIfcLocalPlacement::required(axes))?;
        model.create(NewIfcWall {
            owner_history,
            object_placement: Some(placement.into()),
            ..NewIfcWall::required(global_id(&model))
        })?;
    }
    let storey = model.create(NewIfcBuildingStorey::required(global_id(&model)))?;
    let contained =
        NewIfcRelContainedInSpatialStructure::required(global_id(&model), vec![], storey);
    model.create(contained)?;
    as_read(&model)
}
