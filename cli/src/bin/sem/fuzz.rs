//! `sem fuzz`.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{SystemTime, UNIX_EPOCH};

use indicatif::{ProgressBar, ProgressStyle};
use sem::fuzz::{Campaign, Finding, Observer, Property, Summary};
use sem::generate::{Files, title};
use sem::{Cases, Error, LANGUAGES, Options};
use sem_core::diagnostic::count;

use crate::args::Fuzz;
use crate::{Status, generate, terminal};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) fn main(arguments: Fuzz) -> Result<Status, Error> {
    let (mut campaign, size) = (campaign(&arguments), arguments.size.into());
    let all = dialects(&arguments.reading.into_options()?)?;
    campaign.time = campaign.time.map(|time| time / all.len() as u32);
    // Without the handler, Ctrl-C still keeps what was found, and only loses the summary.
    _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));
    // A panic is a finding, and would otherwise be printed at each step of its shrinking.
    std::panic::set_hook(Box::new(|_| {}));

    terminal::print(&format!("seed {}\n", campaign.seed))?;
    let (mut tested, mut failed) = (0, 0);
    for cases in all
        .into_iter()
        .map(|cases| cases.of_size(size))
        .take_while(|_| !INTERRUPTED.load(Ordering::Relaxed))
    {
        let watcher = Watcher {
            cases: &cases,
            seed: campaign.seed,
            size,
            out: &arguments.out,
            progress: progress(&cases, &campaign),
        };
        let summary = sem::fuzz::fuzz(&cases, &campaign, &watcher)?;
        watcher.progress.finish_and_clear();
        terminal::print(&describe(&cases, &summary))?;
        (tested, failed) = (tested + summary.tested, failed + summary.failed);
    }
    let ending = match (tested, failed) {
        (0, _) => "nothing was tested".into(),
        (_, 0) => format!("no fault in {}", count(tested as usize, "case")),
        _ => format!("{failed} of {} failed", count(tested as usize, "case")),
    };
    terminal::print(&format!(
        "{}{ending}\n",
        if INTERRUPTED.load(Ordering::Relaxed) { "interrupted: " } else { "" }
    ))?;
    Ok(if tested > 0 && failed == 0 { Status::Fine } else { Status::Rejected })
}

fn campaign(arguments: &Fuzz) -> Campaign {
    let now =
        || SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis() as u64);
    let mut campaign = Campaign::new(arguments.seed.unwrap_or_else(now), 0);
    let count = if arguments.time.is_some() { u64::MAX } else { arguments.cases };
    campaign.numbers = arguments.from..arguments.from.saturating_add(count);
    (campaign.time, campaign.shard) = (arguments.time, arguments.shard);
    campaign.jobs = arguments
        .jobs
        .map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
    campaign
}

/// The dialect that is named, or each of the language that is, or each of every language.
fn dialects(options: &Options) -> Result<Vec<Cases>, Error> {
    if options.dialect.is_some() {
        return Ok(vec![sem::cases(options)?]);
    }
    let languages = LANGUAGES.iter().map(|language| language.description());
    let mut all = Vec::new();
    for language in languages
        .filter(|language| options.language.as_ref().is_none_or(|name| name == language.name))
    {
        let names = language.dialects.iter().map(|dialect| Some(dialect.name.to_string()));
        for dialect in names.chain(language.dialects.is_empty().then_some(None)) {
            let mut options = options.clone();
            (options.language, options.dialect) = (Some(language.name.into()), dialect);
            options.with.retain(|name| language.options.iter().any(|option| option.name == name));
            all.push(sem::cases(&options)?);
        }
    }
    Ok(all)
}

/// It is drawn only on a terminal.
fn progress(cases: &Cases, campaign: &Campaign) -> ProgressBar {
    let template = if campaign.time.is_some() {
        "{msg} {pos} cases, {per_sec}"
    } else {
        "{msg} {bar:30} {pos}/{len}, {per_sec}"
    };
    let bar = ProgressBar::new(
        (campaign.numbers.end - campaign.numbers.start).div_ceil(campaign.shard.1),
    );
    bar.with_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    )
    .with_message(title(cases))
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
    text
}

struct Watcher<'a> {
    cases: &'a Cases,
    seed: u64,
    size: usize,
    out: &'a Path,
    progress: ProgressBar,
}

impl Watcher<'_> {
    fn replay_command(&self, number: u64) -> String {
        let mut command =
            format!("sem fuzz --lang {}", title(self.cases).replace('/', " --dialect "));
        command.extend(self.cases.options().iter().map(|option| format!(" --with {option}")));
        format!("{command} --seed {} --size {} --from {number} --cases 1", self.seed, self.size)
    }
}

impl Observer for Watcher<'_> {
    fn tested(&self) {
        self.progress.inc(1);
    }

    fn found(&self, finding: &Finding) {
        let Finding { number, case, violation, .. } = finding;
        let name = format!(
            "{}-{}-{number}.{}",
            title(self.cases).replace('/', "-"),
            self.seed,
            self.cases.language().extensions[0]
        );
        let is_twin = violation.property == Property::Rejected;
        let saved = match generate::save(&Files::of(case), self.out, &name) {
            Ok(()) => format!(
                "saved as {}",
                generate::pair(self.out, &name)[usize::from(is_twin)].display()
            ),
            Err(error) => error.to_string(),
        };
        let program = if is_twin { case.twin().text } else { case.valid() };
        let listing: String = (1..)
            .zip(program.lines())
            .map(|(number, line)| format!("{number:>5} │ {line}\n"))
            .collect();
        let (heading, replay) = (violation.property.failure(), self.replay_command(*number));
        let text = format!(
            "\n{}: {heading}\n  {}\n{listing}  {saved}\n  replay with: {replay}\n\n",
            title(self.cases),
            violation.detail
        );
        // If the output is closed, the next summary says so.
        _ = self.progress.suspend(|| terminal::print(&text));
    }

    fn is_interrupted(&self) -> bool {
        INTERRUPTED.load(Ordering::Relaxed)
    }
}
