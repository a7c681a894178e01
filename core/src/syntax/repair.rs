//! Recovery from syntax errors, after Burke and Fisher: try small edits to the tokens near the
//! error, and keep the one that lets the parser get furthest. If none will do, drop the rest of the
//! statement or member, or all of it.
//!
//! Each trial parses from the start of the file, so the trials share a budget. It is ample for a
//! program that a person wrote; when it runs out, the errors found so far stand.

use std::ops::Range;

use bumpalo::Bump;

use super::lexing::tokens_of;
use super::report::Guess;
use super::{Builder, Grammar, Halt, Lexeme, attempt};
use crate::check::Context;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::symbols::nearest;

/// How many tokens all the trials of one file may parse.
const BUDGET: usize = 20_000_000;
/// How many repairs one file may get.
const MOST_REPAIRS: usize = 200;
/// How many tokens after an edit a trial parses before the edit is taken as right.
pub(super) const WINDOW: usize = 40;

pub(super) struct Mender<'a, G> {
    pub(super) grammar: &'a G,
    pub(super) source: &'a Source,
    pub(super) whole: Span,
    scratch: Bump,
    budget: usize,
}

/// The replacement of some tokens by at most one.
#[derive(Clone)]
pub(super) struct Edit<T> {
    pub(super) removed: Range<usize>,
    pub(super) inserted: Option<Terminal<T>>,
}

#[derive(Clone)]
pub(super) struct Terminal<T> {
    pub(super) text: String,
    pub(super) token: T,
}

/// The order in which terminals are mentioned and tried: those that people forget come first.
pub(super) fn likelihood(terminal: &str) -> usize {
    const FORGOTTEN: [&str; 6] = [";", ")", ",", "]", "}", ":"];
    FORGOTTEN.iter().position(|text| *text == terminal).unwrap_or(FORGOTTEN.len())
}

impl<'a, G: Grammar> Mender<'a, G> {
    pub(super) fn new(grammar: &'a G, source: &'a Source, whole: Span) -> Self {
        Mender { grammar, source, whole, scratch: Bump::new(), budget: BUDGET }
    }

    /// Reports the syntax errors, starting from the first, and edits the tokens until they parse.
    pub(super) fn mend(
        &mut self,
        cx: &mut Context<'_>,
        tokens: &mut Vec<Lexeme<G::Token>>,
        mut halt: Halt,
    ) -> Option<()> {
        if cx.settings.verdict_only {
            self.report(cx, tokens, halt.position, &[], Guess::None);
            return None;
        }
        for repairs in 0..MOST_REPAIRS {
            match self.mend_one(cx, tokens, &mut halt) {
                Some(true) => {}
                Some(false) => return Some(()),
                None if self.budget == 0 && repairs > 0 => break,
                None => return None,
            }
        }
        let span =
            tokens.get(halt.position).or(tokens.last()).map_or(self.whole, |lexeme| lexeme.span);
        let message =
            "there are too many syntax errors, for a file of this size, to check the rest";
        cx.emit(
            Diagnostic::coded("limit::syntax-errors", span, message).label("the check stops here"),
        );
        None
    }

    /// Reports and repairs one error, and returns whether there is another, which `halt` then is.
    fn mend_one(
        &mut self,
        cx: &mut Context<'_>,
        tokens: &mut Vec<Lexeme<G::Token>>,
        halt: &mut Halt,
    ) -> Option<bool> {
        if self.correct_slip(cx, tokens, halt).is_none() {
            self.guess_repair(cx, tokens, halt)?;
        }
        Some(self.trial([tokens, &[], &[]])?.map_err(|next| *halt = next).is_err())
    }

