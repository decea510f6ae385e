//! Draws EXPRESS schemas as EXPRESS-G (ISO 10303-11, annex D), in SVG or PDF, with no other program.
//!
//! [`Diagrams`] draws a checked program at schema level, at entity level, or around one entity.
//! It gives one picture, or [`Pages`] to print. The same program always gives the same bytes.
//!
//! ```
//! use express_diagram::Diagrams;
//! use express_semantics::Checker;
//!
//! let text = "SCHEMA shop; ENTITY part; tags : SET [1:?] OF STRING; END_ENTITY; END_SCHEMA;";
//! let program = Checker::new().text("shop.exp", text).check()?.program.expect("no errors");
//! let shop = program.schema_named("shop").expect("the schema above");
//!
//! let svg = Diagrams::new(&program).entity_level(&[shop])?.to_svg();
//! assert!(svg.contains("tags S[1:?]"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod figure;
mod geometry;
mod layout;
mod metrics;
mod pages;
mod render;
mod view;

pub use express_semantics;
use express_semantics::{Named, Program, SchemaId};

use figure::Figure;
use layout::{Effort, Layout};
pub use pages::{Page, Pages, Paper};
use render::svg::Svg;
use render::{Scene, Sheet};
use view::Relations;

const DEFAULT_MAX_LINES: usize = 1000;

/// Draws the diagrams of one program.
#[derive(Debug)]
#[must_use]
pub struct Diagrams<'p> {
    relations: Relations<'p>,
    max_lines: usize,
    max_neighbours: usize,
}

/// A diagram that has been laid out.
#[derive(Clone, Debug)]
pub struct Diagram {
    scene: Scene,
}

/// What a box stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// A schema.
    Schema(SchemaId),
    /// An entity or a type.
    Named(Named),
}

/// Why a diagram was not drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It exceeds [`Diagrams::max_lines`].
    #[error("the diagram would have {lines} lines, and the limit is {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// How many lines it needs. A box that has no line counts as one.
        lines: usize,
        /// How many it may have.
        limit: usize,
    },
}

impl<'p> Diagrams<'p> {
    /// Indexes the program. One `Diagrams` serves any number of diagrams.
    pub fn new(program: &'p Program) -> Self {
        Self {
            relations: Relations::new(program),
            max_lines: DEFAULT_MAX_LINES,
            max_neighbours: usize::MAX,
        }
    }

    /// Sets how many lines one picture may have, since a larger one is too hard to read. The
    /// default is 1,000. [`Pages`] have no limit.
    pub fn max_lines(mut self, lines: usize) -> Self {
        self.max_lines = lines;
        self
    }

    /// Sets how many subtypes, members, extensions and users a neighbourhood shows for each box.
    /// A note counts the rest. By default it shows them all.
    pub fn max_neighbours(mut self, neighbours: usize) -> Self {
        self.max_neighbours = neighbours;
        self
    }

    /// The schemas and what they import, up to `depth` imports away.
    ///
    /// # Errors
    ///
    /// When the diagram exceeds [`max_lines`](Self::max_lines).
    pub fn schema_level(&self, schemas: &[SchemaId], depth: usize) -> Result<Diagram, Error> {
        self.lay_out(
            view::schema_level(self.relations.program, schemas, depth),
            Effort::Full,
        )
    }

    /// Every entity and type that the schemas declare. Those of other schemas are references.
    ///
    /// # Errors
    ///
    /// When the diagram exceeds [`max_lines`](Self::max_lines).
    pub fn entity_level(&self, schemas: &[SchemaId]) -> Result<Diagram, Error> {
        self.lay_out(view::entity_level(&self.relations, schemas), Effort::Full)
    }

    /// One entity or type, all its supertypes, and whatever is up to `depth` lines away.
    ///
    /// # Errors
    ///
    /// When the diagram exceeds [`max_lines`](Self::max_lines).
    pub fn neighbourhood(&self, centre: Named, depth: usize) -> Result<Diagram, Error> {
        let figure = view::neighbourhood(&self.relations, centre, depth, self.max_neighbours);
        self.lay_out(figure, Effort::Brief)
    }

    /// [`schema_level`](Self::schema_level), on as many pages as it needs.
    pub fn schema_level_pages(&self, schemas: &[SchemaId], depth: usize, paper: Paper) -> Pages {
        Pages::of(
            view::schema_level(self.relations.program, schemas, depth),
            paper,
        )
    }

    /// [`entity_level`](Self::entity_level), on as many pages as it needs.
    pub fn entity_level_pages(&self, schemas: &[SchemaId], paper: Paper) -> Pages {
        Pages::of(view::entity_level(&self.relations, schemas), paper)
    }

    /// [`neighbourhood`](Self::neighbourhood), on as many pages as it needs.
    pub fn neighbourhood_pages(&self, centre: Named, depth: usize, paper: Paper) -> Pages {
        Pages::of(
            view::neighbourhood(&self.relations, centre, depth, self.max_neighbours),
            paper,
        )
    }

    fn lay_out(&self, figure: Figure, effort: Effort) -> Result<Diagram, Error> {
        let (lines, limit) = (figure.size(), self.max_lines);
        if lines > limit {
            return Err(Error::TooLarge { lines, limit });
        }
        let scene = Scene::new(&figure, Layout::whole(&figure, effort));
        Ok(Diagram { scene })
    }
}

impl Diagram {
    /// Its width in pixels.
    pub fn width(&self) -> u32 {
        Sheet::screen(&self.scene).size.width.unsigned_abs()
    }

    /// Its height in pixels.
    pub fn height(&self) -> u32 {
        Sheet::screen(&self.scene).size.height.unsigned_abs()
    }

    /// An `<svg>` element on white. It is a whole file, and can also stand inside HTML.
    pub fn to_svg(&self) -> String {
        self.to_linked_svg(|_| None)
    }

    /// The same, with each box a link to the address that `link` gives for it.
    ///
    /// ```
    /// use express_diagram::{Diagrams, Subject};
    /// use express_semantics::{Checker, Named};
    ///
    /// let text = "SCHEMA shop; ENTITY part; END_ENTITY; END_SCHEMA;";
    /// let program = Checker::new().text("shop.exp", text).check()?.program.ok_or("errors")?;
    /// let (part, _) = program.entities().next().ok_or("no entity")?;
    ///
    /// let diagram = Diagrams::new(&program).neighbourhood(Named::Entity(part), 1)?;
    /// let svg = diagram.to_linked_svg(|subject| match subject {
    ///     Subject::Named(named) => Some(format!("{}.html", program.name_of(named))),
    ///     _ => None,
    /// });
    /// assert!(svg.contains(r#"<a href="part.html">"#));
    /// assert!(svg.contains(&format!("0 0 {} {}", diagram.width(), diagram.height())));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_linked_svg(&self, link: impl Fn(Subject) -> Option<String>) -> String {
        let sheet = Sheet::screen(&self.scene);
        Svg { sheet, link: &link }.to_string()
    }
}
