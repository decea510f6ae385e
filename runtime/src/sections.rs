//! What a file holds besides its header and its instances.

/// The sections of edition 3, and where each DATA section starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sections {
    /// The instance numbers that anchors name.
    pub anchored: Vec<u64>,
}
