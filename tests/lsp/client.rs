//! A client of `vantage lsp`. It waits for messages, and its deadline only turns a hang into a failure.

use crate::support::vantage;
use lsp_server::Message;
use serde_json::{Value, json};
use std::{
    io::{BufRead, BufReader, Read, Write},
    path::{Path, PathBuf},
    process::{Child, Stdio},
    sync::mpsc::{self, Receiver},
    time::Duration,
};

pub struct Client {
    pub server: Child,
    folder: PathBuf,
    messages: Receiver<Value>,
    /// All that the server has said.
    pub heard: Vec<Value>,
    requests: i32,
}

fn read(input: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    input.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ")?.trim().parse().unwrap();
    input.read_line(&mut header).ok()?;
    Some(serde_json::from_reader(input.take(length)).unwrap())
}

impl Client {
    pub fn start(folder: &Path) -> Self {
        Self::with(folder, json!({}))
    }

    pub fn with(folder: &Path, capabilities: Value) -> Self {
        let mut command = vantage::command(folder, &["lsp"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it).ok())
        });
        let folder = folder.to_owned();
        let mut client = Client { server, folder, messages, heard: Vec::new(), requests: 0 };
        client.request("initialize", json!({ "capabilities": capabilities }));
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, file: &str) -> String {
        let path = self.folder.join(file).display().to_string();
        format!("file://{}", path.replace(' ', "%20").replace('é', "%C3%A9"))
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn send(&mut self, message: Value) {
        let message: Message = serde_json::from_value(message).unwrap();
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    pub fn wait(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(Duration::from_secs(300));
            let message = message.unwrap_or_else(|error| panic!("{error}: {:#?}", self.heard));
            self.heard.push(message.clone());
            if is_it(&message) {
                return message;
            }
        }
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.send(json!({ "id": id, "method": method, "params": params }));
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn ask_at(&mut self, method: &str, file: &str, position: Value) -> Value {
        let params = json!({ "textDocument": { "uri": self.uri(file) }, "position": position });
        let response = self.request(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    pub fn open(&mut self, file: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(file), "languageId": "ocaml", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, file: &str, version: i32, change: Value) {
        let document = json!({ "uri": self.uri(file), "version": version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    /// Those of the next check of this version to end.
    pub fn diagnostics(&mut self, file: &str, version: i32) -> Vec<Value> {
        let uri = self.uri(file);
        self.wait(|message| {
            let params = &message["params"];
            message["method"] == "$/vantage/checked"
                && params["uri"] == uri
                && params["version"] == version
        });
        let published = &self.heard[self.heard.len() - 2]["params"];
        assert_eq!((&published["uri"], &published["version"]), (&json!(uri), &json!(version)));
        published["diagnostics"].as_array().unwrap().clone()
    }

    pub fn codes(&mut self, file: &str, version: i32) -> Vec<Value> {
        self.diagnostics(file, version).iter().map(|found| found["code"].clone()).collect()
    }

    pub fn lenses(&mut self, file: &str) -> Vec<Value> {
        let params = json!({ "textDocument": { "uri": self.uri(file) } });
        let lenses = self.request("textDocument/codeLens", params)["result"].take();
        lenses.as_array().unwrap().iter().map(|lens| lens["command"]["title"].clone()).collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
