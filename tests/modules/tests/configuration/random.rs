//! Random families, against the clause followed plainly for every variant in turn.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::sample::*;

const OPTIONS: [&str; 4] = ["A", "B", "x.C", "x.D"];
const ITEMS: usize = 7;
/// Periods lie within the first to the third of January, and these days surround them.
const DAYS: [&str; 5] = [
    "2023-12-31",
    "2024-01-01",
    "2024-01-02",
    "2024-01-03",
    "2024-01-04",
];

enum Condition {
    Option(usize),
    Operation(&'static str, Vec<Condition>),
}

impl Condition {
    fn random(rng: &mut Rng, depth: u32) -> Self {
        if depth == 0 || rng.u8(..3) == 0 {
            return Self::Option(rng.usize(..OPTIONS.len()));
        }
        let operator = rng.choice(["AND", "OR", "ONEOF", "NOT"]).unwrap();
        let operands = (0..rng.usize(1..4)).map(|_| Self::random(rng, depth - 1));
        Self::Operation(operator, operands.collect())
    }

    fn text(&self) -> String {
        match self {
            Self::Option(it) => format!("{} ", OPTIONS[*it]),
            Self::Operation(name, all) => {
                format!("{name}({}) ", String::from_iter(all.iter().map(Self::text)))
            }
        }
    }

    fn holds(&self, options: usize) -> bool {
        match self {
            Self::Option(it) => options >> it & 1 == 1,
            Self::Operation(name, all) => {
                match (*name, all.iter().filter(|it| it.holds(options)).count()) {
                    ("AND", count) => count == all.len(),
                    ("OR", count) => count > 0,
                    ("ONEOF", count) => count == 1,
                    (_, count) => count == 0,
                }
            }
        }
    }
}

struct Configuration {
    number: usize,
    item: usize,
    how: &'static str,
    condition: Condition,
    days: std::ops::RangeInclusive<usize>,
}

/// A bit for each option, and a day.
type Member = (usize, usize);

struct Plain {
    links: Vec<(usize, usize)>,
    configurations: Vec<Configuration>,
}

impl Configuration {
    fn holds(&self, (options, day): Member) -> bool {
        self.condition.holds(options) && self.days.contains(&day)
    }
}

impl Plain {
    fn random(rng: &mut Rng) -> (Self, Family) {
        let link = |item| (rng.usize(..item), item);
        let links = Vec::from_iter((1..ITEMS).chain(4..ITEMS).map(link));
        let mut sample = Sample::new(&String::from_iter(
            links.iter().map(|(a, b)| format!("p{a}/p{b} ")),
        ));
        sample.condition(&format!("OR({})", OPTIONS.join(" ")));
        let mut configurations = Vec::new();
        for _ in 0..8 {
            let (item, how) = (
                rng.usize(..ITEMS),
                rng.choice([FULL, LOCAL, EXCEPTION]).unwrap(),
            );
            let (condition, mut days) = (Condition::random(rng, 2), 0..=4);
            let number = sample.usage(&format!("p{item}"), how, &condition.text());
            if rng.u8(..3) == 0 {
                days = rng.usize(1..3)..=rng.usize(1..4);
                let period = format!("{}..{}", DAYS[*days.start()], DAYS[*days.end()]);
                sample.during(number, "actual", &period);
            }
            configurations.push(Configuration {
                number,
                item,
                how,
                condition,
                days,
            });
        }
        (
            Self {
                links,
                configurations,
            },
            sample.read(),
        )
    }

    fn above(&self, item: usize, member: Member) -> bool {
        item == 0
            || self
                .links
                .iter()
                .any(|it| it.1 == item && self.has(it.0, member))
    }

    fn has(&self, item: usize, member: Member) -> bool {
        let mut own = self.configurations.iter().filter(|it| it.item == item);
        if own.clone().count() == 0 {
            return self.above(item, member);
        }
        own.any(|it| it.holds(member) && (it.how != FULL || self.above(item, member)))
    }

    fn verdict(&self, it: &Configuration) -> Option<String> {
        let some = |test: &dyn Fn(bool, bool) -> bool| {
            members().any(|member| test(it.holds(member), self.above(it.item, member)))
        };
        let kind = match it.how {
            _ if !some(&|own, _| own) => "NeverApplies",
            LOCAL if some(&|own, above| own && !above) => "Inconsistent",
            FULL if some(&|_, above| above) && !some(&|own, above| own && above) => "Inconsistent",
            _ => return None,
        };
        Some(format!("{kind} #{}", it.number))
    }
}

/// Those below 12 do not have both of the exclusive options.
fn members() -> impl Iterator<Item = Member> {
    (0..12).flat_map(|options| (0..DAYS.len()).map(move |day| (options, day)))
}

#[test]
fn parts_and_verdicts_are_those_of_trying_every_variant() {
    let mut kinds = BTreeSet::new();
    for seed in 0..300 {
        let (plain, family) = Plain::random(&mut Rng::with_seed(seed));
        let structure = family.structure();
        for member @ (options, day) in members() {
            let chosen = (0..OPTIONS.len()).filter(|it| options >> it & 1 == 1);
            let words = Vec::from_iter(chosen.map(|it| OPTIONS[it]).chain([DAYS[day]]));
            let expected = (0..ITEMS).filter(|&it| plain.has(it, member));
            let expected = Vec::from_iter(expected.map(|it| format!("p{it}"))).join(" ");
            let variant = structure.variant(&family.choice(&words.join(" ")));
            assert_eq!(parts(&variant), expected, "seed {seed}, {words:?}");
        }
        let expected = Vec::from_iter(
            plain
                .configurations
                .iter()
                .filter_map(|it| plain.verdict(it)),
        );
        assert_eq!(labels(&structure.check()), expected, "seed {seed}");
        kinds.extend(expected.iter().filter_map(|it| it.chars().next()));
    }
    assert_eq!(kinds, BTreeSet::from(['I', 'N']));
}
