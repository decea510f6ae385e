use express_semantics::Checker;
use lsp_server::{ErrorCode, Message};
use serde_json::json;

use crate::client::Client;
use crate::{PARTS, SHOP, shop};

#[test]
fn bad_requests_get_errors_and_the_session_goes_on() {
    let mut client = shop();
    let mut code = |method, parameters| client.request(method, parameters).err().map(|it| it.code);
    assert_eq!(
        code("textDocument/other", json!({})),
        Some(ErrorCode::MethodNotFound as i32)
    );
    assert_eq!(
        code("textDocument/hover", json!([1])),
        Some(ErrorCode::InvalidParams as i32)
    );
    assert_eq!(
        code(
            "textDocument/formatting",
            json!({ "textDocument": { "uri": "no such" } })
        ),
        None
    );
    assert_eq!(code("shutdown", json!(null)), None);
    assert_eq!(
        code("workspace/symbol", json!({ "query": "" })),
        Some(ErrorCode::InvalidRequest as i32)
    );
}

#[test]
fn a_file_opened_by_itself_finds_its_neighbours() {
    let files = [("parts.exp", PARTS), ("shop.exp", SHOP)];
    let mut client = Client::with(&files, Checker::new(), |_| json!({ "rootUri": null }));
    client.open("shop.exp");
    assert_eq!(client.diagnostics("shop.exp"), [""; 0]);
    client.open_as(
        "untitled:1",
        "SCHEMA new; USE FROM parts (usage, nope); END_SCHEMA;",
    );
    assert_eq!(client.diagnostics("untitled:1"), ["unknown-import nope"]);
}

#[test]
fn a_folder_can_be_added_and_caches_in_it_are_skipped() {
    let files = [
        ("a/shop.exp", SHOP),
        ("a/target/CACHEDIR.TAG", ""),
        ("a/target/parts.exp", PARTS),
        ("b/parts.exp", PARTS),
    ];
    let folder = |client: &Client, name| json!([{ "uri": client.uri(name), "name": name }]);
    let mut client = Client::with(
        &files,
        Checker::new(),
        |it| json!({ "workspaceFolders": folder(it, "a") }),
    );
    client.open("a/shop.exp");
    assert_eq!(
        client.diagnostics("a/shop.exp"),
        ["unknown-schema parts"; 2]
    );
    let event = json!({ "event": { "added": folder(&client, "b"), "removed": [] } });
    client.notify("workspace/didChangeWorkspaceFolders", event);
    assert_eq!(client.diagnostics("a/shop.exp"), [""; 0]);
}

#[cfg(unix)]
#[test]
fn a_file_behind_a_link_is_one_file() {
    let mut client = Client::new(&[("real/parts.exp", PARTS), ("shop.exp", SHOP)]);
    std::os::unix::fs::symlink(client.path("real"), client.path("link")).unwrap();
    client.edit("link/parts.exp", "SCHEMA parts;", "SCHEMA parts;\n");
    assert_eq!(
        client.definitions("shop.exp", "(^total,"),
        ["link/parts.exp:22 total"]
    );
}

#[test]
fn the_editor_is_asked_to_watch_files_and_told_of_a_missing_folder() {
    let mut client = Client::with(&[], Checker::new(), |_| {
        json!({
            "capabilities": { "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } },
            "initializationOptions": { "include": ["absent"] },
        })
    });
    let mut next = || {
        client.wait(|it| match it {
            Message::Request(it) => Some(it.params.to_string()),
            Message::Notification(it) => Some(it.params.to_string()),
            Message::Response(_) => None,
        })
    };
    assert!(next().contains("**/*.{exp,annex,mapping}"));
    assert!(next().contains("cannot read the include folder"));
}
