//! What remarks say about the things in a schema, as a tree of text that any format can show.
//!
//! [`Annotations`] gives the [`Description`] of anything that has a name. It reads annotated
//! EXPRESS, in which a remark has a tag such as `"shop.part.__note"` and a body in AsciiDoc.
//!
//! ```
//! use express_parser::remarks::Annotations;
//! use express_parser::{SourceFile, parse};
//!
//! let text = r#"SCHEMA shop; ENTITY part; mass : REAL; END_ENTITY; END_SCHEMA;
//!     (*"shop.part" A *part* has a <<express:shop.part.mass,weight>>. *)
//!     (*"shop.part.__example" A bolt. *)"#;
//! let file = SourceFile::new("shop.exp", text);
//! let parsed = parse(&file);
//! let annotations = Annotations::new(&file, &parsed.schemas, &parsed.remarks);
//! let part = annotations.description(parsed.schemas[0].declarations[0].name().span);
//! assert_eq!(
//!     part.to_markdown(|link| Some(format!("#{}", link.path))),
//!     "A **part** has a [weight](#shop.part.mass).\n\n> **Example:** A bolt."
//! );
//! ```

mod annotations;
mod attach;
mod description;
mod markdown;
mod markup;
mod outline;
mod path;

pub use annotations::Annotations;
#[doc(hidden)]
pub use attach::Tagged;
pub use description::{Aside, AsideKind, Block, Description, Entry, Inline, Link};
#[doc(hidden)]
pub use markdown::{escape_markdown, is_invisible};
#[doc(hidden)]
pub use outline::{Outline, Topic, TopicId, TopicKind};
pub(crate) use path::is_tag;
#[doc(hidden)]
pub use path::{NamePath, PathStep, links_in};
