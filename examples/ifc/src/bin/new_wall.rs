//! Creates an IFC file from nothing: a project, and a wall with a shape and a property.

use express_runtime::{Model, Result};
use ifc_examples::ifc::*;

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: new_wall OUT")?;
    let mut model = new_model();
    let coordinates = vec![IfcLengthMeasure(0.0); 3];
    let location = model.create(NewIfcCartesianPoint { coordinates })?;
    let origin = model.create(NewIfcAxis2Placement3D {
        location: location.into(),
        axis: None,
        ref_direction: None,
    })?;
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
    let metre = model.create(NewIfcSiUnit {
        unit_type: IfcUnitEnum::Lengthunit,
        prefix: None,
        name: IfcSiUnitName::Metre,
    })?;
    let units = model.create(NewIfcUnitAssignment {
        units: vec![IfcNamedUnit::from(metre).into()],
    })?;
    let context = model.create(NewIfcGeometricRepresentationContext {
        context_identifier: None,
        context_type: Some("Model".into()),
        coordinate_space_dimension: IfcDimensionCount(3),
        precision: Some(IfcReal(1e-5)),
        world_coordinate_system: origin.into(),
        true_north: None,
    })?;
    model.create(NewIfcProject {
        global_id: global_id(1),
        owner_history: None,
        name: Some("Garden".into()),
        description: None,
        object_type: None,
        long_name: None,
        phase: None,
        representation_contexts: Some(vec![context.into()]),
        units_in_context: Some(units),
    })?;
    Ok(context.into())
}

fn wall(
    model: &mut Model,
    origin: IfcAxis2Placement3D,
    context: IfcRepresentationContext,
) -> Result<IfcWall> {
    let [x_length, y_length, z_length] = [5.0, 0.2, 2.0].map(IfcPositiveLengthMeasure);
    let block = model.create(NewIfcBlock {
        position: origin,
        x_length,
        y_length,
        z_length,
    })?;
    let body = model.create(NewIfcShapeRepresentation {
        context_of_items: context,
        representation_identifier: Some("Body".into()),
        representation_type: Some("CSG".into()),
        items: vec![block.into()],
    })?;
    let shape = model.create(NewIfcProductDefinitionShape {
        name: None,
        description: None,
        representations: vec![body.into()],
    })?;
    let placement = model.create(NewIfcLocalPlacement {
        placement_rel_to: None,
        relative_placement: origin.into(),
    })?;
    model.create(NewIfcWall {
        global_id: global_id(2),
        owner_history: None,
        name: Some("Mur côté jardin".into()),
        description: None,
        object_type: None,
        object_placement: Some(placement.into()),
        representation: Some(shape.into()),
        tag: None,
        predefined_type: Some(IfcWallTypeEnum::Standard),
    })
}

fn mark_external(model: &mut Model, wall: IfcWall) -> Result<()> {
    let value = IfcValue::from(IfcSimpleValue::from(IfcBoolean(true)));
    let property = model.create(NewIfcPropertySingleValue {
        name: "IsExternal".into(),
        description: None,
        nominal_value: Some(value),
        unit: None,
    })?;
    let set = model.create(NewIfcPropertySet {
        global_id: global_id(3),
        owner_history: None,
        name: Some("Pset_WallCommon".into()),
        description: None,
        has_properties: vec![property.into()],
    })?;
    model.create(NewIfcRelDefinesByProperties {
        global_id: global_id(4),
        owner_history: None,
        name: None,
        description: None,
        related_objects: vec![wall.into()],
        relating_property_definition: IfcPropertySetDefinition::from(set).into(),
    })?;
    Ok(())
}
