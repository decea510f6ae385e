//! Calling a schema's functions and constants.

use codegen_tests::api::drawing;
use codegen_tests::api::shapes::{self, *};
use codegen_tests::limited::rules as limited;
use express_runtime::{AccessErrorKind, Logical, Result};

use crate::{kind, read};

#[test]
fn a_constructed_result_can_be_read_and_passed_on() -> Result<()> {
    let model = read(&drawing::schema(), "#1=POINT('a',(5.,5.));");
    let mut point = model.all::<Point>().next().unwrap();
    for _ in 0..100 {
        point = functions::shifted(&model, point, Size(2.0))?.unwrap();
    }
    assert_eq!(
        (point.name()?, point.coordinates()?[0]),
        ("shifted".into(), Size(205.0))
    );
    assert_eq!(point.number(), None);
    assert!(format!("{point:?}").contains("205.0"), "{point:?}");

    let origin = drawing::constants::origin(&model)?;
    assert_eq!(origin, constants::origin(&model)?);
    let moved = drawing::functions::moved(&model, origin, None)?.unwrap();
    assert_eq!(moved.coordinates_ref()?.to_array()?, [1.0, 0.0]);
    assert_eq!(constants::sizes(&model)?, [Size(1.0), Size(2.0)]);
    Ok(())
}

#[test]
fn arguments_have_their_declared_kinds_and_types() -> Result<()> {
    let model = shapes::new_model();
    let counted = functions::counted(&model, vec![1, 2, 2], vec![vec![3, 4]], Row(vec![5, 6]))?;
    assert_eq!(counted, Some(235));
    assert_eq!(
        functions::turned(&model, Side::T, Flag(true))?,
        Some(Side::Left)
    );
    assert_eq!(
        functions::turned(&model, Side::T, Flag(false))?,
        Some(Side::T)
    );
    assert_eq!(functions::turned(&model, None, None)?, None);
    let kinds = functions::kinds(&model, Anything::from(Size(1.0)))?.unwrap();
    assert!(kinds.contains(&"SHAPES.SIZE".into()) && !kinds.contains(&"SHAPES.NOTE".into()));
    Ok(())
}

#[test]
fn a_call_that_cannot_be_made_is_an_error() {
    let (model, other) = (
        shapes::new_model(),
        read(&shapes::schema(), "#1=POINT('',(1.));"),
    );
    let foreign = other.all::<Point>().next();
    assert_eq!(
        kind(functions::endless(&model, 0)),
        AccessErrorKind::NotEvaluated
    );
    assert_eq!(
        kind(functions::shifted(&model, foreign, None)),
        AccessErrorKind::InvalidKey
    );
    assert_eq!(
        kind(functions::shifted(&other, foreign, Size(f64::NAN))),
        AccessErrorKind::WrongType
    );
    assert_eq!(
        kind(constants::sizes(&limited::new_model())),
        AccessErrorKind::UnknownName
    );
}

#[test]
fn a_build_without_rules_has_the_functions_that_it_names() -> Result<()> {
    let model = read(&limited::schema(), "#1=PART('a',1.5);#2=PART('b',2.);");
    let parts = Vec::from_iter(model.all::<limited::Part>());
    assert_eq!(limited::functions::total_mass(&model, parts)?, Some(3.5));
    Ok(())
}

#[test]
fn a_result_keeps_what_it_shares() -> Result<()> {
    let model = shapes::new_model();
    let fork = functions::doubled(&model, 60)?.unwrap().downcast::<Fork>();
    assert_eq!(
        functions::is_shared(&model, fork, fork)?,
        Some(Logical::True)
    );
    Ok(())
}
