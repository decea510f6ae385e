//! A sheet as SVG. There is no style sheet, so it looks the same inside any page.

use std::fmt::{self, Display, Formatter};

use express_semantics::text::is_invisible;

use super::Sheet;
use super::scene::{DASHES, INK, Inscription, Shape, Symbol, THICK_WIDTH};
use crate::Subject;
use crate::figure::Stroke;
use crate::geometry::{Point, Rect, Size};
use crate::metrics::{CIRCLE_RADIUS, SMALL_SIZE};

pub(crate) struct Svg<'a> {
    pub sheet: Sheet<'a>,
    pub link: &'a dyn Fn(Subject) -> Option<String>,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (sheet, scene) = (&self.sheet, self.sheet.scene);
        let Size { width, height } = sheet.size;
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" "#)?;
        match sheet.millimetres {
            Some([width, height]) => write!(f, r#"width="{width:.1}mm" height="{height:.1}mm""#)?,
            None => write!(f, r#"width="{width}" height="{height}""#)?,
        }
        writeln!(
            f,
            r##" viewBox="0 0 {width} {height}" font-family="Arial, Helvetica, sans-serif" font-size="{SMALL_SIZE}" fill="#{INK:06x}">"##
        )?;
        writeln!(f, "<title>{}</title>", escaped(&scene.title))?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;

        // Half a pixel puts thin lines on the pixel grid.
        let Point { x, y } = sheet.corner;
        writeln!(f, r#"<g transform="translate({x}.5 {y}.5)">"#)?;
        writeln!(f, r##"<g class="lines" fill="none" stroke="#{INK:06x}">"##)?;
        for (stroke, points) in &scene.lines {
            let points = Vec::from_iter(points.iter().map(|it| format!("{},{}", it.x, it.y)));
            writeln!(f, r#"<polyline points="{}"{stroke}/>"#, points.join(" "))?;
        }
        writeln!(f, "</g>")?;
        for symbol in &scene.symbols {
            match symbol.subject.and_then(self.link) {
                Some(address) => writeln!(f, r#"<a href="{}">{symbol}</a>"#, escaped(&address))?,
                None => writeln!(f, "{symbol}")?,
            }
        }
        writeln!(f, r##"<g class="ends" fill="white" stroke="#{INK:06x}">"##)?;
        for Point { x, y } in &scene.circles {
            writeln!(f, r#"<circle cx="{x}" cy="{y}" r="{CIRCLE_RADIUS}"/>"#)?;
        }
        writeln!(f, "</g>")?;
        texts(f, "labels", &scene.labels)?;
        writeln!(f, "</g>")?;
        if !sheet.caption.is_empty() {
            texts(f, "caption", &sheet.caption)?;
        }
        writeln!(f, "</svg>")
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, r#"<g class="{}">"#, self.class)?;
        if let Some(name) = &self.unbroken {
            write!(f, "<title>{}</title>", escaped(name))?;
        }
        for shape in [&self.outer].into_iter().chain(&self.inner) {
            let Shape {
                frame,
                radius,
                fill,
                border,
            } = shape;
            write!(f, r##"<rect {frame} fill="#{fill:06x}""##)?;
            if *radius > 0 {
                write!(f, r#" rx="{radius}""#)?;
            }
            if let Some(stroke) = border {
                write!(f, r##" stroke="#{INK:06x}"{stroke}"##)?;
            }
            write!(f, "/>")?;
        }
        if let (Some([a, b]), Some(stroke)) = (self.divider, self.outer.border) {
            write!(
                f,
                r##"<path d="M{} {}L{} {}" stroke="#{INK:06x}"{stroke}/>"##,
                a.x, a.y, b.x, b.y
            )?;
        }
        self.texts.iter().try_for_each(|it| text(f, it))?;
        write!(f, "</g>")
    }
}

impl Display for Stroke {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Normal => Ok(()),
            Self::Dashed => write!(f, r#" stroke-dasharray="{} {}""#, DASHES[0], DASHES[1]),
            Self::Thick => write!(f, r#" stroke-width="{THICK_WIDTH}""#),
        }
    }
}

fn texts(f: &mut Formatter<'_>, class: &str, texts: &[Inscription]) -> fmt::Result {
    writeln!(f, r#"<g class="{class}">"#)?;
    texts
        .iter()
        .try_for_each(|it| text(f, it).and_then(|()| writeln!(f)))?;
    writeln!(f, "</g>")
}

fn text(f: &mut Formatter<'_>, (Point { x, y }, text): &Inscription) -> fmt::Result {
    write!(f, r#"<text x="{x}" y="{y}" textLength="{}""#, text.width)?;
    if text.size != SMALL_SIZE {
        write!(f, r#" font-size="{}""#, text.size)?;
    }
    write!(f, ">{}</text>", escaped(&text.words))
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
