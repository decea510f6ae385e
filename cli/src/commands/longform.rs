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

/// Merge a schema and everything that it imports into one schema, its long form
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc longform -I schemas schemas/attachment_slot/mim.exp -o long.exp
  expressc longform schemas --schema Attachment_slot_mim --name slots_lf -o long.exp
  expressc longform -I library my_module/mim.exp --concatenate -o all.exp")]
pub struct Longform {
    /// The EXPRESS file or folder with the schema
    path: PathBuf,

    /// The file to write; - is standard output. If the schema needs an .annex file, that is written
    /// next to it
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// The schema to start from, if PATH contains several
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,

    /// The name of the long form [default: the name of the schema]
    #[arg(long)]
    name: Option<String>,

    /// Copy the schema and the schemas that it imports into one file unchanged, without merging them
    #[arg(long, conflicts_with = "name")]
    concatenate: bool,

    #[command(flatten)]
    checker: CheckerArgs,
}

/// A long form or a concatenation.
struct Output {
    text: String,
    annex: Option<String>,
    errors: Vec<Diagnostic>,
    /// The output file is what the last run wrote, which may lie in a folder that is searched.
    replaces_earlier_result: bool,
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
        let written = self.make(program, schema, &checker)?;
        if !written.errors.is_empty() {
            console.diagnostics(&written.errors);
            console.note("error: the result would have these errors, so nothing is written");
            return Ok(Status::of(&written.errors));
        }
        let guard = if written.replaces_earlier_result {
            sources_of(program, schema)
        } else {
            Guard::default().schemas(&checker)
        };
        let destination = guard.allow(&self.output)?;
        let annex_path = self.output.with_extension("annex");
        let extension = self.output.extension().unwrap_or_default();
        let annex = match written.annex {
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
        files::write_output(destination, written.text.as_bytes(), console)?;
        if let Some((destination, annex)) = annex {
            files::write(destination, annex.as_bytes())?;
            console.note(format_args!("also wrote {}", annex_path.display()));
        }
        Ok(Status::Clean)
    }

    fn make(
        &self,
        program: &Program,
        schema: SchemaId,
        checker: &Checker,
    ) -> Result<Output, Failure> {
        let old = self
            .output
            .is_file()
            .then(|| SourceFile::read(&self.output).ok())
            .flatten();
        if self.concatenate {
            let all = express_longform::concatenate(program, schema);
            return Ok(Output {
                text: all.to_string(),
                annex: all.annex(),
                errors: all.errors(checker),
                replaces_earlier_result: old.is_some_and(|it| all.is_version_of(&it)),
            });
        }
        let long_form = match &self.name {
            Some(name) => express_longform::flatten_as(program, schema, name)?,
            None => express_longform::flatten(program, schema),
        };
        Ok(Output {
            text: long_form.to_string(),
            annex: long_form.annex(),
            errors: long_form.errors(checker),
            replaces_earlier_result: old.is_some_and(|it| long_form.is_version_of(&it)),
        })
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
