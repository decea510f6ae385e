//! The whole API: what to read, what to generate, and where to put it.

use std::path::PathBuf;
use std::{env, fs};

use bumpalo::Bump;
use express_mapping::compiler::{Outcome, check};

use crate::api::ApiOptions;
use crate::beside::MappingsBeside;
use crate::definitions::Description;
use crate::inference::Inference;
use crate::logic::Signatures;
use crate::selection::{Selection, SelectionRequest};
use crate::watch::Watched;
use crate::{Checker, Diagnostic, Error, Generator, api, cargo, names};

/// Generates Rust from EXPRESS schemas.
///
/// ```no_run
/// express_codegen::Builder::new()
///     .source("schemas/ap242.exp")
///     .rules(false)
///     .only(["manifold_solid_brep", "advanced_face"])
///     .only_with_subtypes(["curve", "surface"])
///     .compile()?;
/// # Ok::<(), express_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    checker: Checker,
    request: SelectionRequest,
    embeds_mappings: bool,
    skips_faulty_entries: bool,
    api: ApiOptions,
    alias: Option<String>,
    file_name: PathBuf,
}

/// The result of [`Builder::generate`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The Rust source, for `include!` or as a module's file.
    pub code: String,
    /// What is suspect in the schemas.
    pub warnings: Vec<Diagnostic>,
}

impl Default for Builder {
    fn default() -> Self {
        Checker::new().into()
    }
}

impl From<Checker> for Builder {
    /// Starts from a checker, which also has the limits and in-memory sources.
    fn from(checker: Checker) -> Self {
        Self {
            checker,
            request: SelectionRequest::default(),
            embeds_mappings: false,
            skips_faulty_entries: false,
            api: ApiOptions::default(),
            alias: None,
            file_name: "express.rs".into(),
        }
    }
}

impl Builder {
    /// A builder with no sources yet, which generates everything.
    pub fn new() -> Self {
        Self::default()
    }

    fn checking(self, change: impl FnOnce(Checker) -> Checker) -> Self {
        Self {
            checker: change(self.checker),
            ..self
        }
    }

    /// Adds a file, or every `.exp` and `.mapping` file at any depth in a folder.
    ///
    /// A mapping file beside a source file is taken too, if both of its schemas are sources. A fault
    /// in it is then a warning from [`compile`](Self::compile), and leaves it out.
    pub fn source(self, path: impl Into<PathBuf>) -> Self {
        self.checking(|checker| checker.source(path))
    }

    /// Adds a folder that is searched, by schema name, for imported schemas.
    pub fn include(self, folder: impl Into<PathBuf>) -> Self {
        self.checking(|checker| checker.include(folder))
    }

    /// Leaves a file or folder out of the folders that hold it.
    pub fn exclude(self, path: impl Into<PathBuf>) -> Self {
        self.checking(|checker| checker.exclude(path))
    }

    /// Drops the warnings that have this code.
    pub fn allow(self, code: impl Into<String>) -> Self {
        self.checking(|checker| checker.allow(code))
    }

    /// Turns the warnings that have this code into errors.
    pub fn deny(self, code: impl Into<String>) -> Self {
        self.checking(|checker| checker.deny(code))
    }

    /// Whether WHERE rules and global rules are compiled; by default they are. Without them,
    /// validation still makes the other checks, and reports these as `not-evaluated`.
    pub fn rules(mut self, rules: bool) -> Self {
        self.request.without_rules = !rules;
        self
    }

    /// Embeds the schemas' text in place of tables and compiled rules, for a shorter build of a large
    /// schema. Every rule still runs, whatever [`rules`](Self::rules) says, but more slowly, and the
    /// text is loaded on first use. The generated code then also needs `express-interpreter`.
    pub fn interpreted(mut self) -> Self {
        self.request.is_interpreted = true;
        self
    }

    /// Limits the typed API to these entities, their supertypes and the types of their attributes.
    /// Any file of the schema still loads, validates and is written back whole.
    pub fn only(mut self, entities: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.request
            .entities
            .extend(entities.into_iter().map(Into::into));
        self
    }

    /// Like [`only`](Self::only), for these entities and all their subtypes.
    pub fn only_with_subtypes(
        mut self,
        entities: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.request
            .families
            .extend(entities.into_iter().map(Into::into));
        self
    }

    /// Gives each ARM that has a mapping file a `mapping()` function. The generated code then also
    /// needs `express-mapping`. Mapping files are checked either way.
    pub fn embed_mappings(mut self) -> Self {
        self.embeds_mappings = true;
        self
    }

    /// Makes an error in one entry of a mapping file a warning, and leaves that entry out. This is for
    /// published tables, which have slips.
    pub fn skip_faulty_mapping_entries(mut self) -> Self {
        self.skips_faulty_entries = true;
        self
    }

