//! Seeded damage to the values of a Part 21 file, which leaves its syntax whole.

use fastrand::Rng;

/// One value in this many is changed, and a few in even the smallest file.
const RARITY: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Reference,
    Number,
    Text,
    Item,
}

/// The simple values of the DATA section, with their places.
fn values(text: &[u8]) -> Vec<(Token, std::ops::Range<usize>)> {
    let find = |from: usize, wanted: &[u8]| {
        let found = text[from..]
            .windows(wanted.len())
            .position(|it| it == wanted);
        found.map_or(text.len(), |at| from + at + wanted.len())
    };
    let (mut values, mut at) = (Vec::new(), find(0, b"DATA;"));
    while at < text.len() {
        let is_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"#_.+-".contains(byte);
        let mut end = at + text[at..].iter().take_while(is_word).count().max(1);
        let token = match text[at] {
            b'/' => {
                end = find(at, b"*/");
                None
            }
            b'\'' => {
                end = find(at + 1, b"'");
                while text.get(end) == Some(&b'\'') {
                    end = find(end + 1, b"'");
                }
                Some(Token::Text)
            }
            b'#' if !text[end..].trim_ascii_start().starts_with(b"=") => Some(Token::Reference),
            b'0'..=b'9' | b'-' => Some(Token::Number),
            b'.' => Some(Token::Item),
            _ => None,
        };
        values.extend(token.map(|token| (token, at..end)));
        at = end;
    }
    values
}

/// The file with some values unset, zeroed, or replaced by others of their kind.
pub fn mutated(text: &[u8], seed: u64) -> Vec<u8> {
    let (mut rng, values) = (Rng::with_seed(seed), values(text));
    let mut chosen = rng.choose_multiple(0..values.len(), values.len() / RARITY + 2);
    chosen.sort_unstable();
    let (mut mutated, mut copied) = (Vec::new(), 0);
    for position in chosen {
        let (token, place) = &values[position];
        // A value from nearby is the likeliest to have the right type, and so to reach the rules.
        let near = &values[position.saturating_sub(40)..values.len().min(position + 40)];
        let alike: Vec<_> = near.iter().filter(|(other, _)| other == token).collect();
        mutated.extend(&text[copied..place.start]);
        mutated.extend(match (rng.u8(..8), token) {
            (0, _) => b"$",
            (1 | 2, Token::Number) => &b"0."[..],
            (3, Token::Number) => b"-1.",
            _ => &text[alike[rng.usize(..alike.len())].1.clone()],
        });
        copied = place.end;
    }
    mutated.extend(&text[copied..]);
    mutated
}
