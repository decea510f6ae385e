//! Reads the blocks of a tutorial as the steps that its reader takes.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

pub enum Step<'p> {
    /// A block after "Save this as `PATH`:".
    Save { path: &'p str, text: &'p str },
    /// A `diff` block after "Change `PATH`:".
    Change {
        path: &'p str,
        old: String,
        new: String,
    },
    /// A `console` block, in which `$ ` starts each command. The range is that of its lines in the page.
    Run(Range<usize>),
}

/// Panics on a block that is no step, so that none goes untested.
pub fn steps_of(page: &str) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    for (event, block) in Parser::new(page).into_offset_iter() {
        let Event::Start(Tag::CodeBlock(kind)) = event else {
            continue;
        };
        let CodeBlockKind::Fenced(language) = kind else {
            panic!("this block needs a fence:\n{}", &page[block]);
        };
        let first_line = block.start + page[block.clone()].find('\n').unwrap() + 1;
        let lines = first_line..page[..block.end].rfind("```").unwrap();
        let text = &page[lines.clone()];
        let path = || {
            path_at_end(&page[..block.start])
                .unwrap_or_else(|| panic!("no `PATH`: comes before this block:\n{text}"))
        };
        steps.push(match &*language {
            "console" => Step::Run(lines),
            "diff" => Step::Change {
                path: path(),
                old: side_of(text, '-'),
                new: side_of(text, '+'),
            },
            _ => Step::Save { path: path(), text },
        });
    }
    steps
}

fn path_at_end(prose: &str) -> Option<&str> {
    let (_, path) = prose.trim_end().strip_suffix("`:")?.rsplit_once('`')?;
    Some(path)
}

/// The lines of a diff that have this sign or a space, without it.
fn side_of(diff: &str, sign: char) -> String {
    diff.split_inclusive('\n')
        .filter_map(|line| line.strip_prefix([sign, ' ']))
        .collect()
}
