//! What the editor tells the server: texts, and changes on the disk.

use std::sync::Arc;

use express_semantics::SourceFile;
use lsp_server::Notification;
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, TextDocumentContentChangeEvent as ContentChange, Uri,
    WorkspaceFolder,
};
use serde_json::from_value;

use super::{Server, handshake};
use crate::positions::{Positions, line_starts};
use crate::workspace::{File, Folder, Keeper, path_of, spelled_path};

impl Server<'_> {
    pub(super) fn take_note(&mut self, Notification { method, params }: Notification) {
        let outcome = match &*method {
            "textDocument/didOpen" => from_value(params).map(|it| self.open(it)),
            "textDocument/didChange" => from_value(params).map(|it| self.change(it)),
            "textDocument/didClose" => from_value(params).map(|it| self.close(it)),
            "workspace/didChangeWorkspaceFolders" => {
                from_value(params).map(|it| self.change_folders(it))
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                return self.needs_scan = true;
            }
            "initialized" => return self.start(),
            _ => return,
        };
        if let Err(error) = outcome {
            self.warn(format!(
                "expressc cannot read the editor's message {method}: {error}"
            ));
        }
    }

    fn start(&self) {
        if self.editor.watches_files {
            self.send(handshake::watch_request());
        }
        for folder in self.workspace.libraries.iter().map(Folder::path) {
            if let Err(error) = std::fs::metadata(folder) {
                self.warn(format!(
                    "expressc cannot read the include folder {}: {error}",
                    folder.display()
                ));
            }
        }
    }

    fn put(&mut self, uri: Uri, text: String, version: i32) {
        let source = SourceFile::new(path_of(&uri), text);
        let file = File::new(
            source,
            uri,
            Keeper::Editor { version },
            self.workspace.settings,
        );
        Arc::make_mut(&mut self.workspace).put(file);
        self.outdate_latest();
    }

    fn open(&mut self, parameters: DidOpenTextDocumentParams) {
        let document = parameters.text_document;
        self.schedule.opened(path_of(&document.uri));
        self.put(document.uri, document.text, document.version);
        self.needs_scan = true;
    }

    fn change(&mut self, parameters: DidChangeTextDocumentParams) {
        let document = parameters.text_document;
        let uri = document.text_document_identifier.uri;
        let path = path_of(&uri);
        let Some(file) = self
            .workspace
            .file(&path)
            .filter(|it| it.version().is_some())
        else {
            return self.warn(format!("expressc got a change to {uri}, which is not open"));
        };
        let mut text = file.text().to_owned();
        for change in parameters.content_changes {
            match change {
                ContentChange::TextDocumentContentChangeWholeDocument(it) => text = it.text,
                ContentChange::TextDocumentContentChangePartial(it) => {
                    let positions = Positions {
                        text: &text,
                        line_starts: &line_starts(&text),
                        unit: file.settings.unit,
                    };
                    text.replace_range(positions.span(it.range).range(), &it.text);
                }
            }
        }
        self.put(uri, text, document.version);
        self.schedule.edited(path);
    }

    fn close(&mut self, parameters: DidCloseTextDocumentParams) {
        let path = path_of(&parameters.text_document.uri);
        Arc::make_mut(&mut self.workspace).close(&path);
        self.send_diagnostics(&path, &[]);
        self.schedule.forget(&path);
        self.needs_scan = true;
    }

    fn change_folders(&mut self, parameters: DidChangeWorkspaceFoldersParams) {
        let folders = |all: &[WorkspaceFolder]| {
            Vec::from_iter(
                all.iter()
                    .filter_map(|it| Some(Folder::new(&spelled_path(&it.uri)?))),
            )
        };
        let removed = folders(&parameters.event.removed);
        let projects = &mut Arc::make_mut(&mut self.workspace).projects;
        projects.retain(|it| !removed.iter().any(|gone| gone.path() == it.path()));
        projects.extend(folders(&parameters.event.added));
        self.needs_scan = true;
    }
}
