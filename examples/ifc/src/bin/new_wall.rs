//! Creates an IFC file from nothing: a project, and a wall with a shape and a property.

use express_runtime::{Model, Result};
use ifc_examples::ifc::*;

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: new_wall OUT")?;
    let mut model = new_model();
    let coordinates = vec![IfcLengthMeasure(0.0); 3];
    let location = model.create(NewIfcCartesianPoint { coordinates })?;
    let origin = model.create(NewIfcAxis2Placement3D::required(location))?;
    let context = project(&mut model, origin)?;
    let wall = wall(&mut model, origin, context)?;
    mark_external(&mut model, wall)?;
    Ok(model.write(path)?)
}

/// A real program would compress a fresh UUID.
fn global_id(number: u32) -> IfcGloballyUniqueId {
    format!("{number:022}").into()
}

fn project(model: &mut Model, origin: IfcAxis2Placement3D) -> Result<IfcRepresentationContext> {
    let metre = model.create(NewIfcSiUnit::required(
        IfcUnitEnum::Lengthunit,
        IfcSiUnitName::Metre,
    ))?;
    let units = model.create(NewIfcUnitAssignment {
        units: vec![metre.into()],
    })?;
    let context = model.create(NewIfcGeometricRepresentationContext {
        context_type: Some("Model".into()),
        precision: Some(IfcReal(1e-5)),
        ..NewIfcGeometricRepresentationContext::required(3, origin)
    })?;
    model.create(NewIfcProject {
        name: Some("Garden".into()),
        representation_contexts: Some(vec![context.into()]),
        units_in_context: Some(units),
        ..NewIfcProject::required(global_id(1))
    })?;
    Ok(context.into())
}

fn wall(
    model: &mut Model,
    origin: IfcAxis2Placement3D,
    context: IfcRepresentationContext,
) -> Result<IfcWall> {
    let block = model.create(NewIfcBlock::required(origin, 5.0, 0.2, 2.0))?;
    let body = model.create(NewIfcShapeRepresentation {
        context_of_items: context,
        representation_identifier: Some("Body".into()),
        representation_type: Some("CSG".into()),
        items: vec![block.into()],
    })?;
    let shape = model.create(NewIfcProductDefinitionShape::required(vec![body.into()]))?;
    let placement = model.create(NewIfcLocalPlacement::required(origin))?;
    model.create(NewIfcWall {
        name: Some("Mur côté jardin".into()),
        object_placement: Some(placement.into()),
        representation: Some(shape.into()),
        predefined_type: Some(IfcWallTypeEnum::Standard),
        ..NewIfcWall::required(global_id(2))
    })
}

fn mark_external(model: &mut Model, wall: IfcWall) -> Result<()> {
    let property = model.create(NewIfcPropertySingleValue {
        nominal_value: Some(IfcBoolean(true).into()),
        ..NewIfcPropertySingleValue::required("IsExternal")
    })?;
    let set = model.create(NewIfcPropertySet {
        name: Some("Pset_WallCommon".into()),
        ..NewIfcPropertySet::required(global_id(3), vec![property.into()])
    })?;
    model.create(NewIfcRelDefinesByProperties::required(
        global_id(4),
        vec![wall.into()],
        set,
    ))?;
    Ok(())
}
