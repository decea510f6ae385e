//! Generates Rust types and validators from EXPRESS schemas.
