//! Setting up: learning a compiler's habits from a few small programs, before any is held against it.
//!
//! `search` finds one of the `probes` that the compiler accepts, with the `remedies` that this
//! takes. `signs` learns how it gives a verdict, and `banner` how its programs run.

mod banner;
mod probes;
mod remedies;
mod search;
mod signs;
mod wording;

use std::sync::atomic::Ordering;

use sem_core::Dialect;
use sem_core::generate::Cases;
use sem_driver::Error;

use self::probes::Probes;
use self::search::{Contact, Search};
use super::delivery::{Class, Delivery};
use super::running::Running;
use super::verdict::{Protocol, Verdict};
use super::{Compiler, Habits, Signs};
use crate::generate::{self, options_for, title};
use crate::results::listing;

/// What to do about a compiler that is written for another dialect than those that are asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OtherDialect {
    /// Name that dialect in an error.
    Refuse,
    /// Go on in the built-in dialect that fits best.
    Choose,
    /// Nothing: the caller finds the dialect.
    Ignore,
}

impl Compiler {
    /// Learns how to talk to it. Returns the dialect to go on in, which is that of the cases unless
    /// it may change, and the compiler clearly has another.
    pub fn set_up(
        &self,
        cases: &Cases,
        may_change_dialect: bool,
    ) -> Result<&'static Dialect, Error> {
        let other = if may_change_dialect { OtherDialect::Choose } else { OtherDialect::Refuse };
        self.set_up_among(cases, &[], other)
    }

    /// Like [`Compiler::set_up`], where it is enough that it knows one of several dialects.
    pub(crate) fn set_up_among(
        &self,
        first: &Cases,
        more: &[&Cases],
        other: OtherDialect,
    ) -> Result<&'static Dialect, Error> {
        let wanted: Vec<_> = [first].iter().chain(more).map(|cases| Probes::new(cases)).collect();
        let others = first.language().dialects.iter().filter_map(|dialect| {
            let cases = generate::suite(&options_for(first).in_dialect(dialect), &[]).ok()?;
            Some(Probes::new(&cases))
        });
        // Most compilers never need these.
        let others = std::cell::LazyCell::new(|| others.collect::<Vec<_>>());
        let search = Search::new(self, first.language().extensions[0]);
        let mut setup = Setup { compiler: self, search, first, wanted: &wanted };
        setup.run(&|| &others, other).map_err(|error| match error {
            Error::Interrupted if !self.interrupted.load(Ordering::Relaxed) => self.ran_out(),
            error => error,
        })
    }

    fn ran_out(&self) -> Error {
        let (what, flag) = if self.is_late() { ("time", "--time") } else { ("calls", "--calls") };
        Error::Usage(
            format!("the {what} ran out while sem was still learning how the compiler answers"),
            format!("raise `{flag}`: that takes about ten calls, or one with `--protocol`"),
        )
    }
}

struct Setup<'a> {
    compiler: &'a Compiler,
    search: Search<'a>,
    first: &'a Cases,
    wanted: &'a [Probes],
}

/// The probes of the built-in dialects, which are made when they are first needed.
type Others<'a, 'f> = &'f dyn Fn() -> &'a Vec<Probes>;

