//! The cases in `cases/` and `rejected/`. `README.md` gives their form.

mod case;
mod chains;
mod checker;
mod expectations;

use case::Case;

mod cases {
    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}
