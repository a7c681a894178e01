//! What the server can be asked, and who answers each request.

use std::collections::BTreeMap;

use gen_lsp_types::{
    CodeActionParams, DocumentSymbolParams, InlayHintParams, ReferenceParams, RenameParams,
    SemanticTokensParams, TextDocumentPositionParams, Uri,
};
use lsp_server::ErrorCode;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::Client;
use super::document::{Analysis, Document};
use super::{completion, diagnostics, hints, hover, outline, rename, signature, tokens};

type Answer = Result<Value, (ErrorCode, String)>;

pub(super) fn capabilities(client: &Client) -> Value {
    let selectors = sem_driver::languages::descriptions().flat_map(|language| language.selectors);
    let triggers: sem_core::Set<_> = selectors.filter_map(|own| own.chars().next_back()).collect();
    json!({
        "serverInfo": { "name": "sem", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 1, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentSymbolProvider": true,
            "completionProvider": { "triggerCharacters": Vec::from_iter(triggers) },
            "semanticTokensProvider": { "legend": tokens::legend(), "full": true },
            "codeActionProvider": if client.takes_code_actions() { json!({ "codeActionKinds": ["quickfix"] }) } else { json!(false) },
            "renameProvider": if client.prepares_renames() { json!({ "prepareProvider": true }) } else { json!(true) },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","], "retriggerCharacters": [" ", ")"] },
            "inlayHintProvider": true,
        },
    })
}

pub(super) fn answer(
    documents: &BTreeMap<Uri, Document>,
    client: &Client,
    method: &str,
    params: Value,
) -> Answer {
    type At = TextDocumentPositionParams;
    let uri = params["textDocument"]["uri"].as_str().and_then(|uri| uri.parse().ok());
    let analysis = uri.and_then(|uri: Uri| documents.get(&uri)?.analysis.as_ref());
    let asked = Asked { analysis, params };
    match method {
        "textDocument/hover" => {
            asked.by(|own, at: At| hover::at(own, own.offset(at.position), client))
        }
        "textDocument/definition" => {
            asked.by(|own, at: At| own.definition(own.offset(at.position)))
        }
        "textDocument/references" => asked.by(|own, wanted: ReferenceParams| {
            let offset = own.offset(wanted.text_document_position_params.position);
            own.references(offset, wanted.context.include_declaration)
        }),
        "textDocument/completion" => {
            asked.by(|own, at: At| completion::at(own, own.offset(at.position), client))
        }
        "textDocument/documentSymbol" => {
            asked.by(|own, _: DocumentSymbolParams| outline::of(own, client))
        }
        "textDocument/semanticTokens/full" => {
            asked.by(|own, _: SemanticTokensParams| tokens::of(own))
        }
        "textDocument/codeAction" => {
            asked.by(|own, wanted: CodeActionParams| diagnostics::fixes(own, wanted, client))
        }
        "textDocument/signatureHelp" => {
            asked.by(|own, at: At| signature::at(own, own.offset(at.position)))
        }
        "textDocument/inlayHint" => {
            asked.by(|own, wanted: InlayHintParams| hints::within(own, wanted.range))
        }
        "textDocument/prepareRename" => {
            asked.unless_refused(|own, at: At| rename::prepare(own, own.offset(at.position)))
        }
        "textDocument/rename" => asked.unless_refused(|own, wanted: RenameParams| {
            rename::at(
                own,
                own.offset(wanted.text_document_position_params.position),
                &wanted.new_name,
            )
        }),
        _ => Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    }
}

struct Asked<'a> {
    analysis: Option<&'a Analysis>,
    params: Value,
}

impl Asked<'_> {
    /// The answer is null for a document that is not open, or is in no known language.
    fn by<P: DeserializeOwned, R: Serialize>(self, work: impl Fn(&Analysis, P) -> R) -> Answer {
        self.unless_refused(|analysis, params| Ok(work(analysis, params)))
    }

    fn unless_refused<P: DeserializeOwned, R: Serialize>(
        self,
        work: impl Fn(&Analysis, P) -> Result<R, String>,
    ) -> Answer {
        let params = serde_json::from_value(self.params)
            .map_err(|why| (ErrorCode::InvalidParams, why.to_string()))?;
        let outcome = self.analysis.map(|analysis| work(analysis, params)).transpose();
        outcome.map(|it| json!(it)).map_err(|why| (ErrorCode::RequestFailed, why))
    }
}
