//! What the editor can do, and what the server answers that it can.

use std::path::{Path, PathBuf};

use express_semantics::{Checker, Limits};
use lsp_types::{MarkupKind, Uri};
use serde_json::{Value, json};

use crate::positions::ColumnUnit;
use crate::workspace::{FileKind, Folder, TextSettings, Workspace, spelled_path};

/// Read from the JSON itself, so that one odd capability does not cost the session.
pub(super) struct Editor {
    pub hover_format: MarkupKind,
    pub shows_symbol_trees: bool,
    pub watches_files: bool,
}

const ENCODINGS: [(&str, ColumnUnit); 3] = [
    ("utf-16", ColumnUnit::Utf16),
    ("utf-8", ColumnUnit::Utf8),
    ("utf-32", ColumnUnit::Utf32),
];

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str)
}

impl Editor {
    pub fn new(parameters: &Value) -> Self {
        let capabilities = &parameters["capabilities"];
        let document = &capabilities["textDocument"];
        let formats = &document["hover"]["contentFormat"];
        Self {
            hover_format: match formats.is_null() || strings(formats).any(|it| it == "markdown") {
                true => MarkupKind::Markdown,
                false => MarkupKind::PlainText,
            },
            shows_symbol_trees: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            watches_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
        }
    }
}

/// The first that the editor offers, or else UTF-16, which every editor has.
fn encoding(parameters: &Value) -> (&'static str, ColumnUnit) {
    let mut offered = strings(&parameters["capabilities"]["general"]["positionEncodings"]);
    let known = offered.find_map(|name| ENCODINGS.into_iter().find(|it| it.0 == name));
    known.unwrap_or(ENCODINGS[0])
}

/// A workspace with the editor's folders, and no files yet.
pub(super) fn workspace(parameters: &Value, checker: &Checker) -> Workspace {
    let [nesting, chain, ..] = checker.all_limits();
    let settings = TextSettings {
        limits: Limits::default()
            .with_max_nesting(nesting)
            .with_max_chain(chain),
        unit: encoding(parameters).1,
    };
    let path = |uri: &Value| spelled_path(&Uri::from(uri.as_str()?));
    let folders = parameters["workspaceFolders"]
        .as_array()
        .into_iter()
        .flatten();
    let mut roots = Vec::from_iter(folders.filter_map(|it| path(&it["uri"])));
    if roots.is_empty() {
        let old_form = || parameters["rootPath"].as_str().map(PathBuf::from);
        roots.extend(path(&parameters["rootUri"]).or_else(old_form));
    }
    let base = roots.first().map_or(Path::new(""), PathBuf::as_path);
    let asked = strings(&parameters["initializationOptions"]["include"]).map(|it| base.join(it));
    let [_, includes, _] = checker.paths();
    let libraries = asked.chain(includes.iter().cloned());

    let mut workspace = Workspace::new(checker.clone(), settings);
    workspace.libraries = libraries.map(|it| Folder::new(&it)).collect();
    workspace.projects = roots.iter().map(|it| Folder::new(it)).collect();
    workspace
}

pub(super) fn answer(parameters: &Value) -> Value {
    json!({
        "serverInfo": { "name": "expressc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": encoding(parameters).0,
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::Incremental,
                "save": true,
            },
            "codeActionProvider": { "codeActionKinds": [lsp_types::CodeActionKind::QuickFix] },
            "completionProvider": { "triggerCharacters": [".", "\\"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "workspaceSymbolProvider": true,
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}

/// The request that makes the editor report changes on the disk.
pub(super) fn watch_request() -> lsp_server::Request {
    let extensions = FileKind::EXTENSIONS.map(|it| it.0).join(",");
    let parameters = json!({ "registrations": [{
        "id": "files",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": [{ "globPattern": format!("**/*.{{{extensions}}}") }] },
    }] });
    lsp_server::Request::new(0.into(), "client/registerCapability".into(), parameters)
}
