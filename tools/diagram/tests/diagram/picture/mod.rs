//! Reads the geometry back from an SVG, as a reader of the picture would.

mod area;
mod faults;

use roxmltree::{Document, Node};

pub use area::Area;
pub use faults::assert_tidy;

type Point = (f64, f64);

#[derive(Clone, Debug)]
pub struct Text {
    pub words: String,
    pub area: Area,
    pub size: f64,
    baseline: f64,
}

#[derive(Debug)]
pub struct Symbol {
    pub class: String,
    pub area: Area,
    pub texts: Vec<Text>,
}

#[derive(Debug)]
pub struct Line {
    pub style: &'static str,
    points: Vec<Point>,
    segments: Vec<Area>,
    /// The symbols at its start and at its end.
    pub ends: [Option<usize>; 2],
    pub has_circle: [bool; 2],
    pub above: Vec<Text>,
    pub below: Vec<Text>,
    /// That of its trunk.
    pub mark: Option<String>,
}

#[derive(Debug)]
pub struct Picture {
    pub page: Area,
    /// The width and height of a page.
    pub millimetres: Option<[f64; 2]>,
    pub symbols: Vec<Symbol>,
    pub lines: Vec<Line>,
    pub labels: Vec<Text>,
    pub caption: Vec<Text>,
    circles: Vec<Area>,
}

fn number(node: Node<'_, '_>, name: &str) -> f64 {
    let value = node.ancestors().find_map(|it| it.attribute(name));
    value.unwrap().parse().unwrap()
}

fn numbers(text: &str) -> Vec<f64> {
    let parts = text.split([' ', ',', '(', ')']);
    parts.filter_map(|it| it.parse().ok()).collect()
}

/// From an element's own coordinates to those of the page.
fn placed(node: Node<'_, '_>, x: f64, y: f64) -> Point {
    let shift = node.ancestors().find_map(|it| it.attribute("transform"));
    shift
        .map(numbers)
        .map_or((x, y), |by| (x + by[0], y + by[1]))
}

fn corner(node: Node<'_, '_>, x: &str, y: &str) -> Point {
    placed(node, number(node, x), number(node, y))
}

fn all<'a, 'i>(node: Node<'a, 'i>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.descendants().filter(move |it| it.has_tag_name(tag))
}

fn texts(group: Node<'_, '_>) -> Vec<Text> {
    let text = |node: Node<'_, '_>| {
        let ((x, y), size) = (corner(node, "x", "y"), number(node, "font-size"));
        Text {
            words: node.text().unwrap().to_owned(),
            area: Area::new(x, y - 0.8 * size, number(node, "textLength"), 1.05 * size),
            size,
            baseline: y,
        }
    };
    all(group, "text").map(text).collect()
}

fn circle(node: Node<'_, '_>) -> Area {
    let ((x, y), r) = (corner(node, "cx", "cy"), number(node, "r"));
    Area::new(x - r, y - r, 2.0 * r, 2.0 * r)
}

pub fn joined(texts: &[Text]) -> String {
    Vec::from_iter(texts.iter().map(|it| &*it.words)).join(" ")
}

impl Symbol {
    pub fn name(&self) -> String {
        format!("{}[{}]", self.class, joined(&self.texts))
    }
}

impl Text {
    fn is_mark(&self) -> bool {
        matches!(&*self.words, "1" | "&")
    }
}

