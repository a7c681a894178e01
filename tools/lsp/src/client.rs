//! What the client has said that it understands. It is sent nothing else.

use gen_lsp_types::{CompletionItemKind, SymbolKind};
use serde::Serialize;
use serde_json::{Value, json};

/// The kinds of symbol, and of completion, that every client knows are numbered up to this.
const LAST_BASIC_KIND: u64 = 18;

/// The client's capabilities for documents.
#[derive(Default)]
pub(super) struct Client(Value);

impl Client {
    pub(super) fn new(mut initialize: Value) -> Client {
        let own = initialize.pointer_mut("/capabilities/textDocument");
        Client(own.map(Value::take).unwrap_or_default())
    }

    /// Its formats are listed in order of preference.
    pub(super) fn prefers_markdown(&self) -> bool {
        self.0["hover"]["contentFormat"][0] == "markdown"
    }

    pub(super) fn nests_symbols(&self) -> bool {
        self.0["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true
    }

    pub(super) fn takes_code_actions(&self) -> bool {
        self.0["codeAction"]["codeActionLiteralSupport"].is_object()
    }

    pub(super) fn takes_preferred_actions(&self) -> bool {
        self.0["codeAction"]["isPreferredSupport"] == true
    }

    pub(super) fn takes_related_information(&self) -> bool {
        self.0["publishDiagnostics"]["relatedInformation"] == true
    }

    pub(super) fn prepares_renames(&self) -> bool {
        self.0["rename"]["prepareSupport"] == true
    }

    /// A kind of symbol, or the nearest that the client knows. Only types have newer kinds.
    pub(super) fn symbol_kind(&self, kind: SymbolKind) -> SymbolKind {
        let known = &self.0["documentSymbol"]["symbolKind"]["valueSet"];
        if knows(known, &kind) { kind } else { SymbolKind::Class }
    }

    pub(super) fn completion_kind(&self, kind: CompletionItemKind) -> CompletionItemKind {
        match kind {
            _ if knows(&self.0["completion"]["completionItemKind"]["valueSet"], &kind) => kind,
            CompletionItemKind::Constant => CompletionItemKind::Value,
            _ => CompletionItemKind::Class,
        }
    }
}

/// A client that lists its kinds promises to cope with any other.
fn knows(listed: &Value, kind: &impl Serialize) -> bool {
    listed.is_array() || json!(kind).as_u64().is_some_and(|number| number <= LAST_BASIC_KIND)
}
