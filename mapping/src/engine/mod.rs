//! Runs a plan on a model.

mod gap;
mod population;
mod read;
mod translation;
mod write;

use std::fmt;

use express_runtime::{Model, Schema};

use crate::plan::{Collection, Field, Plan, Presence};
use gap::Gaps;
pub use gap::{Gap, GapKind};
use population::{Datum, Population, Record, build};
pub use translation::Translation;

/// How one application module's ARM is stored as its MIM.
pub struct Mapping {
    plan: Plan,
    arm: Schema,
    mim: Schema,
}

/// Why a mapping could not be loaded or run. What a model holds is never the cause: see [`Gap`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a plan from this version of the compiler.
    #[error("not a compiled mapping: {0}")]
    Plan(String),
    /// The plan was compiled for other schemas than those it was given.
    #[error("the mapping does not fit its schemas: {0}")]
    Schema(#[from] express_runtime::Error),
}

impl Mapping {
    /// Loads the plan that the `compiler` module made for these two schemas.
    ///
    /// # Errors
    ///
    /// If the text is not such a plan.
    pub fn new(plan: &str, arm: &Schema, mim: &Schema) -> Result<Self, Error> {
        Ok(Self {
            plan: serde_json::from_str(plan).map_err(|error| Error::Plan(error.to_string()))?,
            arm: arm.clone(),
            mim: mim.clone(),
        })
    }

    /// The schema of what [`to_arm`](Self::to_arm) gives.
    pub fn arm(&self) -> &Schema {
        &self.arm
    }

    /// The schema of what [`to_mim`](Self::to_mim) gives.
    pub fn mim(&self) -> &Schema {
        &self.mim
    }

    /// The ARM objects that a model stores, each of the most specific entity that fits.
    ///
    /// The model may be of any schema that has the MIM's entities, or some of them, such as AP242.
    ///
    /// # Errors
    ///
    /// If the plan was compiled for another ARM.
    pub fn to_arm(&self, model: &Model) -> Result<Translation, Error> {
        let mut gaps = Gaps::default();
        let objects = read::read(&self.plan, Population(model), &mut gaps);
        let (mut records, mut instances) = (Vec::new(), Vec::new());
        for object in objects {
            let form = &self.plan[object.form];
            let values = (form.fields.iter().zip(object.values))
                .filter(|(field, _)| field.presence != Presence::Derived)
                .map(|(field, members)| (&*field.entity, &*field.name, value_of(field, members)));
            records.push(Record {
                entities: vec![&form.entity],
                values: values.collect(),
            });
            instances.push(object.instances);
        }
        let instances = (1..).zip(instances).collect();
        Ok(Translation::new(
            build(&self.arm, records)?,
            gaps,
            instances,
        ))
    }

    /// The MIM instances that store the objects of an ARM model.
    ///
    /// The result is read back, and whatever does not return as it was is a gap. The MIM's rules are
    /// left to [`Model::validate`].
    ///
    /// # Errors
    ///
    /// If the plan was compiled for another MIM.
    pub fn to_mim(&self, model: &Model) -> Result<Translation, Error> {
        let mut gaps = Gaps::default();
        let output = write::write(&self.plan, Population(model), &mut gaps);
        let mim = build(&self.mim, output.records)?;
        let both = [Population(model), Population(&mim)];
        let instances = write::verify(&self.plan, both, &output.objects, &output.owners, &mut gaps);
        Ok(Translation::new(mim, gaps, instances))
    }
}

fn value_of(field: &Field, mut members: Vec<Datum>) -> Datum {
    match field.collection {
        _ if members.is_empty() && field.presence != Presence::MayBeEmpty => Datum::Void,
        Collection::Single => members.swap_remove(0),
        Collection::Unordered | Collection::Ordered => Datum::List(members),
    }
}

impl fmt::Debug for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mapping")
            .field("arm", &self.arm)
            .field("mim", &self.mim)
            .finish_non_exhaustive()
    }
}
