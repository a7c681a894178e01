//! Learning the dialect of another compiler. sem is the oracle: it knows what each dialect makes of
//! a program, so any program on which two dialects differ is a question that decides between them.
//!
//! The interview holds one guess. It asks about each dialect that is one step away, unless an earlier
//! answer has already decided that, and moves whenever the answers favour the step.

use std::collections::VecDeque;

use rayon::prelude::*;
use sem_core::dialect::{Change, Kind, Sample, Switch};
use sem_core::generate::Cases;
use sem_core::{Dialect, Map, Set, Settings};
use sem_driver::{Error, Subject};

use super::example::{Example, Fit};
use super::moves;
use crate::compiler::Compiler;
use crate::expectations::{ExpectedRun, Output};
use crate::results::listing;

/// How many questions about one pair of dialects may go unanswered, as when the compiler crashes.
const MOST_TRIES: usize = 3;

/// A compiler, and all that it has answered.
pub(super) struct Interview<'a> {
    compiler: &'a Compiler,
    /// An empty program, which has the language and the options for the questions.
    blank: &'a Subject,
    progress: &'a (dyn Fn() + Sync),
    pub(super) calls_left: u64,
    pub(super) answers: Vec<Example>,
    /// The programs that the compiler was given, each with whether it was run too.
    asked: Map<String, bool>,
    /// For some changes, the answer that last decided them. It is likely to do so again.
    deciding: Map<Vec<Change>, usize>,
    /// The first program that it did not accept, with what it said.
    first_refusal: Option<String>,
    /// How many programs it crashed or timed out on.
    pub(super) unanswered: usize,
}

/// Where to look for a question about some switches.
#[derive(Clone, Copy, PartialEq)]
enum Search {
    /// Among their own samples.
    Narrow,
    /// Among all samples, since one may turn on a switch by chance. This is slow.
    Wide,
}

/// A program on which two dialects differ.
struct Question {
    program: String,
    /// Whether they differ only in its output.
    needs_a_run: bool,
}

