//! `EXPRESS_SEEDS=100..5000` runs other seeds. A failure leaves its schema and its file in `target/tmp`.

use std::ops::Range;
use std::path::Path;
use std::{env, fs};

use differential::{Verdicts, random, shuffled};
use express_interpreter::{Checker, load_with};
use express_runtime::{Finding, RuleLimits, Schema, ValidateOptions};
use rayon::prelude::*;

mod costs;
mod forms;

mod compiled {
    include!(concat!(env!("OUT_DIR"), "/compiled.rs"));
}

/// The steps and the depth of calls: enough for nearly every rule that ends, and too little for many.
const AMPLE: (u64, u32) = (200_000, 60);
const TIGHT: [(u64, u32); 2] = [(40, 4), (1000, 8)];

struct Trial {
    seed: u64,
    text: String,
    file: String,
}

impl Trial {
    fn new(seed: u64) -> Self {
        Self {
            seed,
            text: random::schema(seed),
            file: random::population(seed),
        }
    }

    fn schema(&self, configure: fn(Checker) -> Checker) -> Schema {
        let schemas = load_with(&configure(Checker::new().text("random.exp", &self.text)));
        self.demand_none(
            "errors",
            Vec::from_iter(schemas.as_ref().err().map(|it| it.to_string())),
        );
        schemas.unwrap().get("s").unwrap().clone()
    }

    fn demand_none(&self, what: &str, faults: Vec<String>) {
        if !faults.is_empty() {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("seed_{}", self.seed));
            fs::write(path.with_extension("exp"), &self.text).unwrap();
            fs::write(path.with_extension("stp"), &self.file).unwrap();
            panic!(
                "{}, {what}: {:#?}",
                path.display(),
                &faults[..faults.len().min(4)]
            );
        }
    }
}

fn seeds() -> Range<u64> {
    env::var("EXPRESS_SEEDS").map_or(0..100, |range| {
        let (first, end) = range.split_once("..").expect("FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    })
}

fn findings(
    schema: &Schema,
    file: impl AsRef<[u8]>,
    (steps, recursion): (u64, u32),
) -> Vec<Finding> {
    let mut limits = RuleLimits::default();
    (limits.steps, limits.recursion) = (steps, recursion);
    let model = schema.read_bytes(file).unwrap();
    model
        .validate_with(&ValidateOptions::new().limits(limits))
        .into_findings()
}

#[test]
fn the_fast_evaluator_gives_what_the_plain_one_gives() {
    let counts = seeds().into_par_iter().map(|seed| {
        let trial = Trial::new(seed);
        let schemas = [trial.schema(|it| it), trial.schema(Checker::unoptimised)];
        let run = |limits| {
            schemas
                .each_ref()
                .map(|it| Verdicts::new(&findings(it, &trial.file, limits)))
        };
        let [fast, plain] = run(AMPLE);
        trial.demand_none("with ample limits", fast.departures_from(&plain));
        let broken = fast
            .violated
            .iter()
            .chain(&fast.unfinished)
            .filter(|it| it.0.starts_with(random::LAW));
        trial.demand_none("laws", broken.map(|it| format!("{it:?}")).collect());
        for limits in TIGHT {
            let [hurried, hurried_plain] = run(limits);
            trial.demand_none(
                &format!("within {limits:?}"),
                hurried.departures_from(&hurried_plain),
            );
            trial.demand_none(
                &format!("{limits:?} against ample limits"),
                hurried.contradictions(&plain),
            );
        }
        [plain.violated.len(), plain.unfinished.len()]
    });
    let [violated, unfinished] = counts.reduce(|| [0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
    println!("{violated} violations, and {unfinished} rules unfinished");
    assert!(
        violated > 2 * unfinished,
        "most rules must have a value to compare"
    );
}

#[test]
fn neither_the_order_of_records_nor_the_number_of_threads_matters() {
    let pools = [1, 3].map(|it| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(it)
            .build()
            .unwrap()
    });
    for seed in seeds() {
        let trial = Trial::new(seed);
        let schema = trial.schema(|it| it);
        let [one, three] = pools
            .each_ref()
            .map(|it| it.install(|| findings(&schema, &trial.file, AMPLE)));
        assert_eq!(one, three, "seed {seed}");
        let moved = findings(&schema, shuffled(trial.file.as_bytes(), seed), AMPLE);
        trial.demand_none(
            "shuffled",
            Verdicts::new(&one).contradictions(&Verdicts::new(&moved)),
        );
    }
}

#[test]
fn generated_code_gives_what_the_interpreter_gives() {
    for (schemas, seed) in compiled::BY_SEED.iter().zip(0..) {
        let interpreted = Trial::new(seed).schema(|it| it);
        for file in (0..5).map(random::population) {
            let [compiled, interpreted] =
                [&schemas()[0], &interpreted].map(|it| findings(it, &file, AMPLE));
            assert!(!compiled.is_empty());
            assert_eq!(
                compiled.iter().zip(&interpreted).find(|(a, b)| a != b),
                None,
                "seed {seed}"
            );
            assert_eq!(compiled.len(), interpreted.len(), "seed {seed}");
        }
    }
}
