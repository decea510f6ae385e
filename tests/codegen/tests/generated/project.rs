//! A crate in a temporary folder, with a build script like that of the README.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const PRINT_SCHEMAS: &str = r#"
    for schema in schemas() {
        print!("{} ", schema.name());
        schema.object_identifier().inspect(|it| print!("{it} "));
    }"#;

pub struct Project(tempfile::TempDir);

impl Project {
    /// `calls` are made on the builder. Projects share their output folder, so each needs a name.
    pub fn new(name: &str, calls: &str) -> Self {
        let folder = tempfile::Builder::new().prefix("mes schémas ").tempdir();
        let project = Self(folder.unwrap());
        let root = Path::new(env!("CARGO_MANIFEST_DIR"))
            .ancestors()
            .nth(2)
            .unwrap();
        let [runtime, mapping, codegen] = ["runtime", "mapping", "codegen"].map(|it| root.join(it));
        // Cargo warns of a dependency that is not used.
        let mapping = calls
            .contains("embed_mappings")
            .then(|| format!("express-mapping.path = {mapping:?}\n"));
        let mapping = mapping.unwrap_or_default();
        project.write(
            "Cargo.toml",
            &format!(
                "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
                 [dependencies]\nexpress-runtime.path = {runtime:?}\n{mapping}\
                 [build-dependencies]\nexpress-codegen.path = {codegen:?}\n"
            ),
        );
        project.write(
            "Cargo.lock",
            &fs::read_to_string(root.join("Cargo.lock")).unwrap(),
        );
        project.write(
            "build.rs",
            &format!(
                "fn main() -> Result<(), express_codegen::Error> {{
                    express_codegen::Builder::new().{calls}.compile()
                }}"
            ),
        );
        project.write_main("");
        project
    }

    /// Its program also prints the number of mappings.
    pub fn embedding(name: &str, calls: &str) -> Self {
        let project = Self::new(name, &format!("{calls}.embed_mappings()"));
        project.write_main(r#"print!("{} mappings", mappings().len());"#);
        project
    }

    pub fn write_main(&self, more: &str) {
        let include = r#"include!(concat!(env!("OUT_DIR"), "/express.rs"));"#;
        self.write(
            "src/main.rs",
            &format!("{include} fn main() {{ {PRINT_SCHEMAS} {more} }}"),
        );
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    pub fn rename(&self, from: &str, to: &str) {
        fs::rename(self.path(from), self.path(to)).unwrap();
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
        // The output goes elsewhere to be shared, but a user's build writes here.
        self.write("target/CACHEDIR.TAG", "");
        [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8(bytes).unwrap())
            .into()
    }

    /// Gives Cargo's log.
    #[track_caller]
    pub fn has_schemas(&self, names: &str) -> String {
        let (printed, log) = self.run();
        assert_eq!(printed, names, "{log}");
        log
    }

    #[track_caller]
    pub fn is_fresh(&self) {
        let (_, log) = self.run();
        assert!(
            log.contains("Finished") && !log.contains("Compiling"),
            "{log}"
        );
    }

    /// Like `has_schemas`, and a second build compiles nothing.
    #[track_caller]
    pub fn settles_on(&self, names: &str) -> String {
        let log = self.has_schemas(names);
        self.is_fresh();
        log
    }
}
