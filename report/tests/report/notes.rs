//! What explains a finding in a schema that the catalogue does not know.

use express_report::{Area, Assessor, Detail, Notes};
use express_runtime::{FindingKind, Severity, ValidateOptions};

use crate::*;

const PART: &str = "
ENTITY part;
  name : STRING;
  mass : REAL;
WHERE
  positive : mass > 0.0; -- A part weighs something.
  named : name <> '';
END_ENTITY;
RULE light FOR (part); WHERE all : SIZEOF(QUERY(p <* part | p.mass > 9.0)) = 0; END_RULE;";

fn with(notes: &str) -> Assessor {
    Assessor::new().notes(Notes::parse(notes).unwrap())
}

fn meaning<'a>(assessment: &'a Assessment<'_>, rule: &str) -> (Area, Option<&'a str>) {
    let finding = of(assessment, rule)[0];
    (finding.area(), finding.explanation())
}

#[test]
fn a_remark_explains_its_rule() {
    let model = model(&schema(PART), "#1=PART('',0.);");
    let assessment = Assessor::new().assess(&model);
    let remark = Some("A part weighs something.");
    assert_eq!(meaning(&assessment, "part.positive"), (Area::Other, remark));
    assert_eq!(meaning(&assessment, "part.named"), (Area::Other, None));
}

#[test]
fn generated_code_has_the_remarks_that_the_interpreter_has() {
    let checker = Checker::new().source("../schemas");
    let interpreted = express_interpreter::load_with(&checker).unwrap();
    let mut remarks = 0;
    for compiled in generated_modules::schemas() {
        let other = interpreted.get(compiled.name()).unwrap();
        for (rule, _) in compiled.rule_texts() {
            let [own, theirs] = [&compiled, other]
                .map(|it| it.remark_on(&rule).map(|it| (&it.remark, &it.unmatched)));
            assert_eq!(own, theirs, "{rule}");
            remarks += usize::from(own.is_some());
        }
    }
    assert!(remarks > 0);
}

#[test]
fn a_note_wins_over_a_remark_and_a_whole_name_over_a_pattern() {
    let model = model(&schema(PART), "#1=PART('',0.);#2=PART('a',10.);");
    let notes = "areas.geometry = ['part']
        note = [{ rules = ['part.*'], says = 'Any.' }, { rules = ['PART.Named'], area = 'product', says = 'No name.' }]";
    let assessment = with(notes).assess(&model);
    assert_eq!(
        meaning(&assessment, "part.positive"),
        (Area::Geometry, Some("Any."))
    );
    assert_eq!(
        meaning(&assessment, "part.named"),
        (Area::Product, Some("No name."))
    );
    assert_eq!(meaning(&assessment, "light.all"), (Area::Geometry, None));
}

#[test]
fn a_note_stops_applying_when_its_rule_changes() {
    let rule = express_catalogue::notes::RuleKey::new("shop", "part.named", "name <> ''");
    let notes = format!(
        "note = [{{ rules = ['part.named'], texts = '{}', says = 'No name.' }}]",
        rule.fingerprint
    );
    for (text, expected) in [("NAME<>''", Some("No name.")), ("name > ''", None)] {
        let model = model(
            &schema(&PART.replace("name <> ''", text)),
            "#1=PART('',1.);",
        );
        assert_eq!(
            meaning(&with(&notes).assess(&model), "part.named").1,
            expected
        );
    }
}

#[test]
fn a_global_rule_is_split_when_only_some_offenders_are_excused() {
    let model = model(
        &schema(PART),
        "#1=PART('anvil',10.);#2=PART('pin',10.);#3=PART('anvil',11.);",
    );
    let notes = "fault = [{ rules = ['light.all'], reason = 'Anvils.', when = [{ some = 'name', equals = ['anvil'] }] }]";
    let outcomes = |assessor: Assessor| {
        let outcome = |it: &AssessedFinding| {
            (
                it.finding().severity(),
                it.is_schema_fault(),
                it.finding().offenders().to_vec(),
            )
        };
        Vec::from_iter(assessor.assess(&model).findings().iter().map(outcome))
    };
    let blamed = (Severity::Error, false, vec![2]);
    assert_eq!(
        outcomes(with(notes)),
        [blamed.clone(), (Severity::Warning, true, vec![1, 3])]
    );
    assert_eq!(
        outcomes(with(notes).strict()),
        [blamed, (Severity::Error, true, vec![1, 3])]
    );
}

