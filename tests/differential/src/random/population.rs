//! Random records for any of the random schemas. A few values miss their bounds or rules.

use std::fmt::Write as _;

use fastrand::Rng;

/// More than validation gives to one thread at a time.
const FILLERS: usize = 4100;

fn list(rng: &mut Rng, size: usize, element: impl Fn(&mut Rng) -> String) -> String {
    let elements: Vec<_> = (0..size).map(|_| element(rng)).collect();
    format!("({})", elements.join(","))
}

fn optional(rng: &mut Rng, value: impl Fn(&mut Rng) -> String) -> String {
    if rng.u8(..5) == 0 {
        "$".to_owned()
    } else {
        value(rng)
    }
}

fn words(rng: &mut Rng) -> String {
    let chosen = ["'oak'", "'Elm'", "'s.laws'", "'S.FORK'"]
        .into_iter()
        .filter(|_| rng.bool());
    format!("({})", Vec::from_iter(chosen).join(","))
}

fn node(rng: &mut Rng, count: usize, is_faulty: bool) -> String {
    let reference = |rng: &mut Rng| format!("#{}", rng.usize(1..=count));
    let small = |rng: &mut Rng| rng.u8(..4).to_string();
    let beyond = |rng: &mut Rng| usize::from(is_faulty && rng.u8(..8) == 0);
    let (steps, numbers) = (rng.usize(..4) + beyond(rng), [2, 2, 2, 110][rng.usize(..4)]);
    // A node that many refer to, and one that refers to many, make long aggregates.
    let links = if rng.u8(..12) == 0 {
        count
    } else {
        rng.usize(..3)
    };
    let links: Vec<_> = rng
        .choose_multiple(1..=count, links)
        .iter()
        .map(|it| format!("#{it}"))
        .collect();
    let values = [
        optional(rng, small),
        format!("{}.5", small(rng)),
        (rng.usize(..4) + beyond(rng)).to_string(),
        ["'oak'", "'LEAF'", "'FORK'"][rng.usize(..3)].to_owned(),
        words(rng),
        list(rng, 2, |rng| optional(rng, small)),
        list(rng, steps, small),
        list(rng, numbers, |rng| rng.u8(..200).to_string()),
        optional(rng, reference),
        format!("({})", links.join(",")),
        optional(rng, |rng| {
            if rng.bool() {
                reference(rng)
            } else {
                format!("RANK({})", small(rng))
            }
        }),
    ];
    let values = values.join(",");
    match rng.u8(..7) {
        0 => format!("(FORK()LEAF()NODE({values}))"),
        1..=3 => format!("LEAF({values})"),
        _ => format!("FORK({values})"),
    }
}

/// A whole Part 21 file.
pub fn population(seed: u64) -> String {
    let mut rng = Rng::with_seed(!seed);
    let (count, is_faulty) = ([10, 14, 30][rng.usize(..3)], rng.u8(..3) == 0);
    let mut records: Vec<_> = (0..count)
        .map(|_| node(&mut rng, count, is_faulty))
        .collect();
    for _ in 0..3 {
        let value = format!("{}.E{}", rng.u8(1..10), rng.u8(..30));
        records.push(format!(
            "LAWS({value},{value},{},{})",
            rng.u8(1..40),
            words(&mut rng)
        ));
    }
    if rng.u8(..8) == 0 {
        records.resize(records.len() + FILLERS, "FILLER()".to_owned());
    }
    file_of(&records)
}

pub(super) fn file_of(records: &[String]) -> String {
    let mut text = String::from(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('S'));ENDSEC;DATA;\n",
    );
    for (record, number) in records.iter().zip(1..) {
        let _ = writeln!(text, "#{number}={record};");
    }
    text + "ENDSEC;END-ISO-10303-21;\n"
}
