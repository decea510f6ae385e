//! Follows each tutorial in an empty folder, and compares what its commands print with the page.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, iter};

use tempfile::TempDir;

use super::checkout;
use super::steps::{Step, steps_of};

/// The terminal of someone who follows a tutorial.
struct Terminal {
    home: TempDir,
    folder: PathBuf,
    last_status: i32,
}

impl Terminal {
    fn new() -> Self {
        let home = tempfile::tempdir().unwrap();
        Self {
            folder: home.path().to_owned(),
            home,
            last_status: 0,
        }
    }

    fn shell(&self) -> Command {
        let programs = [env!("CARGO_BIN_EXE_expressc"), env!("CARGO")]
            .map(|program| Path::new(program).parent().unwrap().to_owned());
        let inherited = env::var_os("PATH").unwrap();
        let path = env::join_paths(programs.into_iter().chain(env::split_paths(&inherited)));
        // Other tests build the same dependencies there.
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
        let mut shell = Command::new("sh");
        shell
            .current_dir(&self.folder)
            .env("PATH", path.unwrap())
            .env("CHECKOUT", checkout())
            .env("NO_COLOR", "1")
            .env_remove("EXPRESS_PATH")
            .env("EXPRESS_CACHE", self.home.path().join(".cache"))
            .env("EXPRESS_MIRROR", self.home.path().join(".mirror"))
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env("CARGO_TARGET_DIR", target);
        shell
    }

    fn change_folder(&mut self, name: &str) {
        self.folder.push(name);
        // Offline, a new crate can only use the versions that the checkout has downloaded.
        if self.folder.join("Cargo.toml").exists() {
            let lock = "Cargo.lock";
            fs::copy(checkout().join(lock), self.folder.join(lock)).unwrap();
        }
    }

    /// Gives standard output and standard error together, as a terminal shows them.
    fn run(&mut self, command: &str) -> String {
        if let Some(name) = command.strip_prefix("cd ") {
            self.change_folder(name);
            return String::new();
        }
        let (mut reader, writer) = io::pipe().unwrap();
        let mut child = self
            .shell()
            .args(["-c", &format!("(exit {}); {command}", self.last_status)])
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let mut printed = String::new();
        reader.read_to_string(&mut printed).unwrap();
        self.last_status = child.wait().unwrap().code().unwrap();
        printed
    }

    /// Runs the commands of a `console` block, and gives the block as it should be.
    fn replay(&mut self, block: &str) -> String {
        let commands = Vec::from_iter(block.lines().filter_map(|line| line.strip_prefix("$ ")));
        let following = commands.iter().skip(1).chain(iter::once(&""));
        let mut shown = String::new();
        for (command, &next) in iter::zip(&commands, following) {
            shown += &format!("$ {command}\n{}", self.run(command));
            assert!(
                self.last_status == 0 || next == "echo $?",
                "a command failed, and no `echo $?` shows its status:\n{shown}"
            );
        }
        shown
    }

    fn save(&self, path: &str, text: &str) {
        fs::write(self.folder.join(path), text).unwrap();
    }

    fn change(&self, path: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.folder.join(path)).unwrap();
        assert_eq!(text.matches(old).count(), 1, "in {path}:\n{old}");
        self.save(path, &text.replace(old, new));
    }
}

fn follow(tutorial: &str) {
    let file = checkout().join("docs").join(tutorial);
    let page = fs::read_to_string(&file).unwrap();
    let mut terminal = Terminal::new();
    let mut replayed = Vec::new();
    for step in steps_of(&page) {
        match step {
            Step::Save { path, text } => terminal.save(path, text),
            Step::Change { path, old, new } => terminal.change(path, &old, &new),
            Step::Run(lines) => replayed.push((terminal.replay(&page[lines.clone()]), lines)),
        }
    }
    assert!(!replayed.is_empty(), "{tutorial} has no commands");

    let mut updated = page.clone();
    let mut differences = String::new();
    for (found, lines) in replayed.into_iter().rev() {
        let shown = &page[lines.clone()];
        if found != shown {
            differences.insert_str(0, &format!("-- shown:\n{shown}-- found:\n{found}"));
            updated.replace_range(lines, &found);
        }
    }
    if env::var_os("INSTA_UPDATE").is_some_and(|it| it == "always") {
        fs::write(file, updated).unwrap();
    } else {
        assert!(
            differences.is_empty(),
            "{tutorial} is out of date; INSTA_UPDATE=always rewrites its output\n{differences}"
        );
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn generating_rust() {
    follow("tutorial-rust.md");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn checking_a_file() {
    follow("tutorial-checking.md");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn writing_a_module() {
    follow("tutorial-module.md");
}
