//! The lines that a build script prints for Cargo. No path or message can start a line of its own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use express_semantics::text::is_invisible;

use crate::Diagnostic;

/// Beyond this many, warnings are summed up in one line.
const MAX_LISTED_WARNINGS: usize = 5;

pub(crate) fn watch<'a>(inputs: impl Iterator<Item = &'a PathBuf>) {
    for path in inputs {
        println!("cargo::rerun-if-changed={}", watchable(path));
    }
}

pub(crate) fn warn(warnings: &[Diagnostic]) {
    say(warning_lines(warnings));
}

pub(crate) fn say(warnings: impl IntoIterator<Item = String>) {
    for line in warnings {
        println!("cargo::warning={}", line.replace(is_invisible, " "));
    }
}

/// The path, or the nearest folder around it that fits on a line. Cargo watches a folder whole.
fn watchable(path: &Path) -> &str {
    let fits = |text: &&str| !text.contains(is_invisible) && text.trim() == *text;
    path.ancestors()
        .filter_map(Path::to_str)
        .find(fits)
        .filter(|text| !text.is_empty())
        .unwrap_or(".")
}

pub(crate) fn one_line(diagnostic: &Diagnostic) -> String {
    let (path, at) = (
        diagnostic.primary.file.path().display(),
        diagnostic.position(),
    );
    let advice = diagnostic
        .suggestion
        .as_ref()
        .map(|it| format!("; {}: {}", it.message, it.replacement));
    format!(
        "{path}:{}:{}: {} [{}]{}",
        at.line,
        at.column,
        diagnostic.message,
        diagnostic.code,
        advice.unwrap_or_default()
    )
}

fn warning_lines(warnings: &[Diagnostic]) -> Vec<String> {
    if warnings.len() <= MAX_LISTED_WARNINGS {
        return warnings.iter().map(one_line).collect();
    }
    let mut counts = BTreeMap::new();
    for warning in warnings {
        *counts.entry(warning.code).or_insert(0) += 1;
    }
    let counts: Vec<_> = counts
        .iter()
        .map(|(code, count)| format!("{count} {code}"))
        .collect();
    vec![format!(
        "{} warnings in the schemas ({}); `expressc check` shows them, and `Builder::allow` \
         hides the warnings that have a given code",
        warnings.len(),
        counts.join(", ")
    )]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_break_in_a_path_cannot_start_a_directive() {
        assert_eq!(
            watchable(Path::new("schemas/a\ncargo::rustc-cfg=x/b.exp")),
            "schemas"
        );
        assert_eq!(watchable(Path::new("a\nb.exp")), ".");
        assert_eq!(
            watchable(Path::new("mes schémas/b.exp")),
            "mes schémas/b.exp"
        );
    }
}
