//! `sem fuzz`, on `sem`'s own checkers or on another compiler.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use clap::Args;
use indicatif::ProgressBar;
use sem_core::diagnostic::count;
use sem_trial::compiler::{Compiler, quoted};
use sem_trial::fuzz::Campaign;
use sem_trial::fuzz::against::{self, Hunt, Witness};
use sem_trial::fuzz::own::{self, Finding, Observer, Summary};
use sem_trial::generate::{Files, file_stem, flags, skipping, suite, title};
use sem_trial::results::{Entry, Holes, Mismatch, Problem, Results};

use super::generate::DEFAULT_SIZE;
use super::reading::Reading;
use super::testing::{ResultsFormat, Testing, derivation, seconds};
use super::{Status, generate, terminal};
use crate::{Backend, Cases, Error, LANGUAGES, Options};
use crate::{files, interrupt, saving};

const EXAMPLES: &str = "\
Examples:
  sem fuzz --time 60
  sem fuzz --lang ddlang --seed 7 --cases 100000 --shard 2/4
  sem fuzz --dialect uns2023 --against 'java -jar mjc.jar {}' --time 60 --format html > found.html
  sem fuzz --lang newlang --against './nlc {} -o prog' --run-with ./prog --skip out-argument";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Fuzz {
    /// The same seed gives the same cases [default: from the clock]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// How many cases of each dialect, in all shards together [default: 1000; with --against, as many as 600 calls allow]
    #[arg(long, value_name = "N")]
    cases: Option<u64>,
    /// Go on for this long, shared among the dialects
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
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
    /// Also try the points that the course leaves open; differences there fail nothing
    #[arg(long, requires = "against")]
    open: bool,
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
const DEFAULT_CALLS: u64 = 600;

pub(super) fn main(arguments: Fuzz) -> Result<Status, Error> {
    let options = arguments.reading.options_for(&arguments.testing.staging)?;
    arguments.testing.prepare()?;
    if arguments.testing.format == ResultsFormat::Csv {
        let help = "it is the table of `sem test --against`; here, try `--format json`";
        return Err(Error::Usage("`sem fuzz` has no `--format csv`".into(), help.into()));
    }
    let compiler = arguments.testing.compiler.compiler()?;
    let mut fuzzer = Fuzzer { campaign: campaign(&arguments), arguments, options };
    let mut results = match compiler {
        Some(compiler) => fuzzer.try_other(compiler)?,
        None => fuzzer.try_own()?,
    };
    (results.seed, results.interrupted) = (Some(fuzzer.campaign.seed), interrupt::has_come());
    // A person has seen sem's own faults as they were found.
    let human =
        if results.compiler_runs.is_some() { Results::to_findings } else { Results::totals };
    let derive = |entry: &Entry| derivation(entry, fuzzer.options.clone());
    fuzzer.arguments.testing.report(&results, human, &derive)
}

