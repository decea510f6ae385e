//! Clause 4.2.3 of part 1108, through the types of a build other than `generated-modules`.

mod consistency;
mod effectivity;
mod faults;
mod inheritance;
mod options;
mod random;
mod sample;
mod scale;

#[allow(dead_code, unused_imports, reason = "the tests need few of the types")]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/express.rs"));
}
