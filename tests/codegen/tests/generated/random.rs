use codegen_tests::random_schema;
use express_codegen::{Builder, Checker};
use express_runtime::{RuleLimits, Schema, ValidateOptions};

fn checker(seed: u64) -> Checker {
    Checker::new().text("random.exp", random_schema::text(seed))
}

#[test]
fn random_schemas_give_rust_that_parses() {
    for seed in 0..60 {
        let generated = Builder::from(checker(seed)).generate();
        let code = generated
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"))
            .code;
        assert!(syn::parse_file(&code).is_ok(), "seed {seed}");
    }
}

/// What each entity's rules and derived attribute make of a few integers.
fn behaviour(schema: &Schema, seed: u64) -> Vec<String> {
    let program = checker(seed).check().unwrap().program.unwrap();
    let mut records = String::new();
    for (number, (_, entity)) in (0..).step_by(4).zip(program.entities()) {
        for value in 0..4 {
            let values = vec![(value - 1).to_string(); entity.layout.len()].join(",");
            records += &format!(
                "#{}={}({values});",
                number + value + 1,
                entity.name.to_uppercase()
            );
        }
    }
    let model = crate::read(schema, &records);
    let mut limits = RuleLimits::default();
    (limits.steps, limits.recursion) = (2000, 20);
    let report = model.validate_with(&ValidateOptions::new().limits(limits));
    report.findings().iter().map(ToString::to_string).collect()
}

#[test]
fn the_compiled_sample_behaves_as_the_interpreter_does() {
    let compiled = codegen_tests::random::schemas();
    assert!(!compiled.is_empty());
    for (seed, compiled) in (0..).zip(compiled) {
        let interpreted = express_interpreter::load_with(&checker(seed)).unwrap();
        let interpreted = interpreted.get(compiled.name()).unwrap();
        assert_eq!(
            behaviour(&compiled, seed),
            behaviour(interpreted, seed),
            "seed {seed}"
        );
    }
}
