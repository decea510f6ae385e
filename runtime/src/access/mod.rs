//! Reading and editing instances, by name and through generated types.

mod binary;
mod by_name;
mod complex;
mod computed;
mod data;
mod decode;
mod draft;
mod edit;
mod error;
mod instance;
mod key;
mod storing;
mod typed;

pub use binary::Binary;
pub use complex::Complex;
pub(crate) use computed::ComputedInstances;
pub use data::Data;
pub use decode::{Decode, Source};
pub use draft::{Draft, Encode};
pub use error::{AccessError, AccessErrorKind};
pub use instance::Instance;
pub use key::Key;
pub(crate) use key::ModelId;
pub use typed::{Declaration, Entity, NewEntity, Reference, referent, upcast};
