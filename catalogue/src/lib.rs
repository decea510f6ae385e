//! The published STEP and IFC schemas: where to get each, how to recognise it, and notes on its rules.
//!
//! This crate holds none of their text. A [`Cache`] keeps the ones that were downloaded, and the
//! `fetch` feature adds the `Fetcher` that downloads them. Nothing else touches the network.
//!
//! ```
//! use express_catalogue::{Cache, CacheState, Published};
//!
//! let ifc4 = Published::named("ifc4").expect("it is in the catalogue");
//! assert_eq!(ifc4.schema_name(), "IFC4");
//! assert_eq!(Cache::new("no such folder").state(ifc4), CacheState::Absent);
//! ```

mod cache;
mod digest;
mod error;
#[cfg(feature = "fetch")]
mod fetch;
#[doc(hidden)]
pub mod notes;
mod pattern;
mod published;

pub use cache::{Cache, CacheState};
pub use error::Error;
#[cfg(feature = "fetch")]
pub use fetch::{Download, Fetcher, Progress};
pub use notes::{Area, Notes};
#[doc(hidden)]
pub use pattern::fits;
pub use published::Published;
