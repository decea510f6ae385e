//! Reads, edits, validates and writes STEP and IFC (Part 21) models.
//!
//! Everything starts from a [`Schema`]. Code that `express-codegen` generated has one in each module,
//! with types for [`Model::try_all`] and [`Model::create`]. `express-interpreter` loads one at run time, as
//! here, and instances are then reached by name.
//!
//! ```
//! use express_runtime::{Data, Model, WriteOptions};
//!
//! # let text = "SCHEMA shop; ENTITY part; mass : REAL; WHERE positive : mass > 0.0; END_ENTITY; END_SCHEMA;";
//! # let schemas = express_interpreter::load_with(&express_interpreter::Checker::new().text("shop.exp", text))?;
//! # let schema = schemas.get("shop").unwrap();
//! let mut model = Model::new(schema);
//! let bolt = model.create_named(&["part"], [("mass", Data::Real(2.0))])?;
//! model.set(bolt, "mass", Data::Real(-1.0))?;
//!
//! let mut file = Vec::new();
//! model.write_to(&mut file, &WriteOptions::new())?;
//! let copy = schema.read_bytes(&file)?;
//! for part in copy.all_named("part")? {
//!     assert_eq!(part.attribute("mass")?.as_f64(), Some(-1.0));
//! }
//!
//! let report = copy.validate();
//! let finding = &report.findings()[0];
//! assert_eq!((finding.rule(), finding.instance()), (Some("part.positive"), Some(1)));
//! assert_eq!(copy.explain(finding)[0].to_string(), "#1.mass = -1.0");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! What is wrong in a file is a [`Finding`], and the rest of the file still loads. An [`Error`] means
//! that an operation could not be done at all.
//!
//! | Feature | Adds |
//! |---|---|
//! | `threads` (default) | Reading, writing and validating on all cores |
//! | `json` | The JSON form of a model |
//! | `compressed` | Reading zipped and gzipped files |
//! | `serde` | `Serialize` for instances, values and reports, and `Deserialize` for values |

mod access;
mod dictionary;
mod error;
#[doc(hidden)]
pub mod eval;
mod finding;
#[doc(hidden)]
pub mod generated;
mod header;
mod indexes;
mod input;
mod inspect;
#[cfg(feature = "json")]
mod json;
mod model;
mod output;
mod parallel;
mod part21;
mod read_findings;
pub mod reflect;
mod schema;
mod sections;
mod store;
#[doc(hidden)]
pub mod tables;
mod translated;
mod validate;

pub use access::{
    AccessError, AccessErrorKind, Binary, Complex, Data, Entity, Instance, Key, NewEntity,
    Reference,
};
#[doc(hidden)]
pub use dictionary::{Dictionary, RuleRemark};
pub use error::{Error, Result};
pub use eval::Logical;
#[doc(hidden)]
pub use finding::printable;
pub use finding::{Finding, FindingKind, Severity};
pub use header::Header;
#[doc(hidden)]
pub use header::{identifier_arcs, split_identifier};
pub use input::{Encoding, Input, ReadLimit, ReadOptions, UnknownEncoding};
pub use model::Model;
#[doc(hidden)]
pub use output::replace_file;
pub use output::{Format, WriteOptions};
pub use schema::Schema;
#[doc(hidden)]
pub use validate::Readings;
pub use validate::{Reading, Report, RuleLimits, ValidateOptions};

// Programs import all of this crate's root beside all of a schema's module, so a new type there could
// clash with an entity.

/// What the methods that edit a model take and give.
pub mod edit {
    pub use crate::access::{Copies, Encode, ListMut};
}

/// What the methods that read a model take and give.
pub mod read {
    pub use crate::access::{Decode, Instances, List, ListIter, UnknownItem};
}

/// The parts of a [`Report`] other than its findings.
pub mod report {
    pub use crate::validate::RuleTiming;
}
