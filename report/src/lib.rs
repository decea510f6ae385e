//! Tells the engineer who exported a STEP or IFC file what is wrong with it.
//!
//! An [`Assessor`] validates a model, and gives each finding its area and its meaning from the notes
//! in `express-catalogue`. The model's schema may be generated or loaded at run time.
//!
//! ```
//! use express_report::{Area, Assessor, Detail, Notes};
//!
//! # let text = "SCHEMA shop; ENTITY part; mass : REAL; WHERE positive : mass > 0.0; END_ENTITY; END_SCHEMA;";
//! # let schemas = express_interpreter::load_with(&express_interpreter::Checker::new().text("shop.exp", text))?;
//! # let mut model = express_runtime::Model::new(schemas.get("shop").unwrap());
//! # model.create_named(&["part"], [("mass", express_runtime::Data::Real(-1.0))])?;
//! // A published schema needs no notes of your own.
//! let notes = "[[note]]\nrules = ['part.positive']\narea = 'product'\nsays = 'A part has no mass.'";
//! let assessment = Assessor::new().notes(Notes::parse(notes)?).assess(&model);
//!
//! assert_eq!(assessment.findings()[0].explanation(), Some("A part has no mass."));
//! assert_eq!(assessment.verdict(Area::Product).errors, 1);
//! print!("{}", assessment.to_text("parts.stp", Detail::Brief));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the `load` feature, which is on by default, a `ModelReader` finds the schema that a file
//! names, among folders and the catalogue's cache.

mod assess;
mod identifier;
#[cfg(feature = "load")]
mod load;
mod render;

pub use assess::{AssessedFinding, Assessment, Assessor, OtherEdition, SchemaOrigin, Verdict};
pub use express_catalogue::{Area, Notes};
pub use express_runtime;
#[cfg(feature = "load")]
pub use express_semantics::{self, Checker, Diagnostic};
#[cfg(feature = "load")]
#[doc(hidden)]
pub use load::check_notes;
#[cfg(feature = "load")]
pub use load::{LoadError, LoadedModel, ModelReader, models_in};
pub use render::{Detail, HtmlPage, Overview, VerdictTable};
