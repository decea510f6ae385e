//! Hands each request to its feature.

use std::sync::Arc;

use lsp_server::{ErrorCode, Request, Response};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CompletionItem, DocumentSymbolResponse, Location,
    PrepareRenamePlaceholder, ReferenceParams, RenameParams, TextDocumentIdentifier,
    TextDocumentPositionParams, WorkspaceEdit, WorkspaceSymbolParams,
};
use serde_json::{Value, from_value, json};

use super::{Server, contained};
use crate::features::navigation::{self, WithDeclaration};
use crate::features::{Pointed, Refusal, completion, fixes, formatting, hover, outline, rename};
use crate::workspace::{File, Reading, path_of};

enum RequestError {
    UnknownMethod,
    BadParameters(serde_json::Error),
    Refused(Refusal),
}

impl From<serde_json::Error> for RequestError {
    fn from(error: serde_json::Error) -> Self {
        Self::BadParameters(error)
    }
}

impl From<Refusal> for RequestError {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl Server<'_> {
    pub(super) fn answer(&mut self, Request { id, method, params }: Request) {
        let (code, message) = match contained(|| self.dispatch(&method, params)) {
            Ok(Ok(result)) => return self.send(Response::new_ok(id, result)),
            Ok(Err(RequestError::UnknownMethod)) => (
                ErrorCode::MethodNotFound,
                format!("{method} is not supported"),
            ),
            Ok(Err(RequestError::BadParameters(error))) => {
                (ErrorCode::InvalidParams, error.to_string())
            }
            Ok(Err(RequestError::Refused(Refusal(reason)))) => (ErrorCode::RequestFailed, reason),
            Err(reason) => (ErrorCode::InternalError, reason),
        };
        self.send(Response::new_err(id, code as i32, message));
    }

    fn dispatch(&mut self, method: &str, parameters: Value) -> Result<Value, RequestError> {
        // These give positions in files that the editor may not watch, and a rename writes there.
        self.needs_scan |= matches!(method, "textDocument/references" | "textDocument/rename");
        self.catch_up();
        let document = || from_value::<TextDocumentIdentifier>(parameters["textDocument"].clone());
        Ok(match method {
            "shutdown" => {
                self.is_shut_down = true;
                Value::Null
            }
            "textDocument/codeAction" => json!(self.fixes(from_value(parameters)?)),
            "textDocument/completion" => json!(self.complete(from_value(parameters)?)),
            "textDocument/definition" => {
                json!(
                    self.pointed(from_value(parameters)?)
                        .map(|it| navigation::definitions(&it))
                )
            }
            "textDocument/documentHighlight" => {
                json!(
                    self.pointed(from_value(parameters)?)
                        .map(|it| navigation::highlights(&it))
                )
            }
            "textDocument/documentSymbol" => {
                json!(self.file(&document()?).map(|it| self.outline(&it)))
            }
            "textDocument/formatting" => json!(
                self.file(&document()?)
                    .and_then(|it| formatting::format(&it))
            ),
            "textDocument/hover" => {
                let pointed = self.pointed(from_value(parameters)?);
                json!(pointed.map(|it| hover::hover(&it, self.editor.hover_format.clone())))
            }
            "textDocument/prepareRename" => json!(self.prepare_rename(from_value(parameters)?)?),
            "textDocument/references" => json!(self.references(from_value(parameters)?)),
            "textDocument/rename" => json!(self.rename(from_value(parameters)?)?),
            "workspace/symbol" => {
                let WorkspaceSymbolParams { query, .. } = from_value(parameters)?;
                json!(outline::search(&self.workspace, &query))
            }
            _ => return Err(RequestError::UnknownMethod),
        })
    }

    fn file(&self, document: &TextDocumentIdentifier) -> Option<Arc<File>> {
        self.workspace.file(&path_of(&document.uri)).cloned()
    }

    fn pointed(&mut self, at: TextDocumentPositionParams) -> Option<Pointed> {
        let file = self.file(&at.text_document)?;
        let offset = file.positions().offset(at.position);
        let analysis = self.analysis(&file, Reading::Mended);
        Pointed::at(&self.workspace, file, analysis, offset)
    }

    fn fixes(&mut self, parameters: CodeActionParams) -> Option<Vec<CodeAction>> {
        let file = self.file(&parameters.text_document)?;
        if parameters
            .context
            .only
            .is_some_and(|it| !it.contains(&CodeActionKind::QuickFix))
        {
            return None;
        }
        let diagnostics = self.verdict(&file).diagnostics;
        let span = file.positions().span(parameters.range);
        Some(fixes::fixes(&self.workspace, &file, &diagnostics, span))
    }

    fn complete(&self, at: TextDocumentPositionParams) -> Option<Vec<CompletionItem>> {
        let file = self.file(&at.text_document)?;
        let offset = file.positions().offset(at.position);
        Some(completion::complete(&self.workspace, &file, offset))
    }

    fn outline(&self, file: &File) -> DocumentSymbolResponse {
        match self.editor.shows_symbol_trees {
            true => outline::tree(file).into(),
            false => outline::list(file).into(),
        }
    }

    fn references(&mut self, parameters: ReferenceParams) -> Option<Vec<Location>> {
        let pointed = self.pointed(parameters.text_document_position_params)?;
        let with_declaration = match parameters.context.include_declaration {
            true => WithDeclaration::Yes,
            false => WithDeclaration::No,
        };
        Some(navigation::references(
            &self.workspace,
            &pointed,
            with_declaration,
        ))
    }

    fn prepare_rename(
        &mut self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenamePlaceholder>, Refusal> {
        let prepared = self
            .pointed(at)
            .map(|it| rename::prepare(&self.workspace, &it));
        Ok(prepared
            .transpose()?
            .map(|(range, name)| PrepareRenamePlaceholder::new(range, name)))
    }

    fn rename(&mut self, parameters: RenameParams) -> Result<WorkspaceEdit, Refusal> {
        let pointed = self.pointed(parameters.text_document_position_params);
        let pointed =
            pointed.ok_or_else(|| Refusal("there is no known name here to rename".into()))?;
        let renamed = rename::rename(&self.workspace, &pointed, parameters.new_name.trim())?;
        renamed.caution.into_iter().for_each(|it| self.warn(it));
        Ok(renamed.edit)
    }
}
