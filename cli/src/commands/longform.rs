//! `expressc longform`

use std::path::PathBuf;

use clap::Args;
use express_parser::{Diagnostic, SourceFile, codes};
use express_semantics::{Checker, DUPLICATE_SCHEMA, Program, SchemaId};

use crate::console::Console;
use crate::guard::Guard;
use crate::options::CheckerArgs;
use crate::status::{Failure, Status};
use crate::{choice, files};

/// Flatten a schema and its imports into one schema that stands alone
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc longform -I schemas schemas/attachment_slot/mim.exp -o long.exp
  expressc longform schemas --schema Attachment_slot_mim --name slots_lf -o long.exp")]
pub struct Longform {
    /// The EXPRESS file or folder with the schema
    path: PathBuf,

    /// The file to write, beside which goes an .annex if the schema needs one; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// The schema to flatten, when PATH holds several
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,

    /// The name of the long form [default: that of the schema]
    #[arg(long)]
    name: Option<String>,

    #[command(flatten)]
    checker: CheckerArgs,
}

impl Longform {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let checker = self.checker.checker(std::slice::from_ref(&self.path));
        let outcome = checker.check()?;
        // The long form is UTF-8, so it would hide that a string rests on a guess.
        let is_shown = |it: &&Diagnostic| {
            it.is_error() || [codes::GUESSED_ENCODING, DUPLICATE_SCHEMA].contains(&it.code)
        };
        console.diagnostics(outcome.diagnostics.iter().filter(is_shown));
        let Some(program) = &outcome.program else {
            return Ok(Status::of(&outcome.diagnostics));
        };
        let schema = self
            .choose(program)
            .map_err(|failure| failure.in_file(&self.path))?;
        let long_form = match &self.name {
            Some(name) => express_longform::flatten_as(program, schema, name)?,
            None => express_longform::flatten(program, schema),
        };
        let guard = if self.holds_earlier_result(long_form.ast().name.as_str()) {
            sources_of(program, schema)
        } else {
            Guard::default().schemas(&checker)
        };
        let destination = guard.allow(&self.output)?;
        let annex_path = self.output.with_extension("annex");
        let extension = self.output.extension().unwrap_or_default();
        let annex = match long_form.annex() {
            Some(annex) if extension.eq_ignore_ascii_case("exp") => {
                Some((guard.allow(&annex_path)?, annex))
            }
            Some(_) => {
                console
                    .note("warning: the annex is left out, because the output is not an .exp file");
                None
            }
            None => None,
        };
        files::write_output(destination, long_form.to_string().as_bytes(), console)?;
        if let Some((destination, annex)) = annex {
            files::write(destination, annex.as_bytes())?;
            console.note(format_args!("also wrote {}", annex_path.display()));
        }
        Ok(Status::Clean)
    }

    /// Whether the output has only a schema of this name, with no import and no remark. That is
    /// what the last run wrote, and it may lie in a folder that is searched.
    fn holds_earlier_result(&self, name: &str) -> bool {
        let is_long_form = |file: SourceFile| {
            let parsed = express_parser::parse(&file);
            matches!(&parsed.schemas[..], [only] if only.name.is(name) && only.interfaces.is_empty())
                && parsed.remarks.is_empty()
        };
        self.output.is_file() && SourceFile::read(&self.output).is_ok_and(is_long_form)
    }

    fn choose(&self, program: &Program) -> Result<SchemaId, Failure> {
        match choice::schemas(program, self.schema.as_slice())?[..] {
            [only] => Ok(only),
            ref several => Err(Failure(format!(
                "there are {} schemas; choose one with --schema",
                several.len()
            ))),
        }
    }
}

/// Protects the files of a schema and of all that it imports.
fn sources_of(program: &Program, schema: SchemaId) -> Guard {
    let paths = (program[schema].imported.iter()).map(|&id| program[id].source.path());
    Guard::default().schemas(&paths.fold(Checker::new(), Checker::source))
}