    fn guess_repair(
        &mut self,
        cx: &mut Context<'_>,
        tokens: &mut Vec<Lexeme<G::Token>>,
        halt: &Halt,
    ) -> Option<()> {
        let balanced = tokens.iter().map(Self::nesting).sum::<isize>() == 0;
        if !balanced {
            cx.damage.doubt_nesting(self.whole);
        }
        let expected = self.terminals(&halt.expected);
        if !balanced && let Some(opener) = self.unclosed_block(tokens, halt.position) {
            self.report(cx, tokens, halt.position, &expected, Guess::Unclosed(opener));
            return None;
        }
        let small = self.small_edit(tokens, halt.position, &expected, balanced);
        // In a text that just stops, an earlier edit that mends nothing only postpones the error.
        let is_cut_off = halt.position == tokens.len();
        let small = small.filter(|(edit, is_sure)| {
            *is_sure || !is_cut_off || edit.removed.start == halt.position
        });
        let is_sure = small.as_ref().is_some_and(|(_, is_sure)| *is_sure);
        // With a bracket missing, going on from a guess only leads to errors that are not there.
        let skip = (balanced && !is_sure).then(|| self.skip(tokens, halt.position)).flatten();
        let small = small
            .filter(|_| skip.as_ref().is_none_or(|(_, is_sure)| !is_sure))
            .map(|(edit, _)| edit);
        self.report(
            cx,
            tokens,
            halt.position,
            &expected,
            small.as_ref().map_or(Guess::None, Guess::Edit),
        );
        let may_guess = balanced && !is_cut_off;
        let edit = small
            .filter(|_| may_guess || is_sure)
            .or(skip.filter(|(_, is_sure)| may_guess || *is_sure).map(|(edit, _)| edit))?;
        self.commit(cx, tokens, &edit);
        Some(())
    }

    /// The expected terminals that this dialect can write, the likeliest first.
    pub(super) fn terminals(&self, expected: &[String]) -> Vec<Terminal<G::Token>> {
        let terminal = |written: &String| {
            let named = G::VOCABULARY.named.iter().find(|(name, _)| name == written);
            let text =
                written.strip_prefix('"').and_then(|t| t.strip_suffix('"')).unwrap_or(written);
            let token = named.map(|&(_, token)| token).or_else(|| self.lex(text))?;
            Some(Terminal { text: text.into(), token })
        };
        let mut terminals: Vec<_> = expected.iter().filter_map(terminal).collect();
        terminals.sort_by_key(|terminal| likelihood(&terminal.text));
        terminals
    }

    /// The token for a keyword or symbol, unless the dialect reads that text as something else.
    fn lex(&self, text: &str) -> Option<G::Token> {
        let &[Lexeme { token, .. }] = &tokens_of(self.grammar, text)?[..] else { return None };
        (!Self::is_named(token)).then_some(token)
    }

    fn is_named(token: G::Token) -> bool {
        G::VOCABULARY.named.iter().any(|&(_, named)| named == token)
    }

    /// Parses without keeping the tree; `None` when the budget is spent.
    pub(super) fn trial(&mut self, pieces: [&[Lexeme<G::Token>]; 3]) -> Option<Result<(), Halt>> {
        const COST_OF_FAILING: usize = 100;
        if self.budget == 0 {
            return None;
        }
        self.scratch.reset();
        let mut builder = Builder::new(self.source.text(), &self.scratch);
        let outcome = attempt(self.grammar, &mut builder, pieces).map(drop);
        let parsed = outcome.as_ref().map_or_else(|halt| halt.position, |()| pieces[0].len());
        self.budget = self.budget.saturating_sub(parsed + COST_OF_FAILING);
        Some(outcome)
    }

    /// How many of the tokens after an edit the parser takes, up to the window.
    fn progress(&mut self, tokens: &[Lexeme<G::Token>], edit: &Edit<G::Token>) -> Option<usize> {
        let (before, after) = (&tokens[..edit.removed.start], &tokens[edit.removed.end..]);
        let inserted = Self::lexeme(tokens, edit);
        match self.trial([before, inserted.as_slice(), &after[..after.len().min(WINDOW)]])? {
            Ok(()) => Some(WINDOW),
            Err(halt) => halt.position.checked_sub(before.len() + inserted.iter().len()),
        }
    }