#[test]
fn a_condition_that_cannot_be_read_excuses_nothing() {
    let model = model(&schema(PART), "#1=PART('a',0.);");
    for condition in [
        "no = 'colour'",
        "no = '[hul]'",
        "no = '', is = ['hul']",
        "no = '<hul'",
        "no = 'all:hul'",
    ] {
        let notes = format!(
            "fault = [{{ rules = ['part.positive'], reason = '', when = [{{ {condition} }}] }}]"
        );
        assert!(!with(&notes).assess(&model).is_valid(), "{condition}");
    }
}

#[test]
fn a_misspelt_type_string_is_pointed_out_through_functions() {
    let declarations = "
        ENTITY bolt; END_ENTITY;
        ENTITY box; item : bolt; WHERE own : 'SHOP.BLOT' IN TYPEOF(item); far : fits(item); sound : FALSE; END_ENTITY;
        FUNCTION fits(it : bolt) : BOOLEAN; RETURN ('SHOP.BOTL' IN TYPEOF(it)); END_FUNCTION;";
    let model = model(&schema(declarations), "#1=BOLT();#2=BOX(#1);");
    let assessment = Assessor::new().assess(&model);
    assert!(
        meaning(&assessment, "box.own")
            .1
            .unwrap()
            .contains("'SHOP.BLOT'")
    );
    assert!(
        meaning(&assessment, "box.far")
            .1
            .unwrap()
            .contains("'SHOP.BOTL'")
    );
    assert_eq!(meaning(&assessment, "box.sound").1, None);
    assert_eq!(assessment.verdict(Area::Other).errors, 3);
}

#[test]
fn a_form_that_is_given_in_prose_is_a_warning_that_can_be_skipped() {
    let model = model(&schema(PART), "#1=PART('a1',1.);#2=PART('1a',1.);");
    let notes = "prose = [{ entity = 'part', attribute = 'name', form = '[a-z].', area = 'product', says = 'Odd.' }]";
    let assessment = with(notes).assess(&model);
    let [found] = assessment.findings() else {
        panic!("{assessment:?}")
    };
    assert_eq!(
        (found.finding().kind(), found.finding().instance()),
        (FindingKind::Informal, Some(2))
    );
    assert!(assessment.is_valid());
    let skipping = with(notes)
        .options(ValidateOptions::new().skip("part.name"))
        .assess(&model);
    assert_eq!(
        (skipping.findings().len(), skipping.skipped()),
        (0, &["part.name".to_owned()][..])
    );
}

#[test]
fn a_rule_that_was_not_evaluated_is_never_excused() {
    let endless = "ENTITY a; WHERE w : spin(1) > 0; END_ENTITY;
        FUNCTION spin(x : INTEGER) : INTEGER; RETURN (spin(x + 1)); END_FUNCTION;";
    let model = model(&schema(endless), "#1=A();");
    let assessment = with("fault = [{ rules = ['a.w'], reason = 'Wrong.' }]").assess(&model);
    assert!(!assessment.is_valid() && !assessment.findings()[0].is_schema_fault());
}

#[test]
fn text_from_a_file_or_a_note_cannot_move_the_cursor() {
    let model = model(&schema(PART), r"#1=PART('\X\1B[2J\X\0Aerror',0.);");
    let notes = r#"note = [{ rules = ["part.*"], says = "\u001b[31m" }]"#;
    let text = with(notes)
        .assess(&model)
        .to_text("a\x07.stp", Detail::Full);
    assert!(
        text.contains("[2J") && !text.contains(['\x1b', '\x07']) && !text.contains("\nerror"),
        "{text}"
    );
}

#[test]
fn a_general_rule_has_the_area_of_what_breaks_it() {
    let declarations = "
        ENTITY item; WHERE used : FALSE; END_ENTITY;
        ENTITY colour SUBTYPE OF (item); END_ENTITY;
        RULE none FOR (colour); WHERE at_all : SIZEOF(colour) = 0; END_RULE;";
    let model = model(&schema(declarations), "#1=ITEM();#2=COLOUR();");
    let notes = "general = ['item']
        areas.presentation = ['colour']
        note = [{ rules = ['item.used'], area = 'geometry' }]";
    let assessment = with(notes).assess(&model);
    let areas = Vec::from_iter(assessment.findings().iter().map(|it| it.area()));
    assert_eq!(
        areas,
        [Area::Geometry, Area::Presentation, Area::Presentation]
    );
}

