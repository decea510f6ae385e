//! `expressc extract`

use std::fs;
use std::path::PathBuf;

use clap::Args;
use express_parser::SourceFile;

use crate::console::Console;
use crate::files;
use crate::guard::Guard;
use crate::status::{Failure, Status};

/// Take the EXPRESS listings out of the text of a standard
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc extract part1020.md -o out
  expressc check -I schemas/support out")]
pub struct Extract {
    /// Plain text or Markdown, with listings between `*)` and `(*`
    document: PathBuf,

    /// The folder that gets one .exp file for each schema
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// Overwrite files that are already there
    #[arg(long)]
    force: bool,
}

impl Extract {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let document = SourceFile::from_bytes(&self.document, &files::read_bytes(&self.document)?);
        let extraction = express_extract::extract(&document);
        // A web page may have its listings as plain text.
        if let Some(format) = document.foreign_format()
            && (format.is_binary() || extraction.schemas.is_empty())
        {
            let message = format!("the file is {}; {}", format.name(), format.remedy());
            return Err(Failure(message).in_file(&self.document));
        }
        let paths: Vec<_> = extraction
            .schemas
            .iter()
            .map(|schema| self.output.join(schema.file_name()))
            .collect();
        let guard = Guard::default().file(&self.document);
        let destinations = paths.iter().map(|path| guard.allow(path));
        let destinations = destinations.collect::<Result<Vec<_>, _>>()?;
        if let Some(path) = paths
            .iter()
            .find(|path| !self.force && files::once_created(path).symlink_metadata().is_ok())
        {
            return Err(Failure(format!(
                "{} exists; --force overwrites it",
                path.display()
            )));
        }
        extraction
            .repairs
            .iter()
            .try_for_each(|repair| console.line(repair))?;
        extraction
            .omissions
            .iter()
            .try_for_each(|omission| console.line(omission))?;
        if paths.is_empty() {
            console.note(format_args!(
                "error: {} has no SCHEMA between `*)` and `(*`",
                self.document.display()
            ));
            return Ok(Status::ErrorsFound);
        }
        fs::create_dir_all(&self.output)
            .map_err(|error| Failure::from(error).in_file(&self.output))?;
        for (schema, destination) in extraction.schemas.iter().zip(destinations) {
            let (text, path) = (schema.text(), destination.path().display());
            if let Some(guess) = document.guessed_encoding().filter(|_| !text.is_ascii()) {
                console.note(format_args!(
                    "warning: the document is not Unicode, so {path} may be misread as {guess}; save the document as UTF-8"
                ));
            }
            files::write(destination, text.as_bytes())?;
            console.line(format_args!("wrote {path}"))?;
        }
        Ok(Status::Clean)
    }
}
