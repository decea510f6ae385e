//! Cuts EXPRESS or mapping text into the pieces that are coloured or linked.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordKind {
    Name,
    String,
    Remark,
    Blank,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'t> {
    pub kind: WordKind,
    pub text: &'t str,
    pub offset: usize,
}

/// Pieces that together are the whole text.
pub(crate) fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = &text[offset..];
        let first = rest.chars().next()?;
        let run = |is_part: fn(char) -> bool| rest.len() - rest.trim_start_matches(is_part).len();
        let (kind, length) = match first {
            '\'' | '"' => (
                WordKind::String,
                rest[1..].find(first).map_or(1, |at| at + 2),
            ),
            '-' if rest.starts_with("--") => (WordKind::Remark, run(|c| c != '\n' && c != '\r')),
            '(' if rest.starts_with("(*") => (WordKind::Remark, embedded_remark(rest)),
            'a'..='z' | 'A'..='Z' => (
                WordKind::Name,
                run(|c| c.is_ascii_alphanumeric() || c == '_'),
            ),
            '0'..='9' => (
                WordKind::Other,
                run(|c| c.is_ascii_alphanumeric() || c == '.'),
            ),
            _ if first.is_whitespace() => (WordKind::Blank, run(char::is_whitespace)),
            _ => (WordKind::Other, first.len_utf8()),
        };
        let text = &rest[..length];
        let word = Word { kind, text, offset };
        offset += length;
        Some(word)
    })
}

fn embedded_remark(text: &str) -> usize {
    let (mut depth, mut end) = (0, 0);
    while let Some(pair) = text.as_bytes().get(end..end + 2) {
        let step = i32::from(pair == b"(*") - i32::from(pair == b"*)");
        depth += step;
        end += if step == 0 { 1 } else { 2 };
        if depth == 0 {
            return end;
        }
    }
    text.len()
}
