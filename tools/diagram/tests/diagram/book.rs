//! Reads pages as an editor would: measures them, follows each reference, and ticks off the schema.

use std::collections::{BTreeMap, BTreeSet};

use express_diagram::{Pages, Paper};
use express_semantics::{Named, Program, SchemaId, TypeKind};

use crate::picture::{Area, Picture, Symbol, Text, assert_tidy, joined};

/// Each paper, with its width and height in millimetres.
pub fn papers() -> [(Paper, [f64; 2]); 4] {
    [
        (Paper::A4, [210.0, 297.0]),
        (Paper::LETTER.landscape(), [279.4, 215.9]),
        (Paper::LETTER, [215.9, 279.4]),
        (Paper::A4.landscape(), [297.0, 210.0]),
    ]
}

pub struct Book {
    pub pages: Vec<Picture>,
    /// Each line, from the box where it starts to the one where it ends, on whatever pages.
    pub relations: Vec<Relation>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Relation {
    pub from: String,
    pub to: String,
    pub style: &'static str,
    /// Without spaces, since a line break may stand for one.
    pub above: String,
    pub below: String,
    pub mark: Option<String>,
}

/// A reference onto its page.
struct Arrival {
    name: String,
    origins: BTreeSet<usize>,
    /// `None` for a continuation.
    is_thick: Option<bool>,
}

fn unspaced(texts: &[Text]) -> String {
    joined(texts).replace(' ', "")
}

/// The declaration or simple type that a box stands for.
fn name(symbol: &Symbol) -> String {
    let text = unspaced(&symbol.texts).replace("(continued)", "");
    let name = text.rsplit([')', '*', '.']).next().unwrap();
    name.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',')
        .to_owned()
}

/// `3,1`
fn reference(symbol: &Symbol) -> String {
    let text = unspaced(&symbol.texts);
    text.chars()
        .take_while(|c| c.is_ascii_digit() || *c == ',')
        .collect()
}

/// Nothing is in the margins, and no text is below 8 pt.
fn assert_printable(what: &str, page: &Picture, paper: [f64; 2]) {
    assert_eq!(page.millimetres, Some(paper), "{what}");
    let unit = (paper[0] / page.page.right).min(paper[1] / page.page.bottom);
    let [margin, width, height] = [19.9, paper[0] - 39.8, paper[1] - 39.8].map(|it| it / unit);
    let field = Area::new(margin, margin, width, height);
    let boxed = page.symbols.iter().flat_map(|it| &it.texts);
    for text in boxed.chain(&page.labels).chain(&page.caption) {
        assert!(
            text.size * unit * 72.0 / 25.4 >= 8.0,
            "{what}: {text:?} is small"
        );
        assert!(field.holds(text.area), "{what}: {text:?} is in the margin");
    }
    assert!(
        page.symbols.iter().all(|it| field.holds(it.area)),
        "{what}: a box is in the margin"
    );
}

impl Book {
    /// Fails unless each page is tidy and printable, and each reference has its other half.
    pub fn read(pages: &Pages, paper: [f64; 2]) -> Self {
        let count = pages.iter().len();
        let read = pages.iter().zip(1..).map(|(page, number)| {
            let picture = assert_tidy(page.caption(), &page.to_svg());
            assert_printable(page.caption(), &picture, paper);
            let caption = unspaced(&picture.caption);
            assert!(
                caption.ends_with(&format!("(page{number}of{count})")),
                "{caption}"
            );
            picture
        });
        Self::of(read.collect())
    }

    pub fn of(pages: Vec<Picture>) -> Self {
        let arrivals = arrivals(&pages);
        let mut origins: BTreeMap<String, BTreeSet<usize>> = BTreeMap::new();
        let mut relations = Vec::new();
        for (page, number) in pages.iter().zip(1..) {
            for line in &page.lines {
                let [mut from, to] = line.ends.map(|it| it.unwrap());
                let to = &page.symbols[to];
                if to.class == "onto-other-page" {
                    let arrival = &arrivals[&reference(to)];
                    assert_eq!(arrival.name, name(to), "on page {number}");
                    assert!(
                        arrival
                            .is_thick
                            .is_none_or(|it| it == (line.style == "thick")),
                        "{}",
                        to.name()
                    );
                    origins.entry(reference(to)).or_default().insert(number);
                    if arrival.is_thick.is_none() {
                        continue;
                    }
                }
                while page.symbols[from].class == "junction" {
                    let stem = page.lines.iter().find(|it| it.ends[1] == Some(from));
                    from = stem.unwrap().ends[0].unwrap();
                }
                let from = name(&page.symbols[from]);
                if !from.is_empty() && to.class != "junction" {
                    let [above, below] = [&line.above, &line.below].map(|it| unspaced(it));
                    let (style, mark) = (line.style, line.mark.clone());
                    relations.push(Relation {
                        from,
                        to: name(to),
                        style,
                        above,
                        below,
                        mark,
                    });
                }
            }
        }
        let listed = arrivals.into_iter().map(|(key, it)| (key, it.origins));
        assert_eq!(BTreeMap::from_iter(listed), origins);
        relations.sort();
        Self { pages, relations }
    }

