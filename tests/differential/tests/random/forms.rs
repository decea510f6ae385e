//! The forms of `src/random/forms.exp`: that their shortcuts change no value, and that they are taken.

use differential::random::forms::{Records, population, schema};
use express_runtime::FindingKind;

use super::*;

fn trial(seed: u64, file: String) -> Trial {
    Trial {
        seed,
        text: schema(seed),
        file,
    }
}

#[test]
fn a_form_or_a_near_miss_gives_what_the_plain_evaluator_gives() {
    let counts = seeds().into_par_iter().map(|seed| {
        // Every other one is intact, since few are by chance.
        let trial = trial(seed * (seed % 2), population(seed));
        let schemas = [trial.schema(|it| it), trial.schema(Checker::unoptimised)];
        let run = |limits| {
            schemas
                .each_ref()
                .map(|it| Verdicts::new(&findings(it, &trial.file, limits)))
        };
        let [fast, plain] = run((2_000_000, 40));
        trial.demand_none("with ample limits", fast.departures_from(&plain));
        for limits in TIGHT {
            let [hurried, hurried_plain] = run(limits);
            trial.demand_none("in a hurry", hurried.departures_from(&hurried_plain));
            trial.demand_none("against ample limits", hurried.contradictions(&plain));
        }
        [plain.violated.len(), plain.unfinished.len()]
    });
    let [violated, unfinished] = counts.reduce(|| [0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
    assert!(violated > 10 * unfinished, "{violated} and {unfinished}");
}

#[test]
fn generated_code_takes_the_shortcuts_alike() {
    for (schemas, seed) in compiled::BY_FORMS.iter().zip(0..) {
        let interpreted = trial(seed, String::new()).schema(|it| it);
        for file in (0..20).map(population) {
            let [compiled, interpreted] =
                [&schemas()[0], &interpreted].map(|it| findings(it, &file, AMPLE));
            assert!(!compiled.is_empty());
            assert_eq!(compiled, interpreted, "seed {seed}");
        }
    }
}

const COUNT: usize = 2000;

/// Each of these rules must finish in steps that are linear in `COUNT`, in both back ends.
fn assert_linear(records: &Records, rules: &[&str], steps: usize) {
    let mut limits = RuleLimits::default();
    limits.steps = steps as u64;
    let options = rules
        .iter()
        .copied()
        .fold(ValidateOptions::new().limits(limits), ValidateOptions::only);
    let unfinished = |schema: &Schema| {
        let report = schema
            .read_bytes(records.file())
            .unwrap()
            .validate_with(&options);
        report
            .into_findings()
            .into_iter()
            .find(|it| it.kind() == FindingKind::NotEvaluated)
    };
    let trial = trial(0, String::new());
    assert_eq!(unfinished(&trial.schema(|it| it)), None);
    assert_eq!(unfinished(&compiled::BY_FORMS[0]()[0]), None);
    assert_ne!(unfinished(&trial.schema(Checker::unoptimised)), None);
}

#[test]
fn styles_that_all_lean_on_one_are_walked_once() {
    let mut records = Records::default();
    let faces =
        Vec::from_iter((0..COUNT).map(|id| records.add(format!("ITEM({},())", 50 * id + 30))));
    let solid = records.add(format!("ITEM(30,({}))", faces.join(",")));
    let base = records.add(format!("ITEM(30,({solid}))"));
    let styles = Vec::from_iter(
        faces
            .iter()
            .map(|face| records.add(format!("ITEM(30,({face},{base}))"))),
    );
    let spaces = Vec::from_iter((0..COUNT).map(|id| records.add(format!("FLAT({id})"))));
    records.add(format!("SHEET(1,$,({solid}),{})", spaces[0]));
    records.add(format!("SHEET(2,$,({}),{})", styles.join(","), spaces[1]));
    assert_linear(&records, &["item", "spaces"], 40 * COUNT);
}

#[test]
fn an_assembly_whose_paths_multiply_is_searched_by_its_parts() {
    let mut records = Records::default();
    let parts = Vec::from_iter((0..200).map(|id| records.add(format!("PART({id},$)"))));
    for pair in parts.windows(2).flat_map(|it| [it; 4]) {
        records.add(format!("USAGE(1,{},{})", pair[1], pair[0]));
    }
    assert_linear(&records, &["usage.acyclic", "usage.below"], 100 * COUNT);
}

#[test]
fn the_usages_of_one_part_share_a_result() {
    let mut records = Records::default();
    let [bolt, frame] = [1, 2].map(|id| records.add(format!("PART({id},$)")));
    (0..COUNT).for_each(|id| _ = records.add(format!("USAGE({id},{frame},{bolt})")));
    // One run fits. If each usage had its own, the rule would be stopped for taking so long on all.
    assert_linear(&records, &["usage.placed"], 10 * COUNT);
}

#[test]
fn the_assemblies_that_use_one_part_share_an_opening() {
    let mut records = Records::default();
    let bolt = records.add("PART(0,$)");
    for id in 0..COUNT {
        let frame = records.add(format!("PART({id},$)"));
        records.add(format!("USAGE({id},{frame},{bolt})"));
    }
    assert_linear(&records, &["usage.shaped"], 10 * COUNT);
}

#[test]
fn loops_that_join_populations_use_an_index() {
    let (mut records, mut parts) = (Records::default(), Vec::new());
    for id in 0..COUNT {
        let maker = records.add(format!("MAKER('{id}')"));
        let part = records.add(format!("PART({id},{maker})"));
        records.add(format!("USAGE({id},{part},{part})"));
        records.add(format!("FAMILY({id},({part}))"));
        parts.push(part);
    }
    records.add(format!("FAMILY(1,({}))", parts.join(",")));
    assert_linear(&records, &["joined", "pairs"], 100 * COUNT);
}
