//! Recovery from syntax errors, after Burke and Fisher: try small edits to the tokens near the
//! error, and keep the one that lets the parser get furthest. If none will do, drop the rest of the
//! statement or member, or all of it.
//!
//! A trial starts from the parser's stack at the edit, and ends at the next error or where it joins
//! an earlier trial. So the work grows with the length of the file, and not with its square.

mod closers;
mod edits;
mod layout;
mod report;
mod salvage;
mod skip;
mod slips;

use std::cell::RefCell;
use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use self::edits::{Edit, Sort};
pub use self::slips::{Correction, Slip};
use super::automaton::{Automaton, Stack};
use super::terminals::{self, Terminal};
use super::{Grammar, Lexeme, Stuck};
use crate::check::Context;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// How many repairs one file may get.
const MOST_REPAIRS: usize = 200;
/// How many tokens after an error the parser has to take for a repair to be taken as right.
const WINDOW: usize = 40;
/// How many tokens before the error an edit may be: at first, and if none of those ends the errors.
const NEAR: usize = 16;
const FAR: usize = 300;
/// How many of a file's errors get the wider search.
const MOST_FAR_SEARCHES: usize = 3;
/// How far an edit gets if the whole text then parses.
const THE_END: usize = usize::MAX;

pub(super) struct Mender<'a, G: Grammar> {
    grammar: &'a G,
    source: &'a Source,
    whole: Span,
    /// The tokens, as repaired so far.
    pub(super) tokens: Vec<Lexeme<G::Token>>,
    parser: Automaton<G::Token>,
    /// The stack before each token, up to the one at which the parser is stuck.
    stacks: Vec<Stack>,
    /// How far the parser gets from a stack at a position.
    reaches: RefCell<FxHashMap<(Stack, usize), usize>>,
    terminals: Vec<Terminal<G::Token>>,
    /// How many more blocks are opened than closed.
    imbalance: isize,
    /// The reserved words that have been reported as names.
    misused_words: FxHashSet<&'a str>,
    repairs: usize,
}

/// The edit that was chosen, and what speaks for it.
struct Repair<T> {
    edit: Edit<T>,
    /// Whether the parser then gets well past the error.
    is_sure: bool,
    /// The other edits that get as far.
    rivals: Vec<Edit<T>>,
}

impl<'a, G: Grammar> Mender<'a, G> {
    pub(super) fn new(
        grammar: &'a G,
        source: &'a Source,
        whole: Span,
        tokens: Vec<Lexeme<G::Token>>,
    ) -> Self {
        Mender {
            grammar,
            source,
            whole,
            imbalance: Self::nesting(&tokens),
            tokens,
            parser: Automaton::new(grammar.tables()),
            stacks: vec![Stack::START],
            reaches: RefCell::default(),
            terminals: Vec::new(),
            misused_words: FxHashSet::default(),
            repairs: 0,
        }
    }

    /// Reports the syntax errors, and edits the tokens until they parse.
    pub(super) fn mend(&mut self, cx: &mut Context<'_>) -> Option<()> {
        if cx.settings.verdict_only {
            self.advance();
            self.report(cx, None);
            return None;
        }
        self.terminals = terminals::all(self.grammar);
        while !self.advance() {
            if self.repairs == MOST_REPAIRS {
                cx.emit(self.too_many_errors());
                return None;
            }
            self.mend_one(cx)?;
            self.repairs += 1;
        }
        Some(())
    }

    fn too_many_errors(&self) -> Diagnostic {
        let next = self.tokens.get(self.position()).or(self.tokens.last());
        let span = next.map_or(self.whole, |lexeme| lexeme.span);
        let message = "there are too many syntax errors to check the rest";
        Diagnostic::coded("limit::syntax-errors", span, message).label("the check stops here")
    }

    fn mend_one(&mut self, cx: &mut Context<'_>) -> Option<()> {
        let may_guess = self.imbalance == 0 && self.position() < self.tokens.len();
        let small = self.small_repair();
        let is_sure = small.as_ref().is_some_and(|small| small.is_sure);
        let skip = if is_sure { None } else { self.skip() };
        let small = small.filter(|_| skip.as_ref().is_none_or(|skip| !skip.is_sure));
        self.note_expectation(cx, small.as_ref());
        self.report(cx, small.as_ref());
        if self.imbalance != 0 && !small.as_ref().is_some_and(Repair::is_certain) {
            cx.damage.doubt_all(self.whole);
        }
        let repair = small.into_iter().chain(skip).find(|it| may_guess || it.is_sure)?;
        self.note_damage(cx, &repair);
        self.apply(repair.edit);
        Some(())
    }

