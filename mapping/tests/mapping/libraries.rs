//! The shipped mappings carry the same objects under each published library as under our subsets.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use express_mapping::compiler::check;
use express_mapping::{GapKind, Mapping};
use express_runtime::{Model, Schema, WriteOptions};
use express_semantics::Checker;

use crate::generate::Generator;
use crate::support::{load, mapping, path, text};

type Populate = fn(&mut Generator);

const MODULES: [(&str, &str, Populate); 5] = [
    (
        "product_version_relationship",
        "schemas",
        Generator::version_links,
    ),
    ("property_condition", "schemas", Generator::conditions),
    (
        "assembly_feature_definition",
        "schemas",
        Generator::features,
    ),
    (
        "configured_view",
        "tests/schemas",
        Generator::configurations,
    ),
    ("attachment_slot", "schemas", Generator::slots),
];

fn in_library(library: &str) -> Vec<Mapping> {
    let corpus = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is not set");
    let folders = MODULES.map(|(module, parent, _)| path(parent).join(module));
    let checker = (folders.into_iter().fold(Checker::new(), Checker::source))
        .source(path("schemas/specification_based_configuration"))
        .include(PathBuf::from(corpus).join(library))
        .include(path("schemas/support"));
    load(check(&checker).unwrap())
}

fn reread(model: &Model, schema: &Schema) -> Model {
    schema
        .read_bytes(text(model, &WriteOptions::new()))
        .unwrap()
}

/// How many objects there are of each entity that both ARMs have.
fn census(model: &Model, other: &Model) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for name in model.instances().flat_map(|it| it.entity_names()) {
        if let Ok(all) = other.all_named(name) {
            counts.insert(name.to_owned(), all.len());
        }
    }
    counts
}

/// Translates files there and back, and gives each distinct gap and finding.
fn faults_under(library: &str) -> Vec<String> {
    let published = in_library(library);
    let mut faults = BTreeSet::new();
    for (module, _, populate) in MODULES {
        let ours = mapping(module);
        let theirs = published
            .iter()
            .find(|it| it.arm().name() == ours.arm().name());
        let (theirs, mut objects) = (theirs.unwrap(), 0);
        for seed in 0..12_usize {
            let choices = (0..300).map(|it| (((it + 7) * (it + seed * 31) * 2_654_435) >> 7) as u8);
            let mut generator = Generator::new(ours.arm(), choices.collect());
            populate(&mut generator);
            let arm = generator.model;
            let file = reread(ours.to_mim(&arm).unwrap().model(), theirs.mim());

            let read = theirs.to_arm(&file).unwrap();
            let written = theirs.to_mim(read.model()).unwrap();
            let errors = read
                .gaps()
                .iter()
                .filter(|it| it.kind() != GapKind::NotCovered);
            for gap in errors.chain(written.gaps()) {
                faults.insert(format!("{module}: {}", gap.message()));
            }
            for model in [read.model(), written.model()] {
                for finding in model.validate().findings() {
                    let rule = finding.rule().unwrap_or(finding.message());
                    faults.insert(format!("{}: {rule}", model.schema().name()));
                }
            }
            let (before, after) = (census(&arm, &arm), census(&arm, read.model()));
            assert!(
                after.iter().all(|(name, count)| before[name] == *count),
                "{module}: {before:?} {after:?}"
            );
            objects += after.values().sum::<usize>();
        }
        assert!(objects > 20, "{module}: {objects}");
    }
    Vec::from_iter(faults)
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_older_library() {
    // The rules are among the errata, and the published MIMs do not USE `description_attribute`.
    let alone = |schema| {
        format!(
            "{schema}: nothing refers to this description_attribute, but it cannot exist independently: schema {schema} neither declares its entity nor imports it with USE FROM"
        )
    };
    assert_eq!(
        faults_under("schemas/library"),
        [
            "Assembly_feature_definition_mim: free_kinematic_motion_representation.WR1",
            "Assembly_feature_definition_mim: representative_shape_representation.WR1",
            "Assembly_feature_definition_mim: shape_aspect_relationship_representation_association.WR1",
            "Assembly_feature_definition_mim: shape_aspect_relationship_representation_association.WR2",
            &alone("Attachment_slot_mim"),
            &alone("Configured_view_mim"),
            "Configured_view_mim: package_product_concept_feature.WR2",
        ]
    );
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn the_current_library() {
    // A motion there needs a real path, of which the ARM of part 1102 says nothing.
    assert_eq!(
        faults_under("smrl12/library"),
        [
            "Assembly_feature_definition_mim: kinematic_path is ABSTRACT, so an instance must be of one of its subtypes",
            "Assembly_feature_definition_mim: kinematic_path.WR1",
            "Assembly_feature_definition_mim: kinematic_path.segments is required, but is $",
            "Assembly_feature_definition_mim: kinematic_path.t_start is required, but is $",
            "assembly_feature_definition: `kinematic_path.segments` has no value and no default",
            "assembly_feature_definition: `kinematic_path.t_start` has no value and no default",
        ]
    );
}
