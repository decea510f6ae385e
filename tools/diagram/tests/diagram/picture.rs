//! Reads the geometry back from an SVG, and finds what overlaps or is cut off.

use roxmltree::{Document, Node};

#[derive(Clone, Copy, Debug)]
pub struct Area {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

#[derive(Debug)]
pub struct Symbol {
    pub class: String,
    area: Area,
    pub texts: Vec<(String, Area)>,
}

#[derive(Debug)]
pub struct Line {
    pub style: &'static str,
    points: Vec<(f64, f64)>,
}

#[derive(Debug)]
pub struct Picture {
    page: Area,
    pub symbols: Vec<Symbol>,
    pub lines: Vec<Line>,
    labels: Vec<(String, Area)>,
    circles: Vec<Area>,
}

impl Area {
    fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        let (right, bottom) = (left + width, top + height);
        Self {
            left,
            top,
            right,
            bottom,
        }
    }

    fn between(a: (f64, f64), b: (f64, f64)) -> Self {
        Self::new(
            a.0.min(b.0),
            a.1.min(b.1),
            (a.0 - b.0).abs(),
            (a.1 - b.1).abs(),
        )
    }

    fn overlaps(self, other: Self) -> bool {
        (self.left < other.right && other.left < self.right)
            && (self.top < other.bottom && other.top < self.bottom)
    }

    fn holds(self, other: Self) -> bool {
        (self.left <= other.left && other.right <= self.right)
            && (self.top <= other.top && other.bottom <= self.bottom)
    }

    fn has(self, point: (f64, f64)) -> bool {
        self.holds(Self::between(point, point))
    }
}

fn number(node: Node<'_, '_>, name: &str) -> f64 {
    let value = node.ancestors().find_map(|it| it.attribute(name));
    value.unwrap().parse().unwrap()
}

fn all<'a, 'i>(node: Node<'a, 'i>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.descendants().filter(move |it| it.has_tag_name(tag))
}

fn texts(group: Node<'_, '_>) -> Vec<(String, Area)> {
    let text = |node: Node<'_, '_>| {
        let [x, y, width, size] = ["x", "y", "textLength", "font-size"].map(|it| number(node, it));
        (
            node.text().unwrap().to_owned(),
            Area::new(x, y - 0.8 * size, width, 1.05 * size),
        )
    };
    all(group, "text").map(text).collect()
}

