//! `expressc diagram`

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use express_diagram::{Diagrams, Page, Pages, Paper};
use express_semantics::{Named, Program, SchemaId};

use crate::console::{Console, counted};
use crate::guard::Guard;
use crate::options::{CheckerArgs, LIMITS, set};
use crate::status::{Failure, Status};
use crate::{choice, files};

const PAGES: &str = "Pages";

/// Draw schemas as an EXPRESS-G diagram, in SVG or PDF
#[derive(Args)]
#[command(after_help = "\
Examples:
  expressc diagram -I schemas schemas/attachment_slot/arm.exp -o slots.svg
  expressc diagram -I schemas schemas/attachment_slot/arm.exp -o slots.pdf
  expressc diagram ifc4.exp --paper letter --landscape -o pages/ifc4.svg
  expressc diagram schemas --schema Attachment_slot_mim --level schema -o imports.svg
  expressc diagram ap242.exp --around product_definition --max-neighbours 10 -o product.svg")]
pub struct Diagram {
    /// The EXPRESS file or folder with the schemas
    path: PathBuf,

    /// The SVG file to write, or a .pdf file for all pages; - is standard output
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

    /// Draw pages of this size: FILE-1.svg, FILE-2.svg and so on, or one PDF file [default for PDF: a4]
    #[arg(long, value_enum, value_name = "SIZE", ignore_case = true, help_heading = PAGES)]
    paper: Option<PaperSize>,

    /// Draw pages with their long side across
    #[arg(long, help_heading = PAGES)]
    landscape: bool,

    /// Draw SVG pages without their margins, to place in a document
    #[arg(long, help_heading = PAGES)]
    crop: bool,

    #[command(flatten)]
    checker: CheckerArgs,

    /// Lines in a diagram without pages [default: 1000]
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

#[derive(Clone, Copy, ValueEnum)]
enum PaperSize {
    /// 210 by 297 mm
    A4,
    /// 8.5 by 11 inches
    Letter,
}

const OTHER_PICTURES: [&str; 5] = ["png", "jpg", "jpeg", "gif", "eps"];

/// What the options ask to see.
enum View {
    Imports(Vec<SchemaId>),
    Declarations(Vec<SchemaId>),
    Around(Named),
}

impl Diagram {
    pub fn run(self, console: &mut Console) -> Result<Status, Failure> {
        if self.crop && self.is_pdf() {
            return Err(Failure(
                "--crop is for SVG pages; a PDF file has whole sheets".into(),
            ));
        }
        let is_other_picture = |it: &OsStr| {
            OTHER_PICTURES
                .iter()
                .any(|other| it.eq_ignore_ascii_case(other))
        };
        if self.output.extension().is_some_and(is_other_picture) {
            console.note("warning: this file will contain SVG; only SVG and PDF can be written");
        }
        let checker = self.checker.checker(std::slice::from_ref(&self.path));
        let guard = Guard::default().schemas(&checker);
        let destination = guard.allow(&self.output)?;
        let outcome = checker.check()?;
        console.errors(&outcome.diagnostics);
        let Some(program) = &outcome.program else {
            return Ok(Status::of(&outcome.diagnostics));
        };
        let view = self.view(program).map_err(|it| it.in_file(&self.path))?;
        let diagrams = set(Diagrams::new(program), self.max_lines, Diagrams::max_lines);
        let diagrams = set(diagrams, self.max_neighbours, Diagrams::max_neighbours);
        let Some(paper) = self.paper() else {
            let diagram = self
                .picture(&diagrams, view)
                .map_err(|it| it.in_file(&self.path))?;
            files::write_output(destination, diagram.to_svg().as_bytes(), console)?;
            return Ok(Status::Clean);
        };
        let pages = match view {
            View::Imports(schemas) => diagrams.schema_level_pages(&schemas, self.depth, paper),
            View::Declarations(schemas) => diagrams.entity_level_pages(&schemas, paper),
            View::Around(centre) => diagrams.neighbourhood_pages(centre, self.depth, paper),
        };
        let count = counted(pages.iter().len(), "page");
        if self.is_pdf() {
            files::write(destination, &pages.to_pdf())?;
            console.note(format_args!("wrote {count} to {}", self.output.display()));
        } else if !files::is_standard_output(&self.output) {
            self.write_numbered(&pages, &guard, console)?;
        } else if let [only] = Vec::from_iter(pages.iter())[..] {
            files::write_output(destination, self.svg(only).as_bytes(), console)?;
        } else {
            return Err(Failure(format!(
                "the diagram has {count}, and standard output takes one; name a file with -o"
            )));
        }
        for (page, number) in pages.iter().zip(1..).filter(|it| it.0.is_scaled_down()) {
            console.note(format_args!(
                "page {number} has a box that is too large for the paper, so its smallest text is {:.1} pt",
                page.smallest_text()
            ));
        }
        Ok(Status::Clean)
    }

