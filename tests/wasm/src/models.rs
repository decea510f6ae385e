//! Models are made, edited, written and translated with no system to call.

use std::io::ErrorKind;

use express_runtime::{Data, Error, Format, Model, WriteOptions};
use generated_modules::attachment_slot_arm as arm;

fn slots() -> Model {
    let bytes = include_bytes!("../../../examples/slots.stp");
    arm::schema().read_bytes(bytes).unwrap()
}

fn written(model: &Model, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    (model.write_to(&mut bytes, &WriteOptions::new().format(format))).unwrap();
    bytes
}

pub fn a_large_new_model_is_read_back_from_both_formats() {
    let mut model = Model::new(&arm::schema());
    // Enough for the work to be cut up for threads.
    for number in 0..20_000 {
        let slot = arm::NewAttachmentSlot {
            id: format!("{number:060}"),
            name: (number == 0).then(|| "é".repeat(5000)),
            description: None,
        };
        model.create(slot).unwrap();
    }
    let original = written(&model, Format::Part21);
    for bytes in [&original, &written(&model, Format::Json)] {
        let copy = arm::schema().read_bytes(bytes).unwrap();
        assert_eq!(copy.len(), 20_000);
        assert!(copy.validate().is_valid());
        assert!(written(&copy, Format::Part21) == original);
    }
}

pub fn an_edit_mends_a_model() {
    let mut model = slots();
    assert!(!model.validate().is_valid());
    let versions = model.all_named("attachment_slot_as_planned").unwrap();
    let planned = versions.last().unwrap().to_key();
    let slot = (model.all_named("attachment_slot").unwrap().next().unwrap()).to_key();
    (model.set(planned, "of_product", Data::Instance(slot))).unwrap();
    assert!(model.validate().is_valid());
}

pub fn a_model_is_translated_to_the_mim_and_back() {
    let mim = arm::mapping().to_mim(&slots()).unwrap();
    let back = arm::mapping().to_arm(mim.model()).unwrap();
    assert_eq!(back.model().all::<arm::AttachmentSlot>().count(), 2);
}

pub fn what_needs_a_file_gives_an_error() {
    for result in [arm::read("slots.stp").map(drop), slots().write("copy.stp")] {
        let (Err(Error::Read { error, .. }) | Err(Error::Write { error, .. })) = result else {
            panic!("{result:?}");
        };
        assert_eq!(error.kind(), ErrorKind::Unsupported);
    }
    let loaded = express_interpreter::load("demanding.exp");
    assert!(matches!(loaded, Err(express_interpreter::Error::Input(_))));
}
