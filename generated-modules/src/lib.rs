//! The shipped application modules.
