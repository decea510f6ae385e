//! Reading and editing instances, by name and through generated types.

mod binary;
mod by_name;
mod call;
mod computed;
mod data;
mod decode;
mod draft;
mod edit;
mod enumeration;
mod error;
mod field;
mod graph;
mod instance;
mod key;
mod list;
mod population;
mod request;
#[cfg(feature = "serde")]
mod serialising;
mod source;
mod typed;

pub use binary::Binary;
pub use call::call;
pub(crate) use computed::ComputedInstances;
pub use data::Data;
pub use decode::Decode;
pub use draft::{Draft, Encode};
pub use edit::{Complex, Copies, ListMut};
pub use enumeration::{UnknownItem, parse_item};
pub use error::{AccessError, AccessErrorKind};
pub use field::Field;
pub use instance::Instance;
pub(crate) use key::Descent;
pub use key::Key;
pub use list::{List, ListIter};
pub use population::Instances;
pub use source::Source;
pub use typed::{
    Branch, ComesFromModelGet, Declaration, Entity, NewEntity, Reference, referent, upcast,
};
