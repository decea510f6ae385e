//! `convert`

use crate::*;

#[test]
fn a_faulty_file_survives_json() {
    let folder = Folder::new();
    let text = model("SHOP", "#1=PART(-1.);\n#2=GADGET( 1 );\n");
    folder.write("a.stp", &text);
    let run = folder.run(0, "convert --schema shop.exp a.stp -o a.JSON");
    assert_eq!(
        run.err,
        "error[unknown-entity] a.stp:9: #2: schema shop has no entity GADGET\n"
    );
    assert!(
        folder
            .read("a.JSON")
            .contains(r#"{"id":1,"type":"PART","attributes":{"mass":-1.0}}"#)
    );
    folder.run(0, "convert -I . a.JSON -o b.step");
    assert_eq!(folder.read("b.step"), text);
    assert!(
        folder
            .run(1, "validate -I . a.JSON")
            .out
            .contains("part.positive")
    );
}

#[test]
fn a_file_can_replace_itself() {
    let folder = Folder::new();
    folder.write("a.stp", model("SHOP", "#1 = PART ( 1.0 ) ;\n"));
    folder.run(0, "convert -I . a.stp -o a.stp");
    assert_eq!(folder.read("a.stp"), folder.read("good.stp"));
}

#[test]
fn the_encoding_can_be_named() {
    let folder = Folder::new();
    let bytes = model("SHOP", "#1=PART('~');\n")
        .bytes()
        .map(|byte| if byte == b'~' { 0xC6 } else { byte })
        .collect::<Vec<_>>();
    folder.write("a.stp", &bytes);
    let run = folder.run(0, "convert -I . a.stp -o b.stp");
    assert!(run.err.contains("--encoding"));
    assert_eq!(fs::read(folder.0.path().join("b.stp")).unwrap(), bytes);
    assert!(
        folder
            .run(0, "convert -I . a.stp -o - --to json --encoding cp1251")
            .out
            .contains("\"Ж\"")
    );
}

#[test]
fn a_dropped_signature_is_a_warning() {
    let folder = Folder::new();
    folder.write(
        "a.stp",
        folder.read("good.stp") + "SIGNATURE c2ln ENDSEC;\n",
    );
    assert!(
        folder
            .run(0, "convert -I . a.stp -o b.stp")
            .err
            .contains("SIGNATURE section is dropped")
    );
}

#[test]
fn what_cannot_be_written_cannot_run() {
    let folder = Folder::new();
    assert!(
        folder
            .run(2, "convert -I . good.stp -o a.xml")
            .err
            .contains("must end in .stp")
    );
    assert!(
        folder
            .run(2, "convert -I . good.stp -o gone/a.stp")
            .err
            .starts_with("error: cannot write gone/a.stp: ")
    );
}

#[test]
fn dropped_comments_are_announced_and_can_stop_the_writing() {
    let folder = Folder::new();
    let text = model("SHOP", "#1=PART(1.); /* weighed twice */\n");
    folder.write("a.stp", &text);
    let run = folder.run(1, "convert -I . a.stp -o a.stp --deny syntax");
    assert!(run.err.contains("nothing is written"), "{run:?}");
    assert_eq!(folder.read("a.stp"), text);
    let run = folder.run(0, "convert -I . a.stp -o a.stp");
    assert!(run.err.contains("a.stp:8: comments are dropped"), "{run:?}");
}
