//! The cases in `cases/` and `rejected/`. `README.md` gives their form.

mod case;
mod checker;
mod expectations;
mod large;

use case::Case;

mod cases {
    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}
