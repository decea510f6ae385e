//! Files that are assessed under the published schemas.

use express_report::{Area, Assessor, Detail, ModelReader};
use express_runtime::FindingKind;

use crate::*;

fn report(name: &str, file_schema: &str, records: &str) -> String {
    let model = published(name).read_bytes(exchange_file(file_schema, records));
    (Assessor::new().assess(&model.unwrap())).to_text("a.stp", Detail::Full)
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_record_that_cannot_be_read_is_explained() {
    let inch =
        "#1=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);#2=CONVERSION_BASED_UNIT(#1,'inch',$);";
    let [older, own] = ["1 1 1 1", "3 1 1"].map(|it| {
        report(
            "ap214e3",
            &format!("AUTOMOTIVE_DESIGN {{ 1 0 10303 214 {it} }}"),
            inch,
        )
    });
    assert!(own.contains("edition 3 of AP214 derives them") && !own.contains("an older edition"));
    assert!(older.contains("The header names an older edition"));

    let short = report("ap214e3", "AUTOMOTIVE_DESIGN", "#1=DRCTN('',(1.,0.));");
    assert!(short.contains("looks like a short name") && short.contains(".annex"));
    assert!(!report("ap214e3", "AUTOMOTIVE_DESIGN", "#1=WIDGET();").contains("short name"));

    let second = report(
        "ap203e1",
        "CONFIG_CONTROL_DESIGN','PAINT_MIM",
        "#1=COLOUR();",
    );
    assert!(second.contains("also names PAINT_MIM, which was not used"));
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_misspelling_is_told_from_a_type_that_a_long_form_lacks() {
    let pump = "#1=IFCTRANSFORMER($,$,$,$,$,$,$,$,$);#2=IFCRELDEFINESBYTYPE($,$,$,$,(#1),#3);
        #3=IFCPUMPTYPE($,$,$,$,$,$,$,$,$,.CIRCULATOR.);";
    assert!(
        report("ifc4", "IFC4", pump).contains("'IFC4.IFCTRANFORMERTYPE', which is misspelt, but")
    );
    let mixed =
        "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((0.,0.,0.));#3=IFCPOLYLINE((#1,#2));";
    let text = report("ifc4x3", "IFC4X3_ADD2", mixed);
    assert!(
        text.contains("IfcPolyline.SameDim") && !text.contains("looks for"),
        "{text}"
    );
    let mass = "#1=(MASS_UNIT()NAMED_UNIT(*)SI_UNIT($,.GRAM.));#2=MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#1);";
    let text = report("ap214e3", "AUTOMOTIVE_DESIGN", mass);
    assert!(
        text.contains("measure_with_unit.wr1") && !text.contains("looks for"),
        "{text}"
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn a_global_id_must_be_of_its_alphabet() {
    for (id, is_sound) in [
        ("3azAZ09_$0000000000000", true),
        ("4000000000000000000000", false),
        ("0-00000000000000000000", false),
    ] {
        let model = model(published("ifc4"), &format!("#1=IFCGROUP('{id}',$,$,$,$);"));
        let assessment = Assessor::new().assess(&model);
        assert_eq!(of(&assessment, "IfcRoot.GlobalId").is_empty(), is_sound);
        assert!(assessment.is_valid());
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn each_broken_rule_of_an_export_is_explained() {
    let mut reader = ModelReader::new(
        Checker::new()
            .include(corpus("schemas/long"))
            .include(corpus("catalogue")),
    );
    let mut files = express_report::models_in(corpus("exports")).unwrap();
    // The largest take long, and break no rule of their own.
    files.retain(|it| it.metadata().unwrap().len() < 400_000);
    assert!(files.len() > 30);
    for file in files {
        let loaded = reader.read(&file).unwrap();
        assert!(loaded.origin().edition.is_some(), "{file:?}");
        for it in Assessor::new().assess(loaded.model()).findings() {
            let is_of_rule = it.finding().rule().is_some();
            assert_ne!(it.finding().kind(), FindingKind::NotEvaluated);
            assert_eq!(it.area() == Area::Structure, !is_of_rule);
            assert!(
                !is_of_rule || (it.explanation().is_some() && it.area() != Area::Other),
                "{it:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn an_unused_item_is_in_the_area_of_what_it_is_for() {
    let records = "#1=STYLED_ITEM('',$,$);#2=CARTESIAN_POINT('',(0.,0.));#3=ADVANCED_FACE('',$,$,.T.);
        #4=MEASURE_REPRESENTATION_ITEM('',$,$);#5=MEASURE_REPRESENTATION_ITEM('',$,$);#6=TOLERANCE_VALUE(#5,#5);
        #7=COORDINATES_LIST('',1,$);#8=TESSELLATED_GEOMETRIC_SET('',(#7));
        #9=TESSELLATED_ANNOTATION_OCCURRENCE('',$,#8);#10=DRAUGHTING_MODEL('',(#9),$);";
    let model = model(published("ap242e1"), records);
    let assessment = Assessor::new().assess(&model);
    let areas = |rule| Vec::from_iter(of(&assessment, rule).iter().map(|it| it.area().as_str()));
    assert_eq!(
        areas("representation_item.wr1"),
        [
            "presentation",
            "geometry",
            "geometry",
            "product",
            "presentation"
        ]
    );
    assert_eq!(areas("tessellated_item.wr1"), ["presentation"; 2]);
    let face = of(&assessment, "representation_item.wr1")[2];
    assert!(
        face.explanation()
            .unwrap()
            .contains("missing from the model")
    );
}
