//! Reports for people and for programs. Whatever came from a file is escaped for where it goes.

mod groups;
mod html;
mod json;
mod names;
mod overview;
mod sentences;
mod table;
mod text;
mod timings;
mod verdicts;

pub use html::HtmlPage;
pub use overview::Overview;
pub use table::VerdictTable;

/// How much a text shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// The first few of each list, and the start of a long rule.
    #[default]
    Brief,
    /// The first few of each list, and whole rules.
    WholeRules,
    /// Everything.
    Full,
}

impl Detail {
    /// How many of a list to show, if `brief` is enough for a first look.
    fn most(self, brief: usize) -> usize {
        match self {
            Self::Full => usize::MAX,
            Self::Brief | Self::WholeRules => brief,
        }
    }
}

/// Lines that are safe to print on a terminal.
#[derive(Default)]
struct SafeLines(String);

impl SafeLines {
    fn push(&mut self, line: impl std::fmt::Display) {
        self.0 += express_runtime::printable(line.to_string()).trim_end();
        self.0.push('\n');
    }
}

/// `1 error`, `2 errors`
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
