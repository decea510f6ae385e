//! The main loop: messages first, and diagnostics whenever none is waiting.

mod handshake;
mod notifications;
mod requests;
mod schedule;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crossbeam_channel::{TryRecvError, select};
use express_semantics::{Checker, Diagnostic, Span};
use lsp_server::{Connection, ErrorCode, Message, Notification, Response};
use lsp_types::{MessageType, PublishDiagnosticsParams, ShowMessageParams};

use crate::analysis::Analysis;
use crate::features::diagnostics::{Verdict, for_editor};
use crate::workspace::{File, Reading, Workspace};
use crate::{Ending, Error};
use handshake::Editor;
use schedule::Schedule;

struct Server<'c> {
    connection: &'c Connection,
    editor: Editor,
    workspace: Arc<Workspace>,
    schedule: Schedule,
    /// Whether the disk may have changed since it was last read.
    needs_scan: bool,
    latest: Option<Latest>,
    is_shut_down: bool,
}

/// The last analysis, since most requests are about the file of the one before.
struct Latest {
    path: PathBuf,
    analysis: Rc<Analysis>,
    reading: Reading,
    /// It is kept when it is not, so that freeing it does not delay the next diagnostics.
    is_current: bool,
}

pub(crate) fn run(connection: &Connection, checker: &Checker) -> Result<Ending, Error> {
    let (id, parameters) = match connection.initialize_start() {
        Err(error) if error.channel_is_disconnected() => return Ok(Ending::Abandoned),
        other => other.map_err(|error| Error::Protocol(error.to_string()))?,
    };
    let mut server = Server {
        connection,
        editor: Editor::new(&parameters),
        workspace: Arc::new(handshake::workspace(&parameters, checker)),
        schedule: Schedule::new(),
        needs_scan: true,
        latest: None,
        is_shut_down: false,
    };
    server.send(Response::new_ok(id, handshake::answer(&parameters)));
    while let Some(message) = server.next_message() {
        match message {
            Message::Notification(it) if it.method == "exit" => break,
            Message::Request(it) if server.is_shut_down => {
                let reason = "the server has been shut down".into();
                server.send(Response::new_err(
                    it.id,
                    ErrorCode::InvalidRequest as i32,
                    reason,
                ));
            }
            Message::Request(it) => server.answer(it),
            Message::Notification(it) => server.take_note(it),
            Message::Response(_) => {}
        }
    }
    Ok(match server.is_shut_down {
        true => Ending::ShutDown,
        false => Ending::Abandoned,
    })
}

/// A fault of ours costs one answer, and not the user's session.
fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
        format!("internal error in expressc: {}", text.unwrap_or_default())
    })
}

impl Server<'_> {
    /// Publishes diagnostics until a message comes. None once the editor has gone.
    fn next_message(&mut self) -> Option<Message> {
        let messages = &self.connection.receiver;
        loop {
            match messages.try_recv() {
                Err(TryRecvError::Empty) if !self.is_shut_down => {}
                other => return other.or_else(|_| messages.recv()).ok(),
            }
            self.catch_up();
            if let Some(path) = self.schedule.next_edited() {
                self.check_now(path);
                continue;
            }
            self.schedule.start_next(&self.workspace);
            select! {
                recv(messages) -> message => return message.ok(),
                recv(self.schedule.verdicts) -> verdict => {
                    let verdict = verdict.ok()?;
                    if let Some(path) = self.schedule.finish(&self.workspace, verdict.as_ref().ok()) {
                        self.publish(path, verdict);
                    }
                }
            }
        }
    }

    /// Reads the disk if need be, and drops what the changes so far have outdated.
    fn catch_up(&mut self) {
        if std::mem::take(&mut self.needs_scan) {
            Arc::make_mut(&mut self.workspace).scan();
        }
        if self.workspace.has_changes() {
            self.schedule
                .note(Arc::make_mut(&mut self.workspace).take_changes());
            self.outdate_latest();
        }
    }

    fn outdate_latest(&mut self) {
        if let Some(latest) = &mut self.latest {
            latest.is_current = false;
        }
    }

    fn analysis(&mut self, file: &Arc<File>, reading: Reading) -> Rc<Analysis> {
        let fits = |it: &&Latest| {
            let is_alike = it.reading == reading || it.analysis.is_whole();
            it.is_current && it.path == file.path() && is_alike
        };
        if let Some(latest) = self.latest.as_ref().filter(fits) {
            return latest.analysis.clone();
        }
        let analysis = Analysis::new(&self.workspace, std::slice::from_ref(file), reading);
        let latest = self.latest.insert(Latest {
            path: file.path().to_owned(),
            analysis: Rc::new(analysis),
            reading,
            is_current: true,
        });
        latest.analysis.clone()
    }

    fn verdict(&mut self, file: &Arc<File>) -> Verdict {
        let analysis = self.analysis(file, Reading::AsWritten);
        Verdict::of(&self.workspace, file, &analysis)
    }

    fn check_now(&mut self, path: PathBuf) {
        let _freed_after_publishing = self.latest.as_ref().map(|it| it.analysis.clone());
        if let Some(file) = self.workspace.file(&path).cloned() {
            let verdict = contained(|| self.verdict(&file));
            self.publish(path, verdict);
        }
    }

    fn publish(&mut self, path: PathBuf, verdict: Result<Verdict, String>) {
        let Some(file) = self.workspace.file(&path) else {
            return;
        };
        let verdict = verdict.unwrap_or_else(|reason| Verdict {
            diagnostics: vec![Diagnostic::error(
                "internal",
                reason,
                &file.source,
                Span::default(),
            )],
            inputs: [path.clone()].into_iter().collect(),
        });
        self.send_diagnostics(&path, &verdict.diagnostics);
        self.schedule.checked(path, verdict.inputs);
    }

    fn send_diagnostics(&self, path: &Path, diagnostics: &[Diagnostic]) {
        if let Some(file) = self.workspace.file(path) {
            let diagnostics = diagnostics
                .iter()
                .map(|it| for_editor(&self.workspace, file, it));
            self.notify::<lsp_types::PublishDiagnosticsNotification>(PublishDiagnosticsParams {
                uri: file.uri.clone(),
                version: file.version(),
                diagnostics: diagnostics.collect(),
            });
        }
    }

    fn warn(&self, message: String) {
        let parameters = ShowMessageParams::new(MessageType::Warning, message);
        self.notify::<lsp_types::ShowMessageNotification>(parameters);
    }

    fn notify<N: lsp_types::Notification>(&self, parameters: N::Params) {
        self.send(Notification::new(N::METHOD.to_string(), parameters));
    }

    /// If the editor has gone, the next read says so.
    fn send(&self, message: impl Into<Message>) {
        let _ = self.connection.sender.send(message.into());
    }
}
