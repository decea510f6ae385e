//! Follows an aircraft's engine slots from design to planned to realized.
//!
//! The slots are built through the ARM types, written as a MIM file, read back and validated.
//!
//! ```sh
//! cargo run --example engine_slots -- slots.stp
//! ```

use std::path::Path;

use express_mapping::Translation;
use express_runtime::Model;
use generated_modules::{attachment_slot_arm as arm, attachment_slot_mim as mim};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1);
    let path = path.ok_or("give the name of the file to write, such as slots.stp")?;
    for line in write_and_read_back(Path::new(&path))? {
        println!("{line}");
    }
    Ok(())
}

fn write_and_read_back(path: &Path) -> Result<Vec<String>> {
    let written = complete(arm::mapping().to_mim(&aircraft()?)?)?;
    written.model().write(path)?;

    let file = mim::read(path)?;
    require_valid(&file)?;
    describe(&complete(arm::mapping().to_arm(&file)?)?, &file)
}

/// Aircraft 417, with an engine in each of its two slots.
fn aircraft() -> Result<Model> {
    let mut model = Model::new(&arm::schema());
    let context = model.create(arm::NewViewDefinitionContext {
        application_domain: "aircraft support".into(),
        life_cycle_stage: "in service".into(),
        description: None,
    })?;
    let aircraft = individual(&mut model, "MSN 417", context)?;
    for (id, engine) in [("ENG-L", "ESN 9001"), ("ENG-R", "ESN 9002")] {
        let realized = slot_history(&mut model, id)?;
        let slot = model.create(arm::NewAttachmentSlotDefinition {
            id: format!("{id} in service"),
            name: None,
            additional_characterization: None,
            initial_context: context,
            additional_contexts: Vec::new(),
            defined_version: realized.into(),
        })?;
        model.create(arm::NewAttachmentSlotOnProduct {
            id: format!("{id} position"),
            name: "under the wing".into(),
            description: None,
            product: aircraft,
            attachment_slot: slot,
        })?;
        let engine = individual(&mut model, engine, context)?;
        model.create(arm::NewProductInAttachmentSlot {
            id: None,
            relation_type: None,
            description: None,
            name: "installed".into(),
            product: engine,
            attachment_slot: slot,
        })?;
    }
    Ok(model)
}

/// A product with one version and one view.
fn individual(
    model: &mut Model,
    id: &str,
    context: arm::ViewDefinitionContext,
) -> Result<arm::ProductViewDefinition> {
    let product = model.create(arm::NewProduct {
        id: id.into(),
        name: None,
        description: None,
    })?;
    let version = model.create(arm::NewProductVersion {
        id: "as built".into(),
        description: None,
        of_product: product,
    })?;
    Ok(model.create(arm::NewProductViewDefinition {
        id: format!("{id} in service"),
        name: None,
        additional_characterization: None,
        initial_context: context,
        additional_contexts: Vec::new(),
        defined_version: version,
    })?)
}

/// A slot with its three versions, of which it gives the last.
fn slot_history(model: &mut Model, id: &str) -> Result<arm::AttachmentSlotAsRealized> {
    let slot = model.create(arm::NewAttachmentSlot {
        id: id.into(),
        name: Some("Engine position".into()),
        description: None,
    })?;
    let design = model.create(arm::NewAttachmentSlotDesign {
        id: "design 1.34".into(),
        description: None,
        of_product: slot,
    })?;
    let planned = model.create(arm::NewAttachmentSlotAsPlanned {
        id: "plan 417".into(),
        description: None,
        of_product: slot,
    })?;
    let realized = model.create(arm::NewAttachmentSlotAsRealized {
        id: "build 417".into(),
        description: None,
        of_product: slot,
    })?;
    model.create(arm::NewAttachmentSlotDesignToPlanned {
        id: format!("{id} planning"),
        name: "planned from".into(),
        description: None,
        design,
        planned,
    })?;
    model.create(arm::NewAttachmentSlotPlannedToRealized {
        id: format!("{id} building"),
        name: "built from".into(),
        description: None,
        planned,
        realized,
    })?;
    Ok(realized)
}

/// One line for each slot: where the file has it, its versions, and what is in it.
fn describe(translation: &Translation, file: &Model) -> Result<Vec<String>> {
    let model = translation.model();
    let mut lines = Vec::new();
    for planning in model.all::<arm::AttachmentSlotDesignToPlanned>() {
        let (design, planned) = (planning.design()?, planning.planned()?);
        let building = (planned.users())
            .find_map(|user| user.downcast::<arm::AttachmentSlotPlannedToRealized>());
        let realized = building.ok_or("the slot was not built")?.realized()?;
        let fitting = (realized.users().flat_map(|view| view.users()))
            .find_map(|user| user.downcast::<arm::ProductInAttachmentSlot>());
        let engine = fitting.ok_or("the slot is empty")?.product()?;
        let slot = design.of_product()?;
        lines.push(format!(
            "{} ({} in the file): {} -> {} -> {}, holding {}",
            slot.id()?,
            file.get(translation.mim_instances(slot)[0])?,
            design.id()?,
            planned.id()?,
            realized.id()?,
            engine.defined_version()?.of_product()?.id()?,
        ));
    }
    Ok(lines)
}

/// The translation, if it lost nothing and its result obeys the schema.
fn complete(translation: Translation) -> Result<Translation> {
    if let Some(gap) = translation.gaps().first() {
        return Err(gap.to_string().into());
    }
    require_valid(translation.model())?;
    Ok(translation)
}

fn require_valid(model: &Model) -> Result<()> {
    match model.validate().findings().first() {
        Some(finding) => Err(finding.to_string().into()),
        None => Ok(()),
    }
}

#[test]
fn both_slots_come_back_with_their_history() -> Result<()> {
    let folder = tempfile::tempdir()?;
    assert_eq!(
        write_and_read_back(&folder.path().join("slots.stp"))?,
        [
            "ENG-L (#5 in the file): design 1.34 -> plan 417 -> build 417, holding ESN 9001",
            "ENG-R (#17 in the file): design 1.34 -> plan 417 -> build 417, holding ESN 9002",
        ]
    );
    Ok(())
}
