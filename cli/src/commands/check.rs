//! `expressc check`

use std::path::PathBuf;

use clap::Args;
use express_parser::Diagnostic;
use serde::Serialize;

use crate::console::{Console, counted};
use crate::options::{CheckerArgs, ReportFormat};
use crate::status::{Failure, Status};

/// Find the mistakes in EXPRESS schemas, and in their mappings and notes
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc check ap242.exp
  expressc check -I library my_module --deny unknown-type-string
  expressc check schemas --format json")]
pub struct Check {
    /// EXPRESS or mapping files, or folders of .exp and .mapping files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The format of the diagnostics; json prints one object on each line of standard output
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,

    #[command(flatten)]
    checker: CheckerArgs,
}

#[derive(Serialize)]
struct JsonDiagnostic<'a> {
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    file: &'a str,
    line: usize,
    column: usize,
}

impl Check {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let checker = self.checker.checker(&self.paths).for_diagnostics_only();
        let mut outcome = express_mapping::compiler::check(&checker)?.schemas;
        if outcome.sources.is_empty() {
            return Err(Failure("there is no .exp file to check".into()));
        }
        let of_notes = express_report::check_notes(&mut outcome.program)?;
        outcome.diagnostics.extend(checker.at_levels(of_notes));
        let diagnostics = &outcome.diagnostics;
        match self.format {
            ReportFormat::Json => diagnostics
                .iter()
                .try_for_each(|diagnostic| print_json(console, diagnostic))?,
            ReportFormat::Human => {
                console.diagnostics(diagnostics);
                let errors = diagnostics
                    .iter()
                    .filter(|diagnostic| diagnostic.is_error())
                    .count();
                console.note(format_args!(
                    "checked {}: {}, {}",
                    counted(outcome.sources.len(), "file"),
                    counted(errors, "error"),
                    counted(diagnostics.len() - errors, "warning"),
                ));
            }
        }
        let status = Status::of(diagnostics);
        // The process is about to end, and freeing a large schema node by node takes a while.
        std::mem::forget(outcome);
        Ok(status)
    }
}

fn print_json(console: &mut Console, diagnostic: &Diagnostic) -> Result<(), Failure> {
    let position = diagnostic.position();
    console.json(&JsonDiagnostic {
        severity: if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        },
        code: diagnostic.code,
        message: &diagnostic.message,
        file: &diagnostic.primary.file.path().to_string_lossy(),
        line: position.line,
        column: position.column,
    })
}
