//! A client of `sem lsp`, over raw standard input and output.

use std::io::{BufRead, BufReader, Write};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::{Folder, command};

pub(super) struct Client {
    pub(super) folder: Folder,
    server: Child,
    output: Receiver<Value>,
    pub(super) capabilities: Value,
    /// The document that was opened last.
    uri: String,
    text: String,
}

impl Client {
    pub(super) fn uninitialized(files: &[(&str, &str)]) -> Client {
        let folder = Folder::with(files);
        let mut server = command(folder.0.path(), "lsp").spawn().unwrap();
        let (mut pipe, (sender, output)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut pipe)).try_for_each(|it| sender.send(it))
        });
        let (uri, text) = Default::default();
        Client { folder, server, output, capabilities: Value::Null, uri, text }
    }

    pub(super) fn new(files: &[(&str, &str)]) -> Client {
        let abilities = json!({
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": { "valueSet": [] } },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "publishDiagnostics": { "relatedInformation": true },
        });
        Client::able(files, json!({ "textDocument": abilities }))
    }

    pub(super) fn able(files: &[(&str, &str)], capabilities: Value) -> Client {
        let mut client = Client::uninitialized(files);
        let reply = client.request("initialize", json!({ "capabilities": capabilities }));
        client.capabilities = reply["result"]["capabilities"].clone();
        client.notify("initialized", json!({}));
        client
    }

    pub(super) fn with(name: &str, text: &str) -> Client {
        let mut client = Client::new(&[]);
        client.open(name, text);
        client
    }

    pub(super) fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(super) fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub(super) fn receive(&mut self) -> Value {
        let message = self.output.recv_timeout(Duration::from_secs(120));
        assert!(message.is_ok(), "the server is silent, after\n{}", self.text);
        message.unwrap()
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        let request = json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params });
        self.send(&request.to_string());
        let reply = self.receive();
        assert_eq!((&reply["jsonrpc"], &reply["id"]), (&json!("2.0"), &json!(7)), "{reply}");
        reply
    }

    pub(super) fn diagnostics(&mut self) -> Vec<Value> {
        self.receive()["params"]["diagnostics"].as_array().unwrap().clone()
    }

    pub(super) fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        let uri = gen_lsp_types::Uri::from_file_path(self.folder.0.path().join(name)).unwrap();
        self.open_as(uri.as_str(), "plaintext", text)
    }

    pub(super) fn open_as(&mut self, uri: &str, language: &str, text: &str) -> Vec<Value> {
        (self.uri, self.text) = (uri.into(), text.into());
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics()
    }

    /// A notification about the document.
    pub(super) fn tell(&mut self, method: &str, mut params: Value) {
        params["textDocument"] = json!({ "uri": self.uri, "version": 2 });
        self.notify(&format!("textDocument/{method}"), params);
    }

    pub(super) fn change(&mut self, text: &str) -> Vec<Value> {
        self.text = text.into();
        self.tell("didChange", json!({ "contentChanges": [{ "text": text }] }));
        self.diagnostics()
    }

    /// The result of a request about the document, at a byte offset.
    pub(super) fn ask(&mut self, method: &str, offset: usize) -> Value {
        let (document, at) = (json!({ "uri": self.uri }), self.position(offset));
        let params = json!({
            "textDocument": document, "position": at, "range": { "start": at, "end": at },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
        });
        let reply = self.request(&format!("textDocument/{method}"), params);
        assert!(reply.get("result").is_some(), "{reply}");
        reply["result"].clone()
    }

    /// Likewise, where some text first starts.
    pub(super) fn ask_at(&mut self, method: &str, text: &str) -> Value {
        self.ask(method, self.text.find(text).unwrap())
    }

    /// The text after renaming the name at which some text first starts, or why that is refused.
    pub(super) fn renamed(&mut self, at: &str, name: &str) -> Result<String, String> {
        let position = self.position(self.text.find(at).unwrap());
        let params =
            json!({ "textDocument": { "uri": self.uri }, "position": position, "newName": name });
        let (reply, mut text) = (self.request("textDocument/rename", params), self.text.clone());
        let edits = reply["result"]["changes"][&self.uri].as_array();
        for edit in edits.ok_or_else(|| reply["error"]["message"].to_string())?.iter().rev() {
            text.replace_range(self.span(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        Ok(text)
    }

    /// The text with its inlay hints.
    pub(super) fn hinted(&mut self) -> String {
        let range = json!({ "start": self.position(0), "end": self.position(self.text.len()) });
        let params = json!({ "textDocument": { "uri": self.uri }, "range": range });
        let (reply, mut text) = (self.request("textDocument/inlayHint", params), self.text.clone());
        for hint in reply["result"].as_array().unwrap().iter().rev() {
            text.insert_str(self.offset(&hint["position"]), hint["label"].as_str().unwrap());
        }
        text
    }

    pub(super) fn position(&self, offset: usize) -> Value {
        let lines = self.text[..offset].split('\n');
        let character = lines.clone().next_back().unwrap().encode_utf16().count();
        json!({ "line": lines.count() - 1, "character": character })
    }

    pub(super) fn offset(&self, position: &Value) -> usize {
        let mut offsets = (0..=self.text.len()).filter(|&at| self.text.is_char_boundary(at));
        offsets.find(|&at| self.position(at) == *position).unwrap()
    }

    pub(super) fn span(&self, range: &Value) -> std::ops::Range<usize> {
        self.offset(&range["start"])..self.offset(&range["end"])
    }

    pub(super) fn text_of(&self, range: &Value) -> &str {
        &self.text[self.span(range)]
    }

    /// The exit status, once the input is closed.
    pub(super) fn status(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

fn read(pipe: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    (0..2).for_each(|_| _ = pipe.read_line(&mut header));
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ")?.parse().ok()?];
    pipe.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