    /// Answers an editor once the parser has got to its cursor, before a repair changes what was typed.
    fn note_expectation(&self, cx: &mut Context<'_>, repair: Option<&Repair<G::Token>>) {
        let stop = self.tokens.get(self.position()).map_or(self.whole.end, |next| next.span.start);
        let ends_the_line_before = repair.is_some_and(|it| it.edit.sort == Sort::LineEnd);
        if cx.settings.cursor.is_some_and(|at| at < stop || at == stop && !ends_the_line_before) {
            cx.note_expectation(self.grammar, self.whole, &self.tokens);
        }
    }

    /// The best of the edits of a token or two.
    fn small_repair(&self) -> Option<Repair<G::Token>> {
        let (reach, near) = self.best(self.candidates(NEAR)).unzip();
        let far = (reach != Some(THE_END) && self.repairs < MOST_FAR_SEARCHES)
            .then(|| self.best(self.candidates(FAR)))
            .flatten()
            .filter(|&(reach, _)| reach == THE_END);
        far.map(|(_, far)| far).or(near)
    }

    fn best(&self, edits: Vec<Edit<G::Token>>) -> Option<(usize, Repair<G::Token>)> {
        let scored = edits.into_iter().filter_map(|edit| Some((self.score(&edit)?, edit)));
        let mut scored: Vec<_> = scored.collect();
        scored.sort_by_key(|(reach, edit)| (Reverse(*reach), edit.sort.rank()));
        let reach = scored.first()?.0;
        let mut equals = scored.into_iter().take_while(|it| it.0 == reach).map(|(_, edit)| edit);
        let edit = equals.next()?;
        let is_sure = reach >= self.position() + WINDOW || edit.sort.is_known_by_sight();
        Some((reach, Repair { edit, is_sure, rivals: equals.collect() }))
    }

    /// How far an edit gets, if it puts the error behind it. A mistake that is known by sight is
    /// often made again at once, and that does not count against its repair.
    fn score(&self, edit: &Edit<G::Token>) -> Option<usize> {
        let reach = self.reach(edit)?;
        if reach != THE_END && reach > self.position() && self.is_repeated(edit, reach) {
            return Some(THE_END - 1);
        }
        self.convinces(edit, reach).then_some(reach)
    }

    fn is_repeated(&self, edit: &Edit<G::Token>, at: usize) -> bool {
        let is_later =
            |next: Correction| at.saturating_add_signed(next.removed.start) >= edit.removed.end;
        match edit.sort {
            Sort::Slip(_) | Sort::Unclosed { is_dedented: true } => {
                self.corrections(at).any(is_later)
            }
            Sort::Reserved => {
                let word = self.text(edit.removed.start);
                (at.saturating_sub(1)..=at)
                    .any(|at| at > edit.removed.start && self.text(at) == word)
            }
            Sort::LineEnd => {
                let between = &self.tokens[edit.removed.end..at];
                let stack = self.after_edit(edit).and_then(|it| self.parser.after_all(it, between));
                let again = Edit { removed: at..at, ..edit.clone() };
                self.starts_a_line(at)
                    && stack.and_then(|it| self.reach_from(it, &again)).is_some_and(|it| it > at)
            }
            _ => false,
        }
    }

    /// Whether an edit that gets the parser to `reach` has put the error behind it.
    fn convinces(&self, edit: &Edit<G::Token>, reach: usize) -> bool {
        let error = self.position();
        let line = |at: usize| self.tokens.get(at).map(|it| self.source.line_at(it.span.start));
        match edit.sort {
            _ if reach == THE_END => true,
            _ if reach <= error => false,
            Sort::Slip(_) if line(reach) != line(error) => true,
            _ if reach == self.tokens.len() => true,
            _ if reach < error + 2 => false,
            _ if edit.removed == (error..error) && self.starts_a_line(error) => true,
            _ => reach > error + 8 || line(reach - 1) != line(error),
        }
    }

    /// The position of the token at which the parser stops after an edit, if it takes the edit.
    fn reach(&self, edit: &Edit<G::Token>) -> Option<usize> {
        self.reach_from(*self.stacks.get(edit.removed.start)?, edit)
    }

    fn reach_from(&self, before: Stack, edit: &Edit<G::Token>) -> Option<usize> {
        const STRIDE: usize = 8;
        let mut stack = self.parser.after_all(before, &edit.inserted)?;
        let (mut known, mut passed) = (self.reaches.borrow_mut(), Vec::new());
        let mut at = edit.removed.end;
        let reach = loop {
            if at.is_multiple_of(STRIDE) {
                if let Some(&reach) = known.get(&(stack, at)) {
                    break reach;
                }
                passed.push((stack, at));
            }
            match self.tokens.get(at).map(|next| self.parser.after(stack, next.token)) {
                Some(Some(next)) => (stack, at) = (next, at + 1),
                None if self.parser.accepts(stack) => break THE_END,
                _ => break at,
            }
        };
        known.extend(passed.into_iter().map(|place| (place, reach)));
        Some(reach)
    }

