//! Expressions, and the rules of a product class.

use generated_modules::configuration::Choice;

use crate::sample::*;

#[test]
fn each_operator_counts_its_true_operands() {
    let mut sample = Sample::new("");
    for operator in ["and", "or", "oneof", "not"] {
        sample.usage(
            operator,
            FULL,
            &format!("{}(A B C)", operator.to_uppercase()),
        );
    }
    let family = sample.read();
    assert_eq!(family.parts(""), "not");
    assert_eq!(family.parts("B"), "oneof or");
    assert_eq!(family.parts("A C"), "or");
    assert_eq!(family.parts("A B C"), "and or");
}

#[test]
fn a_standard_option_is_there_until_its_category_has_another() {
    let mut sample = Sample::new("");
    sample.rule("replaceable standard", "paint.WHITE");
    sample.rule("non replaceable standard", "side.LEFT");
    for option in ["paint.WHITE", "paint.RED", "side.LEFT", "side.RIGHT"] {
        sample.usage(&option.to_lowercase(), FULL, option);
    }
    let family = sample.read();
    assert_eq!(family.parts(""), "paint.white side.left");
    assert_eq!(family.parts("paint.RED"), "paint.red side.left");
    let category = family.get("side category");
    assert_eq!(
        family.problems("side.RIGHT"),
        [format!("InvalidChoice {category}")]
    );
}

fn include(sample: &mut Sample, condition: &str, included: &str) -> usize {
    let (condition, included) = (sample.condition(condition), sample.condition(included));
    sample.add(format!(
        "SPECIFICATION_INCLUSION($,$,#{condition},#{included})"
    ))
}

#[test]
fn a_package_brings_what_it_settles_and_the_rest_must_be_chosen() {
    let mut sample = Sample::new("");
    let package = include(&mut sample, "SPORT", "AND(SEATS OR(RED BLACK))");
    include(&mut sample, "SEATS", "HEATING");
    include(&mut sample, "HEATING", "SEATS");
    let compound = include(&mut sample, "AND(RED BLACK)", "STRIPES");
    let family = sample.read();
    let structure = family.structure();
    let variant = structure.variant(&family.choice("SPORT RED"));
    assert_eq!(
        variant.options(),
        ["SPORT", "SEATS", "RED", "HEATING"].map(|it| family.get(it))
    );
    assert_eq!(variant.problems(), []);
    assert_eq!(
        family.problems("SPORT"),
        [format!("InvalidChoice #{package}")]
    );
    assert_eq!(
        family.problems("RED BLACK"),
        [format!("InvalidChoice #{compound}")]
    );
}

#[test]
fn an_inclusion_that_is_assigned_to_a_class_holds_only_there() {
    let mut sample = Sample::new("");
    let inclusion = include(&mut sample, "TOW", "COOLER");
    sample.add(format!("CLASS_INCLUSION_ASSOCIATION(#2,#{inclusion})"));
    sample.usage("cooler", FULL, "COOLER");
    let family = sample.read();
    assert_eq!(family.parts("TOW"), "");
    let van = Choice::new(family.get("van class")).with(family.get("TOW"));
    assert!(
        family
            .structure()
            .variant(&van)
            .options()
            .contains(&family.get("COOLER"))
    );
}

#[test]
fn a_choice_must_be_valid_and_made_of_a_class_and_options() {
    let mut sample = Sample::new("car/engine");
    let rule = sample.rule("validity", "NOT(AND(A B))");
    let family = sample.read();
    assert_eq!(family.problems("A"), NOTHING);
    assert_eq!(family.problems("A B"), [format!("InvalidChoice #{rule}")]);
    assert_eq!(family.problems("engine"), ["InvalidChoice #4"]);
    let structure = family.structure();
    let variant = structure.variant(&Choice::new(family.get("car")));
    assert_eq!(labels(variant.problems()), ["InvalidChoice #3"]);
}
