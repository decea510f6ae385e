//! `expressc map`, and `expressc check` on mappings.

use crate::{Folder, SHOP, model};

const SLOT: &str = "#1=ATTACHMENT_SLOT('ENG-L','Left engine',$);
#2=ATTACHMENT_SLOT_DESIGN('1.34',$,#1);
";

const VIEW: &str = "SCHEMA view; ENTITY Item; weight : REAL; END_ENTITY; END_SCHEMA;";
const MAPPING: &str = "MAPPING 1 FROM view TO shop;
ENTITY Item : part; ATTRIBUTE weight : part.mass; END_ENTITY;";

#[test]
fn a_shipped_module_goes_there_and_back() {
    let folder = Folder::new();
    folder.write("arm.stp", model("ATTACHMENT_SLOT_ARM", SLOT));
    folder.run(0, "map --to mim arm.stp -o mim.stp --short-names");
    assert!(folder.read("mim.stp").contains("#2=ATSLDS('1.34',$,#1);"));
    let back = folder.run(0, "map --to arm mim.stp -o -");
    assert!(back.out.contains(SLOT), "{back:?}");
    assert!(back.err.ends_with("0 gaps, 0 findings\n"), "{back:?}");
    assert!(
        folder
            .run(2, "map --to arm arm.stp -o -")
            .err
            .contains("already")
    );
}

#[test]
fn what_cannot_be_carried_is_an_error_but_is_written() {
    let folder = Folder::new();
    folder.write(
        "arm.stp",
        model("ATTACHMENT_SLOT_ARM", "#7=PRODUCT('P','',$);\n"),
    );
    let run = folder.run(1, "map --to mim arm.stp -o mim.json");
    assert!(run.err.contains(
        "`Product.name` has a different value when the result is translated back to the ARM: #7"
    ));
    assert!(folder.read("mim.json").contains("\"P\""));
}

#[test]
fn a_named_module_reads_a_model_of_another_schema() {
    let folder = Folder::new();
    let schema = "SCHEMA cad; ENTITY product; id, name : STRING; END_ENTITY;
        ENTITY point; END_ENTITY; END_SCHEMA;";
    folder.write("cad.exp", schema);
    folder.write(
        "cad.stp",
        model("CAD", "#5=PRODUCT('P','Pump');\n#6=POINT();\n"),
    );
    let command = "map --to arm --schema cad.exp cad.stp -o -";
    assert!(folder.run(2, command).err.contains("--module"));
    let run = folder.run(0, &format!("{command} --module product_version"));
    assert!(run.out.contains("#1=PRODUCT('P','Pump',$);"));
    assert!(
        run.err
            .contains("`point` is not part of any ARM object: #6")
    );
    let unknown = folder.run(2, &format!("{command} --module pumps"));
    assert!(unknown.err.contains("attachment_slot"));
}

#[test]
fn a_new_module_needs_no_rust() {
    let folder = Folder::new();
    folder.write("module/view.exp", VIEW);
    folder.write("module/view.mapping", MAPPING);
    folder.run(0, "check module -I .");
    let run = folder.run(0, "map --to arm --module module -I . good.stp -o -");
    assert!(run.out.contains("#1=ITEM(1.);"));

    folder.write("module/view.mapping", MAPPING.replace("mass", "mess"));
    let diagnostics = folder.run(1, "check module -I . --format json").json();
    assert_eq!(diagnostics[0]["code"], "unknown-attribute");
    assert_eq!(diagnostics[0]["line"], 2);
    let run = folder.run(1, "map --to arm --module module -I . good.stp -o -");
    assert!(run.err.contains("no attribute `mess`") && run.err.contains("left out"));
    assert!(run.out.contains("#1=ITEM($);"));
    folder.run(1, "generate module -I . -o -");

    folder.write("module/view.mapping", MAPPING.replace("FROM", "OF"));
    folder.run(2, "map --to arm --module module -I . good.stp -o -");
}

#[test]
fn a_table_in_xml_becomes_a_mapping_that_runs() {
    let folder = Folder::new();
    folder.write("library/view.exp", VIEW.replace("view", "store_arm"));
    folder.write(
        "library/mim.exp",
        "SCHEMA store_mim; USE FROM shop; END_SCHEMA;",
    );
    let table = r#"<module name="store"><mapping_table>
        <ae entity="Item"><aimelt>part</aimelt>
          <aa attribute="weight"><description>In kg.</description><aimelt>part.mass</aimelt></aa>
        </ae></mapping_table></module>"#;
    folder.write("module.xml", table);
    let run = folder.run(0, "extract module.xml");
    assert!(
        run.out.starts_with("line 3: Item.weight: In kg.\n"),
        "{run:?}"
    );
    let run = folder.run(0, "map --to arm --module store.mapping -I . good.stp -o -");
    assert!(run.out.contains("#1=ITEM(1.);"));
    assert!(folder.run(2, "extract module.xml").err.contains("--force"));

    folder.write("module.xml", table.replace("</aa>", ""));
    let run = folder.run(1, "extract module.xml --force");
    assert!(run.err.contains("module.xml:4:9"), "{run:?}");
}