    fn after_edit(&self, edit: &Edit<G::Token>) -> Option<Stack> {
        self.parser.after_all(*self.stacks.get(edit.removed.start)?, &edit.inserted)
    }

    /// Parses on to the next error, and returns whether the text is whole instead.
    fn advance(&mut self) -> bool {
        while let Some(next) = self.tokens.get(self.position()) {
            let Some(stack) = self.parser.after(self.stack(), next.token) else { return false };
            self.stacks.push(stack);
        }
        self.parser.accepts(self.stack())
    }

    fn apply(&mut self, Edit { removed, inserted, sort, .. }: Edit<G::Token>) {
        if sort == Sort::Reserved {
            self.misused_words.insert(self.text(removed.start));
        }
        self.imbalance += Self::nesting(&inserted) - Self::nesting(&self.tokens[removed.clone()]);
        self.stacks.truncate(removed.start + 1);
        self.tokens.splice(removed, inserted);
        self.reaches = RefCell::default();
    }

    /// Tells the checker what it cannot trust.
    fn note_damage(&self, cx: &mut Context<'_>, repair: &Repair<G::Token>) {
        let edit = &repair.edit;
        let (place, statement) = (self.place_of(edit), self.statement_at(edit.removed.start));
        cx.damage.mark(cx.source, place);
        if self.may_hide_a_name(repair) {
            let last = self.end_of_next_block().and_then(|end| self.tokens.get(end - 1));
            cx.damage.lose_a_name(place.to(last.map_or(Span::at(self.whole.end), |it| it.span)));
        }
        if repair.is_certain() && !statement.is_some_and(|it| cx.damage.lost_a_token_in(it)) {
            return;
        }
        cx.damage.guess_at(place.start);
        // Any of the edits may be the right one, and the choice may change the whole statement.
        let rivals = repair.rivals.iter().filter(|_| edit.sort != Sort::LineEnd);
        for guess in rivals.map(|rival| self.place_of(rival)).chain([place]).chain(statement) {
            cx.damage.doubt(cx.source, guess);
        }
    }

    /// Whether the mistake may be in a name that is being declared. No other kind of operand would
    /// do in its place.
    fn may_hide_a_name(&self, repair: &Repair<G::Token>) -> bool {
        let number = terminals::token_of(self.grammar, "1");
        let is_no_operand = |edit: &Edit<G::Token>| {
            let before = self.stacks[edit.removed.start];
            matches!(edit.inserted[..], [new] if G::VOCABULARY.is_named(new.token))
                && number.and_then(|number| self.parser.after(before, number)).is_none()
        };
        !repair.is_certain() && repair.rivals.iter().chain([&repair.edit]).any(is_no_operand)
    }

    /// The position of the token at which the parser is stuck; the number of tokens if they ran out.
    fn position(&self) -> usize {
        self.stacks.len() - 1
    }

    fn stack(&self) -> Stack {
        self.stacks[self.position()]
    }

    fn stuck<'m>(&'m self, position: usize, expected: &'m [&'m str]) -> Stuck<'m, G::Token> {
        Stuck { source: self.source, tokens: &self.tokens, position, expected }
    }

    fn nesting(tokens: &[Lexeme<G::Token>]) -> isize {
        tokens.iter().map(|lexeme| G::VOCABULARY.nesting(lexeme.token)).sum()
    }
}

impl<T> Repair<T> {
    /// Whether it says more than a language's general advice can.
    fn is_founded(&self) -> bool {
        let keeps_the_word =
            |rival: &Edit<T>| rival.removed.is_empty() || rival.sort == Sort::Swapped;
        self.is_certain()
            || self.is_sure
                && match self.edit.sort {
                    Sort::Slip(_) | Sort::Unclosed { .. } => true,
                    Sort::Reserved => !self.rivals.iter().any(keeps_the_word),
                    Sort::Missing => self.rivals.is_empty(),
                    _ => false,
                }
    }

    /// Whether it is what was meant, beyond reasonable doubt.
    fn is_certain(&self) -> bool {
        let is_alone =
            || self.rivals.iter().all(|rival| rival.sort.rank() != self.edit.sort.rank());
        self.is_sure
            && match self.edit.sort {
                Sort::Slip(_) => self.edit.texts.len() == 1,
                Sort::LineEnd => true,
                Sort::Doubled => !self.rivals.iter().any(|rival| rival.removed.is_empty()),
                Sort::Unclosed { is_dedented } => is_dedented,
                Sort::Respelling => is_alone(),
                _ => false,
            }
    }
}
