//! A global rule lists the instances that break it.

use express_runtime::{RuleLimits, ValidateOptions};

use crate::*;

const PARTS: &str = "
ENTITY part; mass : INTEGER; END_ENTITY;
ENTITY tag; item : part; END_ENTITY;
FUNCTION all_heavy(parts : SET OF part) : BOOLEAN;
  REPEAT i := 1 TO SIZEOF(parts); IF parts[i].mass < 0 THEN RETURN (FALSE); END_IF; END_REPEAT;
  RETURN (TRUE);
END_FUNCTION;";

const RECORDS: &str = "#1=PART(1);#2=PART(-1);#3=PART(1);#4=PART(-2);#5=TAG(#1);#6=TAG(#4);";

#[track_caller]
fn offenders(statements: &str, clause: &str) -> Vec<u64> {
    let rule = format!("RULE r FOR (part, tag); {statements} WHERE w : {clause}; END_RULE;");
    let model = model(&schema(&(PARTS.to_owned() + &rule)), RECORDS);
    let listed = model.validate_with(&ValidateOptions::new().list_offenders());
    let ([plain], [finding]) = (&model.validate().into_findings()[..], listed.findings()) else {
        panic!("{listed:?}");
    };
    assert_eq!(
        (plain.message(), plain.offenders()),
        (finding.message(), &[][..])
    );
    finding.offenders().to_vec()
}

#[test]
fn a_query_gives_all_that_it_matches() {
    assert_eq!(
        offenders("", "SIZEOF(QUERY(p <* part | p.mass < 0)) = 0"),
        [2, 4]
    );
    assert_eq!(offenders("", "QUERY(p <* part | p.mass < 0) = []"), [2, 4]);
    let untagged = "SIZEOF(QUERY(p <* part | SIZEOF(QUERY(t <* tag | t.item :=: p)) = 0)) = 0";
    assert_eq!(offenders("", untagged), [2, 3]);
}

#[test]
fn a_loop_gives_all_that_it_would_stop_at() {
    assert_eq!(offenders("", "all_heavy(part)"), [2, 4]);
    let counting = "LOCAL n : INTEGER := 0; END_LOCAL;
        REPEAT i := 1 TO SIZEOF(tag); IF tag[i].item.mass < 0 THEN n := n + 1; END_IF; END_REPEAT;";
    assert_eq!(offenders(counting, "n = 0"), [6]);
}

#[test]
fn a_limit_on_a_number_blames_those_beyond_it() {
    assert_eq!(offenders("", "SIZEOF(part) <= 2"), [3, 4]);
}

#[test]
fn a_rule_that_wants_so_many_blames_the_surplus() {
    assert_eq!(offenders("", "SIZEOF(part) = 1"), [2, 3, 4]);
    assert_eq!(offenders("", "SIZEOF(part) = 2"), [3, 4]);
    assert_eq!(
        offenders("", "SIZEOF(QUERY(p <* part | p.mass < 0)) = 1"),
        [4]
    );
    let both = "(SIZEOF(QUERY(p <* part | p.mass > 0)) > 0) AND (SIZEOF(QUERY(p <* part | p.mass < 0)) = 0)";
    assert_eq!(offenders("", both), [2, 4]);
}

#[test]
fn nobody_is_blamed_for_what_is_missing() {
    assert_eq!(
        offenders("", "SIZEOF(QUERY(p <* part | p.mass > 5)) > 0"),
        [0; 0]
    );
    assert_eq!(offenders("", "SIZEOF(tag) >= 3"), [0; 0]);
}

#[test]
fn a_search_that_exceeds_its_budget_says_so() {
    let rule = "RULE r FOR (part); WHERE w : all_heavy(part); END_RULE;";
    let records = String::from_iter((1..=500).map(|it| format!("#{it}=PART(-1);")));
    let mut limits = RuleLimits::default();
    limits.steps = 2000;
    let options = ValidateOptions::new().limits(limits).list_offenders();
    let report = model(&schema(&(PARTS.to_owned() + rule)), &records).validate_with(&options);
    let finding = &report.findings()[0];
    assert!(
        finding
            .message()
            .contains("the instances that violate it did not finish"),
        "{finding}"
    );
    assert_eq!(finding.offenders(), [0; 0]);
}