    /// Fails unless each declaration has one box, and each thing that it states has a line.
    pub fn assert_shows(&self, program: &Program, schema: SchemaId) {
        let declarations = &program[schema].declarations;
        let entities = declarations.entities.iter().map(|&it| Named::Entity(it));
        let declared =
            Vec::from_iter(entities.chain(declarations.types.iter().map(|&it| Named::Type(it))));
        let symbols = self.pages.iter().flat_map(|it| &it.symbols);
        let own = symbols
            .filter(|it| matches!(&*it.class, "entity" | "defined" | "select" | "enumeration"));
        let mut drawn = Vec::from_iter(own.map(name));
        let mut names = Vec::from_iter(declared.iter().map(|&it| program.name_of(it)));
        drawn.sort();
        names.sort();
        assert_eq!(drawn, names);

        let mut by_ends: BTreeMap<&str, Vec<&Relation>> = BTreeMap::new();
        for relation in &self.relations {
            by_ends.entry(&relation.from).or_default().push(relation);
            by_ends.entry(&relation.to).or_default().push(relation);
        }
        for named in declared {
            let own = program.name_of(named);
            let lines = by_ends.get(own).map_or(&[][..], Vec::as_slice);
            // A box of another schema may also have the name that AS gives.
            let is = |drawn: &str, named: Named| drawn.starts_with(program.name_of(named));
            let has = |from: Named, style: &str, to: Option<Named>, label: &str| {
                lines.iter().any(|it| {
                    is(&it.from, from)
                        && it.style == style
                        && to.is_none_or(|to| is(&it.to, to))
                        && it.above.contains(label)
                })
            };
            match named {
                Named::Entity(id) => {
                    for &supertype in &program[id].supertypes {
                        assert!(
                            has(Named::Entity(supertype), "thick", Some(named), ""),
                            "{own}"
                        );
                    }
                    for attribute in program[id].attributes.iter().map(|&it| &program[it]) {
                        let style = if attribute.optional {
                            "dashed"
                        } else {
                            "normal"
                        };
                        let is_inverse = lines
                            .iter()
                            .any(|it| it.to == own && it.below.contains(&attribute.name));
                        let is_shown =
                            is_inverse || has(named, style, attribute.ty.named(), &attribute.name);
                        assert!(is_shown, "{own}.{}", attribute.name);
                    }
                }
                Named::Type(id) => {
                    let targets = match &program[id].kind {
                        TypeKind::Select(select) => {
                            select.members.iter().copied().map(Some).collect()
                        }
                        TypeKind::Defined(ty) => vec![ty.named()],
                        TypeKind::Enumeration(_) => Vec::new(),
                    };
                    assert!(
                        targets.into_iter().all(|it| has(named, "normal", it, "")),
                        "{own}"
                    );
                    let base = program[id].kind.extension().and_then(|it| it.based_on);
                    assert!(
                        base.is_none_or(|it| has(Named::Type(it), "thick", Some(named), "")),
                        "{own}"
                    );
                }
            }
        }
    }
}

fn arrivals(pages: &[Picture]) -> BTreeMap<String, Arrival> {
    let mut arrivals = BTreeMap::new();
    for (page, number) in pages.iter().zip(1..) {
        for (index, symbol) in page
            .symbols
            .iter()
            .enumerate()
            .filter(|it| it.1.class == "onto-this-page")
        {
            assert!(
                reference(symbol).starts_with(&format!("{number},")),
                "{}",
                symbol.name()
            );
            let text = unspaced(&symbol.texts);
            let origins = text.split(['(', ')']).nth(1).unwrap().split(',');
            let line = page
                .lines
                .iter()
                .find(|it| it.ends[0] == Some(index))
                .unwrap();
            let is_continuation = text.ends_with("(continued)");
            let arrival = Arrival {
                name: name(if is_continuation {
                    symbol
                } else {
                    &page.symbols[line.ends[1].unwrap()]
                }),
                origins: origins.map(|it| it.parse().unwrap()).collect(),
                is_thick: (!is_continuation).then_some(line.style == "thick"),
            };
            assert!(
                arrivals.insert(reference(symbol), arrival).is_none(),
                "{text} twice"
            );
        }
    }
    arrivals
}
