//! Validates STEP and IFC files against an EXPRESS schema loaded at run time.
