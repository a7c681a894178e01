//! The search for a first program that a compiler accepts, and for the way to hand it over.
//!
//! Until the compiler's signs are known, an acceptance is an answer that does not look like a
//! failure, and that differs from the answers to invalid programs.

use std::rc::Rc;
use std::sync::Arc;

use sem_core::Set;
use sem_driver::Error;

use super::probes::Probes;
use super::signs::Answers;
use super::{remedies, wording};
use crate::compiler::answer::Answer;
use crate::compiler::delivery::Delivery;
use crate::compiler::verdict::{Protocol, Signs, Verdict};
use crate::compiler::{Compiled, Compiler, Habits, exception, tone};

/// After this many calls, or time-outs, the search gives up.
const MOST_CALLS: usize = 60;
const MOST_TIMEOUTS: usize = 2;
/// How many missing folders are made in a row, and how many deliveries each program is tried with.
const MOST_REPAIRS: usize = 2;
const MOST_DELIVERIES: usize = 3;

/// A program that the compiler accepts, and how that is known.
pub(super) struct Contact<'a> {
    pub(super) probes: &'a Probes,
    pub(super) program: String,
    pub(super) delivery: Delivery,
    /// There are none if nothing tells its answers apart.
    pub(super) signs: Option<Signs>,
}

impl Contact<'_> {
    pub(super) fn signs_or_status(&self) -> Signs {
        self.signs.clone().unwrap_or_else(|| Signs::of(Protocol::Exit))
    }
}

