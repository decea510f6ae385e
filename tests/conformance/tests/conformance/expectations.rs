//! The comments in a Part 21 file that say what it must give.

use express_runtime::Finding;

struct Expectation<'a> {
    /// None if the comment stands alone.
    line: Option<u32>,
    /// `written`, or a severity and kind such as `error[where]`.
    class: &'a str,
    words: &'a str,
}

fn all_in(text: &str) -> impl Iterator<Item = Expectation<'_>> {
    text.lines().zip(1..).flat_map(|(line, number)| {
        line.split("/* ").skip(1).filter_map(move |comment| {
            let (class, words) = comment.split_once(" */")?.0.split_once(": ")?;
            (class == "written" || class.ends_with(']')).then_some(Expectation {
                line: (!line.starts_with("/*")).then_some(number),
                class,
                words,
            })
        })
    })
}

pub fn any_in(text: &str) -> bool {
    all_in(text).next().is_some()
}

/// What the comments expect and did not get, and the findings that they do not expect.
pub fn missed(text: &str, mut findings: Vec<&Finding>, written: &str) -> Vec<String> {
    let mut faults = Vec::new();
    for Expectation { line, class, words } in all_in(text) {
        let matches = |finding: &&Finding| {
            finding.line() == line
                && format!("{}[{}]", finding.severity(), finding.kind()) == class
                && finding.message().contains(words)
        };
        match findings.iter().position(matches) {
            Some(position) => drop(findings.remove(position)),
            None if class == "written" && written.contains(words) => {}
            None if class == "written" => faults.push(format!("no {words} in\n{written}")),
            None => faults.push(format!("no {class}: {words}, on line {line:?}")),
        }
    }
    faults.extend(findings.iter().map(|it| format!("unexpected {it}")));
    faults
}
