//! `vantage lsp`: one loop, which hears from the editor and from jobs.

use super::checks::{self, Checks, News, PAUSE};
use super::job::{Document, Reply, Task};
use super::marks::{self, Style};
use super::process::{JobId, Launcher, Process};
use super::transport::{self, Malformed};
use super::{positions, uri};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::{
    CodeLensParams, DidChangeTextDocumentParams, DidChangeWatchedFilesParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, DidSaveTextDocumentParams,
    InlayHintParams, MessageType, PublishDiagnosticsParams, TextDocumentItem,
    TextDocumentPositionParams, TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, json};
use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

/// How many events may wait, so that a flood of edits waits in the pipe and not in memory.
const BACKLOG: usize = 16;

/// How many hovers and searches may be under way. The oldest gives way to a new one.
const MAX_QUERIES: usize = 8;

pub enum Event {
    Message(Result<Message, Malformed>),
    InputClosed,
    /// `None` is the end of the job's process.
    Reply(JobId, Option<Reply>),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    New,
    Serving,
    ShutDown,
    Ended(ExitCode),
}

struct Server {
    phase: Phase,
    capabilities: Value,
    launcher: Launcher,
    checks: Checks,
    queries: Vec<(RequestId, Process)>,
    /// The requests for marks that wait for the end of a check.
    held: Vec<(RequestId, Uri, Style)>,
    have_marks_changed: bool,
    requests_sent: i32,
}

pub fn run(include: &[PathBuf]) -> ExitCode {
    let (sender, events) = mpsc::sync_channel(BACKLOG);
    let mut server = Server {
        phase: Phase::New,
        capabilities: Value::Null,
        launcher: Launcher::new(include, sender.clone()),
        checks: Checks::default(),
        queries: Vec::new(),
        held: Vec::new(),
        have_marks_changed: false,
        requests_sent: 0,
    };
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        let messages = std::iter::from_fn(|| transport::read(&mut input)).map(Event::Message);
        messages.chain([Event::InputClosed]).try_for_each(|event| sender.send(event).ok())
    });
    loop {
        let deadline = server.checks.deadline();
        let wait =
            deadline.map_or(Duration::MAX, |at| at.saturating_duration_since(Instant::now()));
        // Every edit that has arrived is heard before anything is published.
        for event in events.recv_timeout(wait).into_iter().chain(events.try_iter()) {
            server.hear(event);
            if let Phase::Ended(_) = server.phase {
                break;
            }
        }
        match server.phase {
            Phase::Ended(_) => {}
            _ => server.publish(),
        }
        if let Phase::Ended(code) = server.phase {
            return code;
        }
    }
}

