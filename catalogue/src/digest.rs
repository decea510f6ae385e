//! The hashes by which a schema, and a rule, are recognised.

use sha2::{Digest, Sha256};

/// Of the bytes without carriage returns, since copies differ in their line ends.
pub(crate) fn of_file(bytes: &[u8]) -> String {
    let (mut hasher, mut start) = (Sha256::new(), 0);
    for end in memchr::memchr_iter(b'\r', bytes).chain([bytes.len()]) {
        hasher.update(&bytes[start..end]);
        start = end + 1;
    }
    hex(&hasher.finalize())
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Of the EXPRESS alone, so that a copy may have other remarks, blanks and letter case.
pub(crate) fn of_outline(text: &str) -> String {
    let (mut rest, mut depth, mut is_in_string) = (text.as_bytes(), 0_usize, false);
    let mut kept = Vec::with_capacity(rest.len());
    while let [byte, after @ ..] = rest {
        rest = match (byte, after) {
            (b'(', [b'*', after @ ..]) if !is_in_string => {
                depth += 1;
                after
            }
            (b'*', [b')', after @ ..]) if depth > 0 => {
                depth -= 1;
                after
            }
            _ if depth > 0 => after,
            (b'-', [b'-', ..]) if !is_in_string => {
                let end = after.iter().position(|it| matches!(it, b'\r' | b'\n'));
                &after[end.unwrap_or(after.len())..]
            }
            _ => {
                is_in_string ^= *byte == b'\'';
                if byte.is_ascii_graphic() {
                    kept.push(byte.to_ascii_uppercase());
                }
                after
            }
        };
    }
    hex(&Sha256::digest(kept)[..16])
}

/// Of a rule's text, less what differs among editions and among sibling entities.
///
/// In schema `shop`, both `'SHOP.' + 'BOLT_TYPE' IN TypeOf(t)` on `bolt` and
/// `'SHOP.NUT_TYPE' IN TYPEOF(t)` on `nut` are hashed as `'@_TYPE'INTYPEOF(T)`.
pub(crate) fn of_rule(schema: &str, declaration: &str, text: &str) -> String {
    let own_prefix = schema.to_ascii_uppercase() + ".";
    of_plain_rule(&plain(text).replace(&own_prefix, ""), declaration)
}

/// The same for a rule of a short form, whose strings start with the names of many schemas.
pub(crate) fn of_flattened_rule(declaration: &str, text: &str) -> String {
    let is_name = |text: &str| {
        text.bytes()
            .all(|it| it.is_ascii_alphanumeric() || it == b'_')
    };
    let plain = plain(text);
    let pieces = plain.split('\'').enumerate();
    let pieces = pieces.map(|(position, piece)| match piece.split_once('.') {
        Some((schema, rest)) if position % 2 == 1 && is_name(schema) => rest,
        _ => piece,
    });
    of_plain_rule(&Vec::from_iter(pieces).join("'"), declaration)
}

fn of_plain_rule(plain: &str, declaration: &str) -> String {
    let text = plain.replace(&declaration.to_ascii_uppercase(), "@");
    hex(&Sha256::digest(text)[..4])
}

/// Without blanks and letter case outside strings, and with adjacent strings joined.
fn plain(text: &str) -> String {
    let mut is_in_string = false;
    let folded = text.chars().filter_map(|c| {
        is_in_string ^= c == '\'';
        match is_in_string {
            true => Some(c),
            false => (!c.is_whitespace()).then(|| c.to_ascii_uppercase()),
        }
    });
    String::from_iter(folded).replace("'+'", "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outline_ignores_all_but_the_express() {
        let plain = of_outline("SCHEMA a; x := '--(*'; END_SCHEMA;");
        let dressed = "\u{feff}(* it's (* so *) *)\r\nschema A; -- it's\r x:='--(*';END_SCHEMA; --";
        assert_eq!(of_outline(dressed), plain);
        assert_ne!(of_outline("SCHEMA a; x := '--(*!'; END_SCHEMA;"), plain);
    }

    #[test]
    fn a_rule_is_the_same_in_another_schema_but_not_with_another_string() {
        let bolt = of_rule("shop", "bolt", "'SHOP.' + 'BOLT_TYPE' IN TypeOf(t)");
        assert_eq!(
            bolt,
            of_rule("till", "nut", "'TILL.NUT_TYPE' IN TYPEOF( t )")
        );
        assert_ne!(bolt, of_rule("till", "nut", "'TILL.NUT_type' IN TYPEOF(t)"));
    }

    #[test]
    fn a_rule_is_the_same_in_a_short_form_and_its_long_form() {
        let long = of_rule(
            "kit_lf",
            "bolt",
            "'KIT_LF.NUT' IN TYPEOF(USEDIN(SELF.a, 'KIT_LF.B.C'))",
        );
        let short = "'PARTS.' + 'NUT' IN TYPEOF(USEDIN(SELF.a, 'LINKS.B.C'))";
        assert_eq!(of_flattened_rule("bolt", short), long);
        assert_ne!(
            of_flattened_rule("bolt", &short.replace("B.C", "D.C")),
            long
        );
    }
}
