//! A diagram on pages that are joined by page references.

mod continuation;
mod cut;
mod grouping;
mod paper;

use crate::Subject;
use crate::figure::{BoxShape, Figure};
use crate::geometry::Size;
use crate::layout::{Effort, Layout};
use crate::metrics::{LINE_HEIGHT, Paragraph};
use crate::render::svg::Svg;
use crate::render::{Scene, Sheet, pdf};
use cut::{Numbering, Source};
pub(crate) use paper::MILLIMETRES_PER_UNIT;
pub use paper::Paper;

const CAPTION_SIZE: i32 = 13;

/// A diagram to print. Each entity and type is on one page, and a line to another page ends in a
/// page reference.
///
/// ```
/// use express_diagram::{Diagrams, Paper};
/// use express_semantics::Checker;
///
/// let text = "SCHEMA shop; ENTITY part; mass : REAL; END_ENTITY; END_SCHEMA;";
/// let program = Checker::new().text("shop.exp", text).check()?.program.ok_or("errors")?;
/// let shop = program.schema_named("shop").ok_or("no schema")?;
///
/// let pages = Diagrams::new(&program).entity_level_pages(&[shop], Paper::A4.landscape());
/// assert!(pages.to_pdf().starts_with(b"%PDF"));
/// for page in pages.iter() {
///     assert_eq!(page.caption(), "Entity level diagram of shop (page 1 of 1)");
///     assert!(page.to_svg().contains(r#"width="297.0mm""#));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pages {
    title: String,
    pages: Vec<Page>,
}

/// One of [`Pages`].
#[derive(Clone, Debug)]
pub struct Page {
    scene: Scene,
    caption: Paragraph,
    paper: Paper,
    /// Above 1 if a single box, with its lines, is too large for the paper.
    shrink: f64,
}

impl Pages {
    pub(crate) fn of(mut figure: Figure, paper: Paper) -> Self {
        let title = figure.title.clone();
        let field = paper.field();
        let width = field.width - 2 * Sheet::BLEED;
        let caption_height = caption(&format!("{title} (page 0000 of 0000)"), width).height();
        let below = Sheet::CAPTION_GAP + caption_height.min(8 * LINE_HEIGHT);
        let room = Size {
            width,
            height: field.height - 2 * Sheet::BLEED - below,
        };
        continuation::add_continuations(&mut figure, room);
        let source = Source::new(figure);

        let laid_out = lay_out(&source, grouping::pages(&source, room), room);
        let count = laid_out.len();
        let pages = laid_out
            .into_iter()
            .zip(1..)
            .map(|((mut figure, layout), number)| {
                figure.title = format!("{title} (page {number} of {count})");
                let caption = caption(&figure.title, width);
                let height = layout.size.height + Sheet::CAPTION_GAP + caption.height();
                let shrink = (f64::from(layout.size.width) / f64::from(room.width))
                    .max(f64::from(height) / f64::from(room.height + below));
                Page {
                    scene: Scene::new(&figure, layout),
                    caption,
                    paper,
                    shrink: shrink.max(1.0),
                }
            });
        Self {
            pages: pages.collect(),
            title,
        }
    }

    /// The pages in order. There is at least one.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Page> {
        self.pages.iter()
    }

    /// All pages as one PDF file, in which each reference onto another page is a link.
    pub fn to_pdf(&self) -> Vec<u8> {
        pdf::document(&self.title, &Vec::from_iter(self.iter().map(Page::sheet)))
    }
}

fn caption(text: &str, width: i32) -> Paragraph {
    let mut caption = Paragraph::default();
    caption.push(text, CAPTION_SIZE, width);
    caption
}

/// Pages were chosen with guessed numbers in their references. One that is too full with the real
/// numbers is split, which changes the numbers again.
fn lay_out(source: &Source, mut pages: Vec<Vec<usize>>, room: Size) -> Vec<(Figure, Layout)> {
    loop {
        let numbering = Numbering::of(source, &pages);
        let figures = Vec::from_iter(pages.iter().map(|it| source.page(it, &numbering)));
        let mut split = Vec::new();
        for (anchors, figure) in pages.iter().zip(&figures) {
            // A junction stays with its supertype, which comes before it.
            let is_junction = |&it: &usize| source.figure.nodes[it].shape == BoxShape::Junction;
            let is_start = |&it: &usize| {
                let mut junctions = anchors[it..].iter().filter(|it| is_junction(it));
                junctions.all(|&node| {
                    anchors[it..].contains(&source.figure.edges[source.edges_to[node][0]].from)
                })
            };
            let middle = (1..anchors.len())
                .filter(is_start)
                .min_by_key(|it| it.abs_diff(anchors.len() / 2));
            let fits = |effort| Layout::fits(figure, room, effort);
            match middle.filter(|_| !fits(Effort::Trial) && !fits(Effort::Full)) {
                Some(middle) => {
                    split.extend([anchors[..middle].to_vec(), anchors[middle..].to_vec()])
                }
                None => split.push(anchors.clone()),
            }
        }
        if split.len() == pages.len() {
            let layouts = Vec::from_iter(figures.iter().map(|it| Layout::within(it, room)));
            return figures.into_iter().zip(layouts).collect();
        }
        pages = split;
    }
}

impl Page {
    /// Such as `Entity level diagram of shop (page 2 of 3)`.
    pub fn caption(&self) -> &str {
        &self.scene.title
    }

    /// Whether a single box with its lines is too large for the paper, as with a name of
    /// thousands of letters. The page is then made smaller, so that nothing is cut off.
    pub fn is_scaled_down(&self) -> bool {
        self.shrink > 1.0
    }

    /// The size of its smallest text, in points. That is 8, unless the page is scaled down.
    pub fn smallest_text(&self) -> f64 {
        paper::SMALLEST_POINTS / self.shrink
    }

    /// The whole sheet of paper as SVG, with its size in millimetres.
    pub fn to_svg(&self) -> String {
        Svg {
            sheet: self.sheet(),
            link: &|_| None,
        }
        .to_string()
    }

    /// The same without the margins and the empty room below, to place in a document.
    pub fn to_cropped_svg(&self) -> String {
        self.to_linked_svg(|_| None)
    }

    /// The cropped page, with each box a link to the address that `link` gives for it.
    pub fn to_linked_svg(&self, link: impl Fn(Subject) -> Option<String>) -> String {
        let sheet = Sheet::cropped(&self.scene, &self.caption, self.paper, self.shrink);
        Svg { sheet, link: &link }.to_string()
    }

    fn sheet(&self) -> Sheet<'_> {
        Sheet::paper(&self.scene, &self.caption, self.paper, self.shrink)
    }
}