    fn lexeme(tokens: &[Lexeme<G::Token>], edit: &Edit<G::Token>) -> Option<Lexeme<G::Token>> {
        let after_previous = tokens[..edit.removed.start].last().map_or(0, |last| last.span.end);
        let offset =
            tokens[edit.removed.clone()].first().map_or(after_previous, |old| old.span.start);
        edit.inserted.as_ref().map(|new| Lexeme { token: new.token, span: Span::at(offset) })
    }

    /// The best insertion, deletion or replacement of one token, at the error or just before it, and
    /// whether it clears the whole window. If the blocks are `balanced`, it leaves them so.
    fn small_edit(
        &mut self,
        tokens: &[Lexeme<G::Token>],
        position: usize,
        expected: &[Terminal<G::Token>],
        balanced: bool,
    ) -> Option<(Edit<G::Token>, bool)> {
        let mut edits = Self::edits_at(position, tokens.len(), expected);
        if let Some(previous) = position.checked_sub(1)
            && let Err(halt) = self.trial([&tokens[..previous], &[], &[]])?
        {
            edits.extend(Self::edits_at(previous, tokens.len(), &self.terminals(&halt.expected)));
        }
        edits.splice(0..0, self.respellings(tokens, position));
        edits.retain(|edit| {
            let removed: isize = tokens[edit.removed.clone()].iter().map(Self::nesting).sum();
            !balanced || removed == Self::lexeme(tokens, edit).as_ref().map_or(0, Self::nesting)
        });
        let mut best = None;
        for edit in edits {
            let Some(progress) = self.progress(tokens, &edit) else { continue };
            let reached = edit.removed.end + progress;
            let convinces = self.convinces(tokens, position, &edit, reached);
            let ends_a_line = self.is_at_line_end(tokens, &edit)
                && edit.inserted.as_ref().is_some_and(|new| new.text == ";");
            if progress == WINDOW || convinces && ends_a_line {
                return Some((edit, true));
            }
            if convinces && best.as_ref().is_none_or(|(furthest, _)| reached > *furthest) {
                best = Some((reached, edit));
            }
        }
        best.map(|(_, edit)| (edit, false))
    }

    /// The edits that put a keyword in place of a name that resembles it, on the line of an error.
    fn respellings(&mut self, tokens: &[Lexeme<G::Token>], position: usize) -> Vec<Edit<G::Token>> {
        const REACH: usize = 16;
        let line =
            tokens[..position].last().map_or(0, |last| self.source.line_at(last.span.start).start);
        let nearby = (position.saturating_sub(REACH)..tokens.len().min(position + 1)).rev();
        let mut edits = Vec::new();
        for at in
            nearby.filter(|&at| tokens[at].span.start >= line && Self::is_named(tokens[at].token))
        {
            if let Some(Err(halt)) = self.trial([&tokens[..at], &[], &[]]) {
                let terminals = self.terminals(&halt.expected).into_iter();
                let replacements =
                    terminals.map(|new| Edit { removed: at..at + 1, inserted: Some(new) });
                edits.extend(replacements.filter(|edit| self.misspelling(tokens, edit).is_some()));
            }
        }
        edits
    }

    fn edits_at(
        position: usize,
        length: usize,
        expected: &[Terminal<G::Token>],
    ) -> Vec<Edit<G::Token>> {
        let with = |removed: Range<usize>| {
            expected
                .iter()
                .map(move |new| Edit { removed: removed.clone(), inserted: Some(new.clone()) })
        };
        let mut edits: Vec<_> = with(position..position).collect();
        if position < length {
            edits.push(Edit { removed: position..position + 1, inserted: None });
            edits.extend(with(position..position + 1));
        }
        edits
    }

