//! `expressc generate`

use std::path::PathBuf;

use clap::Args;
use express_codegen::{Builder, Error};

use crate::console::{Console, counted};
use crate::files;
use crate::guard::Guard;
use crate::options::CheckerArgs;
use crate::status::{Failure, Status};

/// Generate Rust types and validators from EXPRESS schemas
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc generate -I library my_module -o src/schemas.rs
  expressc generate ap242.exp --no-rules --only advanced_face --only-with-subtypes curve,surface -o brep.rs")]
pub struct Generate {
    /// EXPRESS files, or folders of .exp files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The Rust file to write; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Leave WHERE and global rules out; validation then reports them as not evaluated
    #[arg(long)]
    no_rules: bool,

    /// Embed the schemas and interpret their rules, for a shorter build; the code then needs express-interpreter
    #[arg(long, conflicts_with = "no_rules")]
    interpreted: bool,

    /// Generate types only for these entities, their supertypes and the types of their attributes
    #[arg(long, value_name = "ENTITY", value_delimiter = ',')]
    only: Vec<String>,

    /// Like --only, but also for all subtypes of these entities
    #[arg(long, value_name = "ENTITY", value_delimiter = ',')]
    only_with_subtypes: Vec<String>,

    /// Keep these FUNCTIONs and CONSTANTs callable in spite of --no-rules, --interpreted or --only
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    functions: Vec<String>,

    /// Leave out convenience methods, indirect conversions and long documentation, for a shorter build
    #[arg(long)]
    lean: bool,

    /// Generate conversions from subtypes into every SELECT, even the largest ones of a large schema
    #[arg(long)]
    all_conversions: bool,

    /// Derive Serialize and Deserialize; the code then needs the runtime's serde feature
    #[arg(long)]
    serde: bool,

    #[command(flatten)]
    checker: CheckerArgs,
}

impl Generate {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let checker = self.checker.checker(&self.paths);
        let destination = Guard::default().schemas(&checker).allow(&self.output)?;
        let mut builder = Builder::from(checker)
            .rules(!self.no_rules)
            .only(self.only)
            .only_with_subtypes(self.only_with_subtypes)
            .functions(self.functions);
        if self.all_conversions {
            builder = builder.all_conversions();
        }
        if self.interpreted {
            builder = builder.interpreted();
        }
        if self.lean {
            builder = builder.lean();
        }
        if self.serde {
            builder = builder.serde();
        }
        let generated = match builder.generate() {
            Ok(generated) => generated,
            Err(Error::Invalid(diagnostics)) => {
                console.errors(&diagnostics);
                return Ok(Status::of(&diagnostics));
            }
            Err(error) => return Err(error.into()),
        };
        console.errors(&generated.warnings);
        if !generated.warnings.is_empty() {
            let warnings = counted(generated.warnings.len(), "warning");
            console.note(format_args!(
                "the schemas have {warnings}, which `expressc check` shows"
            ));
        }
        files::write_output(destination, generated.code.as_bytes(), console).map(|()| Status::Clean)
    }
}
