//! `expressc longform`

use std::path::PathBuf;

use clap::Args;
use express_semantics::{Program, SchemaId};

use crate::console::Console;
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
        let outcome = self
            .checker
            .checker(std::slice::from_ref(&self.path))
            .check()?;
        console.errors(&outcome.diagnostics);
        let Some(program) = &outcome.program else {
            return Ok(Status::of(&outcome.diagnostics));
        };
        let schema = self
            .choose(program)
            .map_err(|failure| failure.in_file(&self.path))?;
        if self.overwrites_source(program, schema) {
            let failure = Failure("the long form is made from this file; name another".into());
            return Err(failure.in_file(&self.output));
        }
        let long_form = match &self.name {
            Some(name) => express_longform::flatten_as(program, schema, name)?,
            None => express_longform::flatten(program, schema),
        };
        files::write_output(&self.output, &long_form.to_string(), console)?;
        match long_form.annex() {
            Some(annex)
                if self
                    .output
                    .extension()
                    .is_some_and(|extension| extension.eq_ignore_ascii_case("exp")) =>
            {
                let path = self.output.with_extension("annex");
                files::write(&path, annex.as_bytes())?;
                console.note(format_args!("also wrote {}", path.display()));
            }
            Some(_) => console
                .note("warning: the annex is left out, because the output is not an .exp file"),
            None => {}
        }
        Ok(Status::Clean)
    }

    /// A long form has no remarks, so it must not take the place of a short form.
    fn overwrites_source(&self, program: &Program, schema: SchemaId) -> bool {
        self.output.canonicalize().is_ok_and(|output| {
            let mut paths = (program[schema].imported.iter()).map(|&id| program[id].source.path());
            paths.any(|path| path.canonicalize().is_ok_and(|it| it == output))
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
