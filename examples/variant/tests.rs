//! The example as a user runs it.

use crate::arguments::SAMPLE;
use crate::{Result, arm, run};

/// The printed tree, and the problems.
fn variant(file: &str, words: &str) -> Result<(String, Vec<String>)> {
    let words = ["--file", file].into_iter().chain(words.split_whitespace());
    let mut out = Vec::new();
    let problems = run(words.map(String::from), &mut out)?;
    let out = String::from_utf8(out)?;
    Ok((out.split_once("\n\n").unwrap().1.to_owned(), problems))
}

fn variant_of(text: &str, words: &str) -> Result<(String, Vec<String>)> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, text)?;
    variant(file.path().to_str().unwrap(), words)
}

/// The sample, with a sensor that leaves MOTOR out of its condition.
fn inconsistent() -> Result<String> {
    Ok(std::fs::read_to_string(SAMPLE)?.replace("#31,.USAGE.", "#23,.USAGE."))
}

#[test]
fn the_options_and_the_date_choose_the_parts() -> Result<()> {
    let (tree, problems) = variant(SAMPLE, "BELT MOTOR LIGHTS --on 2026-03-01")?;
    let expected = "\
BIKE Bicycle
  FRAME Frame
    BOLT Bolt M5
  BELT Belt drive
  ASSIST Motor unit
    BAT-500 Battery, 500 Wh
    SENSOR Belt torque sensor
    HARNESS Wiring harness
      PLUG Sealed plug
    MOUNT Display mount
  LAMPS Lamp set
    HARNESS Wiring harness (as above)
";
    assert_eq!((&*tree, problems), (expected, vec![]));

    let (tree, _) = variant(SAMPLE, "extras/MOTOR --class CITY --on 2025-12-31")?;
    assert!(tree.contains("BAT-400") && !tree.contains("BAT-500") && tree.contains("CHAIN"));
    Ok(())
}

#[test]
fn an_exception_is_there_without_its_assembly() -> Result<()> {
    let (tree, problems) = variant(SAMPLE, "TOURING")?;
    assert!(tree.contains("DYNAMO") && !tree.contains("ASSIST"));
    assert!(tree.ends_with("\nMOUNT Display mount (without its assembly)\n"));
    assert_eq!(problems, [""; 0]);
    Ok(())
}

#[test]
fn what_is_wrong_or_open_is_said() -> Result<()> {
    let (tree, problems) = variant(SAMPLE, "MOTOR")?;
    assert!(tree.contains("400 Wh (not known)"));
    assert_eq!(
        problems,
        ["not-evaluated: the result depends on effectivities, but no date is chosen"]
    );
    assert!(variant(SAMPLE, "RANGE")?.1[0].starts_with("invalid-choice #16"));
    assert!(variant_of(&inconsistent()?, "")?.1[0].starts_with("inconsistent #410"));
    for words in ["BELL", "--class VAN", "--on 2026-02-30", "--on", "--help"] {
        assert!(variant(SAMPLE, words).is_err(), "{words}");
    }
    Ok(())
}

#[test]
fn a_cycle_is_printed_once() -> Result<()> {
    let text = std::fs::read_to_string(SAMPLE)?;
    let text = text.replace(
        "#400=",
        "#399=VIEW_DEFINITION_USAGE('',$,$,#112,#102);#400=",
    );
    let (tree, problems) = variant_of(&text, "")?;
    assert!(
        tree.starts_with("BIKE Bicycle (not known)\n  FRAME"),
        "{tree}"
    );
    assert!(problems[0].starts_with("cycle #102"));
    Ok(())
}

#[test]
fn a_mim_file_gives_the_same_parts_and_its_own_numbers() -> Result<()> {
    let stored = arm::mapping().to_mim(&arm::schema().read_bytes(inconsistent()?)?)?;
    let mut text = Vec::new();
    stored.model().write_to(&mut text, &Default::default())?;
    let text = String::from_utf8(text)?;
    let (tree, problems) = variant_of(&text, "TOURING")?;
    assert_eq!(tree, variant(SAMPLE, "TOURING")?.0);

    let [problem] = &problems[..] else {
        panic!("{problems:#?}");
    };
    let number = problem
        .lines()
        .nth(1)
        .unwrap()
        .split_whitespace()
        .nth(2)
        .unwrap();
    assert!(
        text.contains(&format!("{number}=CONFIGURED_EFFECTIVITY_ASSIGNMENT")),
        "{problem}"
    );
    Ok(())
}