impl<'a> Interview<'a> {
    pub(super) fn new(
        compiler: &'a Compiler,
        blank: &'a Subject,
        calls: u64,
        progress: &'a (dyn Fn() + Sync),
    ) -> Interview<'a> {
        let (answers, asked) = (Vec::new(), Map::default());
        Interview {
            compiler,
            blank,
            progress,
            calls_left: calls,
            answers,
            asked,
            deciding: Map::default(),
            first_refusal: None,
            unanswered: 0,
        }
    }

    /// The first guess: a dialect whose simplest program the compiler accepts. The `starts` are
    /// tried first, then the dialects that are one step from them, and so on.
    pub(super) fn find_frame(
        &mut self,
        starts: &[&'static Dialect],
    ) -> Result<&'static Dialect, Error> {
        // A compiler that accepts nothing is most often a wrong command, so it gets only some calls.
        let reserve = self.calls_left * 2 / 3;
        let generated = starts.iter().filter_map(|&it| Some((self.simplest_generated(it)?, it)));
        let mut queue: VecDeque<_> = generated.chain(self.first_samples(starts)).collect();
        let mut seen = Set::default();
        while let Some((program, dialect)) = queue.pop_front().filter(|_| self.calls_left > reserve)
        {
            if !seen.insert(program.clone()) {
                continue;
            }
            self.ask_verdict(program)?;
            if self.answers.last().is_some_and(|answer| answer.is_valid) {
                return Ok(dialect);
            }
            queue.extend(self.first_samples(&moves::neighbours(dialect)));
        }
        let title = self.blank.language().description().title;
        let refusal = self.first_refusal.take().unwrap_or_default();
        Err(Error::Usage(
            format!("the `--against` command accepts none of the simplest programs of {title}"),
            format!("check the command, `--lang` and `--protocol`\n{refusal}"),
        ))
    }

    /// Fails if the compiler accepts nonsense. Its verdicts are then being read in the wrong way.
    pub(super) fn check_protocol(&mut self) -> Result<(), Error> {
        const NONSENSE: &str = ") } ( {\n";
        if self.calls_left == 0 {
            return Ok(());
        }
        self.ask_verdict(NONSENSE.into())?;
        let is_nonsense = |answer: &mut Example| answer.program.source().text() == NONSENSE;
        match self.answers.pop_if(is_nonsense) {
            Some(answer) if answer.is_valid => Err(Error::Usage(
                format!("the `--against` command accepts even `{}`", NONSENSE.trim()),
                "say how the compiler answers, with `--protocol`, `--accepts` or `--rejects`"
                    .into(),
            )),
            _ => Ok(()),
        }
    }

    fn simplest_generated(&self, dialect: &'static Dialect) -> Option<String> {
        let mut settings = Settings::default();
        settings.dialect = Some(dialect);
        Cases::new(self.blank.language(), &settings).map(|cases| cases.simplest())
    }

    /// The first sample that each of some dialects accepts. A language lists its smallest first.
    fn first_samples(&self, dialects: &[&'static Dialect]) -> Vec<(String, &'static Dialect)> {
        let first = |&dialect: &&'static Dialect| {
            let mut programs = dialect.variation.samples().map(|sample| sample.program(dialect));
            Some((programs.find(|text| self.blank.sibling(text).is_valid_in(dialect))?, dialect))
        };
        dialects.par_iter().filter_map(first).collect()
    }

    /// Goes over the switches until even a round with a wide search brings no news.
    pub(super) fn refine(
        &mut self,
        mut guess: &'static Dialect,
    ) -> Result<&'static Dialect, Error> {
        let mut search = Search::Narrow;
        loop {
            let calls_before = self.calls_left;
            guess = self.round(guess, search)?;
            search = match search {
                _ if self.calls_left < calls_before => Search::Narrow,
                Search::Narrow => Search::Wide,
                Search::Wide => return Ok(guess),
            };
        }
    }

    fn round(
        &mut self,
        guess: &'static Dialect,
        search: Search,
    ) -> Result<&'static Dialect, Error> {
        let mut guess = self.reconsider(guess)?;
        for feature in guess.variation.switches.iter().flat_map(Switch::features) {
            let flip = guess.flips().find(|flip| flip.feature == feature);
            for rival in flip.map(|flip| moves::around(guess, flip)).unwrap_or_default() {
                if self.decide(guess, rival, search)? {
                    guess = self.reconsider(guess)?;
                    break;
                }
            }
        }
        Ok(guess)
    }

    /// Asks until the answers favour one of two dialects. Says whether one went against the first.
    fn decide(
        &mut self,
        guess: &'static Dialect,
        rival: &'static Dialect,
        search: Search,
    ) -> Result<bool, Error> {
        let known = self.answers.len();
        for _ in 0..MOST_TRIES {
            if self.calls_left == 0 || self.can_tell(guess, rival) {
                break;
            }
            let Some(question) = self.question(guess, rival, search) else { break };
            self.ask(question)?;
        }
        Ok(self.answers[known..].iter().any(|answer| answer.fit(guess) != Fit::Exact))
    }

    /// Moves to whatever explains the answers better. A rejection may have several explanations,
    /// such as the switch that was asked about and the frame, so more is asked to choose among them.
    fn reconsider(&mut self, mut guess: &'static Dialect) -> Result<&'static Dialect, Error> {
        while let [first, rest @ ..] = &self.better_than(guess)[..] {
            let mut best = *first;
            for &other in rest {
                if self.cost(other) == self.cost(best) {
                    self.decide(best, other, Search::Narrow)?;
                }
                best = if self.cost(other) < self.cost(best) { other } else { best };
            }
            guess = if self.cost(best) < self.cost(guess) { best } else { guess };
        }
        Ok(guess)
    }

    /// The neighbours that cost less than a dialect, the best first.
    fn better_than(&self, guess: &'static Dialect) -> Vec<&'static Dialect> {
        let misfits: Vec<_> =
            self.answers.iter().filter(|it| it.fit(guess) != Fit::Exact).collect();
        let limit: u32 = misfits.iter().map(|answer| weight(answer, guess)).sum();
        let cost = |rival| {
            misfits.iter().find(|answer| weight(answer, rival) < weight(answer, guess))?;
            let mut weights = self.answers.iter().rev().map(|answer| weight(answer, rival));
            let total = weights.try_fold(0, |sum, own| Some(sum + own).filter(|&sum| sum < limit));
            Some((total?, rival))
        };
        let mut better: Vec<_> =
            moves::neighbours(guess).into_par_iter().filter_map(cost).collect();
        better.sort_by_key(|&(cost, rival)| (cost, moves::changes(guess, rival).len()));
        better.into_iter().map(|(_, rival)| rival).collect()
    }

    pub(super) fn cost(&self, dialect: &'static Dialect) -> u32 {
        self.answers.par_iter().map(|answer| weight(answer, dialect)).sum()
    }

    /// Whether some answer fits one of two dialects better.
    fn can_tell(&mut self, one: &'static Dialect, other: &'static Dialect) -> bool {
        let tells = |answer: &Example| answer.fit(one) != answer.fit(other);
        let changes = moves::changes(one, other);
        let earlier = self.deciding.get(&changes).copied().filter(|&it| tells(&self.answers[it]));
        let latest = || self.answers.len().checked_sub(1).filter(|&it| tells(&self.answers[it]));
        let found = earlier.or_else(latest).or_else(|| self.answers.par_iter().position_any(tells));
        self.deciding.extend(found.map(|position| (changes, position)));
        found.is_some()
    }

    /// A new program that tells two dialects apart. The samples of the switches in which they differ
    /// come first, and of those the ordinary ones that need no run.
    fn question(
        &self,
        one: &'static Dialect,
        other: &'static Dialect,
        search: Search,
    ) -> Option<Question> {
        let switches: Vec<_> = one.differences(other).collect();
        let is_about = |sample: &Sample| switches.iter().any(|own| sample.is_about(own, one));
        let samples = one.variation.samples().filter(|it| search == Search::Wide || is_about(it));
        let mut samples: Vec<_> = samples.collect();
        samples.sort_by_cached_key(|sample| {
            (!is_about(sample), !one.meets(sample.needs), sample.code.is_empty(), sample.is_odd)
        });
        let mut programs = samples.iter().flat_map(|sample| {
            let framed = Set::from_iter([other, one].map(|dialect| sample.program(dialect)));
            framed.into_iter().map(|program| (program, sample.code.is_empty() && !sample.is_odd))
        });
        let can_run = self.compiler.run_with.is_some() && self.calls_left >= 2;
        programs.find_map(|(program, may_run)| {
            let (subject, was_run) = (self.blank.sibling(&program), self.asked.get(&program));
            if subject.is_valid_in(one) != subject.is_valid_in(other) {
                return was_run.is_none().then_some(Question { program, needs_a_run: false });
            }
            let is_worth_it = can_run && may_run && was_run != Some(&true);
            (is_worth_it && prints_differently(&subject, one, other))
                .then_some(Question { program, needs_a_run: true })
        })
    }

    /// Asks only whether the compiler accepts a program.
    pub(super) fn ask_verdict(&mut self, program: String) -> Result<(), Error> {
        self.ask(Question { program, needs_a_run: false })
    }

    fn ask(&mut self, Question { program: text, needs_a_run }: Question) -> Result<(), Error> {
        let name = format!("program.{}", self.blank.language().description().extensions[0]);
        let compiled = self.compiler.compile(name.as_ref(), text.as_bytes())?;
        self.count_call();
        self.asked.insert(text.clone(), needs_a_run);
        let verdict = compiled.is_accepted();
        if verdict != Some(true) {
            let refusal = || format!("{}{}", listing(&text, None), compiled.evidence());
            self.first_refusal.get_or_insert_with(refusal);
        }
        let mut runs = Vec::new();
        if needs_a_run && verdict == Some(true) {
            self.count_call();
            let printed = compiled.output()?.map(Output::Transcript);
            runs.extend(printed.map(|it| (self.blank.sibling(&text), ExpectedRun::giving(it))));
        }
        let program = self.blank.sibling(&text);
        match verdict {
            Some(is_valid) => {
                self.answers.push(Example { program, is_valid, errors: Vec::new(), runs })
            }
            None => self.unanswered += 1,
        }
        Ok(())
    }

    fn count_call(&mut self) {
        self.calls_left = self.calls_left.saturating_sub(1);
        (self.progress)();
    }

    /// The switches with another value that no answer rules out. Of a set, each such value is named.
    pub(super) fn untold(&mut self, guess: &'static Dialect) -> Vec<String> {
        let mut names = Set::default();
        for switch in guess.variation.switches {
            let is_untold =
                |&flip: &_| guess.with(&[flip]).is_some_and(|it| !self.can_tell(guess, it));
            names.extend(switch.flips(guess).filter(is_untold).map(|flip| {
                match switch.values.get(flip.feature - switch.first) {
                    Some((value, _)) if switch.kind == Kind::Set => {
                        format!("{}={value}", switch.name)
                    }
                    _ => switch.name.into(),
                }
            }));
        }
        names.into_iter().collect()
    }
}

/// What it costs a dialect to go against an answer. That a compiler accepts a program says more than
/// that it rejects one, which it may do for any reason.
fn weight(answer: &Example, dialect: &'static Dialect) -> u32 {
    match answer.fit(dialect) {
        Fit::Exact => 0,
        Fit::OtherVerdict if answer.is_valid => 5,
        _ => 2,
    }
}

/// Whether both dialects run a program to its end, with outputs that differ in more than spacing.
fn prints_differently(program: &Subject, one: &'static Dialect, other: &'static Dialect) -> bool {
    let printed = |dialect| program.run_in(dialect, &[]).filter(|run| run.stop.is_none());
    let runs = printed(one).and_then(|own| Some((own, printed(other)?)));
    runs.is_some_and(|(own, other)| {
        Output::Transcript(own.output.clone()).compare(&other.output).is_some()
    })
}
