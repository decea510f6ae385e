//! Flattens an EXPRESS schema and its imports into one schema that stands alone.
//!
//! ```
//! use express_semantics::Checker;
//!
//! let text = "SCHEMA base; ENTITY part; END_ENTITY; ENTITY tool; END_ENTITY; END_SCHEMA;
//!             SCHEMA shop; USE FROM base (part); END_SCHEMA;";
//! let program = Checker::new().text("shop.exp", text).check()?.program.expect("no errors");
//! let shop = program.schema_named("shop").expect("it is declared");
//!
//! let long_form = express_longform::flatten(&program, shop).to_string();
//! assert!(long_form.contains("ENTITY part;") && !long_form.contains("tool"));
//! # Ok::<(), express_semantics::Error>(())
//! ```

mod annex;
mod assemble;
mod concatenate;
mod domains;
mod names;
mod no_value;
mod remarks;
mod rewrite;
mod selection;
mod strings;
mod subtypes;

use std::fmt;

use express_parser::{Diagnostic, SourceFile, ast, parse};
pub use express_semantics;
use express_semantics::{Checker, Program, SchemaId};

pub use concatenate::{Concatenation, concatenate};

/// A schema with no imports. `Display` gives the text of its file.
#[derive(Clone, Debug)]
pub struct LongForm {
    listing: ast::Schema,
    /// What follows END_SCHEMA.
    remarks: String,
    annex: Option<ast::Schema>,
}

impl LongForm {
    /// Its syntax tree. The spans in it belong to the files that each part came from.
    pub fn ast(&self) -> &ast::Schema {
        &self.listing
    }

    /// The text of the `.annex` file that belongs beside it, if there are any informal rules, short
    /// names or object identifier to keep.
    pub fn annex(&self) -> Option<String> {
        self.annex.as_ref().map(|annex| format!("{annex}\n"))
    }

    /// The errors in its text and annex, when they are checked alone within the limits of this
    /// checker. There should be none, but a short form can say what no single schema can.
    pub fn errors(&self, limits: &Checker) -> Vec<Diagnostic> {
        let name = self.listing.name.as_str();
        errors(limits, &[name], &self.to_string(), self.annex().as_deref())
    }

    /// Whether a file has only a schema of the same name, with no import and no remark that a person added.
    #[doc(hidden)]
    pub fn is_version_of(&self, file: &SourceFile) -> bool {
        let (parsed, name) = (parse(file), self.listing.name.as_str());
        matches!(&parsed.schemas[..], [only] if only.name.is(name) && only.interfaces.is_empty())
            && remarks::are_all_carried(file, &parsed)
    }
}

fn errors(limits: &Checker, schemas: &[&str], text: &str, annex: Option<&str>) -> Vec<Diagnostic> {
    let checker = limits.with_limits_only().for_diagnostics_only();
    let outcome = checker.embedded(schemas, text, annex).check();
    let mut diagnostics = outcome
        .expect("it reads no file and names no code")
        .diagnostics;
    diagnostics.retain(Diagnostic::is_error);
    diagnostics
}

impl fmt::Display for LongForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.listing, self.remarks)
    }
}

/// The name asked for is not an EXPRESS identifier.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} cannot be the name of a schema")]
pub struct InvalidName(String);

/// The long form of a schema, under the same name.
#[must_use]
pub fn flatten(program: &Program, schema: SchemaId) -> LongForm {
    assemble::assemble(program, schema, &program[schema].name)
}

/// The long form of a schema, under another name.
///
/// ```
/// use express_longform::flatten_as;
/// use express_semantics::Checker;
///
/// let outcome = Checker::new().text("shop.exp", "SCHEMA shop; END_SCHEMA;").check()?;
/// let program = outcome.program.ok_or("errors")?;
/// let shop = program.schema_named("shop").ok_or("no such schema")?;
///
/// assert!(flatten_as(&program, shop, "shop_lf")?.ast().name.is("shop_lf"));
/// assert!(flatten_as(&program, shop, "entity").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// When `name` is not an identifier, or is a reserved word.
pub fn flatten_as(
    program: &Program,
    schema: SchemaId,
    name: &str,
) -> Result<LongForm, InvalidName> {
    let parsed = parse(&SourceFile::new("", format!("SCHEMA {name}; END_SCHEMA;")));
    match (&parsed.schemas[..], &parsed.diagnostics[..]) {
        ([only], []) if only.name.as_str() == name => Ok(assemble::assemble(program, schema, name)),
        _ => Err(InvalidName(name.to_owned())),
    }
}

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
fn guarded<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(160 * 1024, 2 * 1024 * 1024, level)
}
