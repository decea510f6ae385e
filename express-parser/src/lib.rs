//! EXPRESS (ISO 10303-11) text to a syntax tree, and back.
