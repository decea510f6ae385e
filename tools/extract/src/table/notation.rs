//! The text of a MIM element or a reference path, cut into words and laid out again.

/// The words that would end an entry early, or that no path has and most sentences do.
const NOT_IN_PATHS: [&str; 24] = [
    "ATTRIBUTE",
    "CASE",
    "COMPANION",
    "DEFAULT",
    "DERIVED",
    "END_ENTITY",
    "ENTITY",
    "IDENTICAL",
    "MAPPING",
    "PATH",
    "PLACEHOLDER",
    "VALUES",
    "WHEN",
    "See",
    "If",
    "The",
    "and",
    "if",
    "is",
    "of",
    "or",
    "see",
    "the",
    "when",
];
const WIDTH: usize = 96;

#[derive(Default)]
pub(super) struct Notation {
    /// What blanks separate, line by line. A string is part of one word.
    lines: Vec<Vec<String>>,
    /// What followed `--`.
    pub remarks: Vec<String>,
    /// The text outside strings and remarks.
    code: String,
    has_open_string: bool,
}

impl Notation {
    pub(super) fn read(text: &str) -> Self {
        let mut notation = Self::default();
        let (mut line, mut word) = (Vec::new(), String::new());
        let mut closing: Option<&[char]> = None;
        let mut rest = text;
        while let Some(next) = rest.chars().next() {
            let mut length = next.len_utf8();
            match (closing, next) {
                (Some(quotes), _) if quotes.contains(&next) => {
                    word.push('\'');
                    closing = None;
                }
                (Some(_), '\'') => word.push_str("''"),
                // A string may be broken over lines.
                (Some(_), _) if rest.trim_start_matches([' ', '\t']).starts_with('\n') => {
                    length = rest.len() - rest.trim_start().len();
                    word.push(' ');
                }
                (Some(_), _) => word.push(if next.is_whitespace() { ' ' } else { next }),
                (None, '\'' | '`' | '‘' | '’' | '"' | '“' | '”') => {
                    let is_double = matches!(next, '"' | '“' | '”');
                    closing = Some(if is_double {
                        &['"', '”']
                    } else {
                        &['\'', '’']
                    });
                    word.push('\'');
                    notation.code.push(' ');
                }
                (None, '-') if rest.starts_with("--") => {
                    length = rest.find('\n').unwrap_or(rest.len());
                    notation.remarks.push(rest[2..length].to_owned());
                }
                (None, '#') if alternative_number(rest).is_some() => {
                    length = alternative_number(rest).unwrap_or(length);
                }
                (None, _) if next.is_whitespace() => {
                    line.extend(Some(std::mem::take(&mut word)).filter(|it| !it.is_empty()));
                    if next == '\n' && !line.is_empty() {
                        notation.lines.push(std::mem::take(&mut line));
                    }
                    notation.code.push(next);
                }
                (None, _) => {
                    word.push(next);
                    notation.code.push(next);
                }
            }
            rest = &rest[length..];
        }
        line.extend(Some(word).filter(|it| !it.is_empty()));
        notation
            .lines
            .extend(Some(line).filter(|it| !it.is_empty()));
        notation.has_open_string = closing.is_some();
        notation
    }

    pub(super) fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Its names and keywords.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let names = self
            .code
            .split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        names.filter(|name| !name.is_empty())
    }

    /// Whether it is a sentence, or has something else that no path can.
    pub(super) fn is_prose(&self) -> bool {
        let is_in_paths = |it: char| {
            it.is_ascii_alphanumeric() || it.is_whitespace() || "_<=>-*!{}[]()|/\\.".contains(it)
        };
        let mut words = self.lines.iter().flatten();
        self.has_open_string
            || !self.code.chars().all(is_in_paths)
            || words.any(|word| word.contains(char::is_control) || NOT_IN_PATHS.contains(&&**word))
            || self
                .names()
                .any(|it| NOT_IN_PATHS.contains(&it) && it == it.to_ascii_uppercase())
    }

    /// Its lines, with long ones broken.
    pub(super) fn laid_out(&self) -> String {
        let mut lines: Vec<String> = Vec::new();
        for words in &self.lines {
            // A long line reads best with one step in each of its parts.
            let is_long = words.iter().map(|it| it.len() + 1).sum::<usize>() > WIDTH;
            for (position, word) in words.iter().enumerate() {
                let starts_step = position > 0
                    && words[position - 1]
                        .ends_with(|it: char| it.is_ascii_alphanumeric() || "']})".contains(it))
                    && word.starts_with(|it: char| it.is_ascii_alphabetic() || "{([".contains(it));
                match lines.last_mut() {
                    Some(line)
                        if position > 0
                            && !(is_long && starts_step)
                            && line.len() + word.len() < WIDTH =>
                    {
                        line.push(' ');
                        line.push_str(word);
                    }
                    _ => lines.push(word.clone()),
                }
            }
        }
        lines.join("\n")
    }
}

/// The length of a `#2:`, with which older tables number alternatives.
fn alternative_number(text: &str) -> Option<usize> {
    let after = text[1..].trim_start_matches(|it: char| it.is_ascii_digit());
    let rest = after.strip_prefix(':').unwrap_or(after);
    (after.len() < text.len() - 1).then(|| text.len() - rest.len())
}
