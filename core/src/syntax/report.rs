//! Reporting a syntax error, with the repair that was found for it as the likely fix.

use super::repair::{Edit, Mender, Terminal, likelihood};
use super::{Grammar, Lexeme, Stuck};
use crate::check::Context;
use crate::diagnostic::Diagnostic;
use crate::source::{Excerpt, Span};

/// What is thought to be behind a syntax error.
#[derive(Clone, Copy)]
pub(super) enum Guess<'a, T> {
    None,
    /// This edit mends it.
    Edit(&'a Edit<T>),
    /// The block that this token opens has no end.
    Unclosed(Span),
}

impl<G: Grammar> Mender<'_, G> {
    pub(super) fn report(
        &self,
        cx: &mut Context<'_>,
        tokens: &[Lexeme<G::Token>],
        position: usize,
        expected: &[Terminal<G::Token>],
        guess: Guess<'_, G::Token>,
    ) {
        let previous =
            tokens[..position].last().map_or(Span::at(self.whole.start), |lexeme| lexeme.span);
        let next = tokens.get(position).map_or(self.whole.end, |lexeme| lexeme.span.start);
        // A bad token that the lexer dropped, or a repair that went wrong, is the likely cause.
        let last_line = self.source.line_at(previous.start).start;
        let statement = self.statement_at(tokens, position).map_or(last_line, |whole| whole.start);
        let lately = Span::new(statement.min(last_line), next);
        if position > 0 && previous.range().is_empty() || cx.damage.lost_a_token_in(lately) {
            return;
        }
        let expected: Vec<_> = expected.iter().map(|terminal| terminal.text.as_str()).collect();
        let stuck = Stuck { source: self.source, tokens, position, expected: &expected };
        let plain = stuck.plain(&G::VOCABULARY, self.whole);
        let advised = match (guess, stuck.habit(G::VOCABULARY.habits)) {
            (Guess::Unclosed(opener), _) => plain
                .related(opener, "by the indentation, this is the block that is not closed")
                .help("close it where the indentation goes back"),
            (Guess::Edit(fix), Some(advice)) => self.with_advice(plain, tokens, fix, advice),
            (Guess::Edit(fix), None) => self.with_fix(plain, tokens, fix),
            (Guess::None, advice) => plain.maybe_help(advice),
        };
        let diagnostic = self.grammar.diagnose(&stuck, advised);
        if matches!(guess, Guess::Edit(fix) if fix.removed.end <= position)
            && cx.is_first_on_line(&diagnostic, Span::new(previous.end, next))
        {
            // The mistake is on the line before, so this line is still trusted.
            cx.emit(diagnostic);
        } else {
            cx.report_syntax(diagnostic);
        }
    }

    /// The repair is offered as an edit only if it puts in the very token that the advice ends with.
    fn with_advice(
        &self,
        plain: Diagnostic,
        tokens: &[Lexeme<G::Token>],
        fix: &Edit<G::Token>,
        advice: &'static str,
    ) -> Diagnostic {
        let is_advised = |text: &str| advice.trim_end_matches('?').ends_with(&format!("`{text}`"));
        match (&tokens[fix.removed.clone()], &fix.inserted) {
            ([old], Some(new)) if is_advised(&new.text) => {
                plain.help(advice).edit(old.span, &new.text)
            }
            _ => plain.help(advice),
        }
    }

    fn with_fix(
        &self,
        plain: Diagnostic,
        tokens: &[Lexeme<G::Token>],
        fix: &Edit<G::Token>,
    ) -> Diagnostic {
        let text = |lexeme: &Lexeme<G::Token>| Excerpt(self.source.slice(lexeme.span));
        let pointing = |plain: Diagnostic, place: Span, remark: String| {
            if place == plain.span { plain } else { plain.related(place, remark) }
        };
        match (&tokens[fix.removed.clone()], &fix.inserted, tokens[..fix.removed.start].last()) {
            ([word], ..) if let Some(keyword) = self.misspelling(tokens, fix) => {
                pointing(plain, word.span, "this is read as a name".into())
                    .suggest(word.span, Some(keyword))
            }
            ([extra], None, _) if G::VOCABULARY.blocks[1].contains(&extra.token) => {
                pointing(plain, extra.span, "this closes what should go on".into())
                    .help(format!("there is one `{}` too many, here or above", text(extra)))
            }
            ([], Some(new), Some(previous)) if Self::is_worth_suggesting(&new.text) => {
                let space = if new.text.starts_with(char::is_alphabetic) { " " } else { "" };
                pointing(plain, previous.span, format!("`{}` is missing after this", new.text))
                    .help(format!("add the missing `{}`", new.text))
                    .edit(Span::at(previous.span.end), &format!("{space}{}", new.text))
            }
            _ => plain,
        }
    }

    /// Any operand or operator would let the parser go on, so that one does is no advice.
    pub(super) fn is_worth_suggesting(terminal: &str) -> bool {
        let is_one_of_many = |(_, all): &(&str, &[&str])| all.contains(&terminal);
        likelihood(terminal) < likelihood("") || !G::VOCABULARY.phrases.iter().any(is_one_of_many)
    }
}
