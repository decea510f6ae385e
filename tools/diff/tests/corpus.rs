//! Editions of published schemas.

use std::path::{Path, PathBuf};

use express_diff::FileImpact::{MayBeInvalid, StopReading, Unaffected};
use express_diff::{Editions, FileImpact, Report};

fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set")).join(path)
}

/// The worst that is said of each subject.
#[track_caller]
fn assert_says(report: &Report, facts: &[(&str, Option<FileImpact>)]) {
    for &(subject, expected) in facts {
        let changes = report.changes().iter().filter(|it| it.subject == subject);
        assert_eq!(changes.map(|it| it.files).max(), expected, "{subject}");
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn ifc4_against_ifc4x3() {
    let editions = Editions::new(
        corpus("schemas/long/ifc4.exp"),
        corpus("schemas/long/ifc4x3.exp"),
    );
    let report = editions.compare().unwrap();
    assert_says(
        &report,
        &[
            ("IfcProxy", Some(StopReading)),
            ("IfcCartesianPointList3D.TagList", Some(StopReading)),
            ("IfcCountMeasure", Some(StopReading)),
            // The attribute moves up. That adds it to a grid placement, and leaves a local one as it was.
            ("IfcObjectPlacement.PlacementRelTo", Some(StopReading)),
            ("IfcLocalPlacement.PlacementRelTo", Some(Unaffected)),
            ("IfcPolygonalFaceSet.Faces", Some(MayBeInvalid)),
            ("IfcStyledItem.Styles", Some(MayBeInvalid)),
            // The edition mends a misspelt type name.
            ("IfcTransformer.CorrectTypeAssigned", Some(MayBeInvalid)),
            ("IfcProperty.Description", Some(Unaffected)),
            ("IfcAlignment", Some(Unaffected)),
            // Its abstract supertype is renamed.
            ("IfcWall", Some(Unaffected)),
            ("IfcWallStandardCase", None),
            // It differs only in the schema's name, and in the order of an enumeration's items.
            ("IfcWall.CorrectTypeAssigned", None),
            ("IfcWall.CorrectPredefinedType", None),
        ],
    );
    let rule = report
        .changes()
        .iter()
        .find(|it| it.subject == "IfcGridAxis.WR1");
    assert_eq!(
        rule.unwrap().cause.as_deref(),
        Some("function IfcCurveDim changed")
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn ap242_edition_3_against_edition_4() {
    let editions = Editions::new(
        corpus("catalogue/ap242e3.exp"),
        corpus("schemas/long/ap242e4.exp"),
    );
    assert_says(
        &editions.compare().unwrap(),
        &[
            ("seam_edge", Some(StopReading)),
            ("advanced_face.face_geometry", Some(MayBeInvalid)),
            ("datum_target.UR1", Some(MayBeInvalid)),
            ("metadata_requires_document", Some(MayBeInvalid)),
            // The first rule goes, and the others only get new labels.
            ("advanced_face.WR1", Some(Unaffected)),
            ("advanced_face.WR2", None),
            ("product", None),
        ],
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_two_editions_of_part_1020_each_with_its_own_library() {
    let (old, new) = (corpus("schemas/library"), corpus("smrl12/library"));
    let editions = Editions::new(
        old.join("modules/10303-1020-arm-product_version_relationship.exp"),
        new.join("modules/product_version_relationship/arm.exp"),
    );
    let report = editions.include(new).include(old).compare().unwrap();
    assert_says(
        &report,
        &[
            (
                "Product_version_relationship.relation_type",
                Some(Unaffected),
            ),
            ("Product_version_relationship.WR2", Some(MayBeInvalid)),
            // These are in the modules that it imports.
            ("Product.name", Some(MayBeInvalid)),
            ("Product_category", Some(StopReading)),
        ],
    );
    assert_eq!(report.changes().len(), 6);
}
