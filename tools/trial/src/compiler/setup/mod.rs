//! Setting up: learning a compiler's habits from a few small programs, before any is held against it.
//!
//! `search` finds one of the `probes` that the compiler accepts, with the `remedies` that this
//! takes. `signs` learns how it gives a verdict, and `banner` how its programs run. `advice`
//! tells the user what came of it.

mod advice;
mod banner;
mod probes;
mod remedies;
mod search;
mod signs;
mod wording;

use std::cell::OnceCell;

use sem_core::generate::Cases;
use sem_core::{Dialect, Set};
use sem_driver::Error;

use self::banner::Run;
use self::probes::Probes;
use self::search::{Contact, Search};
use super::delivery::{Class, Delivery};
use super::running::Running;
use super::verdict::Verdict;
use super::{Compiler, Habits};
use crate::generate::{self, options_for};

/// What to do about a compiler that is written for another dialect than those that are asked for.
#[derive(Clone, Copy)]
pub(crate) enum OtherDialect {
    /// Name that dialect in an error.
    Refuse(BestDialect),
    /// Go on in the built-in dialect that fits best.
    Choose(BestDialect),
    /// Nothing: the caller finds the dialect.
    Ignore,
}

/// Finds the built-in dialect that fits a compiler best, given a program that it has accepted.
type BestDialect = fn(&Compiler, &Cases, &str) -> Result<&'static Dialect, Error>;

impl Compiler {
    /// Learns how to talk to it, and returns the dialect to go on in. It is enough that it knows the
    /// dialect of the `first` cases, or that of any of the others.
    pub(crate) fn set_up(
        &self,
        first: &Cases,
        more: &[&Cases],
        other: OtherDialect,
    ) -> Result<&'static Dialect, Error> {
        let wanted: Vec<_> = [first].iter().chain(more).map(|cases| Probes::new(cases)).collect();
        let search = Search::new(self, first.language().extensions[0]);
        let built_in = &OnceCell::new();
        let setup = Setup { compiler: self, search, first: &wanted[0], wanted: &wanted, built_in };
        setup.run(other).map_err(|error| match error {
            Error::Interrupted if !self.is_interrupted() => advice::ran_out(self),
            error => error,
        })
    }
}

struct Setup<'a> {
    compiler: &'a Compiler,
    search: Search<'a>,
    first: &'a Probes,
    /// The probes of the dialects that are asked for, and of the built-in ones.
    wanted: &'a [Probes],
    built_in: &'a OnceCell<Vec<Probes>>,
}

