//! Creates an AP214 file from nothing: one part, whose shape is a cube of 10 mm.

use express_runtime::{Complex, Model, Result};
use step_examples::step::*;

const SIDE: f64 = 10.0;

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: new_cube OUT")?;
    let mut model = new_model();
    let (part, shape) = (part(&mut model)?, shape(&mut model)?);
    let property = model.create(NewProductDefinitionShape::required("", part))?;
    model.create(NewShapeDefinitionRepresentation::required(property, shape))?;
    Ok(model.write(path)?)
}

fn part(model: &mut Model) -> Result<ProductDefinition> {
    let application = model.create(NewApplicationContext::required("mechanical design"))?;
    model.create(NewApplicationProtocolDefinition {
        status: "international standard".into(),
        application_interpreted_model_schema_name: "AUTOMOTIVE_DESIGN_LF".into(),
        application_protocol_year: YearNumber(2010),
        application,
    })?;
    let context = model.create(NewProductContext {
        name: "".into(),
        frame_of_reference: application,
        discipline_type: "mechanical".into(),
    })?;
    let product = model.create(NewProduct::required("cube", "Cube", vec![context]))?;
    model.create(NewProductRelatedProductCategory::required(
        "part",
        vec![product],
    ))?;
    let assigned_organization = model.create(NewOrganization::required("Example"))?;
    let role = model.create(NewOrganizationRole::required("id owner"))?;
    model.create(NewAppliedOrganizationAssignment {
        assigned_organization,
        role,
        items: vec![product.into()],
    })?;
    let formation = model.create(NewProductDefinitionFormation::required("1", product))?;
    let frame_of_reference = model.create(NewProductDefinitionContext {
        name: "part definition".into(),
        frame_of_reference: application,
        life_cycle_stage: "design".into(),
    })?;
    model.create(NewProductDefinition::required(
        "design",
        formation,
        frame_of_reference,
    ))
}

fn shape(model: &mut Model) -> Result<FacetedBrepShapeRepresentation> {
    let mut corners = Vec::new();
    for corner in 0..8 {
        let coordinates =
            [1, 2, 4].map(|bit| LengthMeasure(if corner & bit == 0 { 0.0 } else { SIDE }));
        corners.push(model.create(NewCartesianPoint::required("", coordinates.into()))?);
    }
    // Each face's corners run anticlockwise about its outward normal.
    let faces = [
        ([0, 4, 6, 2], [-1.0, 0.0, 0.0]),
        ([1, 3, 7, 5], [1.0, 0.0, 0.0]),
        ([0, 1, 5, 4], [0.0, -1.0, 0.0]),
        ([2, 6, 7, 3], [0.0, 1.0, 0.0]),
        ([0, 2, 3, 1], [0.0, 0.0, -1.0]),
        ([4, 5, 7, 6], [0.0, 0.0, 1.0]),
    ];
    let faces = faces
        .map(|(around, normal)| face(model, around.map(|corner: usize| corners[corner]), normal));
    let outer = model.create(NewClosedShell {
        name: "".into(),
        cfs_faces: faces.into_iter().collect::<Result<_>>()?,
    })?;
    let solid = model.create(NewFacetedBrep::required("cube", outer))?;

    let millimetre = NewSiUnit {
        prefix: Some(SiPrefix::Milli),
        name: SiUnitName::Metre,
    };
    let millimetre = model.create_complex(Complex::new(millimetre).and::<LengthUnit>())?;
    let radian = NewSiUnit::required(SiUnitName::Radian);
    let radian = model.create_complex(Complex::new(radian).and::<PlaneAngleUnit>())?;
    let space = Complex::new(NewGeometricRepresentationContext {
        context_identifier: "".into(),
        context_type: "3D".into(),
        coordinate_space_dimension: DimensionCount(3),
    });
    let space = model.create_complex(space.with(NewGlobalUnitAssignedContext {
        context_identifier: "".into(),
        context_type: "3D".into(),
        units: vec![millimetre.into(), radian.into()],
    }))?;
    model.create(NewFacetedBrepShapeRepresentation {
        name: "".into(),
        items: vec![solid.into()],
        context_of_items: space.into(),
    })
}

fn face(model: &mut Model, corners: [CartesianPoint; 4], normal: [f64; 3]) -> Result<Face> {
    let axis = model.create(NewDirection::required("", normal.into()))?;
    let across = vec![normal[1], normal[2], normal[0]];
    let across = model.create(NewDirection::required("", across))?;
    let position = model.create(NewAxis2Placement3d {
        name: "".into(),
        location: corners[0],
        axis: Some(axis),
        ref_direction: Some(across),
    })?;
    let plane = model.create(NewPlane::required("", position))?;
    let outline = model.create(NewPolyLoop::required("", corners.into()))?;
    let bound = model.create(NewFaceOuterBound {
        name: "".into(),
        bound: outline.into(),
        orientation: true,
    })?;
    let face = NewFaceSurface {
        name: "".into(),
        bounds: vec![bound.into()],
        face_geometry: plane.into(),
        same_sense: true,
    };
    Ok(model.create(face)?.into())
}