impl Server {
    fn hear(&mut self, event: Event) {
        match event {
            Event::Message(Ok(Message::Request(request))) => {
                let id = request.id.clone();
                if let Err(error) = self.request(request) {
                    self.refuse(id, ErrorCode::InvalidParams, &error.to_string());
                }
            }
            Event::Message(Ok(Message::Notification(Notification { method, params }))) => {
                if let Err(error) = self.notification(&method, params) {
                    let message = format!("`{method}` has wrong parameters: {error}");
                    let params = json!({ "type": MessageType::ERROR, "message": message });
                    self.notify("window/logMessage", params);
                }
            }
            Event::Message(Ok(Message::Response(_))) => {}
            Event::Message(Err(Malformed { id, code, reason })) => {
                // `lsp-server` has no response without an id.
                let error = json!({ "code": code as i32, "message": reason });
                let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
                self.write(|out| write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()));
            }
            Event::InputClosed => self.exit(),
            Event::Reply(job, reply) => {
                let query = self.queries.extract_if(.., |query| query.1.id == job).next();
                match (query, reply) {
                    (Some((id, _)), Some(Reply::Answer(answer))) => self.answer(id, answer),
                    (Some((id, _)), _) => {
                        self.refuse(id, ErrorCode::InternalError, "its process ended early")
                    }
                    (None, reply) => self.checks.hear(job, reply),
                }
            }
        }
    }

    fn exit(&mut self) {
        let is_orderly = self.phase == Phase::ShutDown;
        self.phase = Phase::Ended(if is_orderly { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    }

    fn request(&mut self, Request { id, method, params }: Request) -> serde_json::Result<()> {
        match (self.phase, &*method) {
            (Phase::New, "initialize") => self.initialize(id, &params),
            (Phase::New, _) => {
                self.refuse(id, ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                self.refuse(id, ErrorCode::InvalidRequest, "it is too late for this request")
            }
            (_, "shutdown") => {
                self.drop_queries(ErrorCode::RequestCanceled, |_| true);
                (self.phase, self.checks) = (Phase::ShutDown, Checks::default());
                self.answer_held();
                self.answer(id, Value::Null);
            }
            (_, "textDocument/hover") => self.query(id, from_value(params)?, Task::Hover),
            (_, "textDocument/definition") => self.query(id, from_value(params)?, Task::Definition),
            (_, "textDocument/codeLens") => {
                let CodeLensParams { text_document, .. } = from_value(params)?;
                self.held.push((id, text_document.uri, Style::Lenses));
            }
            (_, "textDocument/inlayHint") => {
                let InlayHintParams { text_document, range, .. } = from_value(params)?;
                self.held.push((id, text_document.uri, Style::Hints(range)));
            }
            _ => self.refuse(id, ErrorCode::MethodNotFound, &format!("there is no `{method}`")),
        }
        Ok(())
    }

    fn initialize(&mut self, id: RequestId, params: &Value) {
        (self.phase, self.capabilities) = (Phase::Serving, params["capabilities"].clone());
        let capabilities = json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": {
                "openClose": true,
                "change": TextDocumentSyncKind::INCREMENTAL,
                "save": { "includeText": true },
            },
            "hoverProvider": true,
            "definitionProvider": true,
            "codeLensProvider": { "resolveProvider": false },
            "inlayHintProvider": self.capabilities["textDocument"]["codeLens"].is_null(),
        });
        let about = json!({ "name": "vantage", "version": env!("CARGO_PKG_VERSION") });
        self.answer(id, json!({ "capabilities": capabilities, "serverInfo": about }));
    }

    fn query(
        &mut self,
        id: RequestId,
        at: TextDocumentPositionParams,
        task: fn(lsp_types::Position) -> Task,
    ) {
        let Some(document) = self.checks.document(&at.text_document.uri) else {
            return self.answer(id, Value::Null);
        };
        match self.launcher.start(&self.checks.job(task(at.position), &document.path)) {
            Ok(process) => self.queries.push((id, process)),
            Err(error) => self.refuse(id, ErrorCode::InternalError, &error.to_string()),
        }
        if self.queries.len() > MAX_QUERIES {
            let oldest = self.queries[0].0.clone();
            self.drop_queries(ErrorCode::RequestCanceled, |id| *id == oldest);
        }
    }

    fn drop_queries(&mut self, code: ErrorCode, select: impl Fn(&RequestId) -> bool) {
        let queries = self.queries.extract_if(.., |query| select(&query.0)).map(|query| query.0);
        let held = self.held.extract_if(.., |held| select(&held.0)).map(|held| held.0);
        for id in Vec::from_iter(queries.chain(held)) {
            self.refuse(id, code, "the answer is no longer wanted");
        }
    }

    fn notification(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            "exit" => self.exit(),
            _ if self.phase != Phase::Serving => {}
            "initialized" if self.can("didChangeWatchedFiles", "dynamicRegistration") => {
                let watch = json!({
                    "id": "sources",
                    "method": "workspace/didChangeWatchedFiles",
                    "registerOptions": { "watchers": [{ "globPattern": "**/*.{ml,mli}" }] },
                });
                self.ask("client/registerCapability", json!({ "registrations": [watch] }));
            }
            "$/cancelRequest" => {
                let cancelled: RequestId = from_value(params["id"].clone())?;
                self.drop_queries(ErrorCode::RequestCanceled, |id| *id == cancelled);
            }
            "textDocument/didOpen" => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                let TextDocumentItem { uri, version, text, .. } = text_document;
                if let Some(path) = uri::to_path(&uri) {
                    self.put(Document { uri, path, version, text: Some(text) }, Duration::ZERO);
                }
            }
            "textDocument/didChange" => return self.change(params),
            "textDocument/didSave" => {
                let DidSaveTextDocumentParams { text_document, text } = from_value(params)?;
                if let Some(known) = self.checks.document(&text_document.uri).cloned() {
                    self.put(Document { text: text.or(known.text), ..known }, Duration::ZERO);
                }
            }
            "textDocument/didClose" => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                if let Some(file) = checks::key(&text_document.uri) {
                    self.checks.close(&file);
                    self.outdate();
                    let cleared = PublishDiagnosticsParams::new(text_document.uri, vec![], None);
                    self.notify("textDocument/publishDiagnostics", json!(cleared));
                }
            }
            "workspace/didChangeWatchedFiles" => {
                let DidChangeWatchedFilesParams { mut changes } = from_value(params)?;
                changes.retain(|change| self.checks.document(&change.uri).is_none());
                for file in changes.iter().filter_map(|change| checks::key(&change.uri)) {
                    self.checks.touch(&file, PAUSE);
                    self.have_marks_changed = true;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// If the edits cannot be read, the editor has a text that the server does not know.
    fn change(&mut self, params: Value) -> serde_json::Result<()> {
        let uri = from_value(params["textDocument"]["uri"].clone())?;
        let Some(mut document) = self.checks.document(&uri).cloned() else { return Ok(()) };
        let before = document.text.take();
        let outcome = from_value(params).map(|change: DidChangeTextDocumentParams| {
            document.version = change.text_document.version;
            document.text = change.content_changes.into_iter().fold(before, positions::edited);
        });
        self.put(document, PAUSE);
        outcome
    }

    fn put(&mut self, document: Document, delay: Duration) {
        let known = self.checks.document(&document.uri);
        if known.is_none_or(|known| known.text != document.text) {
            self.outdate();
        }
        self.have_marks_changed = true;
        self.checks.put(document, delay);
    }

    /// A text has changed. A held request gets what is known now, so that old marks go away.
    fn outdate(&mut self) {
        let running = Vec::from_iter(self.queries.iter().map(|query| query.0.clone()));
        self.drop_queries(ErrorCode::ContentModified, |id| running.contains(id));
        self.have_marks_changed = true;
        for (id, ..) in std::mem::take(&mut self.held) {
            self.answer(id, json!([]));
        }
    }

    fn publish(&mut self) {
        for News { uri, version, diagnostics, status } in self.checks.advance(&mut self.launcher) {
            self.have_marks_changed = true;
            // With nothing to show yet, an empty list would read as a success.
            if status.is_some() || !diagnostics.is_empty() {
                let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics, Some(version));
                self.notify("textDocument/publishDiagnostics", json!(params));
            }
            if let Some(status) = status {
                let params = json!({ "uri": uri, "version": version, "status": status });
                self.notify("$/vantage/checked", params);
            }
        }
        self.answer_held();
        if std::mem::take(&mut self.have_marks_changed) && self.phase == Phase::Serving {
            for feature in ["codeLens", "inlayHint"] {
                if self.can(feature, "refreshSupport") {
                    self.ask(&format!("workspace/{feature}/refresh"), Value::Null);
                }
            }
        }
    }

    /// A client that cannot be told to ask again gets its answer when the check has ended.
    fn answer_held(&mut self) {
        for (id, uri, style) in std::mem::take(&mut self.held) {
            let feature = if let Style::Lenses = style { "codeLens" } else { "inlayHint" };
            if self.checks.is_checking(&uri) && !self.can(feature, "refreshSupport") {
                self.held.push((id, uri, style));
            } else {
                self.answer(id, marks::render(&self.checks.marks(&uri), style));
            }
        }
    }

    fn can(&self, feature: &str, ability: &str) -> bool {
        self.capabilities["workspace"][feature][ability] == true
    }

    fn answer(&mut self, id: RequestId, result: Value) {
        self.send(Response::new_ok(id, result).into());
    }

    fn refuse(&mut self, id: RequestId, code: ErrorCode, reason: &str) {
        self.send(Response::new_err(id, code as i32, reason.to_owned()).into());
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification { method: method.to_owned(), params }.into());
    }

    fn ask(&mut self, method: &str, params: Value) {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        let (id, method) = (self.requests_sent.into(), method.to_owned());
        self.send(Request { id, method, params }.into());
    }

    fn send(&mut self, message: Message) {
        self.write(|out| message.write(out));
    }

    fn write(&mut self, body: impl FnOnce(&mut io::StdoutLock) -> io::Result<()>) {
        let mut out = io::stdout().lock();
        if body(&mut out).and_then(|()| out.flush()).is_err() {
            self.phase = Phase::Ended(ExitCode::FAILURE);
        }
    }
}
