//! Messages over a pair of streams. `lsp_server`'s own reader gives up at the first one that is
//! malformed, so the framing is done here.

use std::io::{BufRead, Read, Write};
use std::sync::mpsc::{Receiver, sync_channel};

use gen_lsp_types::PublishDiagnosticsParams;
use lsp_server::{ErrorCode, Message, Notification};
use sem_driver::Error;
use serde_json::{Value, json};

/// Room for the largest source, however it is escaped.
const MOST_BYTES: u64 = 8 * sem_core::limits::SOURCE_BYTES as u64;

pub(super) type Incoming = Result<Message, Malformed>;

/// A message that cannot be understood.
pub(super) struct Malformed {
    /// Its id, if even that can be found; else null.
    id: Value,
    code: ErrorCode,
    why: String,
}

/// The messages of a client, which a thread of their own reads ahead.
pub(super) struct Inbox(Receiver<Incoming>);

impl Inbox {
    pub(super) fn new(mut input: impl BufRead + Send + 'static) -> Inbox {
        const MOST_QUEUED: usize = 64;
        let (sender, receiver) = sync_channel(MOST_QUEUED);
        std::thread::spawn(move || {
            while let Some(body) = read_body(&mut input)
                && sender.send(parse(&body)).is_ok()
            {}
        });
        Inbox(receiver)
    }

    /// The next message, unless the input has ended.
    pub(super) fn wait(&self) -> Option<Incoming> {
        self.0.recv().ok()
    }

    /// The next message, if it has come already.
    pub(super) fn queued(&self) -> Option<Incoming> {
        self.0.try_recv().ok()
    }
}

/// Skips whatever is not a length, so that the stream recovers after a wrong header.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut length, mut body) = (None, Vec::new());
    loop {
        let mut line = Vec::new();
        input.take(MOST_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_lowercase();
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok().filter(|&length| length <= MOST_BYTES);
        } else if let Some(length) = length.filter(|_| line.is_empty()) {
            return input.take(length).read_to_end(&mut body).ok().map(|_| body);
        }
    }
}

fn parse(body: &[u8]) -> Incoming {
    let malformed = |id, code, why: &str| Malformed { id, code, why: why.into() };
    let value: Value = serde_json::from_slice(body)
        .map_err(|why| malformed(Value::Null, ErrorCode::ParseError, &why.to_string()))?;
    let id = Some(value["id"].clone()).filter(|id| id.is_number() || id.is_string());
    let is_request = id.is_some() && value.get("method").is_some();
    let message = match is_request {
        true => serde_json::from_value(value).map(Message::Request),
        false => serde_json::from_value(value),
    };
    message.map_err(|why| {
        malformed(id.unwrap_or_default(), ErrorCode::InvalidRequest, &why.to_string())
    })
}

/// The way to the client.
pub(super) struct Outbox<'o>(pub(super) &'o mut dyn Write);

impl Outbox<'_> {
    pub(super) fn send(&mut self, message: impl Into<Message>) -> Result<(), Error> {
        self.write(json!(message.into()))
    }

    pub(super) fn publish(&mut self, diagnostics: PublishDiagnosticsParams) -> Result<(), Error> {
        self.send(Notification::new("textDocument/publishDiagnostics".into(), diagnostics))
    }

    pub(super) fn refuse(&mut self, Malformed { id, code, why }: Malformed) -> Result<(), Error> {
        self.write(json!({ "id": id, "error": { "code": code as i32, "message": why } }))
    }

    fn write(&mut self, mut message: Value) -> Result<(), Error> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let written = write!(self.0, "Content-Length: {}\r\n\r\n{body}", body.len());
        written.and_then(|()| self.0.flush()).map_err(|error| Error::Output(error.kind()))
    }
}
