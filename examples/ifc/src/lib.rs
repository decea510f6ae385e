use express_runtime::{Instance, List};

include!(concat!(env!("OUT_DIR"), "/express.rs"));

/// The instances in one attribute, whether it holds one or a list. What is missing or faulty is passed over.
pub fn targets<'m>(instance: Instance<'m>, attribute: &str) -> Vec<Instance<'m>> {
    match instance.attribute_as::<List<Instance>>(attribute) {
        Ok(list) => list.iter().flatten().collect(),
        Err(_) => Vec::from_iter(instance.attribute_as::<Instance>(attribute)),
    }
}
