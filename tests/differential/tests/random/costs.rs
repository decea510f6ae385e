//! Rules that one shortcut makes quick, and that another must not make slow again.

use differential::random::forms::Records;

use super::*;

const LEVELS: usize = 200;

const CHAIN: &str = "SCHEMA s;
TYPE length = REAL; END_TYPE;
TYPE size = SELECT (length, part); END_TYPE;
ENTITY part; name : STRING; END_ENTITY;
ENTITY usage; id : INTEGER; parent : part; child : part; gap : size; END_ENTITY;
";

/// Each part uses the one before it twice.
fn assert_linear(declarations: &str) {
    let mut records = Records::default();
    let parts = Vec::from_iter((0..LEVELS).map(|_| records.add("PART('a')")));
    for pair in parts.windows(2).flat_map(|it| [it; 2]) {
        records.add(format!("USAGE(1,{},{},LENGTH(0.5))", pair[1], pair[0]));
    }
    let trial = Trial {
        seed: 0,
        text: format!("{CHAIN}{declarations}END_SCHEMA;"),
        file: records.file(),
    };
    let limits = (100 * LEVELS as u64, 10_000);
    assert_eq!(findings(&trial.schema(|it| it), &trial.file, limits), []);
}

#[test]
fn a_run_that_is_singled_out_is_remembered_for_its_instance() {
    assert_linear(
        "FUNCTION is_sound(it : usage) : BOOLEAN;
           LOCAL above : BAG OF usage := USEDIN(it.parent, 'S.USAGE.CHILD'); END_LOCAL;
           REPEAT i := 1 TO SIZEOF(above);
             IF NOT are_sound(above) OR (it.id = 0) THEN RETURN (FALSE); END_IF;
           END_REPEAT;
           RETURN (TRUE);
         END_FUNCTION;
         FUNCTION are_sound(all : BAG OF usage) : BOOLEAN; RETURN (is_sound(all[1])); END_FUNCTION;
         RULE r FOR (usage); WHERE is_sound(usage[1]); END_RULE;",
    );
}

#[test]
fn a_key_may_hold_a_number() {
    assert_linear(
        "FUNCTION is_sound(it : usage) : BOOLEAN;
           RETURN (EXISTS(it.gap) AND (SIZEOF(QUERY(z <* USEDIN(it.parent, 'S.USAGE.CHILD') | NOT is_sound(z))) = 0));
         END_FUNCTION;
         RULE r FOR (usage); WHERE is_sound(usage[1]); END_RULE;",
    );
}
