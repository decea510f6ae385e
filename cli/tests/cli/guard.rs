//! No command writes over what it reads.

use std::fs::File;

use crate::*;

const ANNEX: &str = "SCHEMA shop; END_SCHEMA;\n";
const DOCUMENT: &str = "Prose\n*)\nSCHEMA notes;\nEND_SCHEMA;\n(*\nMore prose\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("shop.annex", ANNEX);
    folder.write("top/store.exp", "SCHEMA store; USE FROM shop; END_SCHEMA;");
    folder.write("slots.stp", model("ATTACHMENT_SLOT_ARM", ""));
    folder.write(
        "module/both.exp",
        "SCHEMA arm; END_SCHEMA; SCHEMA mim; END_SCHEMA;",
    );
    folder.write("module/m.mapping", "MAPPING 1 FROM arm TO mim;");
    folder.write("arm.stp", model("ARM", ""));
    folder
}

/// Commands that lack only their output, each with a file that it reads.
const READERS: [(&str, &str); 13] = [
    ("map --to mim slots.stp", "slots.stp"),
    ("map --to mim --module module arm.stp", "module/m.mapping"),
    ("map --to mim --module module arm.stp", "module/both.exp"),
    ("generate shop.exp", "shop.exp"),
    ("generate shop.exp", "shop.annex"),
    ("generate -I . top/store.exp", "shop.exp"),
    ("generate module", "module/m.mapping"),
    ("diagram shop.exp", "shop.exp"),
    ("convert --schema shop.exp good.stp", "shop.exp"),
    ("convert -I . good.stp", "shop.exp"),
    ("convert -I . good.stp", "shop.annex"),
    ("longform shop.exp", "shop.exp"),
    ("longform -I . top/store.exp", "module/both.exp"),
];

#[track_caller]
fn is_refused(folder: &Folder, command: &mut Command, input: &str) {
    let before = folder.read(input);
    let run = finish(2, command);
    assert!(run.err.contains("must not replace it"), "{run:#?}");
    assert_eq!(folder.read(input), before);
}

#[test]
fn an_input_is_refused_under_its_own_name() {
    let folder = folder();
    for (command, input) in READERS {
        let form = if command.starts_with("convert") {
            " --to part21"
        } else {
            ""
        };
        if !command.starts_with("map") || input.ends_with(".stp") {
            let mut command = folder.command(&format!("{command}{form} -o top/../{input}"));
            is_refused(&folder, &mut command, input);
        }
    }
}

#[cfg(unix)]
#[test]
fn an_input_is_refused_through_a_link_or_a_redirection() {
    let folder = folder();
    let path = |name| folder.0.path().join(name);
    for (command, input) in READERS {
        std::os::unix::fs::symlink(input, path("soft.stp")).unwrap();
        fs::hard_link(path(input), path("hard.stp")).unwrap();
        for link in ["soft.stp", "hard.stp"] {
            is_refused(
                &folder,
                &mut folder.command(&format!("{command} -o {link}")),
                input,
            );
            fs::remove_file(path(link)).unwrap();
        }
        let appended = File::options().append(true).open(path(input)).unwrap();
        is_refused(
            &folder,
            folder.command(&format!("{command} -o -")).stdout(appended),
            input,
        );
        folder.run(0, &format!("{command} -o other.stp"));
    }
    let mut map = folder.command("map --to mim - -o slots.stp");
    is_refused(
        &folder,
        map.stdin(File::open(path("slots.stp")).unwrap()),
        "slots.stp",
    );
}

#[test]
fn a_site_or_an_extract_writes_nothing_if_one_file_is_an_input() {
    let folder = folder();
    folder.write("site/index.html", SHOP);
    is_refused(
        &folder,
        &mut folder.command("doc site/index.html -o site"),
        "site/index.html",
    );
    assert_eq!(
        fs::read_dir(folder.0.path().join("site")).unwrap().count(),
        1
    );

    folder.write("notes.exp", DOCUMENT);
    for output in [".", "new/..", "a/b/../c/../.."] {
        let command = format!("extract notes.exp -o {output} --force");
        is_refused(&folder, &mut folder.command(&command), "notes.exp");
    }
    folder.write("copy.txt", DOCUMENT);
    let run = folder.run(2, "extract copy.txt -o new/..");
    assert!(run.err.contains("--force"), "{run:?}");
}

#[test]
fn a_long_form_spares_an_unused_schema_of_its_own_name() {
    let folder = folder();
    folder.write(
        "store.exp",
        "(* An older draft. *) SCHEMA store; END_SCHEMA;",
    );
    is_refused(
        &folder,
        &mut folder.command("longform -I . top/store.exp -o store.exp"),
        "store.exp",
    );
}

#[test]
fn a_model_does_not_replace_the_archive_that_holds_it() {
    let folder = folder();
    folder.write("a.stp", "PK\x03\x04 and other files");
    is_refused(
        &folder,
        &mut folder.command("convert -I . a.stp -o a.stp"),
        "a.stp",
    );
}
