//! Finding where expectations start. The language's own lexer says whether a `//~` opens a comment,
//! or only stands in a string or in a comment of several lines.

use sem_core::syntax::{Token, TokenClass};
use sem_core::{FileKind, Stage};
use sem_driver::Resolved;

use crate::generate::source;

/// Put before a marker, this ends any comment of one line, and is a token unless in a longer comment.
const PROBE: &str = "\n0 ";

/// The offsets at which a marker starts an expectation.
pub(super) fn find(marker: &str, text: &str, resolved: &Resolved) -> Vec<usize> {
    let mut offsets: Vec<_> = text.match_indices(marker).map(|(offset, _)| offset).collect();
    if offsets.is_empty() {
        return offsets;
    }
    let plain = tokens(text, resolved);
    offsets.retain(|&offset| class_at(&plain, offset) != Some(TokenClass::String));

    let (mut probed, mut probes, mut start) = (String::new(), Vec::new(), 0);
    for &offset in &offsets {
        probed += &text[start..offset];
        probes.push(probed.len() + 1);
        probed += PROBE;
        start = offset;
    }
    let probed = tokens(&(probed + &text[start..]), resolved);
    let is_seen =
        |&(_, probe): &(usize, usize)| class_at(&probed, probe) != Some(TokenClass::Comment);
    offsets.into_iter().zip(probes).filter(is_seen).map(|(offset, _)| offset).collect()
}

fn tokens(text: &str, resolved: &Resolved) -> Vec<Token> {
    let mut settings = resolved.settings.clone();
    (settings.stage, settings.record_syntax) = (Stage::Lexer, true);
    settings.file_kind = FileKind::Code;
    let checked = sem_core::check(resolved.language, &source("test", text), &settings);
    checked.syntax.map(|outline| outline.tokens).unwrap_or_default()
}

fn class_at(tokens: &[Token], offset: usize) -> Option<TokenClass> {
    let position = tokens.partition_point(|token| token.span.range().end <= offset);
    tokens
        .get(position)
        .filter(|token| token.span.range().contains(&offset))
        .map(|token| token.class)
}
