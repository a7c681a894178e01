//! `sem fuzz`, on `sem`'s own checkers or on another compiler.

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::Ordering;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use clap::Args;
use indicatif::ProgressBar;
use sem_core::diagnostic::count;
use sem_trial::compiler::{Compiler, quoted};
use sem_trial::fuzz::Campaign;
use sem_trial::fuzz::own::{self, Finding, Observer, Summary};
use sem_trial::generate::{Files, file_stem, flags, skipping, title};
use sem_trial::results::{Entry, Holes, Mismatch, Problem, Results};

use super::generate::DEFAULT_SIZE;
use super::reading::Reading;
use super::testing::{INTERRUPTED, ResultsFormat, Testing, seconds};
use super::{Status, generate, terminal};
use crate::files;
use crate::{Backend, Case, Cases, Error, LANGUAGES, Options};

const EXAMPLES: &str = "\
Examples:
  sem fuzz --time 60
  sem fuzz --lang ddlang --seed 7 --cases 100000 --shard 2/4
  sem fuzz --dialect uns2023 --against 'java -jar mjc.jar {}' --protocol uns
  sem fuzz --lang newlang --against './nlc {} -o prog' --run-with ./prog --skip out-argument";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Fuzz {
    /// The same seed gives the same cases [default: from the clock]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// How many cases of each dialect, in all shards together [default: 1000, or 300 with --against]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,
    /// Go on for this long, shared among the dialects
    #[arg(long, value_name = "SECONDS", conflicts_with = "cases", value_parser = seconds)]
    time: Option<Duration>,
    /// The number of the first case
    #[arg(long, value_name = "N", default_value_t = 0)]
    from: u64,
    /// About how many statements and operators a program has
    #[arg(long, value_name = "K", default_value_t = DEFAULT_SIZE, value_parser = clap::value_parser!(u16).range(1..=2_000))]
    size: u16,
    /// Test only part I of N, counting from 1; give every part the same seed
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: (u64, u64),
    /// Compare native code with the interpreter on every case, or on none [default: on one in 250]
    #[arg(long, value_enum, conflicts_with = "against")]
    backend: Option<Backend>,
    /// Where to save failures
    #[arg(long, value_name = "DIR", default_value = "sem-fuzz")]
    out: PathBuf,
    #[command(flatten)]
    testing: Testing,
    #[command(flatten)]
    reading: Reading,
}

/// The shard, counting from 0, and how many there are.
fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers =
        text.split_once('/').and_then(|(part, all)| part.parse::<u64>().ok().zip(all.parse().ok()));
    let valid = numbers.filter(|&(part, all)| (1..=all).contains(&part));
    valid.map(|(part, all)| (part - 1, all)).ok_or("expected I/N with I from 1 to N, as in 2/4")
}

const DEFAULT_CASES: u64 = 1000;
/// Another compiler is far slower to ask.
const DEFAULT_CASES_AGAINST: u64 = 300;

pub(super) fn main(arguments: Fuzz) -> Result<Status, Error> {
    let (options, compiler) = (arguments.reading.options()?, arguments.testing.prepare()?);
    let mut fuzzer = Fuzzer { campaign: campaign(&arguments), arguments, options };
    let mut results = match compiler {
        Some(compiler) => fuzzer.try_other(&compiler)?,
        None => fuzzer.try_own()?,
    };
    (results.seed, results.interrupted) = (Some(fuzzer.campaign.seed), is_interrupted());
    // A person has seen sem's own faults as they were found.
    let human = if results.compiler_runs.is_some() { Results::to_human } else { Results::totals };
    fuzzer.arguments.testing.report(&results, human)
}

fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

fn campaign(arguments: &Fuzz) -> Campaign {
    let now =
        || SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis() as u64);
    let mut campaign = Campaign::new(arguments.seed.unwrap_or_else(now), 0);
    let count = match (arguments.time, &arguments.testing.compiler.against) {
        (Some(_), _) => u64::MAX,
        (_, Some(_)) => arguments.cases.unwrap_or(DEFAULT_CASES_AGAINST),
        (_, None) => arguments.cases.unwrap_or(DEFAULT_CASES),
    };
    campaign.numbers = arguments.from..arguments.from.saturating_add(count);
    (campaign.time, campaign.shard) = (arguments.time, arguments.shard);
    if let Some(backend) = arguments.backend {
        campaign.native_every = (backend == Backend::Native).then_some(1);
    }
    campaign.jobs = rayon::current_num_threads();
    campaign
}

