//! Real AP203, AP214 and AP242 files yield their products and versions.

use express_mapping::compiler::check;
use express_mapping::{GapKind, Mapping};
use express_runtime::{Data, Instance, ReadOptions};
use express_semantics::Checker;

use crate::{corpus, mappings, schemas};

fn mapping() -> Mapping {
    let checker = Checker::new().source(schemas().join("attachment_slot"));
    mappings(check(&checker.include(schemas())).unwrap()).remove(0)
}

fn id(instance: Instance<'_>) -> Data<Instance<'_>> {
    instance.attribute("id").unwrap()
}

fn product(version: Instance<'_>) -> Instance<'_> {
    let product = version.attribute("of_product").unwrap();
    product.as_instance().unwrap()
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn real_files_yield_their_products_and_versions() {
    let mapping = mapping();
    let table = std::fs::read_to_string(corpus().join("step/expected.tsv")).unwrap();
    let rows: Vec<Vec<_>> = (table.lines().skip(1).map(|row| row.split('\t').collect())).collect();
    assert!(!rows.is_empty());
    let mut loaded = std::collections::HashMap::new();
    for row in rows {
        let schemas = loaded.entry(row[1]).or_insert_with(|| {
            express_interpreter::load(corpus().join(format!("schemas/long/{}.exp", row[1])))
                .unwrap()
        });
        let input = ReadOptions::new().open(corpus().join("step").join(row[0]));
        let mim = input
            .unwrap()
            .read(schemas.sources().next().unwrap())
            .unwrap();
        let translation = mapping.to_arm(&mim).unwrap();
        let arm = translation.model();
        for (object, instance) in [
            ("Product", "product"),
            ("Product_version", "product_definition_formation"),
            ("Product_view_definition", "product_definition"),
            ("View_definition_usage", "product_definition_usage"),
        ] {
            let (objects, instances) = (arm.all_named(object), mim.all_named(instance));
            assert_eq!(
                objects.unwrap().len(),
                instances.unwrap().len(),
                "{}",
                row[0]
            );
        }
        assert_ne!(arm.all_named("Product_version").unwrap().len(), 0);
        for version in arm.all_named("Product_version").unwrap() {
            let formation = mim.get(translation.mim_instances(version)[0]).unwrap();
            assert_eq!(id(version), id(formation));
            assert_eq!(id(product(version)), id(product(formation)));
        }
        let gaps = translation.gaps();
        assert!(gaps.iter().all(|gap| gap.kind() == GapKind::NotCovered));
        let reported: std::collections::HashSet<_> =
            gaps.iter().flat_map(|gap| gap.instances()).collect();
        for instance in mim.instances() {
            let is_reported = reported.contains(&instance.number().unwrap());
            assert!(is_reported || !translation.arm_objects(instance).is_empty());
        }
    }
}
