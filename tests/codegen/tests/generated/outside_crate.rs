//! A crate outside the workspace, with the build script of the README, under the real Cargo.

use std::fs;
use std::path::Path;
use std::process::Command;

const BUILD: &str = r#"
fn main() -> Result<(), express_codegen::Error> {
    express_codegen::Builder::new().source("schemas").compile()
}"#;

const MAIN: &str = r#"
include!(concat!(env!("OUT_DIR"), "/express.rs"));

fn main() {
    schemas().iter().for_each(|schema| print!("{} ", schema.name()));
}"#;

struct Project(tempfile::TempDir);

impl Project {
    fn new() -> Self {
        let project = Self(
            tempfile::Builder::new()
                .prefix("mes schémas ")
                .tempdir()
                .unwrap(),
        );
        let root = Path::new(env!("CARGO_MANIFEST_DIR"))
            .ancestors()
            .nth(2)
            .unwrap();
        let (runtime, codegen) = (root.join("runtime"), root.join("codegen"));
        project.write(
            "Cargo.toml",
            &format!(
                "[package]\nname = 'outside'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
                 [dependencies]\nexpress-runtime.path = {runtime:?}\n\
                 [build-dependencies]\nexpress-codegen.path = {codegen:?}\n"
            ),
        );
        project.write(
            "Cargo.lock",
            &fs::read_to_string(root.join("Cargo.lock")).unwrap(),
        );
        project.write("build.rs", BUILD);
        project.write("src/main.rs", MAIN);
        project
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// What the program printed, and what Cargo did.
    fn run(&self) -> (String, String) {
        let output = Command::new(env!("CARGO"))
            .args(["run", "--offline", "--color=never"])
            .env(
                "CARGO_TARGET_DIR",
                Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside"),
            )
            .env_remove("CARGO_TERM_QUIET")
            .current_dir(self.0.path())
            .output()
            .unwrap();
        [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8(bytes).unwrap())
            .into()
    }

    #[track_caller]
    fn has_schemas(&self, names: &str) -> String {
        let (printed, log) = self.run();
        assert_eq!(printed, names, "{log}");
        log
    }
}

#[test]
fn cargo_follows_the_schema_folder() {
    let project = Project::new();
    project.write(
        "schemas/a.exp",
        "SCHEMA a; ENTITY part; END_ENTITY; END_SCHEMA;",
    );
    assert!(!project.has_schemas("a ").contains("warning"));
    assert!(!project.has_schemas("a ").contains("Compiling"));

    project.write(
        "schemas/new/deep/B.EXP",
        "SCHEMA b; USE FROM a; END_SCHEMA;",
    );
    project.has_schemas("a b ");

    let suspect = "SCHEMA c; ENTITY tool; WHERE 'C.TOLL' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    project.write("schemas/new/deep/B.EXP", suspect);
    let log = project.has_schemas("a c ");
    assert!(
        log.contains("warning: outside") && log.contains("C.TOOL"),
        "{log}"
    );

    project.write(
        "schemas/new/deep/B.EXP",
        "SCHEMA c;\nENTITY tool;\n  size : raal;\nEND_ENTITY; END_SCHEMA;",
    );
    let log = project.has_schemas("");
    assert!(
        log.contains("B.EXP:3:10") && log.contains("size : raal;") && !log.contains("panicked"),
        "{log}"
    );

    fs::remove_file(project.0.path().join("schemas/new/deep/B.EXP")).unwrap();
    project.has_schemas("a ");
}
