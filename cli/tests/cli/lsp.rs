//! The process around the language server. `tools/language-server` tests what it answers.

use std::fs::File;
use std::io::Write;
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use serde_json::{Value, json};

use crate::{Folder, Run, finish};

fn framed(messages: &[Value]) -> String {
    let frame = |it: &Value| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len());
    messages.iter().map(frame).collect()
}

#[track_caller]
fn session(folder: &Folder, status: i32, arguments: &str, input: &str) -> Run {
    folder.write("input", input);
    let input = File::open(folder.0.path().join("input")).unwrap();
    finish(status, folder.command(arguments).stdin(input))
}

fn initialize() -> Value {
    json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } })
}

#[test]
fn a_whole_session_uses_the_include_folders_and_exits_with_0() {
    let document = json!({ "uri": "untitled:1", "languageId": "express", "version": 1, "text": "SCHEMA s; USE FROM shop (part); END_SCHEMA;" });
    let at = json!({ "textDocument": document, "position": { "line": 0, "character": 26 } });
    let input = framed(&[
        initialize(),
        json!({ "method": "initialized", "params": {} }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        json!({ "id": 2, "method": "textDocument/definition", "params": at }),
        json!({ "id": 3, "method": "shutdown" }),
        json!({ "method": "exit" }),
    ]);
    let run = session(&Folder::new(), 0, "lsp --stdio -I .", &input);
    assert!(run.out.starts_with("Content-Length: "));
    assert!(run.out.contains("/shop.exp"), "{run:?}");
    assert_eq!(run.err, "");
}

#[test]
fn a_session_that_ends_in_another_way_has_another_status() {
    let folder = Folder::new();
    session(&folder, 1, "lsp", "");
    session(
        &folder,
        1,
        "lsp",
        &framed(&[initialize(), json!({ "method": "exit" })]),
    );
    assert!(
        session(&folder, 2, "lsp", "hello\n")
            .err
            .contains("malformed header")
    );
    assert!(
        session(&folder, 2, "lsp -I absent", "")
            .err
            .contains("absent")
    );
    assert!(
        session(&folder, 2, "lsp --deny nonsense", "")
            .err
            .contains("nonsense")
    );
}

#[test]
fn an_editor_may_write_far_more_than_a_pipe_holds_before_it_reads() {
    let folder = Folder::new();
    let unknown = (2..100).map(|id| json!({ "id": id, "method": "x".repeat(10_000) }));
    let input = framed(&Vec::from_iter([initialize()].into_iter().chain(unknown)));
    let mut command = folder.command("lsp");
    let mut server = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut pipe, (done, written)) = (server.stdin.take().unwrap(), mpsc::channel());
    std::thread::spawn(move || done.send(pipe.write_all(input.as_bytes()).is_ok()));
    let written = written.recv_timeout(Duration::from_secs(60));
    let output = String::from_utf8(server.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(
        (written, output.matches("Content-Length").count()),
        (Ok(true), 99)
    );
}
