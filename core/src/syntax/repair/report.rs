//! Reporting a syntax error, with the repair that was found for it as the likely fix.

use super::edits::{Edit, Sort};
use super::{Mender, Repair};
use crate::check::Context;
use crate::diagnostic::{Diagnostic, enumerate};
use crate::source::{Excerpt, Span};
use crate::syntax::{Grammar, Stuck};

impl<G: Grammar> Mender<'_, G> {
    pub(super) fn report(&self, cx: &mut Context<'_>, repair: Option<&Repair<G::Token>>) {
        let position = self.position();
        let previous =
            self.tokens[..position].last().map_or(Span::at(self.whole.start), |it| it.span);
        let next = self.tokens.get(position).map_or(self.whole.end, |lexeme| lexeme.span.start);
        // A bad token that the lexer dropped, or a repair that went wrong, is the likely cause.
        let last_line = self.source.line_at(previous.start).start;
        let statement = self.statement_at(position).map_or(last_line, |whole| whole.start);
        let edited = repair.map_or(last_line, |it| self.place_of(&it.edit).start);
        let lately = Span::new(statement.min(last_line).min(edited), next);
        if position > 0 && previous.range().is_empty()
            || cx.damage.lost_a_token_in(lately)
            || repair.is_some_and(|it| self.is_reported_word(it))
        {
            return;
        }
        let expected = self.parser.expected(self.stack(), &self.terminals);
        let expected: Vec<_> = expected.iter().map(|terminal| terminal.text).collect();
        let diagnostic = self.diagnose(&self.stuck(position, &expected), repair);
        if repair.is_some_and(|it| it.edit.removed.end <= position)
            && cx.is_first_on_line(&diagnostic, Span::new(previous.end, next))
        {
            // The mistake is on the line before, so this line is still trusted.
            cx.emit(diagnostic);
        } else {
            cx.report_syntax(diagnostic);
        }
    }

    fn is_reported_word(&self, repair: &Repair<G::Token>) -> bool {
        repair.rivals.iter().chain([&repair.edit]).any(|edit| {
            edit.sort == Sort::Reserved
                && self.misused_words.contains(self.text(edit.removed.start))
        })
    }

    /// A repair that is well founded speaks first, then what the language knows, then a guess.
    fn diagnose(
        &self,
        stuck: &Stuck<'_, G::Token>,
        repair: Option<&Repair<G::Token>>,
    ) -> Diagnostic {
        let plain = stuck.plain(&G::VOCABULARY, self.whole);
        let habit = stuck.habit(G::VOCABULARY.habits);
        let Some(repair) = repair else {
            return self.grammar.diagnose(stuck, plain.maybe_help(habit));
        };
        let mut fixed = self.with_fix(plain.clone(), repair);
        fixed.is_certain = repair.is_certain() && fixed.edit.is_some();
        let is_founded = repair.is_founded() && fixed.help.is_some();
        let advised = match habit {
            Some(advice) if !is_founded => self.with_advice(plain.clone(), &repair.edit, advice),
            _ => fixed.clone(),
        };
        let told = self.grammar.diagnose(stuck, advised);
        // What the dialect lacks is the mistake, however it is best mended.
        match (is_founded, told.code != plain.code || told.lifted_by.is_some()) {
            (true, true) if matches!(repair.edit.sort, Sort::Slip(_)) => told.advised_by(fixed),
            (true, false) => fixed,
            _ => told,
        }
    }

    /// The repair is offered as an edit only if it puts in the very token that the advice ends with.
    fn with_advice(
        &self,
        plain: Diagnostic,
        fix: &Edit<G::Token>,
        advice: &'static str,
    ) -> Diagnostic {
        let is_advised = |text: &str| advice.trim_end_matches('?').ends_with(&format!("`{text}`"));
        match fix.texts[..] {
            [new] if fix.removed.len() == 1 && is_advised(new) => {
                plain.help(advice).edit(self.place_of(fix), new)
            }
            _ => plain.help(advice),
        }
    }

    fn with_fix(&self, plain: Diagnostic, repair: &Repair<G::Token>) -> Diagnostic {
        let (fix, place) = (&repair.edit, self.place_of(&repair.edit));
        let old = Excerpt(self.source.slice(place));
        match fix.sort {
            Sort::Slip(message) => self.slip(fix, message).blame(Span::at(plain.blame)),
            Sort::Respelling => pointing(plain, place, "this is read as a name")
                .suggest(place, fix.texts.first().copied()),
            Sort::Doubled if !repair.is_certain() => pointing(plain, place, "this is the second")
                .help(format!(
                    "`{old}` is written twice: either one is too many, or something is missing"
                )),
            Sort::Doubled => pointing(plain, place, "this is the second")
                .help(format!("`{old}` is written twice; remove one"))
                .edit(Span::new(self.tokens[fix.removed.start - 1].span.end, place.end), ""),
            Sort::Reserved if repair.is_founded() || repair.rivals.is_empty() => {
                pointing(plain, place, "this is read as a keyword").help(format!(
                    "`{old}` is a reserved word, so it cannot be a name; choose another"
                ))
            }
            Sort::Surplus => pointing(plain, place, "this closes what should go on")
                .help(format!("there is one `{old}` too many, or what it closes was never opened")),
            Sort::Unclosed { .. } => self.unclosed(plain, repair),
            Sort::LineEnd => self.missing(plain, fix),
            Sort::Missing if self.is_the_only_sign_missing(repair) => self.missing(plain, fix),
            Sort::Swapped | Sort::Unknown if repair.is_sure && repair.rivals.is_empty() => {
                self.only_edit(plain, fix)
            }
            _ => plain,
        }
    }

    /// Where a sign could go in several places, only the one at the error is worth naming. Where two
    /// tokens could as well trade places, nothing is.
    fn is_the_only_sign_missing(&self, repair: &Repair<G::Token>) -> bool {
        let is_rival = |rival: &Edit<G::Token>| match rival.sort {
            Sort::Missing => repair.edit.removed.start != self.position(),
            sort => sort == Sort::Swapped,
        };
        !repair.rivals.iter().any(is_rival)
    }

    fn slip(&self, fix: &Edit<G::Token>, message: &'static str) -> Diagnostic {
        let next = self.tokens.get(fix.removed.start).filter(|_| fix.removed.is_empty());
        let place = next.map_or_else(|| self.place_of(fix), |next| next.span);
        let (old, new) = (Excerpt(self.source.slice(place)), fix.texts.join(" "));
        let slip = Diagnostic::new(G::VOCABULARY.syntax, place, message);
        match (fix.removed.is_empty(), new.is_empty()) {
            (true, _) => slip
                .help(format!("write `{new}` before `{old}`"))
                .edit(Span::at(place.start), &format!("{new} ")),
            (_, true) => slip.help(format!("remove `{old}`")).edit(place, ""),
            _ => slip.help(format!("write `{new}` in place of `{old}`")).edit(place, &new),
        }
    }

    fn missing(&self, plain: Diagnostic, fix: &Edit<G::Token>) -> Diagnostic {
        let Some(previous) = self.tokens[..fix.removed.start].last() else { return plain };
        let new = fix.texts.concat();
        pointing(plain, previous.span, &format!("`{new}` is missing after this"))
            .help(format!("add the missing `{new}`"))
            .edit(Span::at(previous.span.end), &spaced(&new))
    }

    /// The advice for an edit that is the only one to mend the error.
    fn only_edit(&self, plain: Diagnostic, fix: &Edit<G::Token>) -> Diagnostic {
        let place = self.place_of(fix);
        let [old, next] = [0, 1].map(|distance| self.text(fix.removed.start + distance));
        let help = match fix.texts[..] {
            [_, _] => format!("`{}` comes before `{}`", Excerpt(next), Excerpt(old)),
            [] => format!("remove `{}`", Excerpt(old)),
            [new] if !fix.removed.is_empty() && G::VOCABULARY.is_worth_suggesting(new) => {
                let help = format!("write `{new}` in place of `{}`", Excerpt(old));
                return pointing(plain, place, "the mistake may be here")
                    .help(help)
                    .edit(place, new);
            }
            _ => return plain,
        };
        pointing(plain, place, "the mistake may be here").help(help)
    }

    fn unclosed(&self, mut plain: Diagnostic, repair: &Repair<G::Token>) -> Diagnostic {
        let (fix, at) = (&repair.edit, repair.edit.removed.start);
        let blocks = Self::nesting(&fix.inserted).unsigned_abs();
        let openers: Vec<_> = self.openers(at).take(blocks).collect();
        let help = missing_closers(&fix.texts);
        if fix.sort != (Sort::Unclosed { is_dedented: true }) {
            let is_alone =
                repair.rivals.iter().all(|it| it.texts != fix.texts || it.removed == fix.removed);
            let inline = spaced(&fix.texts.join(" "));
            return match is_alone {
                true => plain.help(help).edit(self.place_of(fix), &inline),
                false => plain.help(format!("{help}, here or above")),
            };
        }
        for &opener in openers.iter().take(3) {
            plain = plain.related(self.tokens[opener].span, "this is not closed");
        }
        if at < self.position() {
            plain =
                pointing(plain, self.tokens[at].span, "by the indentation, it ends before this");
        }
        let mut indents = openers.iter().map(|&opener| self.indentation(opener));
        let on_its_line = |&closer: &&str| match Self::ends_a_block(closer) {
            true => format!("\n{}{closer}", indents.next().unwrap_or(self.indentation(at))),
            false => closer.into(),
        };
        let (text, after): (String, _) =
            (fix.texts.iter().map(on_its_line).collect(), self.place_of(fix));
        // A comment stays on the line that it is about.
        let line_end = self.source.line_at(after.end).end.min(self.whole.end);
        plain
            .help(help)
            .edit(if text.starts_with('\n') { Span::at(line_end) } else { after }, &text)
    }
}

fn pointing(plain: Diagnostic, place: Span, remark: &str) -> Diagnostic {
    if place == plain.span { plain } else { plain.related(place, remark.to_string()) }
}

/// Text as it is written after another token.
fn spaced(text: &str) -> String {
    if text.starts_with([';', ',', ')', ']', ':', '.', '(']) {
        text.into()
    } else {
        format!(" {text}")
    }
}

/// As in "two `}` are missing".
fn missing_closers(closers: &[&str]) -> String {
    let run = |run: &[&str]| match run.len() {
        1 => format!("`{}`", run[0]),
        2 => format!("two `{}`", run[0]),
        many => format!("{many} `{}`", run[0]),
    };
    let runs: Vec<_> = closers.chunk_by(|a, b| a == b).map(run).collect();
    match (closers.len(), runs.len()) {
        (1, _) => format!("add the missing {}", runs.concat()),
        (_, ..=4) => format!("{} are missing", enumerate(&runs, "and")),
        _ => format!("{} and more are missing", runs[..4].join(", ")),
    }
}
