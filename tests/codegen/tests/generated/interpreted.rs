//! A build whose rules are left to the interpreter.

use codegen_tests::compiled;
use codegen_tests::interpreted::shop;
use express_runtime::Schema;

const RECORDS: &str = "#1=BOLT(6.);#2=BOLT(-1.);";

#[test]
fn it_finds_what_compiled_rules_find() {
    let findings = |schema: Schema| {
        let report = crate::read(&schema, RECORDS).validate();
        report.findings().to_vec()
    };
    let interpreted = findings(shop::schema());
    let mut rules = Vec::from_iter(interpreted.iter().flat_map(|it| it.rule()));
    rules.sort_unstable();
    assert_eq!(rules, ["bolt.light", "few_bolts.wr1", "part.ip1"]);
    assert_eq!(interpreted, findings(compiled::shop::schema()));
}

#[test]
fn its_types_and_requested_functions_work() {
    let model = crate::read(&shop::schema(), RECORDS);
    let bolt = model.all::<shop::Bolt>().next().unwrap();
    assert_eq!(bolt.mass().unwrap(), 6.0);
    assert_eq!(bolt.pair_mass().unwrap(), 12.0);
    assert_eq!(shop::functions::doubled(&model, bolt).unwrap(), Some(12.0));
}

#[test]
fn it_compiles_no_rule() {
    let code = include_str!(concat!(env!("OUT_DIR"), "/interpreted.rs"));
    assert!(code.contains("fn doubled") && !code.contains("Code::Compiled"));
}
