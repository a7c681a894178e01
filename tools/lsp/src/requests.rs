//! What the server can be asked, and who answers each request.

use std::collections::BTreeMap;

use gen_lsp_types::{
    CodeActionParams, DocumentSymbolParams, ReferenceParams, SemanticTokensParams,
    TextDocumentPositionParams, Uri,
};
use lsp_server::ErrorCode;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::document::{Analysis, Document};
use super::{completion, diagnostics, hover, outline, tokens};

type Answer = Result<Value, (ErrorCode, String)>;

pub(super) fn capabilities() -> Value {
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
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        },
    })
}

pub(super) fn answer(documents: &BTreeMap<Uri, Document>, method: &str, params: Value) -> Answer {
    type At = TextDocumentPositionParams;
    let uri = params["textDocument"]["uri"].as_str().and_then(|uri| uri.parse().ok());
    let analysis = uri.and_then(|uri: Uri| documents.get(&uri)?.analysis.as_ref());
    let asked = Asked { analysis, params };
    match method {
        "textDocument/hover" => asked.by(|own, at: At| hover::at(own, own.offset(at.position))),
        "textDocument/definition" => {
            asked.by(|own, at: At| own.definition(own.offset(at.position)))
        }
        "textDocument/references" => asked.by(|own, wanted: ReferenceParams| {
            let offset = own.offset(wanted.text_document_position_params.position);
            own.references(offset, wanted.context.include_declaration)
        }),
        "textDocument/completion" => {
            asked.by(|own, at: At| completion::at(own, own.offset(at.position)))
        }
        "textDocument/documentSymbol" => asked.by(|own, _: DocumentSymbolParams| outline::of(own)),
        "textDocument/semanticTokens/full" => {
            asked.by(|own, _: SemanticTokensParams| tokens::of(own))
        }
        "textDocument/codeAction" => {
            asked.by(|own, wanted: CodeActionParams| diagnostics::fixes(own, wanted.range))
        }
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
        let params = serde_json::from_value(self.params)
            .map_err(|why| (ErrorCode::InvalidParams, why.to_string()))?;
        Ok(json!(self.analysis.map(|analysis| work(analysis, params))))
    }
}