    fn is_pdf(&self) -> bool {
        (self.output.extension()).is_some_and(|it| it.eq_ignore_ascii_case("pdf"))
    }

    /// `None` asks for one picture.
    fn paper(&self) -> Option<Paper> {
        let is_implied = self.is_pdf() || self.landscape || self.crop;
        let paper = match self.paper.or(is_implied.then_some(PaperSize::A4))? {
            PaperSize::A4 => Paper::A4,
            PaperSize::Letter => Paper::LETTER,
        };
        Some(if self.landscape {
            paper.landscape()
        } else {
            paper
        })
    }

    fn view(&self, program: &Program) -> Result<View, Failure> {
        let schemas = choice::schemas(program, &self.schema)?;
        match (self.level, &self.around) {
            (DiagramLevel::Schema, Some(_)) => Err(Failure(
                "--around cannot be used with --level schema".into(),
            )),
            (DiagramLevel::Schema, None) => Ok(View::Imports(schemas)),
            (DiagramLevel::Entity, None) => Ok(View::Declarations(schemas)),
            (DiagramLevel::Entity, Some(name)) => {
                choice::named(program, &schemas, name).map(View::Around)
            }
        }
    }

    fn picture(
        &self,
        diagrams: &Diagrams<'_>,
        view: View,
    ) -> Result<express_diagram::Diagram, Failure> {
        let (drawn, advice) = match view {
            View::Imports(schemas) => (
                diagrams.schema_level(&schemas, self.depth),
                "--schema or a smaller --depth",
            ),
            View::Declarations(schemas) => {
                (diagrams.entity_level(&schemas), "--schema or --around")
            }
            View::Around(centre) => (
                diagrams.neighbourhood(centre, self.depth),
                "--max-neighbours or a smaller --depth",
            ),
        };
        drawn.map_err(|error| {
            Failure(format!(
                "{error}; draw pages with --paper a4, draw less with {advice}, or raise --max-lines"
            ))
        })
    }

    fn svg(&self, page: &Page) -> String {
        if self.crop {
            page.to_cropped_svg()
        } else {
            page.to_svg()
        }
    }

    fn write_numbered(
        &self,
        pages: &Pages,
        guard: &Guard,
        console: &mut Console,
    ) -> Result<(), Failure> {
        if self.output.is_dir()
            || self
                .output
                .to_string_lossy()
                .ends_with(std::path::is_separator)
        {
            let example = self.output.join("diagram.svg");
            let advice = format!(
                "this is a folder; name a file in it, such as {}",
                example.display()
            );
            return Err(Failure(advice).in_file(&self.output));
        }
        let count = pages.iter().len();
        let paths = Vec::from_iter((1..=count).map(|it| numbered(&self.output, it)));
        // No page is written unless all may be.
        let destinations: Vec<_> = paths
            .iter()
            .map(|it| guard.allow(it))
            .collect::<Result<_, _>>()?;
        if let Some(folder) = self.output.parent() {
            std::fs::create_dir_all(folder)
                .map_err(|error| Failure(format!("cannot create {}: {error}", folder.display())))?;
        }
        for (page, destination) in pages.iter().zip(destinations) {
            files::write(destination, self.svg(page).as_bytes())?;
        }
        let (first, last) = (paths[0].display(), paths[count - 1].display());
        match count {
            1 => console.note(format_args!("wrote 1 page to {first}")),
            _ => console.note(format_args!("wrote {count} pages, from {first} to {last}")),
        }
        let next = numbered(&self.output, count + 1);
        if next.exists() {
            console.note(format_args!(
                "{} and any later pages are not part of this diagram; they were left as they are",
                next.display()
            ));
        }
        Ok(())
    }
}

/// `slots-2.svg`, for `slots.svg`.
fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}."));
    name.push(path.extension().unwrap_or("svg".as_ref()));
    path.with_file_name(name)
}
