//! Fuzzing another compiler, for which a call is the scarce thing.
//!
//! Each round takes the `valid` programs and the `twins` from the `stock` that have most that is
//! new, and enters the answers in the `ledger`. A failure that has no `likeness` to a known one is
//! shrunk by `isolate`, and `blame` finds a neighbour that passes. What sets the two apart is
//! avoided from then on, so that it hides nothing else.

mod bench;
mod blame;
mod bug;
mod dialects;
mod findings;
mod isolate;
mod ledger;
mod likeness;
mod open;
mod outputs;
mod report;
mod stock;
mod twins;
mod valid;

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use sem_core::generate::Cases;
use sem_core::{Dialect, Set};
use sem_driver::Error;

use self::bench::{Bench, Depth};
use self::bug::Bug;
use self::findings::Findings;
use self::ledger::Answer;
pub use self::report::{Hunt, Witness};
use self::stock::Stock;
use super::Campaign;
use crate::compiler::{Compiler, OtherDialect};
use crate::edit::disguise::{DISGUISES, Disguise};
use crate::edit::{Draft, Referee, Specimen, Trait, key};
use crate::infer::best_built_in;

/// How many cases a round has, unless there are more threads.
const ROUND: usize = 4;
/// After so many cases the commonest bugs are known, and do not spoil what is tried only once.
const FIRST_DISGUISE: u64 = 12;
const FIRST_OPEN_POINT: u64 = 40;
/// The calls that valid programs may take before they must share with the twins, one for two.
const HEAD_START: u64 = 100;
/// The last part of the calls or the time starts no valid program, and the very last no twin, since
/// a failure could then not be shrunk.
const RESERVES: [f64; 2] = [0.06, 0.01];

/// Learns how to talk to a compiler. Returns the dialect to go on in, which is that of the cases,
/// unless the user has not `named` it and the compiler clearly has another.
pub fn set_up(compiler: &Compiler, cases: &Cases, named: bool) -> Result<&'static Dialect, Error> {
    let other = if named { OtherDialect::Refuse } else { OtherDialect::Choose };
    compiler.set_up(cases, &[], other(best_built_in))
}

/// Tries a compiler that has been set up, on the threads of the current rayon pool. `progress` hears
/// of the calls so far. When a limit or an interruption ends it, it keeps what it has found.
pub fn hunt(
    compiler: &Compiler,
    cases: &Cases,
    campaign: &Campaign,
    progress: &(dyn Fn(u64) + Sync),
) -> Result<Hunt, Error> {
    let (vocabulary, ledger) = Default::default();
    let mut referee = Referee::new(&cases.clone().avoiding_open_points())?;
    referee.interrupted = compiler.interrupted.clone();
    let mut bench = Bench { compiler, referee, vocabulary, ledger, progress };
    let stock = Stock::new(&mut bench, campaign);
    let mut hunter =
        Hunter { bench, stock, campaign, findings: Findings::default(), state: State::default() };
    match hunter.run() {
        Ok(()) | Err(Error::Interrupted) => Ok(hunter.into_report()),
        Err(error) => Err(error),
    }
}

struct Hunter<'a> {
    bench: Bench<'a>,
    stock: Stock<'a>,
    campaign: &'a Campaign,
    findings: Findings,
    state: State,
}

/// How far the hunt has got.
#[derive(Default)]
struct State {
    /// A case is a twin, and a valid program if there is one worth a call.
    cases: u64,
    twins: u64,
    /// The largest program that the compiler has accepted.
    largest: Option<Specimen>,
    disguises: usize,
    /// What the disguises that failed have shown the compiler to lack.
    lacks: Vec<&'static str>,
    /// The open points that were tried; `None` until their turn.
    open: Option<Vec<open::Outcome>>,
}

