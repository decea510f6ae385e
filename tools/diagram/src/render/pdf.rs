//! Sheets as one PDF file. Its font is Helvetica, which every reader of PDF has.

use pdf_writer::types::{ActionType, AnnotationType};
use pdf_writer::{Content, Name, Pdf, Ref, Str, TextStr};

use super::Sheet;
use super::scene::{Colour, DASHES, INK, Inscription, Shape, THICK_WIDTH, WHITE};
use crate::figure::Stroke;
use crate::geometry::{Point, Rect, rect};
use crate::metrics::CIRCLE_RADIUS;

const FONT: Name<'_> = Name(b"F");
const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;
/// How far from a corner the control points of a quarter circle are, as a part of its radius.
const ARC: f32 = 0.4477;

pub(crate) fn document(title: &str, sheets: &[Sheet<'_>]) -> Vec<u8> {
    let [catalog, tree, font, info] = [1, 2, 3, 4].map(Ref::new);
    let page_id = |index: usize| Ref::new(5 + 2 * index as i32);
    let mut pdf = Pdf::new();
    pdf.catalog(catalog).pages(tree);
    pdf.document_info(info).title(TextStr(title));
    pdf.pages(tree)
        .kids((0..sheets.len()).map(page_id))
        .count(sheets.len() as i32);
    pdf.type1_font(font)
        .base_font(Name(b"Helvetica"))
        .encoding_predefined(Name(b"WinAnsiEncoding"));
    for (index, sheet) in sheets.iter().enumerate() {
        let points = |length: f64| (length * POINTS_PER_MILLIMETRE) as f32;
        let [width, height] = sheet.millimetres.unwrap_or_default().map(points);
        let scale = width / sheet.size.width as f32;
        let content = Ref::new(page_id(index).get() + 1);
        pdf.stream(content, &paint(sheet, scale, height).finish());

        let mut page = pdf.page(page_id(index));
        page.parent(tree)
            .media_box(pdf_writer::Rect::new(0.0, 0.0, width, height))
            .contents(content);
        page.resources().fonts().pair(FONT, font);
        let mut links = Vec::new();
        for symbol in &sheet.scene.symbols {
            let frame = symbol.outer.frame;
            let across = |x: i32| (sheet.corner.x + x) as f32 * scale;
            let up = |y: i32| height - (sheet.corner.y + y) as f32 * scale;
            let area = pdf_writer::Rect::new(
                across(frame.x),
                up(frame.bottom()),
                across(frame.right()),
                up(frame.y),
            );
            links.extend(symbol.page.map(|target| (area, target)));
        }
        let mut annotations = page.insert(Name(b"Annots")).array();
        for (area, target) in links {
            let mut link = annotations
                .push()
                .start::<pdf_writer::writers::Annotation<'_>>();
            link.subtype(AnnotationType::Link)
                .rect(area)
                .border(0.0, 0.0, 0.0, None);
            link.action()
                .action_type(ActionType::GoTo)
                .destination()
                .page(page_id(target))
                .fit();
        }
    }
    pdf.finish()
}

fn paint(sheet: &Sheet<'_>, scale: f32, height: f32) -> Content {
    let mut content = Content::new();
    content.transform([scale, 0.0, 0.0, -scale, 0.0, height]);
    let [red, green, blue] = parts(INK);
    content.set_stroke_rgb(red, green, blue);
    write(&mut content, &sheet.caption);
    content.transform([
        1.0,
        0.0,
        0.0,
        1.0,
        sheet.corner.x as f32,
        sheet.corner.y as f32,
    ]);
    for (stroke, points) in &sheet.scene.lines {
        line(&mut content, *stroke, points);
    }
    for symbol in &sheet.scene.symbols {
        for it in [&symbol.outer].into_iter().chain(&symbol.inner) {
            shape(&mut content, it);
        }
        if let (Some(points), Some(stroke)) = (&symbol.divider, symbol.outer.border) {
            line(&mut content, stroke, points);
        }
        write(&mut content, &symbol.texts);
    }
    for Point { x, y } in &sheet.scene.circles {
        let radius = CIRCLE_RADIUS;
        let frame = rect(x - radius, y - radius, 2 * radius, 2 * radius);
        shape(
            &mut content,
            &Shape {
                frame,
                radius,
                fill: WHITE,
                border: Some(Stroke::Normal),
            },
        );
    }
    write(&mut content, &sheet.scene.labels);
    content
}

fn parts(colour: Colour) -> [f32; 3] {
    let [_, parts @ ..] = colour.to_be_bytes();
    parts.map(|it| (f32::from(it) / 2.55).round() / 100.0)
}

fn set_fill(content: &mut Content, colour: Colour) {
    let [red, green, blue] = parts(colour);
    content.set_fill_rgb(red, green, blue);
}

fn set_stroke(content: &mut Content, stroke: Stroke) {
    let dashes = DASHES.into_iter().filter(|_| stroke == Stroke::Dashed);
    content.set_dash_pattern(dashes.map(|it| it as f32), 0.0);
    content.set_line_width(if stroke == Stroke::Thick {
        THICK_WIDTH as f32
    } else {
        1.0
    });
}

fn line(content: &mut Content, stroke: Stroke, points: &[Point]) {
    set_stroke(content, stroke);
    for (index, it) in points.iter().enumerate() {
        match index {
            0 => content.move_to(it.x as f32, it.y as f32),
            _ => content.line_to(it.x as f32, it.y as f32),
        };
    }
    content.stroke();
}

fn shape(content: &mut Content, shape: &Shape) {
    let Some(stroke) = shape.border else { return };
    set_stroke(content, stroke);
    set_fill(content, shape.fill);
    let Rect {
        x,
        y,
        width,
        height,
    } = shape.frame;
    let [left, top, right, bottom, r] =
        [x, y, x + width, y + height, shape.radius].map(|it| it as f32);
    if shape.radius == 0 {
        content.rect(left, top, right - left, bottom - top);
    } else {
        let k = r * ARC;
        content.move_to(left + r, top).line_to(right - r, top);
        content
            .cubic_to(right - k, top, right, top + k, right, top + r)
            .line_to(right, bottom - r);
        content
            .cubic_to(right, bottom - k, right - k, bottom, right - r, bottom)
            .line_to(left + r, bottom);
        content
            .cubic_to(left + k, bottom, left, bottom - k, left, bottom - r)
            .line_to(left, top + r);
        content
            .cubic_to(left, top + k, left + k, top, left + r, top)
            .close_path();
    }
    content.fill_nonzero_and_stroke();
}

fn write(content: &mut Content, texts: &[Inscription]) {
    set_fill(content, INK);
    content.begin_text();
    for (at, text) in texts {
        content.set_font(FONT, text.size as f32);
        content.set_text_matrix([1.0, 0.0, 0.0, -1.0, at.x as f32, at.y as f32]);
        content.show(Str(&Vec::from_iter(text.words.chars().map(encoded))));
    }
    content.end_text();
}

/// Names are ASCII. Only a string within a bound can have a character that the font lacks.
fn encoded(c: char) -> u8 {
    match c {
        ' '..='~' | '\u{a0}'..='\u{ff}' => c as u8,
        '…' => 0x85,
        _ => b'?',
    }
}
