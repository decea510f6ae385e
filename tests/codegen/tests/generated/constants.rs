//! The names of constants, which a Part 21 file can refer to.

use codegen_tests::constants::workshop;
use express_runtime::Schema;

fn knows(schema: &Schema, constant: &str) -> bool {
    let file = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'4;3');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('WORKSHOP'));ENDSEC;ANCHOR;<size>=@{constant};ENDSEC;END-ISO-10303-21;"
    );
    let model = schema.read_bytes(file).unwrap();
    let findings = model.read_findings();
    let complaint = format!("@{constant} is not a constant");
    !findings.iter().any(|it| it.message().contains(&complaint))
}

#[test]
fn both_back_ends_know_the_constants_that_a_schema_can_name() {
    let loaded = express_interpreter::load("cases/constants.exp").unwrap();
    let interpreted = loaded.sources().find(|it| it.name() == "workshop");
    for schema in [&workshop::schema(), interpreted.unwrap()] {
        for name in ["BENCH_HEIGHT", "INCH", "STEP"] {
            assert!(knows(schema, name), "{name}");
        }
        for name in ["FOOT", "YARD", "TWO", "DOUBLED"] {
            assert!(!knows(schema, name), "{name}");
        }
    }
}
