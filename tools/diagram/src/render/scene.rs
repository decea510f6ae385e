//! The symbols of EXPRESS-G, as plain shapes and text.

use crate::Subject;
use crate::figure::{BoxShape, End, Figure, Node, Stroke};
use crate::geometry::{Point, Rect, Size, point, rect};
use crate::layout::Layout;
use crate::metrics::{ASCENT, CIRCLE_RADIUS, LINE_HEIGHT, Lettering, Paragraph, STRIP, Text};

/// Red, green and blue, as in `0xrrggbb`.
pub(super) type Colour = u32;

pub(super) const INK: Colour = 0x1f2328;
pub(super) const WHITE: Colour = 0xffffff;
pub(super) const THICK_WIDTH: i32 = 3;
pub(super) const DASHES: [i32; 2] = [5, 3];
const ROUNDING: i32 = 9;

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub title: String,
    pub size: Size,
    pub(super) lines: Vec<(Stroke, Vec<Point>)>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) circles: Vec<Point>,
    pub(super) labels: Vec<Inscription>,
}

/// Text, with the left end of its baseline.
pub(super) type Inscription = (Point, Text);

#[derive(Clone, Debug)]
pub(super) struct Symbol {
    pub class: &'static str,
    pub subject: Option<Subject>,
    /// The index of the page that it refers to.
    pub page: Option<usize>,
    /// Its name in one piece, if the box has it on several lines.
    pub unbroken: Option<String>,
    pub outer: Shape,
    /// The rounded box within a reference to another schema.
    pub inner: Option<Shape>,
    pub divider: Option<[Point; 2]>,
    pub texts: Vec<Inscription>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub frame: Rect,
    pub radius: i32,
    pub fill: Colour,
    pub border: Option<Stroke>,
}

impl Scene {
    pub(crate) fn new(figure: &Figure, layout: Layout) -> Self {
        let mut drawing = layout.drawing;
        drawing.boxes.sort_by_key(|it| it.0);
        drawing.routes.sort_by_key(|it| it.0);
        let (mut lines, mut circles) = (Vec::new(), Vec::new());
        for (edge, points) in drawing.routes {
            let edge = &figure.edges[edge];
            let is_bare = matches!(
                figure.nodes[edge.to].shape,
                BoxShape::Junction | BoxShape::Note
            );
            match (edge.circle.filter(|_| !is_bare), &points[..]) {
                (Some(End::From), [end, next, ..]) | (Some(End::To), [.., next, end]) => {
                    let step = |from: i32, to: i32| from + CIRCLE_RADIUS * (to - from).signum();
                    circles.push(point(step(end.x, next.x), step(end.y, next.y)));
                }
                _ => {}
            }
            lines.push((edge.stroke, points));
        }
        let symbol = |(node, frame, lettering)| Symbol::new(&figure.nodes[node], frame, lettering);
        let label = |(frame, text): (Rect, Text)| (point(frame.x, frame.y + ASCENT), text);
        Self {
            title: figure.title.clone(),
            size: layout.size,
            lines,
            symbols: drawing.boxes.into_iter().map(symbol).collect(),
            circles,
            labels: drawing.labels.into_iter().map(label).collect(),
        }
    }
}

impl Symbol {
    fn new(node: &Node, frame: Rect, lettering: Lettering) -> Self {
        let (solid, dashed) = (Some(Stroke::Normal), Some(Stroke::Dashed));
        let (class, fill, border, radius) = match node.shape {
            BoxShape::Schema => ("schema", WHITE, solid, 0),
            BoxShape::Entity => ("entity", 0xeef4fc, solid, 0),
            BoxShape::Simple => ("simple", WHITE, solid, 0),
            BoxShape::Defined => ("defined", 0xf1f8ef, dashed, 0),
            BoxShape::Enumeration => ("enumeration", 0xf1f8ef, dashed, 0),
            BoxShape::Select => ("select", 0xf1f8ef, dashed, 0),
            BoxShape::Used => ("used", WHITE, solid, 0),
            BoxShape::Referenced => ("referenced", WHITE, dashed, 0),
            BoxShape::Junction => ("junction", INK, solid, 0),
            BoxShape::Note => ("note", WHITE, None, 0),
            BoxShape::OntoOtherPage(_) => ("onto-other-page", WHITE, solid, ROUNDING),
            BoxShape::OntoThisPage | BoxShape::Continuation => {
                ("onto-this-page", WHITE, solid, ROUNDING)
            }
        };
        let fill = if node.is_focus { 0xfff3c4 } else { fill };
        let Rect {
            x,
            y,
            width,
            height,
        } = frame;
        let upright = |x| Some([point(x, y), point(x, y + height)]);
        let alias_height = lettering.alias.height();
        let (divider, field) = match node.shape {
            BoxShape::Schema => {
                let middle = y + height / 2;
                (
                    Some([point(x, middle), point(x + width, middle)]),
                    rect(x, y, width, height / 2),
                )
            }
            BoxShape::Simple | BoxShape::Enumeration => (
                upright(x + width - STRIP),
                rect(x, y, width - STRIP, height),
            ),
            BoxShape::Select => (
                upright(x + STRIP),
                rect(x + STRIP, y, width - STRIP, height),
            ),
            BoxShape::Used | BoxShape::Referenced => (
                None,
                rect(x + 3, y + 3, width - 6, height - 6 - alias_height),
            ),
            _ => (None, frame),
        };
        let is_foreign = matches!(node.shape, BoxShape::Used | BoxShape::Referenced);
        let below = rect(x, field.bottom() + 1, width, alias_height);
        Self {
            class,
            subject: node.subject,
            page: match node.shape {
                BoxShape::OntoOtherPage(page) => Some(page),
                _ => None,
            },
            unbroken: (lettering.name.breaks > 0).then(|| node.name.clone()),
            outer: Shape {
                frame,
                radius,
                fill,
                border,
            },
            inner: is_foreign.then_some(Shape {
                frame: field,
                radius: 12,
                fill: 0xf6f7f8,
                border: solid,
            }),
            divider,
            texts: centred(lettering.name, field)
                .chain(centred(lettering.alias, below))
                .collect(),
        }
    }
}

pub(super) fn centred(paragraph: Paragraph, field: Rect) -> impl Iterator<Item = Inscription> {
    let top = field.y + (field.height - paragraph.height()) / 2;
    paragraph
        .lines
        .into_iter()
        .zip(0..)
        .map(move |(text, row)| {
            let x = field.x + (field.width - text.width) / 2;
            (point(x, top + row * LINE_HEIGHT + ASCENT), text)
        })
}
