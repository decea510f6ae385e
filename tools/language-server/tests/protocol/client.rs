//! An editor, with a folder of files. It counts columns in UTF-16, by its own arithmetic.

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use express_language_server::serve_on;
use express_semantics::Checker;
use lsp_server::{Connection, Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use tempfile::TempDir;
use url::Url;

pub struct Client {
    pub folder: TempDir,
    pub capabilities: Value,
    connection: Connection,
    /// The version and text of each open file.
    open: BTreeMap<String, (i32, String)>,
    unread: VecDeque<Message>,
    requests: i32,
}

pub fn position(text: &str, offset: usize) -> Value {
    let column = text[..offset]
        .rsplit('\n')
        .next()
        .unwrap()
        .encode_utf16()
        .count();
    json!({ "line": text[..offset].matches('\n').count(), "character": column })
}

fn offset(text: &str, position: &Value) -> usize {
    let number = |key: &str| position[key].as_u64().unwrap() as usize;
    let start: usize = text
        .split_inclusive('\n')
        .take(number("line"))
        .map(str::len)
        .sum();
    let units = Vec::from_iter(text[start..].encode_utf16().take(number("character")));
    start + String::from_utf16(&units).unwrap().len()
}

fn span(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
}

pub fn list(value: &Value) -> impl DoubleEndedIterator<Item = &Value> {
    value
        .as_array()
        .unwrap_or_else(|| panic!("{value} is no list"))
        .iter()
}

impl Client {
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::with(files, Checker::new(), |_| json!({}))
    }

    /// `settings` gives further parameters of `initialize`.
    pub fn with(
        files: &[(&str, &str)],
        checker: Checker,
        settings: impl Fn(&Self) -> Value,
    ) -> Self {
        let (server, connection) = Connection::memory();
        std::thread::spawn(move || serve_on(&server, &checker));
        let mut client = Self {
            folder: tempfile::Builder::new().prefix("a b é").tempdir().unwrap(),
            capabilities: Value::Null,
            connection,
            open: BTreeMap::new(),
            unread: VecDeque::new(),
            requests: 0,
        };
        files
            .iter()
            .for_each(|(name, text)| client.save(name, text));
        let mut parameters = json!({ "rootUri": client.uri(""), "capabilities": {} });
        (parameters.as_object_mut().unwrap())
            .extend(settings(&client).as_object().unwrap().clone());
        client.capabilities =
            client.request("initialize", parameters).unwrap()["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        match name.contains(':') {
            true => name.into(),
            false => Url::from_file_path(self.path(name)).unwrap().into(),
        }
    }

    fn name(&self, uri: &str) -> String {
        let name = uri.strip_prefix(&self.uri("")).unwrap_or(uri);
        name.trim_start_matches('/').into()
    }

    pub fn save(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        match self.open.get(name) {
            Some((_, text)) => text.clone(),
            None => express_semantics::SourceFile::read(self.path(name))
                .unwrap()
                .text()
                .into(),
        }
    }

    pub fn notify(&self, method: &str, parameters: Value) {
        let message = Notification::new(method.into(), parameters);
        self.connection.sender.send(message.into()).unwrap();
    }

    /// The first message, old or new, that `pick` takes.
    pub fn wait<T>(&mut self, pick: impl Fn(&Message) -> Option<T>) -> T {
        for at in 0.. {
            if at == self.unread.len() {
                let message = self
                    .connection
                    .receiver
                    .recv_timeout(Duration::from_secs(120));
                self.unread
                    .push_back(message.expect("the server has stopped"));
            }
            if let Some(picked) = pick(&self.unread[at]) {
                self.unread.remove(at);
                return picked;
            }
        }
        unreachable!()
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, ResponseError> {
        self.requests += 1;
        let request = Request::new(self.requests.into(), method.into(), parameters);
        let id = request.id.clone();
        self.connection.sender.send(request.into()).unwrap();
        self.wait(|message| match message {
            Message::Response(it) if it.id == id => Some(it.response_result.clone()),
            _ => None,
        })
    }

    /// The next diagnostics for the present version of a file.
    pub fn published(&mut self, name: &str) -> Value {
        let (uri, version) = (self.uri(name), self.open.get(name).map(|it| it.0));
        self.wait(|message| match message {
            Message::Notification(it)
                if it.params["uri"] == uri && it.params["version"] == json!(version) =>
            {
                Some(it.params["diagnostics"].clone())
            }
            _ => None,
        })
    }

    /// Each as its code and the text under it.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let (published, text) = (self.published(name), self.text(name));
        let show = |it: &Value| {
            format!(
                "{} {}",
                it["code"].as_str().unwrap(),
                &text[span(&text, &it["range"])]
            )
        };
        list(&published).map(show).collect()
    }

    pub fn open(&mut self, name: &str) {
        self.open_as(name, &self.text(name));
    }

    pub fn open_as(&mut self, name: &str, text: &str) {
        self.open.insert(name.into(), (1, text.into()));
        let document =
            json!({ "uri": self.uri(name), "languageId": "express", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        self.open.remove(name);
        self.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": self.uri(name) } }),
        );
    }

    /// Replaces the first `old`, and tells the server only that.
    pub fn edit(&mut self, name: &str, old: &str, new: &str) {
        let start = self
            .text(name)
            .find(old)
            .unwrap_or_else(|| panic!("no {old:?}"));
        self.replace(name, start..start + old.len(), new);
    }

    pub fn replace(&mut self, name: &str, span: std::ops::Range<usize>, new: &str) {
        if !self.open.contains_key(name) {
            self.open(name);
        }
        let uri = self.uri(name);
        let (version, text) = self.open.get_mut(name).unwrap();
        let range = json!({ "start": position(text, span.start), "end": position(text, span.end) });
        text.replace_range(span, new);
        *version += 1;
        let parameters = json!({
            "textDocument": { "uri": uri, "version": version },
            "contentChanges": [{ "range": range, "text": new }],
        });
        self.notify("textDocument/didChange", parameters);
    }

    /// Asks at the `^` of the first text that matches `cursor`. The parameters suit every method.
    pub fn ask(&mut self, method: &str, name: &str, cursor: &str) -> Result<Value, ResponseError> {
        self.ask_with(method, name, cursor, "")
    }

    fn ask_with(
        &mut self,
        method: &str,
        name: &str,
        cursor: &str,
        new_name: &str,
    ) -> Result<Value, ResponseError> {
        let start = self.text(name).find(&cursor.replace('^', ""));
        let offset = start.unwrap_or_else(|| panic!("no {cursor:?}")) + cursor.find('^').unwrap();
        self.ask_at(method, name, offset, new_name)
    }

    pub fn ask_at(
        &mut self,
        method: &str,
        name: &str,
        offset: usize,
        new_name: &str,
    ) -> Result<Value, ResponseError> {
        let position = position(&self.text(name), offset);
        let parameters = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
            "newName": new_name,
        });
        self.request(&format!("textDocument/{method}"), parameters)
    }

    /// Each as its file, its line from 1, and its text.
    pub fn locations(&self, locations: &Value) -> Vec<String> {
        let show = |it: &Value| {
            let name = self.name(it["uri"].as_str().unwrap());
            let (text, line) = (
                self.text(&name),
                it["range"]["start"]["line"].as_u64().unwrap() + 1,
            );
            format!("{name}:{line} {}", &text[span(&text, &it["range"])])
        };
        locations
            .as_array()
            .into_iter()
            .flatten()
            .map(show)
            .collect()
    }

    pub fn definitions(&mut self, name: &str, cursor: &str) -> Vec<String> {
        let locations = self.ask("definition", name, cursor).unwrap();
        self.locations(&locations)
    }

    pub fn references(&mut self, name: &str, cursor: &str) -> Vec<String> {
        let locations = self.ask("references", name, cursor).unwrap();
        self.locations(&locations)
    }

    pub fn apply(&mut self, name: &str, edits: &Value) {
        for edit in list(edits).rev() {
            let span = span(&self.text(name), &edit["range"]);
            self.replace(name, span, edit["newText"].as_str().unwrap());
        }
    }

    /// Applies an edit to the workspace, and gives the lines that are new, without their indentation.
    pub fn apply_all(&mut self, edit: &Value) -> Vec<String> {
        let changes = BTreeMap::from_iter(edit["changes"].as_object().unwrap());
        let mut lines = Vec::new();
        for (uri, edits) in changes {
            let name = self.name(uri);
            let old = self.text(&name);
            self.apply(&name, edits);
            let new = self.text(&name);
            let changed = new
                .lines()
                .filter(|line| !old.lines().any(|it| it == *line));
            lines.extend(changed.map(|it| it.trim().to_owned()));
        }
        lines
    }

    /// The lines that are new, or the reason for the refusal.
    pub fn rename(
        &mut self,
        name: &str,
        cursor: &str,
        new_name: &str,
    ) -> Result<Vec<String>, String> {
        let edit = self
            .ask_with("rename", name, cursor, new_name)
            .map_err(|it| it.message)?;
        Ok(self.apply_all(&edit))
    }
}