#[test]
fn each_common_fault_of_a_record_has_its_own_sentence() {
    let declarations = "
        ENTITY a; next : a; END_ENTITY;
        ENTITY b SUBTYPE OF (a); DERIVE SELF\\a.next : a := SELF; END_ENTITY;
        ENTITY d; Name : STRING; END_ENTITY;
        ENTITY c ABSTRACT; names : LIST [1:?] OF STRING; END_ENTITY;";
    let text = exchange_file(
        "OTHER",
        "#1=A($);#2=A(#9);#3=B(#1);#4=A(1);#5=C(());#6=A(#1,#1);#7=D($);",
    );
    let model = schema(declarations).read_bytes(text).unwrap();
    let report = Assessor::new()
        .assess(&model)
        .to_text("a.stp", Detail::Brief);
    for (sentence, record) in [
        ("requires is missing", "#1:"),
        ("a description is missing", "#7:"),
        ("not in the file", "#2:"),
        ("derives an attribute", "#3:"),
        ("wrong type", "#4:"),
        ("longer or shorter", "#5:"),
        ("abstract entity", "#5:"),
        ("too many or too few", "#6:"),
        ("does not name exactly", "OTHER"),
        ("may be the cause of some errors", "checked against"),
    ] {
        let mut groups = report.split("\n\n");
        assert!(
            groups.any(|it| it.contains(sentence) && it.contains(record)),
            "{sentence}: {report}"
        );
    }
}

#[test]
fn the_values_show_a_repeated_name_and_the_type_in_a_select() {
    let declarations = "
        TYPE ratio = REAL; END_TYPE; TYPE amount = SELECT (ratio, tag); END_TYPE;
        ENTITY tag; name : STRING; END_ENTITY;
        ENTITY box; tags : LIST OF tag; size : amount; WHERE apart : are_apart(tags); big : size > 9.0; END_ENTITY;
        FUNCTION are_apart(tags : LIST OF tag) : BOOLEAN;
          LOCAL names : SET OF STRING := []; END_LOCAL;
          REPEAT i := 1 TO SIZEOF(tags); names := names + tags[i].name; END_REPEAT;
          RETURN (SIZEOF(names) = SIZEOF(tags));
        END_FUNCTION;";
    let tags = String::from_iter(
        (1..=30).map(|it| format!("#{it}=TAG('t{}');", if it == 21 { 20 } else { it })),
    );
    let list = Vec::from_iter((1..=30).map(|it| format!("#{it}"))).join(",");
    let model = model(
        &schema(declarations),
        &format!("{tags}#99=BOX(({list}),RATIO(2.));"),
    );
    let report = Assessor::new()
        .assess(&model)
        .to_text("a.stp", Detail::Brief);
    let repeat = "#20.name = 't20'\n      #21.name = 't20'\n      ... (the rule read more";
    assert!(
        report.contains(repeat) && report.contains("#99.size = RATIO(2.)"),
        "{report}"
    );
}

#[test]
fn a_remark_explains_an_inverse_attribute() {
    let declarations = "ENTITY tag; item : part; END_ENTITY;
        ENTITY part; INVERSE label : tag FOR item; -- A part has no tag.\n END_ENTITY;";
    let model = model(&schema(declarations), "#1=PART();");
    assert_eq!(
        meaning(&Assessor::new().assess(&model), "part.label").1,
        Some("A part has no tag.")
    );
}

#[test]
fn a_note_with_conditions_is_for_those_violations_alone() {
    let model = model(&schema(PART), "#1=PART('gas',0.);#2=PART('pin',0.);");
    let notes = "note = [{ rules = ['part.positive'], area = 'product', says = 'Gas.', when = [{ some = 'name', equals = ['gas'] }] }]";
    let assessment = with(notes).assess(&model);
    let meanings = Vec::from_iter(
        assessment
            .findings()
            .iter()
            .map(|it| (it.area(), it.explanation().unwrap())),
    );
    assert_eq!(
        meanings,
        [
            (Area::Product, "Gas."),
            (Area::Other, "A part weighs something.")
        ]
    );
}

#[test]
fn an_area_is_not_called_sound_over_faulty_or_lost_records() {
    let schema = schema(PART);
    let geometry = |records| {
        let model = model(&schema, records);
        let assessment = with("areas.geometry = ['part', '*_face']").assess(&model);
        let mut table = express_report::VerdictTable::new();
        table.add("a.stp", &assessment);
        let text = assessment.to_text("a.stp", Detail::Brief);
        let words = text
            .lines()
            .find_map(|it| it.strip_prefix("  geometry"))
            .unwrap()
            .trim()
            .to_owned();
        assert_eq!(table.to_string().contains("(ok)"), words != "valid");
        words
    };
    assert_eq!(geometry("#1=PART('a',1.);#2=PALLET();"), "valid");
    assert_eq!(
        geometry("#1=PART('a',$);#2=ODD_FACE();"),
        "no rule is violated, but there are structure errors in 2 records"
    );
    assert_eq!(geometry("#1=PART('a',1.);#2"), "no errors");
}