impl Hunter<'_> {
    fn run(&mut self) -> Result<(), Error> {
        // Some rounds may find nothing fit to ask before the stock has grown.
        const MOST_IDLE_ROUNDS: usize = 20;
        let simplest = self.bench.referee.read(Draft::valid(&self.bench.referee.cases.simplest()));
        self.try_all(Vec::from_iter(simplest.and_then(|it| self.bench.made_fit(&it))))?;
        let mut idle = 0;
        while let room @ 1.. = self.room()
            && idle < MOST_IDLE_ROUNDS
        {
            let before = self.bench.compiler.calls();
            self.round(room)?;
            idle = if self.bench.compiler.calls() == before { idle + 1 } else { 0 };
        }
        self.try_open_points()
    }

    /// How many cases the next round may have.
    fn room(&self) -> usize {
        let most = if self.share_left() > RESERVES[1] && !self.bench.compiler.is_interrupted() {
            ROUND.max(self.campaign.jobs)
        } else {
            0
        };
        (0..most as u64).map_while(|next| self.campaign.number(self.state.cases + next)).count()
    }

    /// What part of the calls or the time is left.
    fn share_left(&self) -> f64 {
        let compiler = self.bench.compiler;
        let of_calls = compiler.most_calls.map(|most| 1.0 - compiler.calls() as f64 / most as f64);
        let limit = compiler.deadline.zip(self.campaign.time);
        let of_time = limit.map(|(end, all)| (end - Instant::now()).div_duration_f64(all));
        of_calls.into_iter().chain(of_time).fold(1.0, f64::min)
    }

    fn round(&mut self, room: usize) -> Result<(), Error> {
        self.stock.replenish(&mut self.bench, room);
        let (twins, mut valid) = (self.next_twins(room), self.next_valid(room));
        valid.splice(0..0, twins.iter().filter_map(|twin| self.unproven_original(twin)));
        self.state.cases += twins.len().max(valid.len().min(room)) as u64;
        self.try_all([valid, twins].concat())?;
        if self.state.cases >= FIRST_DISGUISE {
            (0..2).try_for_each(|_| self.try_next_disguise())?;
        }
        if self.state.cases >= FIRST_OPEN_POINT {
            self.try_open_points()?;
        }
        Ok(())
    }

    /// With a command to run them, some are chosen for their output.
    fn next_valid(&mut self, count: usize) -> Vec<Specimen> {
        let (calls, can_run) =
            (self.bench.compiler.calls(), self.bench.compiler.run_with.is_some());
        let share = HEAD_START * (1 + u64::from(can_run)) + self.state.twins * 3 / 2;
        if calls >= share || self.share_left() <= RESERVES[0] {
            return Vec::new();
        }
        let (Stock { seeds, outputs, random, .. }, bench) = (&mut self.stock, &self.bench);
        let for_output = 0..if can_run { count / 2 } else { 0 };
        let mut chosen: Vec<_> =
            for_output.filter_map(|_| outputs.next(bench, seeds, random)).collect();
        let mut planned = Set::default();
        let plan = |_| seeds.plan(&bench.ledger, &mut planned, random);
        let plans: Vec<_> = (chosen.len()..count).filter_map(plan).collect();
        chosen.par_extend(plans.into_par_iter().filter_map(|plan| plan.carry_out(bench)));
        chosen
    }

    fn next_twins(&mut self, count: usize) -> Vec<Specimen> {
        const MOST_TRIES: usize = 4;
        let (mut twins, mut planned, bench) = (Vec::new(), Set::default(), &self.bench);
        for _ in 0..MOST_TRIES {
            let take = |_| self.stock.twins.take(&bench.ledger, &mut planned);
            let taken: Vec<_> = (twins.len()..count).filter_map(take).collect();
            twins.par_extend(taken.into_par_iter().filter_map(|it| it.prepare(bench)));
            // What only an unfit twin had is still to be tried.
            planned.retain(|key| twins.iter().any(|it: &Specimen| it.keys().contains(key)));
        }
        twins
    }

    /// To reject a twin proves nothing if its valid side is rejected too. That is worth a call for
    /// the first twin of a code, if its valid side has some construct that has never passed.
    fn unproven_original(&self, twin: &Specimen) -> Option<Specimen> {
        let ledger = &self.bench.ledger;
        let is_untried = |it: &Trait| it.weight >= Trait::CONSTRUCT && ledger.is_new(it.key);
        let is_needed =
            ledger.suspects(key(twin.failure()?.code)) && twin.constructs.iter().any(is_untried);
        is_needed.then(|| self.bench.referee.original(twin))?
    }

    fn try_all(&mut self, mut specimens: Vec<Specimen>) -> Result<(), Error> {
        let mut seen = Set::default();
        specimens.retain(|it| seen.insert(it.text().to_string()));
        let mut outcome = Ok(());
        for (answer, specimen) in self.bench.ask_all(&specimens).into_iter().zip(specimens) {
            match answer {
                Ok(answer) => self.note(specimen, answer),
                Err(error) => outcome = Err(error),
            }
        }
        outcome.and_then(|()| self.investigate())
    }

    fn note(&mut self, specimen: Specimen, answer: Arc<Answer>) {
        if specimen.fault.is_some() {
            self.state.twins += 1;
            self.stock.remember(&specimen, &self.bench);
        } else {
            self.stock.seeds.note(answer.is_right());
            let is_larger = |it: &Specimen| it.text().len() < specimen.text().len();
            if answer.is_right() && self.state.largest.as_ref().is_none_or(is_larger) {
                self.state.largest = Some(specimen.clone());
            }
        }
        self.findings.pending.extend((!answer.is_right()).then(|| Bug::new(specimen, answer)));
    }

    fn investigate(&mut self) -> Result<(), Error> {
        let bans = self.bench.ledger.bans();
        self.findings.investigate(&mut self.bench)?;
        if self.bench.ledger.bans() > bans {
            self.stock.seeds.weed(&self.bench);
        }
        Ok(())
    }

    fn try_next_disguise(&mut self) -> Result<(), Error> {
        let (Some(disguise), Some(plain)) =
            (DISGUISES.get(self.state.disguises), self.state.largest.clone())
        else {
            return Ok(());
        };
        self.state.disguises += 1;
        let is_hopeless =
            |it: &Disguise| it.needs.iter().any(|need| self.state.lacks.contains(need));
        let text =
            disguise.of(&plain.valid, &self.bench.referee).filter(|_| !is_hopeless(disguise));
        let Some(text) = text else { return Ok(()) };
        let answer = self.bench.put((&text, &plain.valid), true, Depth::Verdict)?;
        if answer.is_right() {
            return Ok(());
        }
        self.state.lacks.extend(disguise.needs.last());
        self.findings.pending.push(Bug { disguise: Some(disguise), ..Bug::new(plain, answer) });
        self.investigate()
    }

    fn try_open_points(&mut self) -> Result<(), Error> {
        if !self.campaign.tries_open_points || self.state.open.is_some() {
            return Ok(());
        }
        let questions = open::questions(&self.bench, self.campaign.seed);
        let outcomes: Vec<_> = questions.par_iter().map(|it| it.ask(&self.bench)).collect();
        self.state.open = Some(outcomes.iter().flatten().cloned().collect());
        outcomes.into_iter().try_for_each(|outcome| outcome.map(drop))
    }
}
