//! The result of translating a model.

use std::collections::BTreeMap;

use express_runtime::Model;

use super::gap::{Gap, Gaps};

/// A translated model, how its instances answer to the source's, and what was not carried over.
#[derive(Debug)]
pub struct Translation {
    model: Model,
    gaps: Vec<Gap>,
    mim_instances: BTreeMap<u64, Vec<u64>>,
    arm_objects: BTreeMap<u64, Vec<u64>>,
}

impl Translation {
    pub(super) fn new(model: Model, gaps: Gaps, mim_instances: BTreeMap<u64, Vec<u64>>) -> Self {
        let mut arm_objects = BTreeMap::<_, Vec<_>>::new();
        for (&object, instances) in &mim_instances {
            for &instance in instances {
                arm_objects.entry(instance).or_default().push(object);
            }
        }
        Self {
            model,
            gaps: gaps.finish(),
            mim_instances,
            arm_objects,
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

    /// The numbers of the MIM instances that store the ARM object of this number.
    ///
    /// The first stands for the object. The rest hold some of its data, and stand for no object.
    pub fn mim_instances(&self, arm_object: u64) -> &[u64] {
        self.mim_instances.get(&arm_object).map_or(&[], |it| it)
    }

    /// The numbers of the ARM objects that the MIM instance of this number helps to store.
    pub fn arm_objects(&self, mim_instance: u64) -> &[u64] {
        self.arm_objects.get(&mim_instance).map_or(&[], |it| it)
    }
}