    /// Whether an edit that gets the parser to `reached` has put the error behind it.
    fn convinces(
        &self,
        tokens: &[Lexeme<G::Token>],
        error: usize,
        edit: &Edit<G::Token>,
        reached: usize,
    ) -> bool {
        let Some([at_error, .., last_taken, _]) = tokens.get(error..=reached) else {
            let closes = |new: &Terminal<_>| {
                likelihood(&new.text) < 5 || G::VOCABULARY.blocks[1].contains(&new.token)
            };
            return reached >= tokens.len()
                && (error < tokens.len() || edit.inserted.as_ref().is_some_and(closes));
        };
        edit.removed.start == error && self.is_at_line_end(tokens, edit)
            || reached > error + 8
            || last_taken.span.start > self.source.line_at(at_error.span.start).end
    }

    /// Whether an edit only inserts a token, after the last one of a line.
    fn is_at_line_end(&self, tokens: &[Lexeme<G::Token>], edit: &Edit<G::Token>) -> bool {
        let neighbours = tokens[..edit.removed.start].last().zip(tokens.get(edit.removed.start));
        edit.removed.is_empty()
            && neighbours.is_some_and(|(before, after)| {
                self.source.slice(before.span.to(after.span)).contains('\n')
            })
    }

    /// The keyword that an edit puts in place of a name that resembles it.
    pub(super) fn misspelling<'e>(
        &self,
        tokens: &[Lexeme<G::Token>],
        edit: &'e Edit<G::Token>,
    ) -> Option<&'e str> {
        let (&[old], new) = (tokens[edit.removed.clone()].as_array()?, edit.inserted.as_ref()?);
        let plausible = Self::is_named(old.token) && !Self::is_named(new.token);
        nearest(self.source.slice(old.span), [new.text.as_str()]).filter(|_| plausible)
    }

    /// The smallest stretch around an error that can be dropped, or replaced by a name, and
    /// whether that clears the whole window. One that does is preferred if it ends on the same line.
    fn skip(
        &mut self,
        tokens: &[Lexeme<G::Token>],
        position: usize,
    ) -> Option<(Edit<G::Token>, bool)> {
        const REACH: usize = 2_000;
        let is_boundary = |at: &usize| self.is_boundary(tokens, *at);
        let earlier = (position.saturating_sub(REACH)..position).rev().filter(is_boundary).take(4);
        let starts: Vec<_> = std::iter::once(position).chain(earlier).collect();
        let later = (position..=tokens.len().min(position + REACH)).filter(is_boundary).take(12);
        let ends: Vec<_> = later.chain(self.end_of_next_block(tokens, position)).collect();
        let mut ranges: Vec<_> =
            starts.iter().flat_map(|&s| ends.iter().map(move |&e| s..e)).collect();
        ranges.retain(|range| !range.is_empty() && Self::is_balanced(&tokens[range.clone()]));
        // Half a statement must not be joined to the next.
        ranges.retain(|range| {
            is_boundary(&range.start) || !self.has_semicolon(&tokens[range.clone()])
        });
        ranges.sort_by_key(Range::len);
        let name =
            G::VOCABULARY.named.first().map(|&(text, token)| Terminal { text: text.into(), token });
        let mut edits = ranges.into_iter().flat_map(|removed| {
            [None, name.clone()].map(|inserted| Edit { removed: removed.clone(), inserted })
        });
        let source = self.source;
        let last_line = |edit: &Edit<_>| source.line_at(tokens[edit.removed.end - 1].span.start);
        let first = edits.find(|edit| {
            let reached = self
                .progress(tokens, edit)
                .filter(|&taken| taken > 0)
                .map(|n| edit.removed.end + n);
            reached.is_some_and(|reached| {
                self.convinces(tokens, position, edit, reached.min(tokens.len()))
            })
        })?;
        let mut rivals = std::iter::once(first.clone())
            .chain(edits)
            .filter(|edit| last_line(edit) == last_line(&first));
        let sure = rivals.find(|edit| self.progress(tokens, edit) == Some(WINDOW));
        drop(rivals);
        Some(sure.map_or((first, false), |edit| (edit, true)))
    }

    /// Whether a statement or member, or a part of one, may begin at a token.
    fn is_boundary(&self, tokens: &[Lexeme<G::Token>], at: usize) -> bool {
        let Some(&[before, after]) = at.checked_sub(1).and_then(|at| tokens[at..].first_chunk())
        else {
            return true;
        };
        self.divides(&before)
            || self.divides(&after)
            || self.source.slice(before.span.to(after.span)).contains('\n')
    }

    fn divides(&self, lexeme: &Lexeme<G::Token>) -> bool {
        self.source.slice(lexeme.span) == ";"
            || G::VOCABULARY.blocks.iter().any(|kinds| kinds.contains(&lexeme.token))
    }

    fn has_semicolon(&self, tokens: &[Lexeme<G::Token>]) -> bool {
        tokens.iter().any(|lexeme| self.source.slice(lexeme.span) == ";")
    }

    /// The near part of the statement that a token is in, if semicolons part those around it.
    pub(super) fn statement_at(
        &self,
        tokens: &[Lexeme<G::Token>],
        position: usize,
    ) -> Option<Span> {
        const REACH: usize = 24;
        let (before, after) = tokens.split_at_checked(position)?;
        let after = &after[..after.len().min(REACH)];
        let end = after.iter().find(|lexeme| self.divides(lexeme)).or(after.last())?;
        let earlier =
            before.iter().rev().take(REACH).take_while(|lexeme| !self.divides(lexeme)).count();
        let nearby =
            &tokens[position.saturating_sub(2 * REACH)..tokens.len().min(position + REACH)];
        self.has_semicolon(nearby).then(|| tokens[position - earlier].span.to(end.span))
    }

    pub(super) fn nesting(lexeme: &Lexeme<G::Token>) -> isize {
        let [openers, closers] = G::VOCABULARY.blocks;
        isize::from(openers.contains(&lexeme.token)) - isize::from(closers.contains(&lexeme.token))
    }

    /// Dropping a `}` and a later `{` would merge two blocks.
    fn is_balanced(tokens: &[Lexeme<G::Token>]) -> bool {
        let deeper = |depth: usize, lexeme| depth.checked_add_signed(Self::nesting(lexeme));
        tokens.iter().try_fold(0, deeper) == Some(0)
    }

    fn end_of_next_block(&self, tokens: &[Lexeme<G::Token>], position: usize) -> Option<usize> {
        let mut depth = 0;
        let closes = |lexeme| {
            depth += Self::nesting(lexeme);
            depth <= 0 && Self::nesting(lexeme) < 0
        };
        tokens[position..].iter().position(closes).map(|distance| position + distance + 1)
    }

    fn commit(
        &self,
        cx: &mut Context<'_>,
        tokens: &mut Vec<Lexeme<G::Token>>,
        edit: &Edit<G::Token>,
    ) {
        let (inserted, removed) = (Self::lexeme(tokens, edit), &tokens[edit.removed.clone()]);
        let stretch =
            removed.first().zip(removed.last()).map(|(first, last)| first.span.to(last.span));
        if let Some(span) = stretch.or(inserted.map(|lexeme| lexeme.span)) {
            cx.damage.mark(cx.source, span);
        }
        // A name may have lost or gained the type before it, or some of its value after it.
        if let Some(next) = tokens.get(edit.removed.end).filter(|_| edit.removed.len() <= 1) {
            cx.damage.doubt(next.span);
        } else if let Some(first) = removed.first() {
            let (line, before) =
                (self.source.line_at(first.span.start), &tokens[..edit.removed.start]);
            let earlier = before
                .iter()
                .rev()
                .take(WINDOW)
                .take_while(|own| self.source.slice(own.span) != ";");
            earlier
                .filter(|own| own.span.start >= line.start)
                .for_each(|own| cx.damage.doubt(own.span));
        }
        // Unless a line only lacked its end, the repair is a guess at the whole statement.
        if let Some(statement) = self.statement_at(tokens, edit.removed.start)
            && (!self.is_at_line_end(tokens, edit) || cx.damage.lost_a_token_in(statement))
        {
            cx.damage.mark(cx.source, statement);
        }
        tokens.splice(edit.removed.clone(), inserted);
    }
}
