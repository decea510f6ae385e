//! `expressc diagram`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use express_diagram::Diagrams;
use express_semantics::Program;

use crate::console::Console;
use crate::guard::Guard;
use crate::options::{CheckerArgs, LIMITS, set};
use crate::status::{Failure, Status};
use crate::{choice, files};

/// Draw schemas as an EXPRESS-G diagram in SVG
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc diagram -I schemas schemas/attachment_slot/arm.exp -o slots.svg
  expressc diagram schemas --schema Attachment_slot_mim --level schema -o imports.svg
  expressc diagram ap242.exp --around product_definition --max-neighbours 10 -o product.svg")]
pub struct Diagram {
    /// The EXPRESS file or folder with the schemas
    path: PathBuf,

    /// The SVG file to write; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// What the boxes are
    #[arg(long, value_enum, default_value_t)]
    level: DiagramLevel,

    /// Draw only these schemas [default: all in PATH]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    schema: Vec<String>,

    /// Draw only this entity or type, its supertypes and its neighbours
    #[arg(long, value_name = "NAME")]
    around: Option<String>,

    /// How many lines to follow from --around, or how many imports at schema level
    #[arg(long, value_name = "N", default_value_t = 1)]
    depth: usize,

    /// With --around, draw this many subtypes, members and users of a box, and count the rest
    #[arg(long, value_name = "N", requires = "around")]
    max_neighbours: Option<usize>,

    #[command(flatten)]
    checker: CheckerArgs,

    /// Lines in one diagram [default: 1000]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_lines: Option<usize>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum DiagramLevel {
    /// Schemas, joined by their imports
    Schema,
    /// Entities and types, joined by attributes and inheritance
    #[default]
    Entity,
}

impl Diagram {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        let checker = self.checker.checker(std::slice::from_ref(&self.path));
        let destination = Guard::default().schemas(&checker).allow(&self.output)?;
        let outcome = checker.check()?;
        console.errors(&outcome.diagnostics);
        let Some(program) = &outcome.program else {
            return Ok(Status::of(&outcome.diagnostics));
        };
        let diagram = self.draw(program).map_err(|it| it.in_file(&self.path))?;
        files::write_output(destination, diagram.to_svg().as_bytes(), console)?;
        Ok(Status::Clean)
    }

    fn draw(&self, program: &Program) -> Result<express_diagram::Diagram, Failure> {
        let schemas = choice::schemas(program, &self.schema)?;
        let diagrams = set(Diagrams::new(program), self.max_lines, Diagrams::max_lines);
        let diagrams = set(diagrams, self.max_neighbours, Diagrams::max_neighbours);
        let (drawn, advice) = match (self.level, &self.around) {
            (DiagramLevel::Schema, Some(_)) => {
                return Err(Failure("--around does not go with --level schema".into()));
            }
            (DiagramLevel::Schema, None) => (
                diagrams.schema_level(&schemas, self.depth),
                "--schema or a smaller --depth",
            ),
            (DiagramLevel::Entity, None) => {
                (diagrams.entity_level(&schemas), "--schema or --around")
            }
            (DiagramLevel::Entity, Some(name)) => (
                diagrams.neighbourhood(choice::named(program, &schemas, name)?, self.depth),
                "--max-neighbours or a smaller --depth",
            ),
        };
        drawn.map_err(|error| {
            Failure(format!(
                "{error}; draw less with {advice}, or raise --max-lines"
            ))
        })
    }
}
