//! `expressc fmt`

use std::path::{Path, PathBuf};

use clap::Args;
use walkdir::WalkDir;

use crate::console::Console;
use crate::files;
use crate::options::SyntaxArgs;
use crate::status::{Failure, Status};

/// Lay EXPRESS files out in the standard style, keeping every remark
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc fmt my_schema.exp
  expressc fmt --check schemas")]
pub struct Fmt {
    /// EXPRESS files, or folders of .exp files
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
        for found in self
            .paths
            .iter()
            .flat_map(|path| WalkDir::new(path).sort_by_file_name())
        {
            let result = match found {
                Ok(entry) if is_wanted(&entry) => self.format(entry.path(), console),
                Ok(_) => continue,
                Err(error) => Err(error.into()),
            };
            worst = worst.max(Some(
                result.unwrap_or_else(|failure| console.fail(&failure)),
            ));
        }
        worst.ok_or_else(|| Failure("there is no .exp file to format".into()))
    }

    fn format(&self, path: &Path, console: &mut Console) -> Result<Status, Failure> {
        let file = files::read_text(path)?;
        let text = match express_parser::format_with_limits(&file, self.syntax.limits()) {
            Ok(text) => text,
            Err(error) => {
                console.diagnostics(error.diagnostics());
                return Ok(Status::of(error.diagnostics()));
            }
        };
        if text == file.text() {
            Ok(Status::Clean)
        } else if self.check {
            console
                .line(format_args!("{} is not formatted", path.display()))
                .map(|()| Status::ErrorsFound)
        } else {
            files::write(path, &file.encode(&text)).map(|()| Status::Clean)
        }
    }
}

/// A file that was named, or an `.exp` file in a folder that was.
fn is_wanted(entry: &walkdir::DirEntry) -> bool {
    let path = entry.path();
    let is_schema = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("exp"));
    if entry.depth() == 0 {
        !path.is_dir()
    } else {
        is_schema && path.is_file()
    }
}
