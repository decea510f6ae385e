//! Runs `expressc` as a user does.

mod catalogue;
mod convert;
mod diff;
mod editions;
mod guard;
mod interrupt;
mod library;
mod limits;
mod lsp;
mod manual;
mod map;
mod not_text;
mod pages;
mod report;
mod schemas;
mod show;
mod streams;
mod validate;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

const SHOP: &str = "SCHEMA shop;
ENTITY part;
  mass : REAL;
WHERE
  positive : mass > 0.0;
  light : mass < 100.0;
END_ENTITY;
END_SCHEMA;
";

/// A file whose first record is on line 8.
fn model(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// A working folder with `shop.exp`, `good.stp` and `bad.stp`.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(
            tempfile::Builder::new()
                .prefix("pièces et ")
                .tempdir()
                .unwrap(),
        );
        folder.write("shop.exp", SHOP);
        folder.write("good.stp", model("SHOP", "#1=PART(1.);\n"));
        folder.write("bad.stp", model("SHOP", "#1=PART(1.);\n#2=PART(-1.);\n"));
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path());
        command.env_remove("EXPRESS_PATH").env("NO_COLOR", "1");
        // With a mirror, nothing else is contacted.
        command.envs([("EXPRESS_CACHE", "cache"), ("EXPRESS_MIRROR", "mirror")]);
        command
    }

    /// Runs the command, which must end with this status.
    #[track_caller]
    fn run(&self, status: i32, arguments: &str) -> Run {
        finish(status, &mut self.command(arguments))
    }
}

#[track_caller]
fn finish(status: i32, command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let run = Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    };
    assert_eq!(run.status, status, "{run:#?}");
    run
}

impl Run {
    fn json(&self) -> Vec<serde_json::Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

#[test]
fn every_command_has_examples_and_completions() {
    let folder = Folder::new();
    let (help, script) = (
        folder.run(0, "--help").out,
        folder.run(0, "completions bash").out,
    );
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<_> = listed
        .map_while(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect();
    assert!(names.contains(&"validate"));
    for name in names {
        assert!(
            folder
                .run(0, &format!("{name} --help"))
                .out
                .contains(&format!("  expressc {name} ")),
            "{name}"
        );
        assert!(script.contains(name));
    }
}

#[test]
fn wrong_usage_cannot_run() {
    let folder = Folder::new();
    for arguments in [
        "validate",
        "frobnicate",
        "validate good.stp --threads 0",
        "validate good.stp --encoding klingon",
    ] {
        assert!(folder.run(2, arguments).err.starts_with("error: "));
    }
}
