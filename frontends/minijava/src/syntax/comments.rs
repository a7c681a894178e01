//! The rules about comments, which the parser never sees.

use logos::Lexer;
use sem_core::prelude::*;

use super::gate::Gate;
use super::lexer::{Lexicon, Token};
use crate::dialect::Switch;
use crate::open::{NESTED_COMMENTS, OTHER_CHARACTERS};

/// Refuses the first comment of a kind that the dialect lacks, and notes the open points.
pub(super) fn check(cx: &mut Context<'_>) {
    if cx.dialect.has(Switch::BothComments) && !cx.notes_open_points() {
        return;
    }
    let (text, mut foreign) = (cx.source.slice(cx.source.program()), None);
    let lexicon = Lexicon { dialect: Some(cx.dialect), keeps_comments: true };
    for (token, range) in Lexer::<Token>::with_extras(text, lexicon).spanned() {
        let (written, start) = (&text[range.clone()], range.start as u32);
        let opening = Span::new(start, start + 2);
        let only_other_kind = match (token, written.get(..2)) {
            (Ok(Token::Slash), Some("//")) => cx.dialect.has(Switch::BlockComments),
            (Ok(Token::Comment), _) => cx.dialect.has(Switch::LineComments),
            _ => false,
        };
        foreign = foreign.or(only_other_kind.then_some(opening));
        if token == Ok(Token::Comment) && written[2..].contains("/*") {
            cx.rests_on(&NESTED_COMMENTS, opening);
        }
        if token.is_ok() && !written.is_ascii() {
            cx.rests_on(&OTHER_CHARACTERS, Span::new(start, range.end as u32));
        }
    }
    if let Some(opening) = foreign {
        let (what, help) = match cx.source.slice(opening) {
            "//" => ("`//` comments", "write `/* … */`"),
            _ => ("`/* */` comments", "start each line of the comment with `//`"),
        };
        cx.report(
            Gate(cx.dialect).lacks(opening, what).help(help).for_lack_of(Switch::BothComments),
        );
    }
}
