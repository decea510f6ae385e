//! `expressc fmt`

use std::path::{Path, PathBuf};

use clap::Args;
use express_parser::SourceFile;
use walkdir::WalkDir;

use crate::console::Console;
use crate::files;
use crate::guard::{Destination, Guard};
use crate::options::SyntaxArgs;
use crate::status::{Failure, Status};

/// Format EXPRESS files in the standard style, and keep every remark
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc fmt my_schema.exp
  expressc fmt --check schemas
  expressc fmt - < draft.exp > tidy.exp")]
pub struct Fmt {
    /// EXPRESS files, or folders of .exp files; - formats standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    syntax: SyntaxArgs,
}

impl Fmt {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let mut worst = None;
        for found in self.paths.iter().flat_map(|path| files_in(path)) {
            let result = found.and_then(|path| self.format(&path, console));
            worst = worst.max(Some(
                result.unwrap_or_else(|failure| console.fail(&failure)),
            ));
        }
        worst.ok_or_else(|| Failure("there is no .exp file to format".into()))
    }

    fn format(&self, path: &Path, console: &mut Console) -> Result<Status, Failure> {
        let bytes = files::read_bytes(path)?;
        let file = SourceFile::from_bytes(path, &bytes);
        let text = match express_parser::format_with_limits(&file, self.syntax.limits()) {
            Ok(text) => text,
            Err(error) => {
                console.diagnostics(error.diagnostics());
                return Ok(Status::of(error.diagnostics()));
            }
        };
        let formatted = match text == file.text() {
            true => None,
            false if self.check => {
                console.line(format_args!("{} is not formatted", path.display()))?;
                return Ok(Status::ErrorsFound);
            }
            false => Some(file.encode_exactly(&text).ok_or_else(|| {
                let message = "the file has bytes that are not valid in its encoding, so \
                    formatting would change characters; \
                               save it as UTF-8";
                Failure(message.into()).in_file(path)
            })?),
        };
        if files::is_stream(path) && !self.check {
            let destination = Guard::default().file(path).allow(path)?;
            files::write_output(destination, &formatted.unwrap_or(bytes), console)?;
        } else if let Some(formatted) = formatted {
            files::write(Destination::in_place(path), &formatted)?;
        }
        Ok(Status::Clean)
    }
}

/// The file that was named, or the `.exp` files in the folder that was.
fn files_in(path: &Path) -> Vec<Result<PathBuf, Failure>> {
    if files::is_stream(path) || !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let entries = WalkDir::new(path).sort_by_file_name().into_iter();
    let is_schema = |path: &Path| express_semantics::is_listed(path, "exp") && path.is_file();
    entries
        .map(|entry| Ok(entry?.into_path()))
        .filter(|found| found.as_deref().map_or(true, is_schema))
        .collect()
}
