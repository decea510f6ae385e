//! The usual traits, and the names that they must not displace.

use std::collections::{BTreeSet, HashSet};

use codegen_tests::api::shapes::{self, *};
use express_runtime::Result;
use serde_json::{from_str, json, to_value};

use crate::read;

const RECORDS: &str = "#9=POINT('a',(1.5));#2=HOLDER(#9,.LEFT.);#3=HOLDER(RENAMED_PLAIN(NOTE('n')),$);#4=POINT('b',());";

#[test]
fn handles_display_order_and_hash() -> Result<()> {
    let model = read(&shapes::schema(), RECORDS);
    let points = Vec::from_iter(model.all::<Point>());
    let (point, key) = (points[0], points[0].to_key());
    assert_eq!(
        format!("{point:>4}|{key}|{key:?}|{point:?}"),
        "  #9|#9|#9|#9=POINT('a',(1.5))"
    );
    assert!(points
        .iter()
        .rev()
        .collect::<BTreeSet<_>>()
        .into_iter()
        .eq(&points));
    assert!(key < points[1].to_key());
    let places = [point, points[1], point].map(Place::from);
    assert_eq!(HashSet::from(places).len(), 2);
    Ok(())
}

#[test]
fn a_long_record_is_cut_unless_all_is_asked_for() {
    let model = read(
        &shapes::schema(),
        &format!("#1=ITEM('{}');", "x".repeat(1000)),
    );
    let item = model.instance(1).unwrap();
    assert!(format!("{item:?}").ends_with("x…") && format!("{item:#?}").ends_with("x')"));
}

#[test]
fn enumerations_parse_and_selects_show_their_values() {
    assert_eq!(
        ["left", ".RIGHT."].map(|it| it.parse()),
        [Ok(Side::Left), Ok(Side::Right)]
    );
    assert_eq!(
        "up".parse::<Side>().unwrap_err().to_string(),
        "side has no item 'up'"
    );
    assert!(Side::T < Side::Left);
    let (size, note): (Anything, Anything) = (Size(2.5).into(), Note::from("n").into());
    assert_eq!((size.as_f64(), size.as_str()), (Some(2.5), None));
    assert_eq!((note.as_f64(), note.as_str()), (None, Some("n")));
    let tree = Branch::Tree(Tree(vec![Size(1.0).into(), Size(2.0).into()]));
    assert_eq!(
        format!("{size:.2} {note} {} {tree}", Plain::from(Flag(true))),
        "2.50 n TRUE (1, 2)"
    );
}

#[test]
fn a_schemas_names_win_over_added_ones() -> Result<()> {
    let mut model = read(&shapes::schema(), "#1=SEVERAL(1,2,3,4,5,'t',(6));");
    let several = model.all::<Several>().next().unwrap();
    let numbers = [
        several.max()?,
        several.to_string()?,
        several.subtype()?,
        several.text_ref()?,
        several.parts_mut()?,
    ];
    assert_eq!(numbers, [1, 2, 3, 4, 5]);
    let borrowed = &Span::from(several);
    assert_eq!([borrowed.max()?, borrowed.to_string()?], [1, 2]);
    assert_eq!(several.text_ref_()?, "t");
    assert!(matches!(Span::from(several).subtype_(), subtypes::Span::Several(it) if it == several));
    assert_eq!(model.all::<Span>().map(Span::text).next().unwrap()?, "t");
    several.to_key().parts_mut_(&mut model).push(7)
}

#[test]
fn serde_writes_all_and_reads_what_holds_no_instance() {
    let model = read(&shapes::schema(), RECORDS);
    let holders = Vec::from_iter(model.all::<Holder>());
    let attributes = json!({"held": {"ref": 9}, "facing": {"enum": "LEFT"}});
    assert_eq!(
        to_value(holders[0]).unwrap(),
        json!({"id": 2, "type": "holder", "attributes": attributes})
    );
    assert_eq!(to_value(holders[0].to_key()).unwrap(), json!({"ref": 2}));
    assert_eq!(
        to_value(holders[1].held().unwrap()).unwrap(),
        json!({"RenamedPlain": {"Note": "n"}})
    );
    assert_eq!(
        from_str::<(Side, Plain)>(r#"["LEFT", {"Size": 2}]"#).unwrap(),
        (Side::Left, Size(2.0).into())
    );
    assert_eq!(
        from_str::<NewPoint>(r#"{"name": "p", "coordinates": [1]}"#)
            .unwrap()
            .coordinates,
        [Size(1.0)]
    );

    let faulty = read(&shapes::schema(), "#1=HOLDER(#5,$);");
    assert!(to_value(faulty.instance(1))
        .unwrap_err()
        .to_string()
        .contains("dangling"));
    let report = to_value(faulty.validate()).unwrap();
    assert_eq!(
        (
            &report["findings"][0]["kind"],
            &report["findings"][0]["instance"]
        ),
        (&json!("attribute"), &json!(1))
    );
}
