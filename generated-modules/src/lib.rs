//! The shipped application modules.

include!(concat!(env!("OUT_DIR"), "/express.rs"));
