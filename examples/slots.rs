//! Reads an attachment slot file through the typed API, and prints its rule violations.
//!
//! `cargo run --example slots [FILE]`

use generated_modules::attachment_slot_arm::{self, AttachmentSlotDesignToPlanned};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/slots.stp");

fn main() -> Result<(), express_runtime::Error> {
    let path = std::env::args_os().nth(1).unwrap_or(SAMPLE.into());
    let model = attachment_slot_arm::read(path)?;
    for link in model.try_all::<AttachmentSlotDesignToPlanned>()? {
        println!("{}: {}", link.name()?, link.design()?.of_product()?.id()?);
    }
    for finding in model.validate().findings() {
        println!("{finding}");
    }
    Ok(())
}
