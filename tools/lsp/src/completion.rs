//! Completion that fits the place: the keywords that the grammar allows there, and the names.

use gen_lsp_types::{CompletionItem, CompletionItemKind};
use sem_core::source::Span;
use sem_core::symbols::Declaration;
use sem_core::syntax::{Expectation, Token, TokenClass};

use super::client::Client;
use super::document::Analysis;
use super::kinds::Kind;
use super::visible::Cursor;

pub(super) fn at(analysis: &Analysis, offset: u32, client: &Client) -> Option<Vec<CompletionItem>> {
    // Where no word has been begun, one is put, so that the program is more nearly whole.
    let (word, mut text) = (word_at(analysis, offset), analysis.report.source.text().to_string());
    if word.is_none() {
        text.insert(offset as usize, 'x');
    }
    let analysis = &analysis.of_text(&text, Some(word.map_or(offset, |word| word.start)))?;
    let Some(word) = word_at(analysis, offset) else { return Some(Vec::new()) };
    let expectation = analysis.report.checked.syntax.as_ref()?.at_cursor.as_ref();
    let names = names(analysis, word, expectation).into_iter().map(|it| item(analysis, it, client));
    let keywords =
        expectation.into_iter().flat_map(|it| &it.keywords).map(|&word| CompletionItem {
            label: word.into(),
            kind: Some(CompletionItemKind::Keyword),
            ..CompletionItem::default()
        });
    Some(names.chain(keywords).collect())
}

fn names<'a>(
    analysis: &'a Analysis,
    word: Span,
    place: Option<&Expectation>,
) -> Vec<&'a Declaration> {
    let mut names = Cursor::new(analysis, word).names_after(&analysis.code_before(word.start));
    names.retain(|name| {
        place.is_none_or(|it| it.takes_a_name && (!it.wants_a_type || name.is_type()))
    });
    names
}

fn word_at(analysis: &Analysis, offset: u32) -> Option<Span> {
    let touching = [offset.saturating_sub(1), offset].map(|at| analysis.token_at(at));
    let is_word = |token: &&Token| {
        matches!(token.class, TokenClass::Name | TokenClass::Keyword)
            && (token.span.start..=token.span.end).contains(&offset)
    };
    touching.into_iter().flatten().find(is_word).map(|token| token.span)
}

fn item(analysis: &Analysis, declaration: &Declaration, client: &Client) -> CompletionItem {
    CompletionItem {
        label: declaration.name.to_string(),
        kind: Some(client.completion_kind(Kind::of(declaration, analysis.program()).names().1)),
        detail: declaration.shown_type(analysis.program()),
        ..CompletionItem::default()
    }
}