#[test]
fn a_truncated_input_is_an_error_and_an_unknown_entity_is_a_gap() {
    let folder = Folder::new();
    let text = model("ATTACHMENT_SLOT_ARM", SLOT);
    folder.write("arm.stp", &text[..text.find("#2=").unwrap()]);
    let run = folder.run(1, "map --to mim arm.stp -o -");
    assert!(run.err.contains("truncated") && run.out.contains("ENG-L"));

    folder.write("arm.stp", text.replace("#2=", "#9=GADGET();#2="));
    let run = folder.run(0, "map --to mim arm.stp -o -");
    assert!(run.err.contains("not-covered"));
}

#[test]
fn informal_rules_run_in_shipped_and_in_given_schemas() {
    let folder = Folder::new();
    let records = "#1=PRODUCT('P',$,$);
#2=PRODUCT_VERSION('A',$,#1);
#3=PRODUCT_VERSION('B',$,#1);
#4=PRODUCT_VERSION('C',$,#1);
#5=PRODUCT_VERSION_RELATIONSHIP('sequence',$,#2,#3);
#6=PRODUCT_VERSION_RELATIONSHIP('sequence',$,#2,#4);
";
    folder.write("a.stp", model("PRODUCT_VERSION_RELATIONSHIP_ARM", records));
    let shipped = folder.run(1, "validate a.stp").out;
    assert!(shipped.contains("error[informal] Product_version_relationship.one_successor"));

    let annex = "SCHEMA shop; ENTITY part; WHERE IP1: mass > 2.0; END_ENTITY; END_SCHEMA;";
    folder.write("shop.annex", annex);
    let given = folder.run(1, "validate --schema shop.exp good.stp").out;
    assert!(given.contains("error[informal] part.IP1"));
}

#[test]
fn a_string_in_a_legacy_encoding_is_a_warning() {
    let folder = Folder::new();
    folder.write("module/view.exp", VIEW);
    folder.write(
        "module/shop.exp",
        SHOP.replace("REAL;", "REAL; name : STRING;"),
    );
    let default = b"DEFAULT part.name := 'caf\xE9';";
    folder.write(
        "module/view.mapping",
        [MAPPING.as_bytes(), default].concat(),
    );
    let diagnostics = folder.run(0, "check module --format json").json();
    assert_eq!(diagnostics[0]["code"], "guessed-encoding");
}

#[test]
fn the_header_and_the_bytes_of_legacy_text_are_kept() {
    let folder = Folder::new();
    let text = model("ATTACHMENT_SLOT_ARM", "#1=ATTACHMENT_SLOT('A','Ö§¼Ü',$);\n")
        .replace("DESCRIPTION((''", "DESCRIPTION(('Slots','of a barge'")
        .replace("('','',('')", "('Ö§¼Ü.stp','2024-05-06T07:08:09',('Yard')");
    folder.write("arm.stp", Vec::from_iter(text.chars().map(|c| c as u8)));
    folder.run(0, "map --to mim arm.stp -o mim.stp");
    folder.run(0, "map --to arm mim.stp -o back.stp");
    for name in ["mim.stp", "back.stp"] {
        let bytes = std::fs::read(folder.0.path().join(name)).unwrap();
        let written = String::from_iter(bytes.into_iter().map(char::from));
        for kept in [
            "(('Slots','of a barge'),",
            "('Ö§¼Ü.stp','2024-05-06T07:08:09',('Yard'),",
            "('A','Ö§¼Ü',$",
        ] {
            assert!(written.contains(kept), "{written}");
        }
    }
}

#[test]
fn a_known_string_is_told_from_a_guess_of_the_same_text() {
    let folder = Folder::new();
    let records = "#1=ATTACHMENT_SLOT('a','Ø','\\X2\\00D8\\X0\\');\n\
                   #2=ATTACHMENT_SLOT('b','\\X2\\00D8\\X0\\','Ø');\n";
    let text = model("ATTACHMENT_SLOT_ARM", records);
    folder.write("arm.stp", Vec::from_iter(text.chars().map(|c| c as u8)));
    folder.run(0, "map --to mim arm.stp -o mim.stp");
    folder.run(0, "map --to arm mim.stp -o back.stp");
    let bytes = std::fs::read(folder.0.path().join("back.stp")).unwrap();
    let written = String::from_iter(bytes.into_iter().map(char::from));
    assert!(written.contains(records), "{written}");
}

#[test]
fn what_a_translation_has_no_place_for_is_announced() {
    let folder = Folder::new();
    let text = model("ATTACHMENT_SLOT_ARM", &format!("/* checked */{SLOT}"))
        .replace("2;1", "4;1")
        .replace(
            "ENDSEC;\nDATA",
            "!NOTE('x');ENDSEC;ANCHOR;<a>=#1;ENDSEC;DATA",
        );
    folder.write("arm.stp", text);
    let log = folder.run(0, "map --to mim arm.stp -o -").err;
    for what in ["comments are", "!NOTE is", "ANCHOR section is"] {
        assert!(log.contains(&format!("{what} dropped")), "{log}");
    }
    folder.run(1, "map --to mim arm.stp -o - --deny syntax");
}
