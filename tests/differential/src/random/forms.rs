//! Variants of `forms.exp`, and populations for them. Values here do depend on the order of records.

use fastrand::Rng;

use super::population::file_of;

/// The text of the schema `s`. Seed 0 has every form intact, and any other misses a few.
pub fn schema(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (_, text) = include_str!("forms.exp")
        .split_once('\n')
        .unwrap_or_default();
    let mut pieces = text.split(['«', '»']);
    let mut schema = String::new();
    while let Some(fixed) = pieces.next() {
        let choices = Vec::from_iter(pieces.next().unwrap_or_default().split('¦'));
        let misses = seed > 0 && rng.u8(..5) == 0;
        schema += fixed;
        schema += choices[if misses {
            rng.usize(..choices.len())
        } else {
            0
        }];
    }
    schema
}

/// Records under consecutive numbers.
#[derive(Default)]
pub struct Records(Vec<String>);

impl Records {
    /// Gives the reference to it.
    pub fn add(&mut self, record: impl Into<String>) -> String {
        self.0.push(record.into());
        format!("#{}", self.0.len())
    }

    /// A whole Part 21 file.
    pub fn file(&self) -> String {
        file_of(&self.0)
    }
}

fn one(rng: &mut Rng, of: &[String]) -> String {
    of[rng.usize(..of.len())].clone()
}

fn some(rng: &mut Rng, of: &[String], most: usize) -> String {
    let count = rng.usize(..=most);
    rng.choose_multiple(of.iter().cloned(), count).join(",")
}

/// A whole Part 21 file, whose graphs have a ring now and then.
pub fn population(seed: u64) -> String {
    const THINGS: usize = 18;

    let (rng, mut records) = (&mut Rng::with_seed(!seed), Records::default());
    let has_rings = rng.u8(..3) == 0;
    let things = Vec::from_iter((1..=THINGS).map(|it| format!("#{it}")));
    for id in 0..THINGS {
        let below = if has_rings && rng.u8(..6) == 0 {
            THINGS
        } else {
            id
        };
        let values = format!("{id},({})", some(rng, &things[..below], 2));
        records.add(match rng.u8(..8) {
            0 => format!("NOTE({values})"),
            1 => format!("STYLE({values})"),
            2 => format!("(ITEM()STYLE()THING({values}))"),
            _ => format!("ITEM({values})"),
        });
    }
    let spaces = (0..12).map(|id| records.add(format!("{}({id})", ["FLAT", "SPACE"][id / 10])));
    let spaces = Vec::from_iter(spaces);
    for id in 0..8 {
        records.add(format!(
            "SHEET({id},{},({}),{})",
            ["'plan'", "'cut'", "$"][rng.usize(..3)],
            some(rng, &things, 3),
            one(rng, &spaces)
        ));
    }

    let mut makers = Vec::from_iter((0..6).map(|it| records.add(format!("MAKER('{}')", it % 4))));
    makers.extend(["$".into(), records.add("NAMELESS(*)")]);
    let parts = (0..14).map(|id| records.add(format!("PART({},{})", id % 11, one(rng, &makers))));
    let parts = Vec::from_iter(parts);
    for id in 0..24 {
        let level = rng.usize(1..7);
        let below = if has_rings && rng.u8(..8) == 0 {
            parts.len()
        } else {
            level
        };
        let (kind, child) = (
            ["LOAN", "USAGE"][rng.usize(..4).min(1)],
            one(rng, &parts[..below]),
        );
        records.add(format!("{kind}({id},{},{child})", parts[level]));
    }
    for id in 0..10 {
        records.add(format!(
            "FAMILY({id},({}))",
            some(rng, &parts, if id < 8 { 3 } else { 14 })
        ));
    }
    records.file()
}