impl Picture {
    pub fn read(svg: &str) -> Self {
        let document = Document::parse(svg).expect("well-formed XML");
        let root = document.root_element();
        let view = numbers(root.attribute("viewBox").unwrap());
        let side = |name| root.attribute(name)?.strip_suffix("mm")?.parse().ok();
        let mut picture = Self {
            page: Area::new(view[0], view[1], view[2], view[3]),
            millimetres: side("width").zip(side("height")).map(Into::into),
            symbols: Vec::new(),
            lines: Vec::new(),
            labels: Vec::new(),
            caption: Vec::new(),
            circles: all(root, "circle").map(circle).collect(),
        };
        for group in all(root, "g") {
            match group.attribute("class") {
                None | Some("lines" | "ends") => {}
                Some("labels") => picture.labels = texts(group),
                Some("caption") => picture.caption = texts(group),
                Some(class) => {
                    let rect = all(group, "rect").next().unwrap();
                    let (x, y) = corner(rect, "x", "y");
                    picture.symbols.push(Symbol {
                        class: class.to_owned(),
                        area: Area::new(x, y, number(rect, "width"), number(rect, "height")),
                        texts: texts(group),
                    });
                }
            }
        }
        picture.lines = all(root, "polyline").map(|it| picture.line(it)).collect();
        let marked = picture
            .lines
            .iter()
            .filter_map(|it| Some((it.points[0], it.mark.clone()?)));
        for (start, mark) in Vec::from_iter(marked) {
            let trunk = picture.lines.iter_mut().filter(|it| it.points[0] == start);
            trunk.for_each(|it| it.mark = Some(mark.clone()));
        }
        picture
    }

    fn line(&self, node: Node<'_, '_>) -> Line {
        let coordinates = numbers(node.attribute("points").unwrap());
        let points = Vec::from_iter(coordinates.chunks(2).map(|it| placed(node, it[0], it[1])));
        let segments = Vec::from_iter(points.windows(2).map(|it| Area::between(it[0], it[1])));
        let ends = [points[0], points[points.len() - 1]];
        let (mut above, below) = (self.stack(&segments, -1.0), self.stack(&segments, 1.0));
        above.reverse();
        Line {
            style: match ["stroke-width", "stroke-dasharray"].map(|it| node.has_attribute(it)) {
                [true, _] => "thick",
                [_, true] => "dashed",
                _ => "normal",
            },
            ends: ends.map(|end| self.symbols.iter().position(|it| it.area.has(end))),
            has_circle: ends.map(|end| self.circles.iter().any(|it| it.has(end))),
            mark: above.pop_if(|it| it.is_mark()).map(|it| it.words),
            above,
            below,
            points,
            segments,
        }
    }

    /// The text that touches a line from above (-1) or from below (1), and what is stacked on it.
    fn stack(&self, segments: &[Area], direction: f64) -> Vec<Text> {
        let touches = |text: &&Text, line: &Area| {
            let gap = if direction < 0.0 {
                line.top - text.area.bottom
            } else {
                text.area.top - line.top
            };
            (0.0..3.5).contains(&gap)
                && line.left <= text.area.left
                && text.area.right <= line.right
        };
        let mut stack = Vec::new();
        let mut next = self
            .labels
            .iter()
            .find(|text| segments.iter().any(|it| touches(text, it)));
        while let Some(text) = next {
            stack.push(text.clone());
            next = self.labels.iter().filter(|_| !text.is_mark()).find(|it| {
                it.baseline == text.baseline + 14.0 * direction
                    && (it.area.left == text.area.left || it.area.right == text.area.right)
            });
        }
        stack
    }

    /// What a reader sees: each line with its ends and its labels, and then the loose boxes.
    pub fn reading(&self) -> String {
        let mut rows = Vec::new();
        for line in &self.lines {
            let [from, to] = line.ends.map(|it| self.symbols[it.unwrap()].name());
            let mut row = format!("{from} {}", line.style);
            let above = line.mark.clone().unwrap_or_else(|| joined(&line.above));
            row.extend((!above.is_empty()).then(|| format!(" {{{above}}}")));
            row.extend(
                (!line.below.is_empty()).then(|| format!(" below {{{}}}", joined(&line.below))),
            );
            let [start, end] = line.has_circle.map(|it| if it { 'o' } else { '-' });
            rows.push(format!("{row} {start}{end} {to}"));
        }
        rows.extend(self.loose().map(Symbol::name));
        rows.sort();
        rows.join("\n")
    }

    pub fn loose(&self) -> impl Iterator<Item = &Symbol> {
        let is_joined = |index| self.lines.iter().any(|it| it.ends.contains(&Some(index)));
        (self.symbols.iter().enumerate())
            .filter_map(move |(index, it)| (!is_joined(index)).then_some(it))
    }
}
