//! `expressc extract`

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use express_extract::ExtractedMapping;
use express_parser::SourceFile;

use crate::console::{Console, counted};
use crate::files;
use crate::guard::{Destination, Guard};
use crate::status::{Failure, Status};

/// Extract the EXPRESS schemas from the text of a standard, or the mapping table from a module.xml
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc extract part1020.md -o out
  expressc check -I schemas/support out
  expressc extract activity/module.xml -o mappings
  expressc check -I library mappings")]
pub struct Extract {
    /// Plain text or Markdown, with listings between `*)` and `(*`; or a module's XML source
    document: PathBuf,

    /// The folder that gets one .exp file for each schema, or the .mapping file
    #[arg(short, long, value_name = "DIR", default_value = ".")]
    output: PathBuf,

    /// Overwrite files that are already there
    #[arg(long)]
    force: bool,
}

impl Extract {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let document = SourceFile::from_bytes(&self.document, &files::read_bytes(&self.document)?);
        match express_extract::extract_mapping(&document) {
            Ok(Some(mapping)) => self.mapping(&document, &mapping, console),
            Ok(None) => self.listings(&document, console),
            Err(error) => {
                console.diagnostics([&*error]);
                Ok(Status::ErrorsFound)
            }
        }
    }

    fn mapping(
        &self,
        document: &SourceFile,
        mapping: &ExtractedMapping,
        console: &mut Console,
    ) -> Result<Status, Failure> {
        let path = self.output.join(mapping.file_name());
        let destination = self.destination(&path)?;
        let prose = mapping.prose();
        prose.iter().try_for_each(|prose| console.line(prose))?;
        self.write(document, destination, mapping.text(), console)?;
        if !prose.is_empty() {
            let count = counted(prose.len(), "note");
            console.line(format_args!(
                "{count} could not be converted; each is a remark in the file, for you to handle"
            ))?;
        }
        Ok(Status::Clean)
    }

    fn listings(&self, document: &SourceFile, console: &mut Console) -> Result<Status, Failure> {
        let extraction = express_extract::extract(document);
        // A web page may have its listings as plain text.
        if let Some(format) = document.foreign_format()
            && (format.is_binary() || extraction.schemas.is_empty())
        {
            let message = format!("the file is {}; {}", format.name(), format.remedy());
            return Err(Failure(message).in_file(&self.document));
        }
        let paths = (extraction.schemas.iter()).map(|it| self.output.join(it.file_name()));
        let paths: Vec<_> = paths.collect();
        let destinations = paths.iter().map(|path| self.destination(path));
        let destinations = destinations.collect::<Result<Vec<_>, _>>()?;
        extraction
            .repairs
            .iter()
            .try_for_each(|repair| console.line(repair))?;
        extraction
            .omissions
            .iter()
            .try_for_each(|omission| console.line(omission))?;
        if destinations.is_empty() {
            console.note(format_args!(
                "error: {} has no SCHEMA between `*)` and `(*`",
                self.document.display()
            ));
            return Ok(Status::ErrorsFound);
        }
        for (schema, destination) in extraction.schemas.iter().zip(destinations) {
            self.write(document, destination, schema.text(), console)?;
        }
        Ok(Status::Clean)
    }

    fn destination<'p>(&self, path: &'p Path) -> Result<Destination<'p>, Failure> {
        let destination = Guard::default().file(&self.document).allow(path)?;
        if !self.force && files::once_created(path).symlink_metadata().is_ok() {
            let message = format!("{} exists; --force overwrites it", path.display());
            return Err(Failure(message));
        }
        Ok(destination)
    }

    fn write(
        &self,
        document: &SourceFile,
        destination: Destination<'_>,
        text: &str,
        console: &mut Console,
    ) -> Result<(), Failure> {
        fs::create_dir_all(&self.output)
            .map_err(|error| Failure::from(error).in_file(&self.output))?;
        let path = destination.path().display();
        if let Some(guess) = document.guessed_encoding().filter(|_| !text.is_ascii()) {
            console.note(format_args!(
                "warning: the document is not Unicode, so it is read as {guess}, and {path} may \
                 have wrong characters; save the document as UTF-8"
            ));
        }
        files::write(destination, text.as_bytes())?;
        console.line(format_args!("wrote {path}"))
    }
}