impl<'a> Setup<'a> {
    fn run(mut self, other: OtherDialect) -> Result<&'static Dialect, Error> {
        let mut contact = self.find_contact()?;
        self.settle_the_name(&mut contact)?;
        self.compiler.adopt(self.habits(&contact, Running::default()));
        match other {
            OtherDialect::Choose(best) => {
                let dialect = best(self.compiler, &self.first.cases, &contact.program)?;
                self.move_to(dialect, &mut contact)?;
            }
            OtherDialect::Refuse(best) => self.check_dialect(&contact, best)?,
            OtherDialect::Ignore => {}
        }
        let running = self.learn_running(&mut contact)?;
        let (mut habits, found) = (self.habits(&contact, running), contact.probes.cases.dialect());
        let asked = self.first.cases.dialect();
        if matches!(other, OtherDialect::Choose(_)) && found != asked {
            habits.notes.push(advice::changed_dialect(asked, found));
        }
        self.compiler.adopt(habits);
        Ok(found)
    }

    fn habits(&self, contact: &Contact<'_>, running: Running) -> Habits {
        let notes = advice::answers(self.compiler, contact).into_iter().chain(running.describe());
        let (delivery, notes) = (contact.delivery.clone(), notes.collect());
        Habits { delivery, signs: contact.signs_or_status(), running, notes }
    }

    /// Tries the simplest program of each dialect that is asked for, then their alternatives, and
    /// then the simplest of each built-in dialect.
    fn find_contact(&mut self) -> Result<Contact<'a>, Error> {
        let (wanted, built_in, first) = (self.wanted, self.built_in, self.first);
        let simplest = |probes: &'a Probes| (probes, probes.simplest());
        let alternatives =
            |probes: &'a Probes| probes.alternatives().into_iter().map(move |it| (probes, it));
        let others = std::iter::once_with(|| built_in.get_or_init(|| built_in_probes(first)));
        let programs = wanted.iter().map(simplest).chain(wanted.iter().flat_map(alternatives));
        let contact = self.search.try_all(programs.chain(others.flatten().map(simplest)))?;
        contact.map_or_else(|| self.refuse(None), Ok)
    }

    /// Fails with the compiler's answer to the command as it was typed.
    fn refuse<T>(&mut self, fitting: Option<&Dialect>) -> Result<T, Error> {
        let compiled = self.search.ask(&Delivery::default(), &self.first.simplest())?;
        Err(advice::refusal(self.first, &compiled, fitting))
    }

    fn probes_of(&self, dialect: &Dialect) -> Option<&'a Probes> {
        let all = self.built_in.get_or_init(|| built_in_probes(self.first));
        all.iter().find(|probes| probes.cases.dialect() == dialect)
    }

    /// Fails if the compiler refuses the simplest programs that are asked for, and accepts that of
    /// a dialect that fits it better. It may still have accepted a program that the two share.
    fn check_dialect(&mut self, contact: &Contact<'_>, best: BestDialect) -> Result<(), Error> {
        if self.wanted.iter().any(|probes| probes.simplest() == contact.program) {
            return Ok(());
        }
        let best = best(self.compiler, &self.first.cases, &contact.program)?;
        let is_wanted =
            |dialect| self.wanted.iter().any(|it| it.cases.dialect().built_in() == dialect);
        let Some(probes) = self.probes_of(best).filter(|_| !is_wanted(best)) else { return Ok(()) };
        let compiled = self.search.ask(&contact.delivery, &probes.simplest())?;
        let is_accepted = contact.signs_or_status().verdict(&compiled.answer) == Verdict::Accepted;
        if is_accepted { self.refuse(Some(best)) } else { Ok(()) }
    }

    /// Finds which class the file must be named after, with a program in which the two differ.
    fn settle_the_name(&mut self, contact: &mut Contact<'a>) -> Result<(), Error> {
        let telling = contact.delivery.named_after.and_then(|_| contact.probes.with_a_later_main());
        let (Some(program), signs) = (telling, contact.signs_or_status()) else { return Ok(()) };
        for class in [Class::Main, Class::First] {
            let delivery = Delivery { named_after: Some(class), ..contact.delivery.clone() };
            if signs.verdict(&self.search.ask(&delivery, &program)?.answer) == Verdict::Accepted {
                contact.delivery = delivery;
                break;
            }
        }
        Ok(())
    }

    /// Learns the signs again, if the dialect is another. To the compiler, the first dialect's type
    /// errors may have been syntax errors.
    fn move_to(
        &mut self,
        dialect: &'static Dialect,
        contact: &mut Contact<'a>,
    ) -> Result<(), Error> {
        if dialect == contact.probes.cases.dialect() {
            return Ok(());
        }
        contact.probes = self.probes_of(dialect).unwrap_or(contact.probes);
        if !self.compiler.signs.are_given() {
            contact.signs = self.search.learn_signs(contact)?.0.or(contact.signs.take());
        }
        Ok(())
    }

    /// Fails if no probe can be run, since every test would fail for the same reason.
    fn learn_running(&mut self, contact: &mut Contact<'_>) -> Result<Running, Error> {
        if self.compiler.run_with.is_none() {
            return Ok(Running::default());
        }
        let works =
            |runs: &[Run], running: &Running| runs.iter().any(|it| it.prints_rightly(running));
        let runs = self.runs(contact, &contact.delivery)?;
        let running = banner::learn(&runs);
        if works(&runs, &running) {
            return Ok(running);
        }
        let compiled = self.search.ask(&contact.delivery, &contact.program)?;
        for delivery in remedies::for_running(&contact.delivery, contact.probes) {
            let runs = self.runs(contact, &delivery)?;
            let running = banner::learn(&runs);
            if works(&runs, &running) {
                contact.delivery = delivery;
                return Ok(running);
            }
        }
        let ends_well = runs.iter().any(|run| running.ends_well(&run.execution));
        let failed = runs.first().filter(|_| !ends_well);
        failed
            .map_or(Ok(running), |run| Err(advice::cannot_run(contact, &compiled, &run.execution)))
    }

    /// The runs of those valid probes that the compiler accepts.
    fn runs(&mut self, contact: &Contact<'_>, delivery: &Delivery) -> Result<Vec<Run>, Error> {
        let programs: Set<_> =
            [&contact.program].into_iter().chain(contact.probes.printing()).collect();
        let mut runs = Vec::new();
        for program in programs {
            let compiled = self.search.ask(delivery, program)?;
            if contact.signs_or_status().verdict(&compiled.answer) == Verdict::Accepted {
                let expected = contact.probes.output(program).unwrap_or_default();
                runs.extend(compiled.execute("")?.map(|execution| Run { execution, expected }));
            }
        }
        Ok(runs)
    }
}

fn built_in_probes(Probes { cases: like, .. }: &Probes) -> Vec<Probes> {
    let cases = |dialect| generate::suite(&options_for(like).in_dialect(dialect), &[]).ok();
    like.language().dialects.iter().filter_map(cases).map(|cases| Probes::new(&cases)).collect()
}