    /// Marks every SELECT's enum `#[non_exhaustive]`, for a published crate whose schemas may gain
    /// members, and likewise every enum of subtypes. Those of extensible types always are.
    pub fn non_exhaustive_selects(mut self) -> Self {
        self.api.has_open_selects = true;
        self
    }

    /// Has the subtypes of its members convert into every SELECT. Without this, a schema as large as
    /// AP242 has those conversions for all but its widest SELECTs, whose docs say so.
    pub fn all_conversions(mut self) -> Self {
        self.api.has_all_conversions = true;
        self
    }

    /// Leaves out what is only convenient, for a shorter build of a large schema: `required`, `subtype`,
    /// conversions into a SELECT other than from its members, `Ord` and `Display` on handles, the tables
    /// and rules in the docs, and the hint for an accessor on a key.
    pub fn lean(mut self) -> Self {
        self.api.is_lean = true;
        self
    }

    /// Makes these FUNCTIONs and CONSTANTs callable from Rust, where [`rules`](Self::rules),
    /// [`interpreted`](Self::interpreted) or [`only`](Self::only) would leave them out.
    pub fn functions(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.request
            .routines
            .extend(names.into_iter().map(Into::into));
        self
    }

    /// Gives every type `Serialize`, and `Deserialize` if it can hold no instance. The generated code
    /// then needs the `serde` feature of `express-runtime`.
    pub fn serde(mut self) -> Self {
        self.api.has_serde = true;
        self
    }

    /// Gives the module of the only source schema a second name, so that one program builds against
    /// several editions of a schema, such as `IFC4` and `IFC4X3_ADD2`.
    pub fn alias(mut self, module: impl Into<String>) -> Self {
        self.alias = Some(module.into());
        self
    }

    /// Names the file in `OUT_DIR`, for a build script that makes several. It is `express.rs` by default.
    pub fn file_name(self, name: impl Into<PathBuf>) -> Self {
        Self {
            file_name: name.into(),
            ..self
        }
    }

    /// Writes the code to `OUT_DIR`, unless it is there already, and tells Cargo about the inputs
    /// and the warnings.
    ///
    /// # Errors
    ///
    /// If an input cannot be read, the schemas have errors, or the file cannot be written.
    pub fn compile(&self) -> Result<(), Error> {
        let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or(Error::NoOutDir)?);
        let path = out_dir.join(&self.file_name);
        let (outcome, beside) = self.check()?;
        let watched = Watched::new(&self.checker, &outcome.schemas, &beside, &out_dir);
        cargo::watch(watched.into_paths(&self.file_name).iter());
        let generated = self.generate_from(outcome)?;
        cargo::warn(&generated.warnings);
        cargo::say(beside.left_out.iter().map(ToString::to_string));
        if fs::read(&path).is_ok_and(|old| old == generated.code.as_bytes()) {
            return Ok(());
        }
        fs::write(&path, generated.code).map_err(|source| Error::Output { path, source })
    }

    /// Gives the code without writing or printing anything.
    ///
    /// # Errors
    ///
    /// If an input cannot be read, or the schemas have errors.
    pub fn generate(&self) -> Result<Generated, Error> {
        self.generate_from(self.check()?.0)
    }

    fn check(&self) -> Result<(Outcome, MappingsBeside), Error> {
        let mut outcome = if self.skips_faulty_entries {
            crate::mappings::check_with_warnings(&self.checker)?
        } else {
            check(&self.checker)?
        };
        let mut beside = MappingsBeside::find(&self.checker);
        beside.add_to(&mut outcome, &self.checker, self.embeds_mappings);
        Ok((outcome, beside))
    }

    fn generate_from(&self, outcome: Outcome) -> Result<Generated, Error> {
        let Some(program) = &outcome.schemas.program else {
            return Err(Error::Invalid(outcome.schemas.diagnostics));
        };
        let arena = Bump::new();
        let selection = Selection::new(program, &self.request)?;
        let description = Description::new(program, &arena);
        let inference = Inference::new(program, &description.routines);
        let generator = Generator {
            checker: &self.checker,
            program,
            description,
            signatures: Signatures::new(program, &inference),
            inference,
            names: names::Names::new(program),
            selects: api::Selects::new(program, &selection, self.api),
            selection,
            holders: api::Holders::new(program),
            accessors: api::AccessorNames::new(program),
            options: self.api,
            mappings: self.embeds_mappings.then_some(&outcome.mappings),
        };
        Ok(Generated {
            code: generator.file(self.alias.as_deref())?,
            warnings: outcome.schemas.diagnostics,
        })
    }
}
