use express_runtime::Instance;

include!(concat!(env!("OUT_DIR"), "/express.rs"));

/// The instances in an attribute. There are none where this entity, in this edition, lacks the attribute.
pub fn targets<'m>(instance: Instance<'m>, attribute: &str) -> Vec<Instance<'m>> {
    instance.references_in(attribute).unwrap_or_default()
}
