//! Reads, edits, validates and writes STEP and IFC (Part 21) models.
