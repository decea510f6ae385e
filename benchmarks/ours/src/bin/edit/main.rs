//! `edit WORK COUNT` times one kind of work through the typed API, on a model that it makes itself.
//! The time includes building any index that the work needs.

mod ifc {
    include!(concat!(env!("OUT_DIR"), "/ifc.rs"));
}
mod models;

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use express_runtime::edit::Copies;
use express_runtime::{Model, Result, ValidateOptions};
use ifc::ifc4::{self, *};
use models::{WALLS, building, global_id, points};

fn main() -> std::result::Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [work, count] = &arguments[..] else {
        return Err("usage: edit WORK COUNT".into());
    };
    let count = count.parse()?;
    let (mut model, run): (_, fn(&mut Model, usize) -> Result<()>) = match &**work {
        "two-pass" => (building(WALLS)?, two_pass),
        "in-turn" => (building(WALLS)?, in_turn),
        "push" => (building(0)?, push),
        "set" => (building(0)?, set),
        "remove" => (building(WALLS)?, remove),
        "detach" => (contained(count)?, detach),
        "copy" => (building(WALLS)?, copy),
        "validate-all" => (building(WALLS)?, validate_all),
        "validate-each" => (building(WALLS)?, validate_each),
        "sum-borrowed" => (points(count)?, sum_borrowed),
        "sum-owned" => (points(count)?, sum_owned),
        _ => return Err(format!("no work is named {work}").into()),
    };
    let start = Instant::now();
    run(&mut model, count)?;
    println!("seconds {}", start.elapsed().as_secs_f64());
    Ok(())
}

/// So many of the walls, scattered over the model.
fn walls(model: &Model, count: usize) -> Result<Vec<IfcWall>> {
    const PRIME: usize = 7919;
    let all = model.try_all::<IfcWall>()?.keys();
    Ok((0..count).map(|it| all[it * PRIME % all.len()]).collect())
}

fn add_property_set(model: &mut Model, wall: IfcWall) -> Result<()> {
    let property = model.create(NewIfcPropertySingleValue {
        nominal_value: Some(IfcBoolean(true).into()),
        ..NewIfcPropertySingleValue::required("IsExternal")
    })?;
    let set = model.create(NewIfcPropertySet::required(
        global_id(model),
        vec![property.into()],
    ))?;
    model.create(NewIfcRelDefinesByProperties {
        owner_history: model.get(wall)?.owner_history()?.map(|it| it.to_key()),
        ..NewIfcRelDefinesByProperties::required(global_id(model), vec![wall.into()], set)
    })?;
    Ok(())
}

fn two_pass(model: &mut Model, count: usize) -> Result<()> {
    let mut lacking = Vec::new();
    for wall in walls(model, count)? {
        lacking.extend(model.get(wall)?.is_defined_by()?.is_empty().then_some(wall));
    }
    lacking
        .into_iter()
        .try_for_each(|wall| add_property_set(model, wall))
}

fn in_turn(model: &mut Model, count: usize) -> Result<()> {
    for wall in walls(model, count)? {
        if model.get(wall)?.is_defined_by()?.is_empty() {
            add_property_set(model, wall)?;
        }
    }
    Ok(())
}

fn push(model: &mut Model, count: usize) -> Result<()> {
    let storey = model.try_all::<IfcRelContainedInSpatialStructure>()?.keys()[0];
    for _ in 0..count {
        let wall = model.create(NewIfcWall::required(global_id(model)))?;
        storey.related_elements_mut(model).push(wall)?;
    }
    Ok(())
}

fn set(model: &mut Model, count: usize) -> Result<()> {
    let storey = model.try_all::<IfcRelContainedInSpatialStructure>()?.keys()[0];
    let mut elements = Vec::new();
    for _ in 0..count {
        elements.push(model.create(NewIfcWall::required(global_id(model)))?.into());
        storey.set_related_elements(model, elements.clone())?;
    }
    Ok(())
}

fn remove(model: &mut Model, count: usize) -> Result<()> {
    (walls(model, count)?.into_iter()).try_for_each(|wall| model.remove_deep(wall).map(drop))
}

fn contained(count: usize) -> Result<Model> {
    let mut model = building(0)?;
    push(&mut model, count).map(|()| model)
}

fn detach(model: &mut Model, count: usize) -> Result<()> {
    (walls(model, count)?.into_iter()).try_for_each(|wall| model.detach(wall).map(drop))
}

fn copy(model: &mut Model, count: usize) -> Result<()> {
    let (mut target, mut copies) = (ifc4::new_model(), Copies::new());
    for wall in walls(model, count)? {
        target.copy(model.get(wall)?, &mut copies)?;
    }
    Ok(())
}

fn validate_all(model: &mut Model, count: usize) -> Result<()> {
    let report = model.validate_instances(walls(model, count)?, &ValidateOptions::new())?;
    assert!(report.is_valid());
    Ok(())
}

fn validate_each(model: &mut Model, count: usize) -> Result<()> {
    for wall in walls(model, count)? {
        assert!(
            model
                .validate_instances([wall], &ValidateOptions::new())?
                .is_valid()
        );
    }
    Ok(())
}

fn sum_borrowed(model: &mut Model, _: usize) -> Result<()> {
    let mut sum = 0.0;
    for point in model.try_all::<IfcCartesianPoint>()? {
        for coordinate in point.coordinates_ref()? {
            sum += coordinate?;
        }
    }
    black_box(sum);
    Ok(())
}

fn sum_owned(model: &mut Model, _: usize) -> Result<()> {
    let mut sum = 0.0;
    for point in model.try_all::<IfcCartesianPoint>()? {
        sum += point.coordinates()?.iter().map(|it| it.0).sum::<f64>();
    }
    black_box(sum);
    Ok(())
}
