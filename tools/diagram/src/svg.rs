//! The symbols of EXPRESS-G in SVG. There is no style sheet, so it looks the same inside any page.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use express_semantics::text::is_invisible;

use crate::Subject;
use crate::figure::{BoxShape, Edge, Figure, Node, Stroke};
use crate::layout::{EdgePath, Layout, Point, Rect};
use crate::metrics::{CIRCLE_RADIUS, LINE_HEIGHT, SMALL_SIZE, STRIP, text_width};

const INK: &str = "#1f2328";
const DASHED: &str = r#" stroke-dasharray="5 3""#;

pub(crate) struct Svg<'a> {
    pub figure: &'a Figure,
    pub layout: &'a Layout,
    pub link: &'a dyn Fn(Subject) -> Option<String>,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { figure, layout, .. } = self;
        let Layout { width, height, .. } = layout;
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Arial, Helvetica, sans-serif" font-size="{SMALL_SIZE}" fill="{INK}">"#
        )?;
        writeln!(f, "<title>{}</title>", escaped(&figure.title))?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        let edges = || figure.edges.iter().zip(&layout.routes);

        // Half a pixel puts thin lines on the pixel grid.
        writeln!(f, r#"<g transform="translate(.5 .5)">"#)?;
        writeln!(f, r#"<g class="lines" fill="none" stroke="{INK}">"#)?;
        edges().try_for_each(|(edge, route)| line(f, edge, route))?;
        writeln!(f, "</g>")?;
        for (node, &rect) in figure.nodes.iter().zip(&layout.boxes) {
            match node.subject.and_then(self.link) {
                Some(address) => {
                    write!(f, r#"<a href="{}">"#, escaped(&address))?;
                    symbol(f, node, rect)?;
                    writeln!(f, "</a>")?;
                }
                None => symbol(f, node, rect).and_then(|()| writeln!(f))?,
            }
        }
        writeln!(f, r#"<g class="ends" fill="white" stroke="{INK}">"#)?;
        for (edge, route) in edges() {
            if !matches!(
                figure.nodes[edge.to].shape,
                BoxShape::Junction | BoxShape::Note
            ) {
                circle(f, route)?;
            }
        }
        writeln!(f, "</g>\n<g class=\"labels\">")?;
        let mut marked = BTreeSet::new();
        for (edge, route) in edges() {
            label(f, edge, route)?;
            let trunk = edge.trunk.filter(|&it| marked.insert(it));
            if let Some(mark) = trunk.and_then(|it| it.mark) {
                trunk_mark(f, mark, route)?;
            }
        }
        writeln!(f, "</g>\n</g>\n</svg>")
    }
}

fn line(f: &mut Formatter<'_>, edge: &Edge, route: &EdgePath) -> fmt::Result {
    let points = route.points.iter().map(|it| format!("{},{}", it.x, it.y));
    let points = points.collect::<Vec<_>>().join(" ");
    let style = match edge.stroke {
        Stroke::Normal => "",
        Stroke::Dashed => DASHED,
        Stroke::Thick => r#" stroke-width="3""#,
    };
    writeln!(f, r#"<polyline points="{points}"{style}/>"#)
}

fn circle(f: &mut Formatter<'_>, route: &EdgePath) -> fmt::Result {
    let [.., before, Point { x, y }] = route.points[..] else {
        return Ok(());
    };
    let x = x + CIRCLE_RADIUS * (before.x - x).signum();
    let y = y + CIRCLE_RADIUS * (before.y - y).signum();
    writeln!(f, r#"<circle cx="{x}" cy="{y}" r="{CIRCLE_RADIUS}"/>"#)
}

fn label(f: &mut Formatter<'_>, edge: &Edge, route: &EdgePath) -> fmt::Result {
    let Point { x, mut y } = route.label;
    y -= 5 + edge.label.len() as i32 * LINE_HEIGHT;
    for line in &edge.label {
        y += LINE_HEIGHT;
        text(f, line, SMALL_SIZE, Point { x, y })?;
        writeln!(f)?;
    }
    Ok(())
}

fn trunk_mark(f: &mut Formatter<'_>, mark: &str, route: &EdgePath) -> fmt::Result {
    let [Point { x, y }, next, ..] = route.points[..] else {
        return Ok(());
    };
    let x = x + 8 * (next.x - x).signum() - text_width(mark, SMALL_SIZE) / 2;
    text(f, mark, SMALL_SIZE, Point { x, y: y - 5 })?;
    writeln!(f)
}

fn symbol(f: &mut Formatter<'_>, node: &Node, rect: Rect) -> fmt::Result {
    let (class, fill, dashes) = match node.shape {
        BoxShape::Schema => ("schema", "white", ""),
        BoxShape::Entity => ("entity", "#eef4fc", ""),
        BoxShape::Simple => ("simple", "white", ""),
        BoxShape::Defined => ("defined", "#f1f8ef", DASHED),
        BoxShape::Enumeration => ("enumeration", "#f1f8ef", DASHED),
        BoxShape::Select => ("select", "#f1f8ef", DASHED),
        BoxShape::Used => ("used", "white", ""),
        BoxShape::Referenced => ("referenced", "white", DASHED),
        BoxShape::Junction => ("junction", INK, ""),
        BoxShape::Note => ("note", "white", ""),
    };
    let fill = if node.is_focus { "#fff3c4" } else { fill };
    let stroke = if node.shape == BoxShape::Note {
        "none"
    } else {
        INK
    };
    write!(
        f,
        r#"<g class="{class}"><g fill="{fill}" stroke="{stroke}"{dashes}>"#
    )?;
    write!(f, "<rect {rect}/>")?;
    let mut inner = decoration(f, node.shape, rect)?;
    write!(f, "</g>")?;
    inner.y += (inner.height - node.lines().count() as i32 * LINE_HEIGHT) / 2;
    for (line, size) in node.lines() {
        let x = inner.x + (inner.width - text_width(line, size)) / 2;
        text(f, line, size, Point { x, y: inner.y + 11 })?;
        inner.y += LINE_HEIGHT;
    }
    write!(f, "</g>")
}

/// Draws what tells one kind of box from another, and gives the room that is left for text.
fn decoration(f: &mut Formatter<'_>, shape: BoxShape, rect: Rect) -> Result<Rect, fmt::Error> {
    let Rect {
        x,
        y,
        width,
        height,
    } = rect;
    let mut inner = rect;
    match shape {
        BoxShape::Schema => {
            inner.height = height / 2;
            write!(f, r#"<path d="M{x} {}h{width}"/>"#, y + inner.height)?;
        }
        BoxShape::Simple | BoxShape::Enumeration => {
            inner.width -= STRIP;
            write!(f, r#"<path d="M{} {y}v{height}"/>"#, x + inner.width)?;
        }
        BoxShape::Select => {
            (inner.x, inner.width) = (x + STRIP, width - STRIP);
            write!(f, r#"<path d="M{} {y}v{height}"/>"#, inner.x)?;
        }
        BoxShape::Used | BoxShape::Referenced => {
            (inner.y, inner.height) = (y + 5, height - 10);
            write!(
                f,
                r##"<rect {inner} rx="14" fill="#f6f7f8" stroke-dasharray="none"/>"##
            )?;
        }
        BoxShape::Entity | BoxShape::Defined | BoxShape::Junction | BoxShape::Note => {}
    }
    Ok(inner)
}

/// `start` is the left end of the baseline.
fn text(f: &mut Formatter<'_>, text: &str, size: i32, start: Point) -> fmt::Result {
    let (Point { x, y }, width) = (start, text_width(text, size));
    write!(f, r#"<text x="{x}" y="{y}" textLength="{width}""#)?;
    if size != SMALL_SIZE {
        write!(f, r#" font-size="{size}""#)?;
    }
    write!(f, ">{}</text>", escaped(text))
}

impl Display for Rect {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self {
            x,
            y,
            width,
            height,
        } = self;
        write!(f, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// Safe as text and as the value of an attribute, with nothing that XML forbids.
fn escaped(text: &str) -> String {
    let is_forbidden = |c| is_invisible(c) || matches!(c, '\u{fffe}' | '\u{ffff}');
    html_escape::encode_double_quoted_attribute(&text.replace(is_forbidden, "\u{fffd}"))
        .into_owned()
}
