//! Schema text that is shown to people.

pub use express_parser::remarks::is_invisible;

/// EXPRESS text as findings show it: on one line, without remarks or control characters.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    let (mut rest, mut after_space) = (text, false);
    while let Some(first) = rest.chars().next() {
        let until = |end: char| rest[1..].find(end).map_or(rest.len(), |at| at + 2);
        let (length, is_kept) = match (first, rest.as_bytes().get(1)) {
            ('\'', _) => (until('\''), true),
            ('-', Some(b'-')) => (rest.find(['\n', '\r']).unwrap_or(rest.len()), false),
            ('(', Some(b'*')) => (remark_length(rest), false),
            _ if first.is_whitespace() => (first.len_utf8(), false),
            _ => (
                rest.bytes()
                    .take_while(u8::is_ascii_alphanumeric)
                    .count()
                    .max(first.len_utf8()),
                true,
            ),
        };
        let (piece, after) = rest.split_at(length);
        if is_kept {
            if after_space
                && !line.is_empty()
                && !line.ends_with(['(', '[', '.', '\\'])
                && !matches!(first, ')' | ']' | '.' | '\\')
            {
                line.push(' ');
            }
            match piece.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
                true => line.push_str(piece),
                false => line.extend(
                    piece
                        .chars()
                        .map(|c| if is_invisible(c) { '\u{fffd}' } else { c }),
                ),
            }
        }
        (rest, after_space) = (after, !is_kept);
    }
    line
}

fn remark_length(text: &str) -> usize {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0);
    while at < bytes.len() {
        match &bytes[at..] {
            [b'(', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b')', ..] if depth == 1 => return at + 2,
            [b'*', b')', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    bytes.len()
}
