//! Generates a user's own extension of part 1108, for the tests of configurations.

fn main() -> Result<(), express_codegen::Error> {
    // `cargo package --workspace` builds this crate alone too, away from the shipped schemas.
    if !std::path::Path::new("../../schemas").is_dir() {
        return Ok(());
    }
    express_codegen::Builder::new()
        .source("schemas")
        .include("../../schemas")
        .exclude("../../schemas/support/event_arm.exp")
        .allow("illegal-qualifier")
        // The macro must need no more than this gives. The example `variant` has a full build.
        .lean()
        .compile()
}
