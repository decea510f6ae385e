//! Each file in `published/` maps one model to the ARM and back, beside what that must give.

use std::fmt::Write;
use std::path::Path;

use express_mapping::compiler::check_sound_entries;
use express_mapping::{GapKind, Mapping, Translation};
use express_runtime::{ReadOptions, WriteOptions};
use express_semantics::Checker;

use crate::support::{data, expect, load, path, text};

/// The mapping, and a line for each diagnostic.
fn compile(file: &Path) -> (Mapping, String) {
    let checker = Checker::new()
        .source(file)
        .include(path("mapping/tests/published/garden"));
    let outcome =
        check_sound_entries(&checker.allow("unmapped-entity").allow("unmapped-attribute"));
    let (outcome, mut report) = (outcome.unwrap(), String::new());
    for it in &outcome.schemas.diagnostics {
        writeln!(
            report,
            "line {}: {}: {}",
            it.position().line,
            it.code,
            it.message
        )
        .unwrap();
    }
    (load(outcome).remove(0), report)
}

/// Most of the model is part of no object under any one mapping, which is not worth saying.
fn show(title: &str, translation: &Translation) -> String {
    let written = text(translation.model(), &WriteOptions::new());
    let mut report = format!("-- {title}\n{}", data(&written));
    for gap in translation.gaps() {
        if gap.kind() != GapKind::NotCovered || gap.message().contains("cannot have") {
            writeln!(report, "{gap}").unwrap();
        }
    }
    report
}

#[test]
fn published_notation_reads_and_writes() {
    insta::glob!("..", "published/*.mapping", |file| {
        let (mapping, diagnostics) = compile(file);
        let input = ReadOptions::new().open(path("mapping/tests/published/garden/model.stp"));
        let arm = mapping
            .to_arm(&input.unwrap().read(mapping.mim()).unwrap())
            .unwrap();
        let mim = mapping.to_mim(arm.model()).unwrap();
        expect(
            file,
            &(diagnostics + &show("ARM", &arm) + &show("MIM", &mim)),
        );
    });
}

/// This would take hundreds of millions of steps if each plant searched the plot again.
#[test]
fn many_paths_through_one_instance_share_their_search() {
    const PLANTS: usize = 20_000;
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.mapping");
    let entry = "MAPPING 1 FROM Garden_arm TO Garden_mim;
        ENTITY Plant : organism PATH {organism <- plot.members[i] plot.members[i] -> organism};
          ATTRIBUTE name : PATH
            organism <- plot.members[i] {plot.grows -> growth = row}
            (plot.members[i] -> woody) (plot.grows -> growth = row row[i] -> woody)
            organism.name;
        END_ENTITY;";
    std::fs::write(&file, entry).unwrap();
    let (mapping, _) = compile(&file);
    let (mut records, mut members) = (String::new(), String::new());
    for number in 10..10 + PLANTS {
        writeln!(records, "#{number}=ORGANISM($,$,$,$);").unwrap();
        write!(members, "#{number},").unwrap();
    }
    let model = include_str!("../published/garden/model.stp");
    let records = format!(
        "{records}#1=WOODY('oak',$,$,$,$);#2=PLOT(ROW(({members}#1)),({members}#1),$,$,$);"
    );
    let model = mapping
        .mim()
        .read_bytes(model.replace(data(model), &records));
    let arm = mapping.to_arm(&model.unwrap()).unwrap().into_model();
    let names = arm
        .instances()
        .map(|it| it.attribute_as::<String>("name").unwrap());
    assert_eq!(names.filter(|name| name == "oak").count(), PLANTS + 1);
}
