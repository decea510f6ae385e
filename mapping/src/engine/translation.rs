//! The result of translating a model.

use std::collections::BTreeMap;

use express_runtime::{Entity, Instance, Key, Model};

use super::gap::{Gap, Gaps};

/// A translated model, how its instances answer to the source's, and what was not carried over.
///
/// [`Mapping`](crate::Mapping) has an example.
#[derive(Debug)]
pub struct Translation {
    model: Model,
    gaps: Vec<Gap>,
    links: Links,
}

/// Which MIM instances store which ARM objects.
#[derive(Debug, Default)]
pub(super) struct Links {
    pub mim_instances: BTreeMap<Key, Vec<Key>>,
    pub arm_objects: BTreeMap<Key, Vec<Key>>,
}

impl Links {
    /// `numbers` gives each object with its instances.
    pub(super) fn new(
        arm: &Model,
        mim: &Model,
        numbers: impl IntoIterator<Item = (u64, Vec<u64>)>,
    ) -> Self {
        let mut links = Self::default();
        for (object, instances) in numbers {
            let Some(object) = arm.instance(object).map(Instance::to_key) else {
                continue;
            };
            let instances = instances.into_iter().filter_map(|it| mim.instance(it));
            let instances: Vec<_> = instances.map(Instance::to_key).collect();
            for &instance in &instances {
                links.arm_objects.entry(instance).or_default().push(object);
            }
            links.mim_instances.insert(object, instances);
        }
        links
    }
}

impl Translation {
    pub(super) fn new(model: Model, gaps: Gaps, links: Links) -> Self {
        Self {
            model,
            gaps: gaps.finish(),
            links,
        }
    }

    /// The new model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The new model, to keep or edit.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// What was not carried over, by kind.
    pub fn gaps(&self) -> &[Gap] {
        &self.gaps
    }

    /// The MIM instances that store an ARM object; none if it is not of this translation's ARM model.
    ///
    /// The first stands for the object. The rest hold some of its data, and stand for no object.
    /// [`Model::get`] of the MIM model reads them.
    pub fn mim_instances<'m>(&self, arm_object: impl Entity<Ref = Instance<'m>>) -> &[Key] {
        linked(&self.links.mim_instances, arm_object.reference())
    }

    /// The ARM objects that a MIM instance helps to store; none if it is not of this translation's
    /// MIM model.
    pub fn arm_objects<'m>(&self, mim_instance: impl Entity<Ref = Instance<'m>>) -> &[Key] {
        linked(&self.links.arm_objects, mim_instance.reference())
    }
}

fn linked<'l>(links: &'l BTreeMap<Key, Vec<Key>>, from: Instance<'_>) -> &'l [Key] {
    links.get(&from.to_key()).map_or(&[], Vec::as_slice)
}

const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(crate::Mapping, Translation, crate::Error)>();
};
