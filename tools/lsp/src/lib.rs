//! The language server. Each change to a document is followed by a whole recorded check, and every
//! answer is read from that record, so nothing here knows a language.

mod client;
mod completion;
mod diagnostics;
mod document;
mod hints;
mod hover;
mod kinds;
mod names;
mod outline;
mod positions;
mod rename;
mod requests;
mod signature;
mod tokens;
mod transport;
mod visible;

use std::collections::BTreeMap;
use std::io::{BufRead, Write};
use std::path::Path;

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use sem_driver::{Error, Options};
use serde_json::from_value;

use self::client::Client;
use self::document::Document;
use self::transport::{Inbox, Outbox};

/// Gives the options that apply to a file now. It is asked at each check, so that a change to a
/// `sem.toml` takes effect.
pub type OptionsFor<'a> = dyn Fn(&Path) -> Result<Options, Error> + 'a;

/// Serves one client until it leaves. Returns whether it asked for a shutdown first.
pub fn serve(
    options_for: &OptionsFor<'_>,
    input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
) -> Result<bool, Error> {
    let (documents, outbox) = (BTreeMap::new(), Outbox(output));
    let mut server = Server {
        options_for,
        documents,
        outbox,
        client: Client::default(),
        stage: Stage::Starting,
    };
    let inbox = Inbox::new(input);
    while let Some(incoming) = server.next(&inbox)? {
        match incoming {
            Ok(Message::Notification(notice)) if notice.method == "exit" => break,
            Ok(Message::Notification(notice)) => server.notice(notice)?,
            Ok(Message::Request(request)) => server.answer(request)?,
            Ok(Message::Response(_)) => {}
            Err(malformed) => server.outbox.refuse(malformed)?,
        }
    }
    Ok(server.stage == Stage::ShutDown)
}

struct Server<'o> {
    options_for: &'o OptionsFor<'o>,
    documents: BTreeMap<Uri, Document>,
    outbox: Outbox<'o>,
    client: Client,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

impl Server<'_> {
    /// The next message. What has changed is checked before waiting for it, except that a large
    /// document waits for the changes that are queued, so that the server keeps up with typing.
    fn next(&mut self, inbox: &Inbox) -> Result<Option<transport::Incoming>, Error> {
        let is_behind = self.documents.values().any(|own| own.is_stale && own.is_large());
        if let Some(queued) = is_behind.then(|| inbox.queued()).flatten() {
            return Ok(Some(queued));
        }
        self.check_stale()?;
        Ok(inbox.wait())
    }

    fn check_stale(&mut self) -> Result<(), Error> {
        for document in self.documents.values_mut().filter(|document| document.is_stale) {
            let diagnostics = match document.check(self.options_for) {
                Ok(()) => document
                    .analysis
                    .iter()
                    .flat_map(|it| diagnostics::all(it, &self.client))
                    .collect(),
                Err(error) => vec![diagnostics::unchecked(&error)],
            };
            let (uri, version) = (document.uri.clone(), Some(document.version));
            self.outbox.publish(PublishDiagnosticsParams { uri, version, diagnostics })?;
        }
        Ok(())
    }

    /// A notification has no answer, so one that is unknown or malformed is dropped.
    fn notice(&mut self, Notification { method, params }: Notification) -> Result<(), Error> {
        match method.as_str() {
            _ if self.stage != Stage::Serving => {}
            "textDocument/didOpen" => from_value(params).into_iter().for_each(|it| self.open(it)),
            "textDocument/didChange" => from_value(params).into_iter().for_each(|it| self.edit(it)),
            "textDocument/didClose" => {
                return from_value(params).map_or(Ok(()), |it| self.close(it));
            }
            // Any of these may follow a change to a `sem.toml`.
            "textDocument/didSave"
            | "workspace/didChangeWatchedFiles"
            | "workspace/didChangeConfiguration" => {
                self.documents.values_mut().for_each(|document| document.is_stale = true);
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, opened: DidOpenTextDocumentParams) {
        let document = Document::new(opened.text_document);
        self.documents.insert(document.uri.clone(), document);
    }

    fn edit(&mut self, edited: DidChangeTextDocumentParams) {
        let uri = &edited.text_document.text_document_identifier.uri;
        if let Some(document) = self.documents.get_mut(uri) {
            document.change(edited.text_document.version, edited.content_changes);
        }
    }

    fn close(&mut self, closed: DidCloseTextDocumentParams) -> Result<(), Error> {
        let uri = closed.text_document.uri;
        self.documents.remove(&uri);
        self.outbox.publish(PublishDiagnosticsParams {
            uri,
            version: None,
            diagnostics: Vec::new(),
        })
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> Result<(), Error> {
        self.check_stale()?;
        let outcome = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => {
                (self.stage, self.client) = (Stage::Serving, Client::new(params));
                Ok(requests::capabilities(&self.client))
            }
            (Stage::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "not initialized".into()))
            }
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(serde_json::Value::Null)
            }
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (Stage::Serving, _) => requests::answer(&self.documents, &self.client, &method, params),
        };
        self.outbox.send(match outcome {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }
}
