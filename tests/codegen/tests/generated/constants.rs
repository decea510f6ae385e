//! The names of constants, which a Part 21 file can refer to.

use codegen_tests::constants::workshop;

#[test]
fn both_back_ends_know_the_constants_that_a_schema_can_name() {
    let loaded = express_interpreter::load("cases/constants.exp").unwrap();
    let interpreted = loaded.sources().find(|it| it.name() == "workshop");
    for schema in [workshop::schema(), interpreted.unwrap()] {
        for name in ["BENCH_HEIGHT", "bench_height", "INCH", "Step"] {
            assert!(schema.has_constant(name), "{name}");
        }
        for name in ["foot", "yard", "two", "doubled", ""] {
            assert!(!schema.has_constant(name), "{name}");
        }
    }
}