fn campaign(arguments: &Fuzz) -> Campaign {
    let now =
        || SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis() as u64);
    let mut campaign = Campaign::new(arguments.seed.unwrap_or_else(now), 0);
    let has_other_limit =
        arguments.time.is_some() || !arguments.testing.compiler.against.is_empty();
    let count = arguments.cases.unwrap_or(if has_other_limit { u64::MAX } else { DEFAULT_CASES });
    campaign.numbers = arguments.from..arguments.from.saturating_add(count);
    (campaign.time, campaign.shard) = (arguments.time, arguments.shard);
    if let Some(backend) = arguments.backend {
        campaign.native_every = (backend == Backend::Native).then_some(1);
    }
    (campaign.jobs, campaign.tries_open_points) = (rayon::current_num_threads(), arguments.open);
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
        interrupt::wind_down();
        self.say(&format!("seed {}\n", self.campaign.seed))?;
        for cases in all.into_iter().take_while(|_| !interrupt::has_come()) {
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

    fn try_other(&mut self, mut compiler: Compiler) -> Result<Results, Error> {
        let Fuzz { cases, time, .. } = self.arguments;
        compiler.deadline = time.and_then(|time| Instant::now().checked_add(time));
        let is_unlimited = cases.is_none() && time.is_none();
        compiler.most_calls = compiler.most_calls.or(is_unlimited.then_some(DEFAULT_CALLS));
        let cases = self.set_up(&compiler)?;
        let progress = terminal::calls(title(&cases), compiler.most_calls);
        let hunt =
            against::hunt(&compiler, &cases, &self.campaign, &|it| progress.set_position(it));
        progress.finish_and_clear();
        let Hunt { witnesses, mut results } = hunt?;
        let findings =
            (1..).zip(witnesses).map(|(number, it)| self.saved_finding(it, &cases, number));
        results.tests.splice(0..0, findings);
        (results.learned, results.compiler_runs) = (compiler.learned(), Some(compiler.runs()));
        Ok(results)
    }

    /// Learns how to talk to the compiler, and takes on its dialect unless the user has named one.
    fn set_up(&mut self, compiler: &Compiler) -> Result<Cases, Error> {
        let options = files::here(self.options.clone())?;
        let asked = suite(&options, &[])?;
        let is_named = options.chosen_dialect(asked.language())?.is_some();
        let dialect = against::set_up(compiler, &asked, is_named)?;
        self.options = options.in_dialect(dialect);
        Ok(self.narrowed(suite(&self.options, &[])?))
    }

    /// Another compiler is asked about the saved files, which takes far fewer runs than a replay.
    fn saved_finding(
        &self,
        Witness { entry, files }: Witness,
        cases: &Cases,
        number: u64,
    ) -> Entry {
        let Fuzz { out, testing, .. } = &self.arguments;
        let replay = format!("sem test {} {}", quoted([out.to_string_lossy()]), testing.flags());
        let is_twin = files[1].is_some();
        Entry { replay: Some(replay), ..self.saved(entry, files, cases, number, is_twin) }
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

    /// Saves a valid program and a twin, and names an entry after the one that failed.
    fn saved(
        &self,
        mut entry: Entry,
        texts: [Option<String>; 2],
        cases: &Cases,
        number: u64,
        is_twin: bool,
    ) -> Entry {
        let (dialect, extension) = (file_stem(cases), cases.language().extensions[0]);
        let stem = format!("{dialect}-{}-{number}", self.campaign.seed);
        let paths = place_for(&texts, &self.arguments.out, &stem, extension);
        entry.name = paths[usize::from(is_twin)].display().to_string();
        let mut wanted = paths.iter().zip(texts).filter_map(|(path, text)| Some((path, text?)));
        if let Err(why) = wanted.try_for_each(|(path, text)| saving::create(path, &text)) {
            entry.note = Some(why.to_string());
        }
        entry
    }

    fn replay_command(&self, cases: &Cases, number: u64) -> String {
        let (Fuzz { size, testing, .. }, seed) = (&self.arguments, self.campaign.seed);
        let is_native = self.arguments.backend == Some(Backend::Native);
        let backend = if is_native { " --backend native" } else { "" };
        let flags = format!("{}{backend} {}", quoted(flags(cases, &[])), testing.flags());
        format!(
            "sem fuzz {} --seed {seed} --size {size} --from {number} --cases 1",
            flags.trim_end()
        )
    }
}

/// The paths for a valid program and its twin. The user may have edited what an earlier run saved
/// under their name, and then they get another.
fn place_for(texts: &[Option<String>; 2], out: &Path, stem: &str, extension: &str) -> [PathBuf; 2] {
    let is_free = |(path, text): (&PathBuf, &Option<String>)| {
        !saving::is_taken(path) || text.as_ref().is_some_and(|text| saving::holds(path, text))
    };
    let stems =
        [stem.into()].into_iter().chain((2..).map(|number: u64| format!("{stem}-{number}")));
    let mut places = stems.map(|stem| generate::pair(out, &format!("{stem}.{extension}")));
    places.find(|paths| paths.iter().zip(texts).all(is_free)).unwrap_or_default()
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
        let (Files { valid, twin }, cases) = (Files::of(case), case.cases());
        let mut entry = self.fuzzer.saved(entry, [valid, twin].map(Some), cases, *number, is_twin);
        entry.replay = Some(self.fuzzer.replay_command(cases, *number));
        // If the output is closed, the next summary says so.
        _ = self.progress.suspend(|| self.fuzzer.say(&format!("\n{}\n", entry.details())));
        self.entries.lock().into_iter().for_each(|mut entries| entries.push(entry.clone()));
    }

    fn is_interrupted(&self) -> bool {
        interrupt::has_come()
    }
}
