use codegen_tests::inheritance::inheritance::{self, NewInch, NewLengthUnit, NewMetric, NewRuler};
use codegen_tests::rules::rules::{self, NewKit, NewPart, Part};
use codegen_tests::selects::selects::{self, Measure, NewCrateBox, Note};
use express_runtime::{AccessErrorKind, Complex, Error};

use crate::{data, kind};

fn part(id: &str) -> NewPart {
    NewPart {
        id: id.into(),
        mass: 1.0,
    }
}

#[test]
fn simple_and_complex_instances_are_laid_out_for_part_21() -> Result<(), Error> {
    let mut model = inheritance::new_model();
    model.create(NewInch {
        scale: 0.0254,
        imperial_id: "in".into(),
        length_unit_id: 5,
    })?;
    let parts = Complex::new(NewLengthUnit { scale: 1.0, id: 6 }).with(NewMetric { exponent: -3 });
    let graduation = model.create_complex(parts)?;
    model.create(NewRuler { graduation })?;
    assert_eq!(
        data(&model),
        "#1=INCH(0.0254,'in',5);#2=(LENGTH_UNIT(6)METRIC(-3)UNIT(*));#3=RULER(#2);"
    );
    assert_eq!(model.validate().findings(), []);
    assert_eq!(
        kind(graduation.set_scale(&mut model, 2.0)),
        AccessErrorKind::NotStored
    );
    Ok(())
}

#[test]
fn a_select_value_is_written_with_its_type() -> Result<(), Error> {
    let mut model = selects::new_model();
    let outer = model.create(NewCrateBox {
        contents: Vec::new(),
    })?;
    outer.set_contents(
        &mut model,
        vec![Measure::from(Note::from("it's")).into(), outer.into()],
    )?;
    assert_eq!(data(&model), "#1=CRATE_BOX((NOTE('it''s'),#1));");
    Ok(())
}

#[test]
fn derived_values_and_rules_see_an_edit() -> Result<(), Error> {
    let mut model = rules::new_model();
    let bolt = model.create(part("bolt"))?;
    let kit = model.create(NewKit {
        id: "kit".into(),
        mass: 2.0,
        parts: vec![bolt],
    })?;
    assert_eq!(model.get(kit)?.content()?, 1.0);
    assert_eq!(model.validate().findings(), []);
    bolt.set_mass(&mut model, 3.0)?;
    assert_eq!(model.get(kit)?.content()?, 3.0);
    assert_eq!(model.validate().findings()[0].rule(), Some("kit.wr1"));
    assert!(bolt.set_mass(&mut model, f64::NAN).is_err());
    Ok(())
}

#[test]
fn only_an_unreferenced_instance_can_be_removed() -> Result<(), Error> {
    let mut model = rules::new_model();
    let (bolt, nut) = (model.create(part("bolt"))?, model.create(part("nut"))?);
    let kit = model.create(NewKit {
        id: "kit".into(),
        mass: 2.0,
        parts: vec![bolt],
    })?;
    assert_eq!(kind(model.remove(bolt)), AccessErrorKind::StillReferenced);
    kit.set_parts(&mut model, vec![nut])?;
    model.remove(bolt)?;
    assert_eq!(kind(model.remove(nut)), AccessErrorKind::StillReferenced);
    assert_eq!(kind(model.get(bolt)), AccessErrorKind::InvalidKey);
    assert_eq!((model.len(), model.all::<Part>().len()), (2, 2));
    assert_eq!(data(&model), "#2=PART('nut',1.);#3=KIT('kit',2.,(#2));");
    Ok(())
}

#[test]
fn a_key_works_in_its_own_model_alone() -> Result<(), Error> {
    let (mut one, mut other) = (rules::new_model(), rules::new_model());
    let bolt = one.create(part("bolt"))?;
    other.create(part("nut"))?;
    assert_eq!(kind(other.get(bolt)), AccessErrorKind::InvalidKey);
    assert_eq!(
        kind(bolt.set_mass(&mut other, 2.0)),
        AccessErrorKind::InvalidKey
    );
    let kit = NewKit {
        id: "kit".into(),
        mass: 2.0,
        parts: vec![bolt],
    };
    assert_eq!(kind(other.create(kit)), AccessErrorKind::InvalidKey);
    assert_eq!(
        kind(selects::new_model().create(part("nut"))),
        AccessErrorKind::UnknownName
    );
    assert_eq!(data(&other), "#1=PART('nut',1.);");
    Ok(())
}
