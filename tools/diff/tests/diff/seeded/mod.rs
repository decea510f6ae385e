//! Holds the comparison to its word, on random schemas and mutations of them.
//!
//! The runtime validates files, and the generator makes Rust. What they show may never be worse than
//! what was said. `EXPRESS_SEEDS=100..2000` tries other seeds.

mod entities;
mod genes;
mod population;
mod rules;
mod schema;

use std::ops::Range;

use express_diff::{Construct, FileImpact, Report, RustImpact};
use express_runtime::{Finding, FindingKind, Schema};
use fastrand::Rng;

use crate::evidence::{self, observed, public_items};
use crate::{checker, compare};
use genes::{Genes, Style};
use schema::Author;

const FILES: usize = 4;

fn seeds(usual: Range<u64>) -> Range<u64> {
    std::env::var("EXPRESS_SEEDS").map_or(usual, |range| {
        let (start, end) = range.split_once("..").expect("a range such as 100..2000");
        start.parse().unwrap()..end.parse().unwrap()
    })
}

/// A schema that has no errors.
struct Edition {
    genes: Genes,
    text: String,
    validator: Schema,
}

impl Edition {
    fn new(genes: Genes, style: &Style) -> Option<Self> {
        let author = Author::new(&genes, style);
        let text = author.text();
        let validator = evidence::validator(&text, author.name)?;
        Some(Self {
            genes,
            text,
            validator,
        })
    }

    fn plain(seed: u64) -> Option<Self> {
        Self::new(Genes::new(seed), &Style::default())
    }

    fn mutants(&self, count: usize, rng: &mut Rng) -> Vec<Self> {
        let mutant =
            |it: usize| Self::new(self.genes.mutated(1 + it % 4 / 3, rng), &Style::default());
        (0..count)
            .filter_map(mutant)
            .filter(|it| it.text != self.text)
            .collect()
    }

    fn valid_files(&self, rng: &mut Rng) -> Vec<String> {
        let program = checker("random.exp", &self.text)
            .check()
            .unwrap()
            .program
            .unwrap();
        (0..FILES)
            .filter_map(|_| population::valid_file(&program, &self.validator, rng))
            .collect()
    }
}

/// What the report says of the files of one schema, and the rules to blame if it blames nothing else.
fn promised(report: &Report, schema: &str) -> (FileImpact, Option<Vec<String>>) {
    let changes = report
        .changes()
        .iter()
        .filter(|it| it.schemas.iter().any(|it| it == schema));
    let harmful = changes.filter(|it| it.files > FileImpact::Unaffected);
    let blames_only_code = (harmful.clone()).all(|it| it.construct >= Construct::Rule);
    // A global rule that is added is named without its clauses.
    let rules = harmful.clone().map(|it| it.subject.clone());
    (
        harmful.map(|it| it.files).max().unwrap_or_default(),
        blames_only_code.then(|| rules.collect()),
    )
}

/// What breaks the promise, if anything does.
fn breach(
    (impact, rules): &(FileImpact, Option<Vec<String>>),
    new: &Schema,
    file: &str,
) -> Option<String> {
    let (seen, errors) = observed(new, file);
    let is_blamed = |it: &Finding| {
        let is_of_rule = matches!(
            it.kind(),
            FindingKind::Where | FindingKind::Unique | FindingKind::Global
        );
        (rules.as_ref()).is_none_or(|rules| {
            is_of_rule
                && rules
                    .iter()
                    .any(|rule| it.rule().is_some_and(|it| it.starts_with(rule)))
        })
    };
    (seen > *impact || !errors.iter().all(is_blamed))
        .then(|| format!("{seen:?}: {errors:#?}\n{file}"))
}

#[test]
fn old_files_fare_no_worse_than_was_said() {
    // By what was said: the mutations, and those that the runtime shows to be as bad as that.
    let (mut said, mut confirmed) = ([0; 3], [0; 3]);
    let mut lies_found = 0;
    for seed in seeds(0..14) {
        let (Some(old), mut rng) = (Edition::plain(seed), Rng::with_seed(seed)) else {
            continue;
        };
        let files = old.valid_files(&mut rng);
        for new in old.mutants(if files.is_empty() { 0 } else { 20 }, &mut rng) {
            let report = compare(&old.text, &new.text).unwrap();
            let promise = promised(&report, old.validator.name());
            if let Some(breach) = files
                .iter()
                .find_map(|it| breach(&promise, &new.validator, it))
            {
                let genes = new.genes.mutations();
                panic!(
                    "seed {seed}, {genes:?}\n{}\n{}\n{report}\n{breach}",
                    old.text, new.text
                );
            }
            let impact = promise.0;
            said[impact as usize] += 1;
            if files
                .iter()
                .any(|it| observed(&new.validator, it).0 == impact)
            {
                confirmed[impact as usize] += 1;
            }
            // The test can fail: had one step less been said, it would often have been found out.
            let lie = match impact {
                FileImpact::StopReading => FileImpact::MayBeInvalid,
                _ => FileImpact::Unaffected,
            };
            lies_found += usize::from(
                files
                    .iter()
                    .any(|it| breach(&(lie, None), &new.validator, it).is_some()),
            );
        }
    }
    println!("said {said:?}, confirmed {confirmed:?}, lies found {lies_found}");
    assert!(confirmed.iter().all(|&it| it >= 8), "{confirmed:?}");
    assert_eq!(lies_found, confirmed[1] + confirmed[2]);
}

#[test]
fn generated_rust_changes_no_more_than_was_said() {
    let (mut said, mut confirmed) = ([0; 3], [0; 3]);
    for seed in seeds(0..4) {
        let Some(old) = Edition::plain(seed) else {
            continue;
        };
        let before = public_items(&old.text);
        for new in old.mutants(9, &mut Rng::with_seed(seed)) {
            let (report, after) = (
                compare(&old.text, &new.text).unwrap(),
                public_items(&new.text),
            );
            let seen = evidence::observed_rust(&before, &after);
            let differences = Vec::from_iter(before.symmetric_difference(&after));
            let genes = new.genes.mutations();
            assert!(
                seen <= report.rust(),
                "seed {seed}, {genes:?}\n{}\n{report}\n{differences:#?}",
                new.text
            );
            said[report.rust() as usize] += 1;
            confirmed[seen as usize] += usize::from(seen == report.rust());
        }
    }
    println!("said {said:?}, confirmed {confirmed:?}");
    // Caution alone does not pass.
    assert!(confirmed[RustImpact::Unchanged as usize] >= 5);
    assert!(confirmed.iter().sum::<usize>() * 5 >= said.iter().sum::<usize>() * 4);
}

#[test]
fn a_schema_that_is_only_written_otherwise_has_no_changes() {
    let mut compared = 0;
    for seed in seeds(0..30) {
        if let Some(old) = Edition::plain(seed) {
            let new =
                Edition::new(Genes::new(seed), &Style::random(seed)).expect("it means the same");
            let report = compare(&old.text, &new.text).unwrap();
            assert_eq!(
                (report.changes(), report.rust()),
                (&[][..], RustImpact::Unchanged),
                "seed {seed}\n{}",
                new.text
            );
            compared += 1;
        }
    }
    assert!(compared >= 20, "{compared}");
}
