//! Each file in `cases/` is translated away from its FILE_SCHEMA, beside what that must give.

use std::fmt::Write;

use express_mapping::Mapping;
use express_runtime::{ReadOptions, WriteOptions};

use crate::support::{data, expect, mapping, text};

#[test]
fn files_translate_as_expected() {
    insta::glob!("..", "cases/*.stp", |path| {
        let input = ReadOptions::new().open(path).unwrap();
        let schema = input
            .header()
            .schema_names()
            .next()
            .unwrap()
            .to_ascii_lowercase();
        let (module, side) = schema.rsplit_once('_').unwrap();
        let mapping = mapping(module);
        let translation = match side {
            "arm" => mapping.to_mim(&input.read(mapping.arm()).unwrap()),
            _ => mapping.to_arm(&input.read(mapping.mim()).unwrap()),
        };
        let translation = translation.unwrap();
        let mut report = data(&text(translation.model(), &WriteOptions::new())).to_owned();
        for gap in translation.gaps() {
            writeln!(report, "{gap}").unwrap();
        }
        for finding in translation.model().validate().findings() {
            writeln!(report, "{}", finding.to_string().lines().next().unwrap()).unwrap();
        }
        expect(path, &report);
    });
}

#[test]
fn objects_and_instances_lead_to_each_other() {
    let mapping = mapping("attachment_slot");
    let mim = mapping
        .mim()
        .read_bytes(include_str!("../cases/slots_to_arm.stp"));
    let mim = mim.unwrap();
    let translation = mapping.to_arm(&mim).unwrap();
    let mut slots = translation.model().all_named("Attachment_slot").unwrap();
    let slot = slots.next().unwrap();
    let [product, category, context] = [10, 12, 2].map(|number| mim.instance(number).unwrap());
    assert_eq!(
        translation.mim_instances(slot),
        [product.to_key(), category.to_key()]
    );
    assert_eq!(translation.arm_objects(product), [slot.to_key()]);
    assert!(translation.arm_objects(category).contains(&slot.to_key()));
    assert_eq!(translation.arm_objects(context), []);

    let namesake = mim.instance(slot.number().unwrap()).unwrap();
    assert_eq!(translation.mim_instances(namesake), []);
}

/// Generated code holds its plan, and may have been committed.
#[test]
fn a_plan_from_a_released_compiler_still_runs() {
    let current = mapping("attachment_slot");
    let plan = include_str!("../cases/slots_released.plan.json");
    let released = Mapping::new(plan, current.arm(), current.mim()).unwrap();
    let input = current
        .mim()
        .read_bytes(include_str!("../cases/slots_to_arm.stp"));
    let input = input.unwrap();
    let [old, new] = [&released, current].map(|mapping| {
        let arm = mapping.to_arm(&input).unwrap();
        let mim = mapping.to_mim(arm.model()).unwrap();
        [arm, mim].map(|it| (text(it.model(), &WriteOptions::new()), it.gaps().to_vec()))
    });
    assert!(old[0].0.contains("ATTACHMENT_SLOT("));
    assert_eq!(old, new);
}
