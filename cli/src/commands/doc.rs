//! `expressc doc`

use std::path::PathBuf;

use clap::Args;
use express_reference::Site;
use express_semantics::REMARK_LINTS;

use crate::console::{Console, counted};
use crate::files;
use crate::guard::Guard;
use crate::options::CheckerArgs;
use crate::status::{Failure, Status};

/// Write a reference site for schemas and their mappings, to open without a server
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc doc schemas -o site
  expressc doc -I schemas/support schemas/attachment_slot -o site
  expressc doc ap242.exp -o ap242-site")]
pub struct Doc {
    /// EXPRESS or mapping files, or folders of .exp and .mapping files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The folder to write into; nothing in it is deleted
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    #[command(flatten)]
    checker: CheckerArgs,
}

impl Doc {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let checker = self.checker.checker(&self.paths);
        let outcome = express_mapping::compiler::check(&checker)?.schemas;
        console.errors(&outcome.diagnostics);
        // These mean that some text or link is missing from the site.
        let warnings = outcome.diagnostics.iter().filter(|it| !it.is_error());
        console.diagnostics(warnings.filter(|it| REMARK_LINTS.contains(&it.code)));
        let status = Status::of(&outcome.diagnostics);
        let sound_part;
        let program = match &outcome.program {
            Some(program) => program,
            None => {
                sound_part = checker.sound_part(&outcome)?;
                console.errors(&sound_part.further_errors);
                let Some(program) = &sound_part.program else {
                    return Ok(status);
                };
                if let names @ [_, ..] = &sound_part.left_out[..] {
                    console.note(format_args!(
                        "left out {}, for errors in them or in their imports: {}",
                        counted(names.len(), "schema"),
                        names.join(", ")
                    ));
                }
                program
            }
        };
        if program.schemas().len() == 0 {
            return Err(Failure("there is no schema to document".into()));
        }
        let mappings = checker.mapping_files()?.into_iter().flatten();
        let site = mappings.fold(Site::new(program), Site::mapping);
        let guard = Guard::default().schemas(&checker);
        let written = site.write_through(
            &self.output,
            |path| guard.allow(path).map(drop),
            |path, text| {
                // Replacing waits for the disk, and most pages of a large site stay as they are.
                if path.is_file() && std::fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
                    return Ok(());
                }
                files::write(guard.allow(path)?, text.as_bytes())
            },
        )?;
        console.note(format_args!(
            "wrote {}; open {}",
            counted(written.pages, "page"),
            written.index.display()
        ));
        Ok(status)
    }
}
