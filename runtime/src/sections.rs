//! What a file holds besides its header and its instances.

/// Something between two records of the DATA sections.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Interlude {
    /// A DATA section starts, with this parameter list or none.
    Section(String),
    /// Text that is not a record.
    Text(String),
}

/// The sections of edition 3, and stray text. Statements are kept as they came.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sections {
    pub anchors: Vec<String>,
    /// The instance numbers that anchors name.
    pub anchored: Vec<u64>,
    pub references: Vec<String>,
    /// Each with the index of the record that it comes before, in order.
    pub interludes: Vec<(usize, Interlude)>,
    /// In Base64.
    pub signatures: Vec<String>,
    /// Text that was in no section.
    pub trailer: String,
}

impl Sections {
    /// The parameter list of the first DATA section, and the interludes after its start.
    pub(crate) fn data(&self) -> (&str, &[(usize, Interlude)]) {
        match &self.interludes[..] {
            [(0, Interlude::Section(parameters)), later @ ..] => (parameters, later),
            all => ("", all),
        }
    }
}
