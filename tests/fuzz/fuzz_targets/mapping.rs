//! Checks a mapping file, and runs it in both directions if it is sound.

#![no_main]

use express_fuzz::{load, path};
use express_semantics::Checker;

const ARM_MODEL: &str = include_str!("../../../mapping/tests/cases/notation_to_mim.stp");
const MIM_MODEL: &str = include_str!("../../../mapping/tests/cases/notation_to_arm.stp");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut builder = tempfile::Builder::new();
    let file = builder.suffix(".mapping").tempfile().unwrap();
    std::fs::write(&file, bytes).unwrap();
    // Searching the shipped modules takes far longer, so it is done only when it can matter.
    let folder = match String::from_utf8_lossy(bytes).contains("FROM Rail_arm") {
        true => "mapping/tests/notation",
        false => "schemas",
    };
    let checker = Checker::new().source(file.path()).include(path(folder));
    for mapping in load(&checker).into_iter().flat_map(|(_, all)| all) {
        let arm = mapping.arm().read_bytes(ARM_MODEL).unwrap();
        mapping.to_mim(&arm).unwrap();
        let mim = mapping.mim().read_bytes(MIM_MODEL).unwrap();
        mapping.to_arm(&mim).unwrap();
    }
});
