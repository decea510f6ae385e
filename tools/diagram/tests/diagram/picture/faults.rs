//! What must not happen in any picture.

use super::{Area, Line, Picture};

/// How far across a label may start from the place where its line leaves its box.
const BESIDE: f64 = 12.0;
/// How much further, for each line that leaves the bottom of that box.
const TOOTH: f64 = 10.0;

impl Line {
    fn runs_along(&self, other: &Self) -> bool {
        self.segments.iter().any(|a| {
            other.segments.iter().any(|b| {
                let across = a.right.min(b.right) - a.left.max(b.left);
                let down = a.bottom.min(b.bottom) - a.top.max(b.top);
                across >= 0.0 && down >= 0.0 && across + down > 0.0
            })
        })
    }

    /// The vertical line that the branches of a trunk share.
    fn stem(&self) -> Option<Area> {
        Some(self.segments[0]).filter(|it| self.style == "thick" && it.left == it.right)
    }
}

impl Picture {
    pub fn faults(&self) -> Vec<String> {
        let mut faults = self.overlaps();
        for (index, line) in self.lines.iter().enumerate() {
            let [Some(from), Some(to)] = line.ends.map(|it| it.map(|it| &self.symbols[it])) else {
                faults.push(format!("{line:?} has a loose end"));
                continue;
            };
            let mut fault = |what: &str| {
                faults.push(format!(
                    "the line from {} to {} {what}",
                    from.name(),
                    to.name()
                ))
            };
            if !line.segments.iter().all(|&it| self.page.holds(it)) {
                fault("is off the page");
            }
            if line.style == "thick" && to.area.top <= from.area.bottom {
                fault("does not go down");
            }
            // The branches of a trunk start at one point.
            let is_apart = |other: &&Line| other.points[0] != line.points[0];
            if self.lines[..index]
                .iter()
                .filter(is_apart)
                .any(|it| it.runs_along(line))
            {
                fault("runs along another");
            }
            let mut stems = self.lines.iter().filter(is_apart).filter_map(Line::stem);
            if stems.any(|stem| line.segments.iter().any(|it| it.overlaps(stem))) {
                fault("crosses a trunk");
            }
            let teeth = self
                .lines
                .iter()
                .filter(|it| it.ends[0] == line.ends[0] && it.points[0].1 == from.area.bottom);
            let reach = BESIDE + TOOTH * teeth.count() as f64;
            let distance = |area: Area, x: f64| (area.left - x).abs().min((area.right - x).abs());
            if line
                .above
                .iter()
                .any(|it| distance(it.area, line.points[0].0) > reach)
            {
                fault("has its label far from its owner");
            }
            let end = line.points[line.points.len() - 1];
            if !line.below.is_empty()
                && line
                    .below
                    .iter()
                    .all(|it| distance(it.area, end.0) > BESIDE)
            {
                fault("has its inverse far from its owner");
            }
        }
        let attached: usize = self
            .lines
            .iter()
            .map(|it| it.above.len() + it.below.len())
            .sum();
        if attached != self.labels.iter().filter(|it| !it.is_mark()).count() {
            faults.push("a label is by no line, or by two".to_owned());
        }
        faults
    }

    fn overlaps(&self) -> Vec<String> {
        let mut faults = Vec::new();
        let mut solids: Vec<_> = self.symbols.iter().map(|it| (it.name(), it.area)).collect();
        solids.extend(
            self.labels
                .iter()
                .chain(&self.caption)
                .map(|it| (it.words.clone(), it.area)),
        );
        let crossable = solids.len();
        solids.extend(self.circles.iter().map(|&it| ("a circle".to_owned(), it)));
        for (index, (name, area)) in solids.iter().enumerate() {
            if !self.page.holds(*area) {
                faults.push(format!("{name} is off the page"));
            }
            let others = solids[..index].iter().filter(|it| it.1.overlaps(*area));
            faults.extend(others.map(|it| format!("{name} overlaps {}", it.0)));
            let mut segments = self.lines.iter().flat_map(|it| &it.segments);
            if index < crossable && segments.any(|it| it.overlaps(*area)) {
                faults.push(format!("a line crosses {name}"));
            }
        }
        for symbol in &self.symbols {
            let clipped = symbol.texts.iter().filter(|it| !symbol.area.holds(it.area));
            faults.extend(clipped.map(|it| format!("{} is out of its box", it.words)));
        }
        faults
    }

    /// How many pairs of lines cross.
    pub fn crossings(&self) -> usize {
        let cross = |a: &Line, b: &Line| {
            a.points[0] != b.points[0]
                && a.segments
                    .iter()
                    .any(|a| b.segments.iter().any(|b| a.overlaps(*b)))
        };
        let earlier = |(index, line)| {
            self.lines[..index]
                .iter()
                .filter(|it| cross(it, line))
                .count()
        };
        self.lines.iter().enumerate().map(earlier).sum()
    }
}

#[track_caller]
pub fn assert_tidy(what: &str, svg: &str) -> Picture {
    let picture = Picture::read(svg);
    let faults = picture.faults();
    assert!(faults.is_empty(), "{what}: {faults:#?}");
    picture
}
