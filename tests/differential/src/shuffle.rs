//! The records of a Part 21 file in another order.

use fastrand::Rng;

/// The file with the records of its one DATA section shuffled. Each keeps its number.
pub fn shuffled(text: &[u8], seed: u64) -> Vec<u8> {
    let mut statements = statements(text);
    let is_record = |it: &&[u8]| it.ends_with(b";") && code(it).starts_with(b"#");
    let first = statements.iter().position(is_record).unwrap_or(0);
    let count = statements[first..]
        .iter()
        .take_while(|it| is_record(it))
        .count();
    Rng::with_seed(seed).shuffle(&mut statements[first..first + count]);
    statements.concat()
}

/// How long the string or comment at the start is, or else 1.
fn token_length(text: &[u8]) -> usize {
    let (opening, closing): (usize, &[u8]) = match text {
        [b'\'', ..] => (1, b"'"),
        [b'/', b'*', ..] => (2, b"*/"),
        _ => return 1,
    };
    let inside = text[opening..]
        .windows(closing.len())
        .position(|it| it == closing);
    inside.map_or(text.len(), |inside| opening + inside + closing.len())
}

/// Each with the space and comments before it.
fn statements(text: &[u8]) -> Vec<&[u8]> {
    let (mut all, mut start, mut at) = (Vec::new(), 0, 0);
    while at < text.len() {
        let ends = text[at] == b';';
        at += token_length(&text[at..]);
        if ends || at == text.len() {
            all.push(&text[start..at]);
            start = at;
        }
    }
    all
}

fn code(statement: &[u8]) -> &[u8] {
    let mut rest = statement.trim_ascii_start();
    while rest.starts_with(b"/*") {
        rest = rest[token_length(rest)..].trim_ascii_start();
    }
    rest
}

#[test]
fn only_whole_records_move() {
    let file = |data| format!("HEADER;A('#;');ENDSEC;DATA;{data}ENDSEC;END;").into_bytes();
    let [kept, swapped] = [
        "#1=A('a;''#');/* #9; */#2=B();",
        "/* #9; */#2=B();#1=A('a;''#');",
    ]
    .map(file);
    let orders: std::collections::BTreeSet<_> = (0..8).map(|seed| shuffled(&kept, seed)).collect();
    assert_eq!(orders, [kept, swapped].into());
}
