//! Runs the code in the manual's pages on reading and editing.

#![allow(
    unused_mut,
    unused_variables,
    reason = "not every block needs the sample"
)]

use std::fs;
use std::sync::Once;

use codegen_tests::manual::plant::{self, *};
use codegen_tests::manual::plant_2;
use express_runtime::*;

type Outcome<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The blocks name their files as a reader would, so they run in a copy of the samples' folder.
fn sample() -> Outcome<Model> {
    static MOVED: Once = Once::new();
    MOVED.call_once(|| {
        let folder = concat!(env!("CARGO_TARGET_TMPDIR"), "/manual");
        fs::create_dir_all(folder).unwrap();
        for name in ["plant.exp", "plant.stp"] {
            fs::copy(
                format!("../../docs/samples/{name}"),
                format!("{folder}/{name}"),
            )
            .unwrap();
        }
        std::env::set_current_dir(folder).unwrap();
    });
    Ok(plant::read("plant.stp")?)
}

include!(concat!(env!("OUT_DIR"), "/manual_tests.rs"));
