//! `expressc convert`

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use express_runtime::{Error, Finding, Format, Model, WriteOptions};

use crate::console::Console;
use crate::guard::Destination;
use crate::options::ModelArgs;
use crate::status::{Failure, Status};
use crate::{files, models};

/// The findings that are shown; `validate` is the command for the rest.
const MOST_FINDINGS: usize = 10;

/// Rewrite a model as Part 21 or as JSON
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc convert --schema ap242.exp part.stp -o part.json
  expressc convert --schema ap242.exp part.json -o part.stp
  expressc convert --schema IFC4.exp house.ifczip -o - --to json | jq .header")]
pub struct Convert {
    /// A Part 21 or JSON file, which may be zipped or gzipped; - is standard input
    file: PathBuf,

    /// The file to write: .stp, .step, .p21, .ifc or .json; - is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// The format to write [default: chosen by the extension of OUT]
    #[arg(long, value_enum, value_name = "FORM")]
    to: Option<OutputForm>,

    /// Write the short names of entities, where the schema has them
    #[arg(long)]
    short_names: bool,

    #[command(flatten)]
    model: ModelArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum OutputForm {
    Part21,
    Json,
}

impl Convert {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let options = WriteOptions::new()
            .format(self.format()?)
            .short_names(self.short_names);
        let destination = self.destination()?;
        let model = models::read_one(&self.model, &self.file, console)?.into_model();
        note_findings(&self.file, model.read_findings(), console);
        let dropped = model.write_warnings(&options);
        note_findings(&self.file, &dropped, console);
        if is_denied(
            &self.model,
            model.read_findings().iter().chain(&dropped),
            console,
        ) {
            return Ok(Status::ErrorsFound);
        }
        write(destination, &model, &options, console).map(|()| Status::Clean)
    }

    /// A model may be rewritten in place, but not added to, nor put in place of its archive.
    fn destination(&self) -> Result<Destination<'_>, Failure> {
        let mut guard = self.model.guard();
        if files::is_standard_output(&self.output) || is_zip(&self.output) {
            guard = guard.file(&self.file);
        }
        guard.allow(&self.output)
    }

    fn format(&self) -> Result<Format, Failure> {
        let message = "the name of the output must end in .stp, .step, .p21, .ifc or .json, \
            unless --to is given";
        match self.to {
            Some(OutputForm::Json) => Ok(Format::Json),
            Some(OutputForm::Part21) => Ok(Format::Part21),
            None => {
                format_of(&self.output).ok_or_else(|| Failure(message.into()).in_file(&self.output))
            }
        }
    }
}

fn is_zip(path: &Path) -> bool {
    let mut start = [0; 2];
    let read = |mut file: File| file.read_exact(&mut start);
    path.is_file() && File::open(path).and_then(read).is_ok() && start == *b"PK"
}

/// The format that a file's name asks for.
pub(super) fn format_of(path: &Path) -> Option<Format> {
    match path
        .extension()
        .unwrap_or_default()
        .to_ascii_lowercase()
        .to_str()?
    {
        "json" => Some(Format::Json),
        "stp" | "step" | "p21" | "ifc" | "" => Some(Format::Part21),
        _ => None,
    }
}

/// Whether a finding is of a kind that `--deny` names, which stops the writing.
pub(super) fn is_denied<'f>(
    args: &ModelArgs,
    findings: impl Iterator<Item = &'f Finding>,
    console: &Console,
) -> bool {
    let denied = findings
        .map(Finding::kind)
        .find(|&kind| args.denied().any(|it| it == kind));
    let note = |kind: &_| {
        console.note(format_args!(
            "error: nothing is written, because of `--deny {kind}`"
        ))
    };
    denied.inspect(note).is_some()
}

pub(super) fn note_findings(file: &Path, findings: &[Finding], console: &Console) {
    for finding in findings.iter().take(MOST_FINDINGS) {
        let line = finding.line().map(|it| format!(":{it}"));
        let instance = finding.instance().map(|it| format!(" #{it}:"));
        console.note(format_args!(
            "{}[{}] {}{}:{} {}",
            finding.severity(),
            finding.kind(),
            file.display(),
            line.unwrap_or_default(),
            instance.unwrap_or_default(),
            finding.message()
        ));
    }
    if findings.len() > MOST_FINDINGS {
        let rest = findings[MOST_FINDINGS..].iter();
        console.note(format_args!(
            "... and {} more (`expressc validate --all` lists them)",
            rest.map(|it| it.unlisted().unwrap_or(1)).sum::<usize>()
        ));
    }
}

pub(super) fn write(
    destination: Destination<'_>,
    model: &Model,
    options: &WriteOptions,
    console: &mut Console,
) -> Result<(), Failure> {
    let written = if !files::is_standard_output(destination.path()) {
        files::replace(destination, |file| model.write_to(file, options))
    } else if io::stdout().is_terminal() {
        // A record that is written back as it came may hold anything.
        let mut bytes = Vec::new();
        model.write_to(&mut bytes, options)?;
        return files::write_output(destination, &bytes, console);
    } else {
        model.write_to(io::stdout(), options)
    };
    match written {
        Err(Error::Io(error) | Error::Write { error, .. })
            if error.kind() == io::ErrorKind::BrokenPipe =>
        {
            Ok(())
        }
        Err(Error::Io(error)) => Err(Failure(format!("cannot write to standard output: {error}"))),
        other => Ok(other?),
    }
}
