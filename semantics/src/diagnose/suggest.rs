//! Finding the name that a misspelt one was meant to be.

use express_parser::{Diagnostic, ast::Ident};

/// Longer names are not compared, since the cost is quadratic.
const LONGEST: usize = 200;

/// The candidate nearest to `name` in any letter case, if any is near. Ties go alphabetically.
pub(crate) fn closest<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    if name.len() > LONGEST {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let limit = (name.len() / 3).min(3);
    let letters = letter_counts(&name);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= limit)
        .filter(|candidate| surplus(letters, candidate) <= limit)
        .map(|it| (strsim::osa_distance(&name, &it.to_ascii_lowercase()), it))
        .filter(|&(distance, _)| distance <= limit)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The low five bits of a letter are the same in either case.
fn letter_counts(name: &str) -> [u8; 32] {
    let mut counts = [0; 32];
    name.bytes()
        .for_each(|byte| counts[usize::from(byte & 31)] += 1);
    counts
}

/// How many letters `candidate` has beyond those counted: a cheap lower bound on the distance.
fn surplus(mut counts: [u8; 32], candidate: &str) -> usize {
    let mut surplus = 0;
    for byte in candidate.as_bytes() {
        match &mut counts[(byte & 31) as usize] {
            0 => surplus += 1,
            count => *count -= 1,
        }
    }
    surplus
}

pub(crate) trait Suggest {
    /// Proposes `similar`, if there is one, in place of `name`.
    fn or_similar(self, name: &Ident, similar: Option<&str>) -> Self;
}

impl Suggest for Diagnostic {
    fn or_similar(self, name: &Ident, similar: Option<&str>) -> Self {
        match similar {
            Some(similar) => self.with_suggestion("a similar name exists", name.span, similar),
            None => self,
        }
    }
}
