//! Short constructors, conversions into SELECTs, and the typed forms of edits.

use codegen_tests::api::shapes::{self, *};
use express_runtime::edit::Copies;
use express_runtime::{AccessErrorKind, Result};

use crate::{data, kind, read};

#[test]
fn a_value_converts_into_the_member_that_reading_gives() -> Result<()> {
    let mut model = shapes::new_model();
    let corner = model.create(NewCorner::required("c", vec![]))?;
    let values: [Anything; 4] = [
        Size(1.0).into(),
        Width(2.0).into(),
        Note::from("n").into(),
        corner.into(),
    ];
    for value in values {
        let holder = model.create(NewHolder::required(value.clone()))?;
        let stored = model.get(holder)?.held()?;
        assert_eq!(
            format!("{:?}", std::mem::discriminant(&stored)),
            format!("{:?}", std::mem::discriminant(&value))
        );
        assert_eq!(stored.to_string(), value.to_string());
    }
    assert_eq!(Place::from(corner), Place::Point(corner.into()));
    assert_eq!(
        data(&model),
        "#1=CORNER('c',());#2=HOLDER(RENAMED_PLAIN(SIZE(1.)),$);#3=HOLDER(RENAMED_PLAIN(SIZE(2.)),$);\
         #4=HOLDER(RENAMED_PLAIN(NOTE('n')),$);#5=HOLDER(#1,$);"
    );
    assert_eq!(model.validate().findings(), []);
    Ok(())
}

#[test]
fn an_optional_list_is_unset_when_it_is_empty() -> Result<()> {
    let mut model = shapes::new_model();
    let path = model.create(NewPath::required("p", vec![]))?;
    let mut labels = path.labels_mut(&mut model);
    labels.push(vec![Note::from("b")])?;
    labels.insert(0, vec![Note::from("a")])?;
    assert_eq!(kind(labels.insert(3, vec![])), AccessErrorKind::OutOfRange);
    assert_eq!(data(&model), "#1=PATH('p',(),(('a'),('b')));");
    assert!(!path.labels_mut(&mut model).remove(vec![Note::from("c")])?);
    assert!(path.labels_mut(&mut model).remove(vec![Note::from("b")])?);
    path.labels_mut(&mut model).remove_at(0)?;
    assert_eq!(data(&model), "#1=PATH('p',(),$);");
    Ok(())
}

#[test]
fn a_key_is_refused_once_its_type_no_longer_fits() -> Result<()> {
    let mut model = read(&shapes::schema(), "#7=CORNER('c',(1.));");
    let corner = model.all::<Corner>().next().unwrap().to_key();
    assert_eq!(kind(model.retype::<Path>(corner)), AccessErrorKind::Missing);
    let point: Point = model.retype(corner)?;
    assert_eq!(kind(model.get(corner)), AccessErrorKind::InvalidKey);
    assert_eq!(model.get(Item::from(corner))?, model.get(point)?.into());
    model.retype::<Item>(point)?;
    assert_eq!(
        kind(model.create(NewPath::required("p", vec![point]))),
        AccessErrorKind::InvalidKey
    );
    model.retype_with(point, NewPath::required("p", vec![]))?;
    assert_eq!(data(&model), "#7=PATH('p',(),$);");
    Ok(())
}

#[test]
fn a_copy_keeps_its_rust_type() -> Result<()> {
    let source = read(
        &shapes::schema(),
        "#8=POINT('a',());#9=PATH('p',(#8,#8),$);",
    );
    let path = source.all::<Path>().next().unwrap();
    let (mut target, mut copies) = (shapes::new_model(), Copies::new());
    let copy: Path = target.copy(path, &mut copies)?;
    let point: Point = copies.get(path.points()?[0].to_key()).unwrap();
    assert_eq!(target.get(copy)?.points()?, [target.get(point)?; 2]);
    Ok(())
}

#[test]
fn a_copy_into_another_build_has_no_rust_type() -> Result<()> {
    use codegen_tests::{limited, rules::rules};
    let source = read(&rules::schema(), "#1=PART('a',1.);");
    let part = source.all::<rules::Part>().next().unwrap();
    let (mut target, mut copies) = (limited::rules::new_model(), Copies::new());
    assert_eq!(
        kind(target.copy(part, &mut copies)),
        AccessErrorKind::NotCopyable
    );
    let copy = target.copy(part.untyped(), &mut copies)?;
    assert_eq!(
        (
            copies.get(part.to_key()),
            copies.get(part.to_key().untyped())
        ),
        (None, Some(copy))
    );
    Ok(())
}
