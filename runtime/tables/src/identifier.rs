//! What a schema's object identifier says about the standard that defines it.

/// ISO 10303 registers a schema under its part and that part's version, which together identify the
/// document: `{ 1 0 10303 9 2 1 1 }` gives `{ 1 0 10303 9 2 }`. Other identifiers have no known layout.
pub fn document_identifier(schema: &str) -> Option<String> {
    match schema.split(' ').collect::<Vec<_>>()[..] {
        ["{", "1", "0", "10303", part, version, .., "}"] => {
            Some(format!("{{ 1 0 10303 {part} {version} }}"))
        }
        _ => None,
    }
}
