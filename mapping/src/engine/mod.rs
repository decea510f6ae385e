//! Runs a plan on a model.

mod gap;
mod object;
mod population;
mod read;
mod translation;
mod write;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use express_runtime::{Key, Model, Schema};

use crate::plan::{Collection, Field, Plan, Presence};
use gap::Gaps;
pub use gap::{Gap, GapKind};
use population::{Datum, Population, Record, build};
use translation::Links;
pub use translation::Translation;

/// How one application module's ARM is stored as its MIM.
///
/// A generated ARM module gives one from its `mapping()` function. This one is loaded at run time:
///
/// ```
/// use express_interpreter::{Checker, Schemas};
/// use express_mapping::{Mapping, compiler};
/// use express_runtime::{Data, Model};
///
/// let checker = Checker::new().source("../schemas/attachment_slot").include("../schemas/support");
/// let outcome = compiler::check(&checker)?;
/// let schemas = Schemas::from(outcome.schemas.program.ok_or("the module has errors")?);
/// let compiled = &outcome.mappings[0];
/// let schema = |name| schemas.get(name).ok_or("no such schema");
/// let mapping = Mapping::new(&compiled.plan, schema(&compiled.arm)?, schema(&compiled.mim)?)?;
///
/// let mut arm = Model::new(mapping.arm());
/// let slot = arm.create_named(&["Attachment_slot"], [("id", Data::from("ENG-L"))])?;
/// let translation = mapping.to_mim(&arm)?;
/// assert_eq!(translation.gaps(), []);
///
/// let stored_in = translation.mim_instances(arm.get(slot)?);
/// assert!(translation.model().get(stored_in[0])?.is_a("product"));
/// assert!(translation.model().get(stored_in[1])?.is_a("product_category"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Mapping {
    plan: Arc<Plan>,
    arm: Schema,
    mim: Schema,
}

/// Why a mapping could not be loaded or run. What a model holds is never the cause: see [`Gap`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a plan from this version of the compiler.
    #[error("the text is not a compiled mapping: {reason}")]
    #[non_exhaustive]
    NotAPlan {
        /// What is wrong with it.
        reason: String,
    },
    /// The plan was compiled for other schemas than those it was given.
    #[error("the mapping was compiled for different schemas: {error}")]
    #[non_exhaustive]
    Misfit {
        /// What the schema refused.
        error: express_runtime::Error,
    },
}

impl Error {
    fn misfit(error: express_runtime::Error) -> Self {
        Self::Misfit { error }
    }
}

impl Mapping {
    /// Loads the plan that the `compiler` module made for these two schemas.
    ///
    /// # Errors
    ///
    /// If the text is not such a plan.
    pub fn new(plan: &str, arm: &Schema, mim: &Schema) -> Result<Self, Error> {
        Ok(Self {
            plan: serde_json::from_str(plan)
                .map(Arc::new)
                .map_err(|error| Error::NotAPlan {
                    reason: error.to_string(),
                })?,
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

    /// The ARM objects that a model stores, each of the most specific entities that fit.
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
            let values = (object.values.into_iter())
                .filter(|(field, _)| field.presence != Presence::Derived)
                .map(|(field, members)| (&*field.entity, &*field.name, value_of(field, members)));
            records.push(Record {
                entities: object.forms.entities(&self.plan),
                values: values.collect(),
            });
            instances.push(object.instances);
        }
        let mut arm = build(&self.arm, records).map_err(Error::misfit)?;
        let links = Links::new(&arm, model, (1..).zip(instances));
        carry_over(model, &mut arm, &links.mim_instances);
        Ok(Translation::new(arm, gaps, links))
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
        let mut mim = build(&self.mim, output.records).map_err(Error::misfit)?;
        let both = [Population(model), Population(&mim)];
        let instances = write::verify(&self.plan, both, &output.objects, &output.owners, &mut gaps);
        let links = Links::new(model, &mim, instances);
        carry_over(model, &mut mim, &links.arm_objects);
        Ok(Translation::new(mim, gaps, links))
    }
}

/// Keeps what the header says of the data. The schema and the writer are the translation's own.
fn carry_over(source: &Model, translated: &mut Model, origins: &BTreeMap<Key, Vec<Key>>) {
    let (old, new) = (source.header(), translated.header_mut());
    new.set_name(old.name())
        .set_time_stamp(old.time_stamp())
        .set_originating_system(old.originating_system())
        .set_authorization(old.authorization());
    // An empty list is one that the source omits or mistypes, and a header may not have one.
    if !old.description().is_empty() {
        new.set_description(old.description());
    }
    if !old.author().is_empty() {
        new.set_author(old.author());
    }
    if !old.organization().is_empty() {
        new.set_organization(old.organization());
    }
    translated.keep_bytes_of(source, |key| origins.get(&key).map_or(&[], Vec::as_slice));
}

fn value_of(field: &Field, mut members: Vec<Datum>) -> Datum {
    match field.collection {
        _ if members.is_empty() && field.presence != Presence::MayBeEmpty => Datum::Void,
        Collection::Single => members.swap_remove(0),
        Collection::Unordered | Collection::Bag | Collection::Ordered => Datum::List(members),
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
