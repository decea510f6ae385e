//! ARM to MIM to ARM gives the same objects, by way of a MIM file that obeys its rules.

use express_runtime::{Instance, WriteOptions};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::generate::Generator;
use crate::support::{mapping, text};

fn check(module: &str, populate: fn(&mut Generator)) {
    let mapping = mapping(module);
    let mut runner = TestRunner::new(Config {
        cases: 48,
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..Config::default()
    });
    let choices = prop::collection::vec(any::<u8>(), 0..400);
    let outcome = runner.run(&choices, |choices| {
        let mut generator = Generator::new(mapping.arm(), choices);
        populate(&mut generator);
        let arm = generator.model;
        prop_assert_eq!(arm.validate().into_findings(), []);

        let written = mapping.to_mim(&arm).unwrap();
        prop_assert_eq!(written.gaps(), []);
        let file = text(written.model(), &WriteOptions::new());
        let mim = mapping.mim().read_bytes(file).unwrap();
        prop_assert_eq!(mim.validate().into_findings(), []);

        let read = mapping.to_arm(&mim).unwrap();
        prop_assert_eq!(read.model().len(), arm.len());
        let twin = |object: Instance<'_>| {
            let element = written.model().get(written.mim_instances(object)[0]);
            let element = mim.instance(element.unwrap().number().unwrap()).unwrap();
            let mut objects =
                (read.arm_objects(element).iter()).map(|&key| read.model().get(key).unwrap());
            let twin = objects.find(|it| it.entity_names() == object.entity_names());
            twin.unwrap().number().unwrap()
        };
        for object in arm.instances() {
            let other = read.model().instance(twin(object)).unwrap();
            for name in object.attribute_names() {
                let before = object.attribute(&name).unwrap().map(&mut |it| twin(it));
                let after = other.attribute(&name).unwrap();
                prop_assert_eq!(
                    before,
                    after.map(&mut |it| it.number().unwrap()),
                    "{}",
                    name
                );
            }
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn product_version_relationship() {
    check("product_version_relationship", Generator::version_links);
}

#[test]
fn property_condition() {
    check("property_condition", Generator::conditions);
}

#[test]
fn assembly_feature_definition() {
    check("assembly_feature_definition", Generator::features);
}

#[test]
fn specification_based_configuration() {
    check("configured_view", Generator::configurations);
}

#[test]
fn attachment_slot() {
    check("attachment_slot", Generator::slots);
}
