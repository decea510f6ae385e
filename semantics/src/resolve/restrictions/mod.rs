//! What ISO 10303-11 forbids in declarations, but has a meaning all the same.

use super::Resolver;

impl Resolver<'_> {
    /// Runs once bounds are known.
    pub fn check_restrictions(&self) {}
}
