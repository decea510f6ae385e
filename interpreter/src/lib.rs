//! Validates STEP and IFC files against an EXPRESS schema that is only known at run time.
//!
//! The result is an ordinary [`Schema`], which reads, validates and writes models exactly as a
//! generated one does.
//!
//! ```
//! use express_runtime::{Data, Model};
//! use express_semantics::Checker;
//!
//! let text = "SCHEMA shop;
//!     ENTITY part; mass : REAL; WHERE positive : mass > 0.0; END_ENTITY;
//!     END_SCHEMA;";
//! let schemas = express_interpreter::load_with(&Checker::new().text("shop.exp", text))?;
//! let mut model = Model::new(schemas.get("shop").expect("declared above"));
//! model.create_named(&["part"], [("mass", Data::Real(-1.0))])?;
//! assert_eq!(model.validate().findings()[0].rule(), Some("part.positive"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builtin;
mod call;
mod error;
mod expr;
mod machine;
mod shortcut;
mod stmt;

use std::path::PathBuf;
use std::sync::Arc;

pub use error::Error;
use express_runtime::Dictionary;
pub use express_runtime::{self, Schema};
use express_semantics::describe::ids::Ids;
use express_semantics::describe::{constants, describe, interfaces, proofs};
pub use express_semantics::{self, Checker, Diagnostic, Limits, Severity};
use express_semantics::{Origin, Program};

use crate::machine::Machine;

/// Loads the schemas in a file, or in a folder at any depth.
///
/// # Errors
///
/// If they cannot be read, or have errors.
pub fn load(path: impl Into<PathBuf>) -> Result<Schemas, Error> {
    load_with(&Checker::new().source(path))
}

/// Loads what a checker names: several sources, include folders, or a schema by its name.
///
/// # Errors
///
/// If the schemas cannot be read, or have errors.
pub fn load_with(checker: &Checker) -> Result<Schemas, Error> {
    let outcome = checker.check()?;
    outcome
        .program
        .map(Schemas::from)
        .ok_or(Error::Invalid(outcome.diagnostics))
}

/// Schemas that were loaded together.
#[derive(Clone, Debug)]
pub struct Schemas(Vec<(Schema, Origin)>);

impl Schemas {
    /// The schema of this name in any letter case, even one that is only imported.
    pub fn get(&self, name: &str) -> Option<&Schema> {
        self.0
            .iter()
            .map(|(schema, _)| schema)
            .find(|schema| schema.name().eq_ignore_ascii_case(name))
    }

    /// The schemas that were asked for, by name, without those found in include folders.
    pub fn sources(&self) -> impl Iterator<Item = &Schema> {
        self.0
            .iter()
            .filter(|(_, origin)| *origin == Origin::Source)
            .map(|(schema, _)| schema)
    }
}

impl From<Program> for Schemas {
    fn from(program: Program) -> Self {
        let program = Arc::new(program);
        let (arena, ids) = (bumpalo::Bump::new(), Ids::new(&program));
        let (tables, routines) = describe(&program, &ids, &arena);
        let proofs = proofs(&program, &ids);
        let machine = Machine {
            program: Arc::clone(&program),
            ids,
            routines,
        };
        let dictionary = Dictionary::new(&tables, Some(Box::new(machine)));
        let dictionary = (dictionary.with_constants(constants(&program, &arena)))
            .with_interfaces(interfaces(&program, &arena))
            .with_proofs(&proofs);
        let dictionary = Arc::new(match program.is_plain {
            true => dictionary.plain(),
            false => dictionary,
        });
        let schemas = program.schemas().zip(0..);
        Self(
            schemas
                .map(|((_, schema), position)| (Schema::new(&dictionary, position), schema.origin))
                .collect(),
        )
    }
}