struct Fuzzer {
    arguments: Fuzz,
    options: Options,
    campaign: Campaign,
}

impl Fuzzer {
    fn try_own(&mut self) -> Result<Results, Error> {
        let (all, mut results) = (dialects(self.options.clone())?, Results::default());
        self.campaign.time = self.campaign.time.map(|time| time / all.len() as u32);
        own::silence_caught_panics();
        std::sync::LazyLock::force(&INTERRUPTED);
        self.say(&format!("seed {}\n", self.campaign.seed))?;
        for cases in all.into_iter().take_while(|_| !is_interrupted()) {
            let cases = self.narrowed(cases);
            let watcher = Watcher {
                fuzzer: self,
                progress: self.progress(&cases),
                entries: Mutex::default(),
            };
            let summary = own::fuzz(&cases, &self.campaign, &watcher)?;
            watcher.progress.finish_and_clear();
            self.say(&describe(&cases, &summary))?;
            results.tests.extend(watcher.entries.into_inner().unwrap_or_default());
            results
                .tests
                .extend(passes(Entry::new(title(&cases)), summary.tested - summary.failed));
            results.holes.push(Holes::among(&cases, |code| summary.coverage.has(code)));
            results.tested += summary.tested;
            results.failed += summary.failed;
        }
        Ok(results)
    }

    fn try_other(&self, compiler: &Compiler) -> Result<Results, Error> {
        let options = files::here(self.options.clone())?;
        let cases = self.narrowed(sem_trial::generate::suite(&options, &[])?);
        let progress = self.progress(&cases);
        let hunt =
            sem_trial::fuzz::against::hunt(compiler, &cases, &self.campaign, &|| progress.inc(1));
        progress.finish_and_clear();
        let (hunt, mut results) = (hunt?, Results::default());
        for witness in hunt.witnesses {
            results.failed += witness.entry.cases;
            let entry = self.saved(witness.entry, &witness.case, witness.number, witness.is_twin);
            results.tests.push(entry);
        }
        for fault in cases.faults() {
            let is_clean = results.tests.iter().all(|entry| entry.code != Some(fault.code));
            let twins = hunt.twins.get(fault.code).copied().filter(|_| is_clean).unwrap_or(0);
            let entry = Entry::new(fault.code).about(Some(fault.rule), Some(fault));
            results.tests.extend(passes(entry, twins));
        }
        results.holes.push(Holes::among(&cases, |code| hunt.twins.contains_key(code)));
        results.learned = compiler.learned();
        (results.tested, results.compiler_runs) = (hunt.tested, Some(compiler.runs()));
        Ok(results)
    }

    fn narrowed(&self, cases: Cases) -> Cases {
        skipping(cases, &self.arguments.testing.skip).of_size(self.arguments.size.into())
    }

    /// Prints what only a person needs.
    fn say(&self, text: &str) -> Result<(), Error> {
        let is_human = self.arguments.testing.format == ResultsFormat::Human;
        terminal::print(if is_human { text } else { "" })
    }

    fn progress(&self, cases: &Cases) -> ProgressBar {
        let Campaign { numbers, shard, time, .. } = &self.campaign;
        let length = time.is_none().then(|| (numbers.end - numbers.start).div_ceil(shard.1));
        terminal::progress(title(cases), length)
    }

    /// Saves a failed case, and says in its entry where it is and how to find it again.
    fn saved(&self, mut entry: Entry, case: &Case, number: u64, is_twin: bool) -> Entry {
        let (cases, out) = (case.cases(), &self.arguments.out);
        let (dialect, extension) = (file_stem(cases), cases.language().extensions[0]);
        let name = format!("{dialect}-{}-{number}.{extension}", self.campaign.seed);
        entry.name = generate::pair(out, &name)[usize::from(is_twin)].display().to_string();
        if let Err(why) = generate::save(&Files::of(case), out, &name) {
            entry.note = Some(why.to_string());
        }
        entry.replay = Some(self.replay_command(cases, number));
        entry
    }