/// A compiler, and all that it has been asked.
pub(super) struct Search<'a> {
    compiler: &'a Compiler,
    name: String,
    asked: Vec<(Delivery, String, Rc<Compiled<'a>>)>,
    /// The gists of the answers that were no acceptance.
    refusals: Set<String>,
    /// The deliveries that have each made the compiler say something new.
    promising: Vec<Delivery>,
    /// What to go on with if nothing convinces: the first program with the exit status 0.
    fallback: Option<Contact<'a>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(compiler: &'a Compiler, extension: &str) -> Search<'a> {
        Search {
            compiler,
            name: format!("{}.{extension}", wording::STEM),
            asked: Vec::new(),
            refusals: Set::default(),
            promising: vec![Delivery::default()],
            fallback: None,
        }
    }

    /// Gives the compiler a program, unless it has had it in the same way.
    pub(super) fn ask(
        &mut self,
        delivery: &Delivery,
        program: &str,
    ) -> Result<Rc<Compiled<'a>>, Error> {
        let known = self.asked.iter().find(|(own, text, _)| own == delivery && text == program);
        if let Some((.., compiled)) = known {
            return Ok(compiled.clone());
        }
        let signs = self.compiler.signs.clone();
        let habits = Arc::new(Habits { delivery: delivery.clone(), signs, ..Habits::default() });
        let compiled =
            Rc::new(self.compiler.compile_with(habits, self.name.as_ref(), program.as_bytes())?);
        self.asked.push((delivery.clone(), program.into(), compiled.clone()));
        Ok(compiled)
    }

    fn is_hopeless(&self) -> bool {
        let runs = || self.asked.iter().map(|(.., compiled)| &compiled.answer.execution);
        self.asked.len() >= MOST_CALLS
            || runs().filter(|run| run.is_timed_out()).count() >= MOST_TIMEOUTS
            || runs().next().is_some_and(|run| run.did_not_start())
    }

    /// Tries some valid programs in turn. If the compiler's complaint depends on the program, then
    /// another program is more likely to help than a remedy, so all are first tried with none.
    pub(super) fn try_all(
        &mut self,
        programs: impl Iterator<Item = (&'a Probes, String)> + Clone,
    ) -> Result<Option<Contact<'a>>, Error> {
        for (position, (probes, program)) in programs.clone().enumerate() {
            if let Some(contact) = self.try_delivery(probes, &program, Delivery::default())? {
                return Ok(Some(contact));
            }
            if self.is_hopeless() || position == 0 && !self.reads(probes, &program)? {
                break;
            }
        }
        self.refusals.clear();
        for (probes, program) in programs {
            if self.is_hopeless() {
                break;
            }
            if let Some(contact) = self.try_program(probes, &program)? {
                return Ok(Some(contact));
            }
        }
        Ok(self.fallback.take())
    }

    /// Whether the compiler says something else once a program has a lexical error.
    fn reads(&mut self, probes: &Probes, program: &str) -> Result<bool, Error> {
        let ([malformed, _], plain) = (probes.malformed(program), &Delivery::default());
        Ok(gist(&self.ask(plain, program)?.answer) != gist(&self.ask(plain, &malformed)?.answer))
    }

    /// Tries a valid program. If the compiler refuses it in new words, the delivery may be at fault.
    fn try_program(
        &mut self,
        probes: &'a Probes,
        program: &str,
    ) -> Result<Option<Contact<'a>>, Error> {
        let known = self.refusals.len();
        for delivery in self.promising.clone() {
            if let Some(contact) = self.try_delivery(probes, program, delivery)? {
                return Ok(Some(contact));
            }
        }
        if self.refusals.len() == known {
            return Ok(None);
        }
        // After the first program, calls are saved by trying remedies only in combination.
        let singles = (known == 0).then(|| remedies::singles(self.compiler, probes));
        for delivery in
            singles.into_iter().flatten().chain(remedies::combined(self.compiler, probes))
        {
            let known = self.refusals.len();
            if let Some(contact) = self.try_delivery(probes, program, delivery.clone())? {
                return Ok(Some(contact));
            }
            if self.refusals.len() > known && self.promising.len() < MOST_DELIVERIES {
                self.promising.push(delivery);
            }
        }
        Ok(None)
    }

    /// Tries one delivery, and makes the folders that the compiler then misses.
    fn try_delivery(
        &mut self,
        probes: &'a Probes,
        program: &str,
        mut delivery: Delivery,
    ) -> Result<Option<Contact<'a>>, Error> {
        if self.is_hopeless() {
            return Ok(None);
        }
        let mut compiled = self.ask(&delivery, program)?;
        for _ in 0..MOST_REPAIRS {
            let answer = &compiled.answer;
            let is_new_trouble = is_troubled(answer) && !self.refusals.contains(&gist(answer));
            let repaired = remedies::with_missing_folders(&delivery, answer);
            let Some(repaired) = repaired.filter(|_| is_new_trouble) else { break };
            let again = self.ask(&repaired, program)?;
            if gist(&again.answer) == gist(answer) {
                break;
            }
            (delivery, compiled) = (repaired, again);
        }
        let contact = Contact { probes, program: program.into(), delivery, signs: None };
        let contact = self.confirm(contact, &compiled)?;
        self.refusals.extend(contact.is_none().then(|| gist(&compiled.answer)));
        Ok(contact)
    }

    /// Finds out whether the answer to a valid program was an acceptance.
    fn confirm(
        &mut self,
        mut contact: Contact<'a>,
        compiled: &Compiled<'_>,
    ) -> Result<Option<Contact<'a>>, Error> {
        let (answer, given) = (&compiled.answer, &self.compiler.signs);
        if given.are_given() {
            contact.signs = Some(given.clone());
            return Ok((given.verdict(answer) == Verdict::Accepted).then_some(contact));
        }
        if answer.execution.code().is_none() {
            return Ok(None);
        }
        let ends_well = Signs::of(Protocol::Exit).verdict(answer) == Verdict::Accepted;
        let has_caught = answer.thrown.as_ref().is_some_and(|thrown| thrown.is_caught);
        let words = exception::without_traces(&answer.printed);
        let sounds_well = tone::is_success(&words) || words.contains("[SinErrores]");
        let may_be_one = ends_well || sounds_well && (answer.thrown.is_none() || has_caught);
        if !may_be_one || self.refusals.contains(&gist(answer)) {
            return Ok(None);
        }
        // A refusal with the status 0 may differ from those of the invalid probes, too. It gives
        // itself away beside the answer to a program that has next to nothing to refuse.
        let barest = |search: &mut Self| search.ask(&contact.delivery, contact.probes.barest());
        if tone::is_complaint(&words) && is_worse(answer, &barest(self)?.answer) {
            return Ok(None);
        }
        let (signs, let_through) = self.learn_signs(&contact)?;
        if let Some(signs) = signs.as_ref().filter(|it| it.accepts.is_some() && !sounds_well) {
            let other = &barest(self)?.answer;
            if signs.verdict(other) == Verdict::Rejected && !is_worse(other, answer) {
                return Ok(None);
            }
        }
        // A compiler that has only its first phases lets the type errors through.
        let is_calm = !is_troubled(answer) && !tone::is_complaint(&compiled.said());
        let is_plain = signs.as_ref().is_some_and(|it| sounds_well || it.accepts.is_none());
        let is_mute = words.trim().is_empty() && answer.files.is_empty();
        let is_convincing = signs.is_some() && let_through <= 1 || is_calm && (is_plain || is_mute);
        contact.signs = signs.filter(|it| is_convincing || is_calm || it.are_only_the_status());
        if is_convincing {
            return Ok(Some(contact));
        }
        self.fallback = self.fallback.take().or(ends_well.then_some(contact));
        Ok(None)
    }

    /// The signs that set a contact's program apart from invalid ones, and how many they miss.
    pub(super) fn learn_signs(
        &mut self,
        contact: &Contact<'_>,
    ) -> Result<(Option<Signs>, usize), Error> {
        let Contact { probes, program, delivery, .. } = contact;
        let accepted = self.ask(delivery, program)?;
        let malformed = self.ask_all(delivery, &probes.malformed(program))?;
        let is_alike = |other: &Rc<Compiled<'_>>| gist(&other.answer) == gist(&accepted.answer);
        // The same complaint about everything, such as a line of usage, needs no more probes.
        if is_troubled(&accepted.answer) && malformed.iter().any(is_alike) {
            return Ok((None, malformed.len()));
        }
        let ill_typed = self.ask_all(delivery, probes.ill_typed())?;
        let mut valid = self.ask_all(delivery, probes.printing())?;
        // Or else signs would be found by which a refusal of these is an acceptance too.
        valid.retain(|other| !is_worse(&other.answer, &accepted.answer));
        let [valid, malformed, ill_typed] =
            [&valid, &malformed, &ill_typed].map(|all| all.iter().map(|it| &it.answer).collect());
        let answers = Answers { accepted: &accepted.answer, valid, malformed, ill_typed };
        let signs = answers.best_signs();
        let let_through = signs.as_ref().map_or(0, |signs| answers.let_through(signs));
        Ok((signs, let_through))
    }

    fn ask_all(
        &mut self,
        delivery: &Delivery,
        programs: &[String],
    ) -> Result<Vec<Rc<Compiled<'a>>>, Error> {
        programs.iter().map(|program| self.ask(delivery, program)).collect()
    }
}

/// The ways in which an answer may look like a failure.
fn troubles(answer: &Answer) -> [bool; 3] {
    [
        answer.execution.code() != Some(0),
        answer.thrown.is_some(),
        answer.execution.code().is_none() || tone::is_complaint(&answer.printed),
    ]
}

fn is_troubled(answer: &Answer) -> bool {
    troubles(answer).contains(&true)
}

/// Whether an answer looks like a failure in some way in which another does not.
fn is_worse(answer: &Answer, other: &Answer) -> bool {
    let says_the_same = tone::is_success(&answer.printed) && answer.printed == other.printed;
    !says_the_same
        && troubles(answer).into_iter().zip(troubles(other)).any(|(own, other)| own && !other)
}

/// What two answers have in common if they mean the same.
fn gist(answer: &Answer) -> String {
    let Some(code) = answer.execution.code() else { return String::new() };
    format!("{code} {} {}", answer.files.len(), wording::gist(&answer.printed))
}
