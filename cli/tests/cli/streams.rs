//! Pipes, full disks and terminals.

use std::io::Write;

use crate::*;

const WRITERS: [(&str, i32); 5] = [
    ("validate -I . bad.stp", 1),
    ("validate -I . good.stp --format json", 0),
    ("convert -I . good.stp -o -", 0),
    ("convert -I . good.stp -o /dev/stdout", 0),
    ("completions zsh", 0),
];

#[test]
fn standard_input_is_read_once() {
    let folder = Folder::new();
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(folder.read("bad.stp").as_bytes()).unwrap();
    drop(writer);
    assert!(
        finish(1, folder.command("validate -I . -").stdin(reader))
            .out
            .contains("-:9: #2")
    );
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_status() {
    let folder = Folder::new();
    for (arguments, status) in WRITERS {
        let (_, writer) = std::io::pipe().unwrap();
        assert_eq!(
            finish(status, folder.command(arguments).stdout(writer)).err,
            ""
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    for (arguments, _) in WRITERS {
        let full = fs::OpenOptions::new()
            .write(true)
            .open("/dev/full")
            .unwrap();
        let run = finish(2, folder.command(arguments).stdout(full));
        assert!(
            run.err
                .starts_with("error: cannot write to standard output: "),
            "{run:#?}"
        );
    }
}

#[cfg(unix)]
#[test]
fn control_characters_are_escaped() {
    let folder = Folder::new();
    let name = "a\x1b[2J\u{9b}\u{202e}";
    folder.write(
        &format!("{name}.stp"),
        model(name, &format!("#1=PART('{name}');\n#2=PART(x{name});\n")),
    );
    folder.write(
        &format!("{name}.exp"),
        format!("SCHEMA {name}; END_SCHEMA;"),
    );
    for (status, arguments) in [
        (1, "validate --schema shop.exp NAME.stp"),
        (1, "validate --schema shop.exp NAME.stp --format json"),
        (2, "validate NAME.stp"),
        (2, "validate NAME.gone"),
        (2, "validate --NAME"),
        (0, "convert --schema shop.exp NAME.stp -o out.stp"),
        (1, "check NAME.exp"),
        (1, "check NAME.exp --format json"),
        (1, "fmt NAME.exp"),
    ] {
        let run = folder.run(status, &arguments.replace("NAME", name));
        let shown = [run.out, run.err].concat();
        assert!(
            !shown.is_empty() && !shown.contains(['\x1b', '\u{9b}', '\u{202e}']),
            "{arguments}: {shown:?}"
        );
    }
}
