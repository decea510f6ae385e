//! Tests of the manual's own text.

mod links;
mod readme;
mod steps;
mod tutorials;

use std::path::Path;

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}
