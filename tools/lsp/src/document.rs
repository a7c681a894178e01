//! An open document, and the record of its latest check.

use std::path::PathBuf;
use std::sync::LazyLock;

use gen_lsp_types::{
    Location, Position, Range, TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri,
};
use sem_core::Map;
use sem_core::ir::Program;
use sem_core::source::{Source, Span};
use sem_core::symbols::{SymbolId, SymbolIndex};
use sem_core::syntax::Token;
use sem_driver::{Error, Options, Report};

use super::positions::Positions;
use crate::OptionsFor;

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) version: i32,
    /// What the editor calls its language.
    language_id: String,
    /// With plain line feeds, which changes no position.
    text: String,
    pub(super) is_stale: bool,
    /// None if it is in no known language, or could not be checked.
    pub(super) analysis: Option<Analysis>,
}

impl Document {
    pub(super) fn new(
        TextDocumentItem { uri, language_id, version, text }: TextDocumentItem,
    ) -> Self {
        let (language_id, text) = (language_id.to_string(), with_line_feeds(&text));
        Document { uri, version, language_id, text, is_stale: true, analysis: None }
    }

    /// Whether checking it takes longer than a keystroke.
    pub(super) fn is_large(&self) -> bool {
        self.text.len() > 100_000
    }

    pub(super) fn change(&mut self, version: i32, changes: Vec<Change>) {
        (self.version, self.is_stale) = (version, true);
        for change in changes {
            match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => {
                    self.text = with_line_feeds(&whole.text);
                }
                Change::TextDocumentContentChangePartial(part) => {
                    let positions = Positions::of(&self.text);
                    let [start, end] = [part.range.start, part.range.end]
                        .map(|position| positions.offset(&self.text, position));
                    let span = Span::new(start, end);
                    self.text.replace_range(span.range(), &with_line_feeds(&part.text));
                }
            }
        }
    }

    /// Checks it with the options that apply to it now.
    pub(super) fn check(&mut self, options_for: &OptionsFor<'_>) -> Result<(), Error> {
        (self.is_stale, self.analysis) = (false, None);
        let path = self.uri.to_file_path().unwrap_or_else(|()| {
            PathBuf::from(self.uri.path().rsplit('/').next().unwrap_or_default())
        });
        let (mut options, name) = (options_for(&path)?, path.to_string_lossy());
        (options.record, options.salvage) = (true, true);
        if sem_driver::languages::named(&self.language_id).is_ok() {
            options.language.get_or_insert_with(|| self.language_id.clone());
        }
        if options.language(&name).is_ok() {
            self.analysis = Some(Analysis::new(&self.uri, &name, &self.text, options)?);
        }
        Ok(())
    }
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A recorded check.
pub(super) struct Analysis {
    pub(super) uri: Uri,
    pub(super) report: Report,
    /// What each name in the text declares or refers to, by where it starts.
    pub(super) names: Map<u32, SymbolId>,
    options: Options,
    positions: Positions,
}

impl Analysis {
    fn new(uri: &Uri, name: &str, text: &str, options: Options) -> Result<Analysis, Error> {
        // The reader would drop a byte-order mark, which the client counts.
        let unmarked = text.trim_start_matches('\u{feff}');
        let marks = (text.len() - unmarked.len()) / '\u{feff}'.len_utf8();
        let source = Source::new(name, " ".repeat(marks) + unmarked)
            .map_err(|why| Error::Unreadable(name.into(), why.to_string()))?;
        let report = sem_driver::check(source, &options)?;
        let (names, positions) = (names_in(&report), Positions::of(report.source.text()));
        Ok(Analysis { uri: uri.clone(), report, names, options, positions })
    }

    /// A check of the same document with another text, and perhaps a word to complete.
    pub(super) fn of_text(&self, text: &str, cursor: Option<u32>) -> Option<Analysis> {
        let mut options = self.options.in_dialect(self.report.rules);
        options.cursor = cursor;
        Analysis::new(&self.uri, self.report.source.name(), text, options).ok()
    }

    pub(super) fn program(&self) -> &Program {
        &self.report.checked.program
    }

    pub(super) fn symbols(&self) -> &SymbolIndex {
        static NONE: LazyLock<SymbolIndex> = LazyLock::new(SymbolIndex::default);
        self.report.checked.symbols.as_ref().unwrap_or(&NONE)
    }

    pub(super) fn text(&self, span: Span) -> &str {
        self.report.source.slice(span)
    }

    /// The tokens and the comments, in order.
    pub(super) fn tokens(&self) -> &[Token] {
        self.report.checked.syntax.as_ref().map_or(&[], |outline| &outline.tokens)
    }

    pub(super) fn offset(&self, position: Position) -> u32 {
        self.positions.offset(self.report.source.text(), position)
    }

    pub(super) fn range(&self, span: Span) -> Range {
        let length = self.report.source.program().end;
        let [start, end] = [span.start, span.end].map(|at| self.positions.position(at.min(length)));
        Range { start, end }
    }

    pub(super) fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.range(span) }
    }
}

/// What each name in the text declares or refers to, by where it starts.
fn names_in(report: &Report) -> Map<u32, SymbolId> {
    let Some(index) = &report.checked.symbols else { return Map::default() };
    // A name can be declared again from the same place, as `with` does a field. The first counts.
    let declarations = index.declarations.iter().rev().map(|own| (own.symbol.span, own.symbol.id));
    let all = index.uses.iter().copied().chain(declarations);
    all.filter(|(span, _)| !span.range().is_empty()).map(|(span, id)| (span.start, id)).collect()
}
