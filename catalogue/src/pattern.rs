//! Names in which `*` stands for any text.

/// Whether the name fits the pattern, in any letter case.
pub fn fits(pattern: &str, name: &str) -> bool {
    if !pattern.contains('*') {
        return pattern.eq_ignore_ascii_case(name);
    }
    let (pattern, name) = (pattern.to_ascii_lowercase(), name.to_ascii_lowercase());
    let mut pieces = pattern.split('*');
    let (first, last) = (pieces.next(), pieces.next_back());
    let middle = name
        .strip_prefix(first.unwrap_or_default())
        .and_then(|rest| rest.strip_suffix(last.unwrap_or_default()));
    middle
        .and_then(|middle| pieces.try_fold(middle, |rest, piece| Some(rest.split_once(piece)?.1)))
        .is_some()
}

#[test]
fn a_star_stands_for_any_text() {
    assert!(fits("Ifc*Type.WR*", "IFCWALLTYPE.wr1") && fits("a*", "a") && fits("a.b", "A.B"));
    assert!(!fits("ab*ba", "aba") && !fits("a*b*c", "acb") && !fits("a", "ab"));
}