fn line(node: Node<'_, '_>) -> Line {
    let point = |text: &str| {
        let (x, y) = text.split_once(',').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    Line {
        style: match (
            node.attribute("stroke-width"),
            node.attribute("stroke-dasharray"),
        ) {
            (Some(_), _) => "thick",
            (_, Some(_)) => "dashed",
            _ => "normal",
        },
        points: node
            .attribute("points")
            .unwrap()
            .split(' ')
            .map(point)
            .collect(),
    }
}

fn circle(node: Node<'_, '_>) -> Area {
    let [x, y, r] = ["cx", "cy", "r"].map(|it| number(node, it));
    Area::new(x - r, y - r, 2.0 * r, 2.0 * r)
}

impl Line {
    fn segments(&self) -> impl Iterator<Item = Area> {
        self.points.windows(2).map(|it| Area::between(it[0], it[1]))
    }

    fn end(&self) -> (f64, f64) {
        self.points[self.points.len() - 1]
    }

    fn runs_along(&self, other: &Self) -> bool {
        self.segments().any(|a| {
            other.segments().any(|b| {
                let across = a.right.min(b.right) - a.left.max(b.left);
                let down = a.bottom.min(b.bottom) - a.top.max(b.top);
                across >= 0.0 && down >= 0.0 && across + down > 0.0
            })
        })
    }
}

impl Symbol {
    pub fn name(&self) -> String {
        let texts: Vec<_> = self.texts.iter().map(|it| &*it.0).collect();
        format!("{}[{}]", self.class, texts.join(" "))
    }
}

impl Picture {
    pub fn read(svg: &str) -> Self {
        let document = Document::parse(svg).expect("well-formed XML");
        let root = document.root_element();
        let mut picture = Self {
            page: Area::new(0.0, 0.0, number(root, "width"), number(root, "height")),
            symbols: Vec::new(),
            lines: all(root, "polyline").map(line).collect(),
            labels: Vec::new(),
            circles: all(root, "circle").map(circle).collect(),
        };
        for group in all(root, "g") {
            match group.attribute("class") {
                None | Some("lines" | "ends") => {}
                Some("labels") => picture.labels = texts(group),
                Some(class) => {
                    let rect = all(group, "rect").next().unwrap();
                    let [x, y, w, h] = ["x", "y", "width", "height"].map(|it| number(rect, it));
                    picture.symbols.push(Symbol {
                        class: class.to_owned(),
                        area: Area::new(x, y, w, h),
                        texts: texts(group),
                    });
                }
            }
        }
        picture
    }

    fn symbol_at(&self, point: (f64, f64)) -> Option<&Symbol> {
        self.symbols.iter().find(|it| it.area.has(point))
    }

    /// What a reader sees: each line with its ends and the label just above it, then lone boxes.
    pub fn reading(&self) -> String {
        let mut rows = Vec::new();
        for line in &self.lines {
            let is_on_line = |area: &Area| {
                let below = Area::new(area.left, area.bottom, area.right - area.left, 5.0);
                line.segments()
                    .any(|it| it.top == it.bottom && it.overlaps(below))
            };
            let labels = self.labels.iter().filter(|it| is_on_line(&it.1));
            let labels: String = labels.map(|it| format!(" {{{}}}", it.0)).collect();
            let [from, to] = [line.points[0], line.end()].map(|it| self.symbol_at(it).unwrap());
            let has_circle = self.circles.iter().any(|it| it.has(line.end()));
            let end = if has_circle { "-o" } else { "--" };
            rows.push(format!(
                "{} {}{labels} {end} {}",
                from.name(),
                line.style,
                to.name()
            ));
        }
        for symbol in &self.symbols {
            let mut ends = self.lines.iter().flat_map(|it| [it.points[0], it.end()]);
            if !ends.any(|it| symbol.area.has(it)) {
                rows.push(symbol.name());
            }
        }
        rows.sort();
        rows.join("\n")
    }

    pub fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        let mut solids: Vec<_> = self.symbols.iter().map(|it| (it.name(), it.area)).collect();
        solids.extend(self.labels.iter().cloned());
        let crossable = solids.len();
        solids.extend(self.circles.iter().map(|&it| ("a circle".to_owned(), it)));
        for (index, (name, area)) in solids.iter().enumerate() {
            if !self.page.holds(*area) {
                faults.push(format!("{name} is off the page"));
            }
            let others = solids[..index].iter().filter(|it| it.1.overlaps(*area));
            faults.extend(others.map(|it| format!("{name} overlaps {}", it.0)));
            let mut segments = self.lines.iter().flat_map(Line::segments);
            if index < crossable && segments.any(|it| it.overlaps(*area)) {
                faults.push(format!("a line crosses {name}"));
            }
        }
        for symbol in &self.symbols {
            let clipped = symbol.texts.iter().filter(|it| !symbol.area.holds(it.1));
            faults.extend(clipped.map(|it| format!("{} is out of its box", it.0)));
        }
        for (index, line) in self.lines.iter().enumerate() {
            if !line.segments().all(|it| self.page.holds(it)) {
                faults.push(format!("{line:?} is off the page"));
            }
            if self
                .symbol_at(line.points[0])
                .and(self.symbol_at(line.end()))
                .is_none()
            {
                faults.push(format!("{line:?} has a loose end"));
            }
            // The branches of a trunk start at one point.
            let others = self.lines[..index]
                .iter()
                .filter(|it| it.points[0] != line.points[0]);
            let others = others.filter(|it| it.runs_along(line));
            faults.extend(others.map(|it| format!("{line:?} runs along {it:?}")));
        }
        faults
    }
}

#[track_caller]
pub fn assert_tidy(what: &str, svg: &str) {
    let faults = Picture::read(svg).faults();
    assert!(faults.is_empty(), "{what}: {faults:#?}");
}