    /// Another compiler is asked about the saved files, which takes far fewer runs.
    fn replay_command(&self, cases: &Cases, number: u64) -> String {
        let (Fuzz { size, out, testing, .. }, seed) = (&self.arguments, self.campaign.seed);
        if testing.compiler.against.is_some() {
            return format!("sem test {} {}", quoted([out.to_string_lossy()]), testing.flags());
        }
        let is_native = self.arguments.backend == Some(Backend::Native);
        let backend = if is_native { " --backend native" } else { "" };
        let flags = format!("{}{backend} {}", quoted(flags(cases, &[])), testing.flags());
        format!(
            "sem fuzz {} --seed {seed} --size {size} --from {number} --cases 1",
            flags.trim_end()
        )
    }
}

/// An entry for some cases that passed, if any did.
fn passes(mut entry: Entry, cases: u64) -> Option<Entry> {
    entry.cases = cases;
    (cases > 0).then_some(entry)
}

/// The dialect that is named, here or as its own by `sem.toml`; or else each of the language that is
/// named, or each of every language. Switches are set in one dialect of a language.
fn dialects(mut options: Options) -> Result<Vec<Cases>, Error> {
    let here = files::here(options.clone())?;
    let is_wanted = |name: &str| here.language.as_ref().is_none_or(|wanted| wanted == name);
    let own = here.config.as_ref().and_then(|config| config.own_dialect());
    let own = own.filter(|own| is_wanted(own.variation.language)).map(|own| own.name.into());
    (options.dialects, options.dialect) = (here.own_dialects(), options.dialect.or(own));
    let mut all = Vec::new();
    let languages = LANGUAGES.iter().map(|language| language.description());
    for language in languages.filter(|language| is_wanted(language.name) && options.suit(language))
    {
        let names = match options.dialect.is_some() || !options.set.is_empty() {
            true => vec![options.dialect.clone()],
            false => language.dialects.iter().map(|dialect| Some(dialect.name.into())).collect(),
        };
        for dialect in names {
            let mut options = options.clone();
            (options.language, options.dialect) = (Some(language.name.into()), dialect);
            options.with.retain(|name| language.options.iter().any(|option| option.name == name));
            all.push(crate::cases(&options)?);
        }
    }
    if all.is_empty() { Ok(vec![crate::cases(&options)?]) } else { Ok(all) }
}

fn describe(cases: &Cases, summary: &Summary) -> String {
    let (rules, faults) = (cases.rules().count(), cases.faults().len());
    let rules_reached = cases.rules().filter(|rule| summary.coverage.has(rule.name)).count();
    let faults_reached =
        cases.faults().iter().filter(|failure| summary.coverage.has(failure.code)).count();
    let rate = summary.tested as f64 / summary.elapsed.as_secs_f64().max(1e-9);
    let mut text = format!(
        "{}: {}, {} failed, {rate:.0} cases a second; reached {rules_reached} of {rules} rules and {faults_reached} of {faults} codes\n",
        title(cases),
        count(summary.tested as usize, "case"),
        summary.failed,
    );
    if let unreached @ [_, ..] = &summary.unreached(cases)[..] {
        text += &format!("  never reached: {}\n", unreached.join(", "));
    }
    if !cases.faults().is_empty() {
        text += &super::generate::skipped_note(summary.skipped);
    }
    text
}

struct Watcher<'a> {
    fuzzer: &'a Fuzzer,
    progress: ProgressBar,
    entries: Mutex<Vec<Entry>>,
}

impl Observer for Watcher<'_> {
    fn tested(&self) {
        self.progress.inc(1);
    }

    fn found(&self, Finding { number, case, violation, .. }: &Finding) {
        let (twin, is_twin) = (case.twin(), violation.is_twin);
        let message = format!("{}: {}", violation.property.failure(), violation.detail);
        let fault = is_twin.then_some(case.fault);
        let mut entry = Entry::new("").about(fault.map(|fault| fault.rule), fault);
        entry.program = Some(if is_twin { twin.text } else { case.valid() });
        entry.line = twin.line.filter(|_| is_twin);
        let entry = entry.with(vec![Mismatch::new(Problem::Property, message)]);
        let entry = self.fuzzer.saved(entry, case, *number, is_twin);
        // If the output is closed, the next summary says so.
        _ = self.progress.suspend(|| self.fuzzer.say(&format!("\n{}\n", entry.details())));
        self.entries.lock().into_iter().for_each(|mut entries| entries.push(entry.clone()));
    }

    fn is_interrupted(&self) -> bool {
        is_interrupted()
    }
}