impl<'a> Setup<'a> {
    fn run(
        &mut self,
        others: Others<'a, '_>,
        other: OtherDialect,
    ) -> Result<&'static Dialect, Error> {
        let mut contact = self.find_contact(others)?;
        let is_wanted = self.wanted.iter().any(|probes| std::ptr::eq(probes, contact.probes));
        self.settle_the_name(&mut contact)?;
        self.compiler.adopt(self.habits(&contact));
        let (asked, mut notes) = (self.first.dialect(), Vec::new());
        if other == OtherDialect::Choose || other == OtherDialect::Refuse && !is_wanted {
            let found = crate::infer::best_built_in(self.compiler, &contact.probes.cases)?;
            if found != asked && other == OtherDialect::Refuse {
                return Err(self.wrong_dialect(found));
            }
            if let Some(probes) = (found != asked)
                .then(|| others().iter().find(|it| it.cases.dialect() == found))
                .flatten()
            {
                contact = self.move_to(probes, contact)?;
                notes.push(format!(
                    "It refuses ordinary programs of `{asked}`, so sem goes on in the dialect that fits it best (--dialect {found})."
                ));
            }
        }
        let mut habits = self.habits(&contact);
        habits.running = self.learn_running(&contact, &habits.signs)?;
        habits.notes.extend(habits.running.describe().into_iter().chain(notes));
        self.compiler.adopt(habits);
        Ok(contact.probes.cases.dialect())
    }

    /// Tries the simplest program of each dialect that is asked for, then their alternatives, and
    /// then the simplest of each built-in dialect.
    fn find_contact(&mut self, others: Others<'a, '_>) -> Result<Contact<'a>, Error> {
        let wanted = self.wanted;
        let simplest = |probes: &'a Probes| (probes, probes.simplest());
        let alternatives =
            |probes: &'a Probes| probes.alternatives().into_iter().map(move |it| (probes, it));
        let built_in = std::iter::once_with(others).flatten().map(simplest);
        let programs = wanted.iter().map(simplest).chain(wanted.iter().flat_map(alternatives));
        for (probes, program) in programs.chain(built_in) {
            if let Some(contact) = self.search.try_program(probes, &program)? {
                return Ok(contact);
            }
            if self.search.is_hopeless() {
                break;
            }
        }
        self.search.fallback.take().ok_or_else(|| self.refusal().unwrap_or_else(|error| error))
    }

    /// In the simplest program the main class is the first, so another has to tell which is meant.
    fn settle_the_name(&mut self, contact: &mut Contact<'a>) -> Result<(), Error> {
        let telling = contact.delivery.named_after.and_then(|_| contact.probes.with_a_later_main());
        let (Some(program), Some(signs)) = (telling, &contact.signs) else { return Ok(()) };
        for class in [Class::Main, Class::First] {
            let delivery = Delivery { named_after: Some(class), ..contact.delivery.clone() };
            if signs.verdict(&self.search.ask(&delivery, &program)?.answer) == Verdict::Accepted {
                contact.delivery = delivery;
                break;
            }
        }
        Ok(())
    }

    /// Learns the signs again in another dialect. To the compiler, the first dialect's type errors
    /// may have been syntax errors.
    fn move_to(&mut self, probes: &'a Probes, contact: Contact<'a>) -> Result<Contact<'a>, Error> {
        let mut contact = Contact { probes, ..contact };
        if !self.compiler.signs.are_given() {
            contact.signs = self.search.learn_signs(&contact)?.0.or(contact.signs);
        }
        Ok(contact)
    }

    fn habits(&self, Contact { delivery, signs, .. }: &Contact<'_>) -> Habits {
        let verdicts = match signs {
            _ if self.compiler.signs.are_given() => None,
            Some(signs) => Some(signs::describe(signs)),
            None => Some(
                "Nothing tells the compiler's answers to valid and invalid programs apart, so sem goes by its exit status (--protocol exit)."
                    .into(),
            ),
        };
        let mut phrases = delivery.phrases();
        phrases.extend(
            self.compiler.is_piped(delivery).then(|| "each program on standard input".into()),
        );
        let gets = (!phrases.is_empty()).then(|| format!("It gets {}.", phrases.join(", and ")));
        let line = Vec::from_iter(verdicts.into_iter().chain(gets)).join(" ");
        Habits {
            delivery: delivery.clone(),
            signs: signs.clone().unwrap_or_else(|| Signs::of(Protocol::Exit)),
            running: Running::default(),
            notes: Vec::from_iter((!line.is_empty()).then_some(line)),
        }
    }

    /// Fails if no probe can be run, since every test would fail for the same reason.
    fn learn_running(&mut self, contact: &Contact<'_>, signs: &Signs) -> Result<Running, Error> {
        if self.compiler.run_with.is_none() {
            return Ok(Running::default());
        }
        let programs = [contact.program.clone()].into_iter().chain(contact.probes.printing());
        let mut runs = Vec::new();
        for program in programs.collect::<sem_core::Set<_>>() {
            let compiled = self.search.ask(&contact.delivery, &program)?;
            if signs.verdict(&compiled.answer) == Verdict::Accepted {
                let expected = contact.probes.output(&program).unwrap_or_default();
                runs.extend(
                    compiled.execute("")?.map(|execution| banner::Run { execution, expected }),
                );
            }
        }
        let running = banner::learn(&runs);
        match runs.first().filter(|_| !runs.iter().any(|run| running.ends_well(&run.execution))) {
            None => Ok(running),
            Some(run) => Err(Error::Usage(
                format!(
                    "the `--run-with` command fails on the simplest valid program of {}",
                    title(&contact.probes.cases)
                ),
                format!(
                    "it runs in the folder where the compiler ran, which wrote {}\n{}{}",
                    self.written(contact)?,
                    listing(&contact.program, None),
                    run.execution.evidence("", "")
                ),
            )),
        }
    }

    fn written(&mut self, contact: &Contact<'_>) -> Result<String, Error> {
        let compiled = self.search.ask(&contact.delivery, &contact.program)?;
        let files: Vec<_> =
            compiled.answer.files.iter().take(8).map(|it| format!("`{it}`")).collect();
        Ok(if files.is_empty() { "no file".into() } else { files.join(", ") })
    }

    /// The error for a compiler that accepts nothing, with its answer to the command as it was typed.
    fn refusal(&mut self) -> Result<Error, Error> {
        let program = Probes::new(self.first).simplest();
        let evidence = self.search.ask(&Delivery::default(), &program)?.evidence();
        Ok(Error::Usage(
            format!(
                "the `--against` command fails on the simplest valid program of {}",
                title(self.first)
            ),
            format!(
                "try the command by hand on this program, and check `--lang` and `--dialect`; if the compiler does accept it, say how it answers with `--accepts` or `--rejects`\n{}{evidence}",
                listing(&program, None)
            ),
        ))
    }

    fn wrong_dialect(&mut self, found: &Dialect) -> Error {
        match self.refusal() {
            Ok(Error::Usage(message, help)) => {
                let shown = help.split_once('\n').map_or("", |(_, shown)| shown);
                Error::Usage(
                    message,
                    format!("it accepts programs of `{found}`: try `--dialect {found}`\n{shown}"),
                )
            }
            Ok(error) | Err(error) => error,
        }
    }
}
