//! What `sem test` and `sem fuzz` share: threads, the compiler on trial and the report.

use std::time::Duration;

use clap::{ArgGroup, Args, ValueEnum};
use sem_core::rules::Focus;
use sem_driver::text::{Screen, Style};
use sem_teach::derive;
use sem_trial::compiler::{CommandLine, Compiler, Pattern, Protocol, Signs, quoted};
use sem_trial::results::{Entry, Results};

use super::reading::Staging;
use super::{Status, terminal};
use crate::{Error, Options, Source, Stage, interrupt};

/// The flags that `fuzz` and `test` share.
#[derive(Args)]
pub(super) struct Testing {
    /// Leave out the programs that have this error; it may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    pub(super) skip: Vec<String>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: ResultsFormat,
    /// How many tests at once [default: one for each core]
    #[arg(long, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) jobs: Option<u16>,
    #[command(flatten)]
    pub(super) staging: Staging,
    #[command(flatten)]
    pub(super) compiler: Against,
}

/// The flags that name another compiler.
#[derive(Args)]
#[command(group = ArgGroup::new("wording").args(["protocol", "accepts", "rejects"]).multiple(true))]
pub(super) struct Against {
    /// The compiler to test: `{}` stands for a program's file, and `{dir}` for its scratch folder; with no `{}`, the program goes to standard input
    #[arg(long, value_name = "'CMD {}'", help_heading = TRIAL)]
    pub(super) against: Vec<String>,
    /// How that compiler gives its verdict [default: learned from a few small programs]
    #[arg(long, value_enum, value_delimiter = ',', requires = "against", help_heading = TRIAL)]
    protocol: Vec<Protocol>,
    /// What it prints when it accepts a program
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, requires = "against", help_heading = TRIAL)]
    accepts: Option<Pattern>,
    /// What it prints when it rejects a program
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, requires = "against", help_heading = TRIAL)]
    rejects: Option<Pattern>,
    /// An exception by which it rejects a program; it may be repeated
    #[arg(long, value_name = "TYPE", value_delimiter = ',', requires = "against", help_heading = TRIAL)]
    throws: Vec<String>,
    /// The file that it writes only when it accepts a program, such as '*.s'
    #[arg(long, value_name = "FILE", requires = "against", help_heading = TRIAL)]
    creates: Option<String>,
    /// The file in which it writes its verdict, to be read in place of what it prints
    #[arg(long, value_name = "FILE", requires = "wording", help_heading = TRIAL)]
    verdict_file: Option<String>,
    /// Start the compiler and its programs at most this often [default for `dialect infer`: 300]
    #[arg(long, value_name = "N", requires = "against", value_parser = clap::value_parser!(u64).range(1..), help_heading = TRIAL)]
    pub(super) calls: Option<u64>,
    /// What runs an accepted program, so that its output is compared too
    #[arg(long, value_name = "'CMD {}'", requires = "against", help_heading = TRIAL)]
    pub(super) run_with: Vec<String>,
    /// How long each command may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "against", help_heading = TRIAL)]
    pub(super) timeout: Option<Duration>,
}

const TRIAL: &str = "Testing another compiler";

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum ResultsFormat {
    /// A summary by rule
    #[default]
    Human,
    /// One object
    Json,
    /// JUnit XML, for CI and autograders
    Junit,
    /// One page that needs no network, with each failure's derivation
    Html,
    /// For `sem test --against`: a row for each compiler, and a column for each rule
    Csv,
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .filter(|time| !time.is_zero())
        .ok_or("expected a number of seconds, above 0")
}

impl Against {
    /// The compiler on trial, if there is one.
    pub(super) fn compiler(&self) -> Result<Option<Compiler>, Error> {
        if self.against.len() > 1 {
            let help = "only `sem test` tries several compilers at once";
            return Err(Error::Usage("`--against` is given more than once".into(), help.into()));
        }
        Ok(self.compilers()?.pop().map(|(_, compiler)| compiler))
    }

    /// Each compiler, with its command as it was typed.
    pub(super) fn compilers(&self) -> Result<Vec<(String, Compiler)>, Error> {
        if self.run_with.len() > 1 && self.run_with.len() != self.against.len() {
            let message = "there are not as many of `--run-with` as of `--against`";
            return Err(Error::Usage(message.into(), "give one for all, or one for each".into()));
        }
        let compiler = |(position, command): (usize, &String)| {
            let mut compiler = Compiler::new(CommandLine::parse(command)?);
            let run_with = self.run_with.get(position).or(self.run_with.first());
            compiler.run_with = run_with.map(|it| CommandLine::parse(it)).transpose()?;
            compiler.timeout = self.timeout.unwrap_or(compiler.timeout);
            compiler.interrupted = interrupt::wind_down_with_children();
            (compiler.signs, compiler.most_calls) = (self.signs(), self.calls);
            Ok((command.clone(), compiler))
        };
        self.against.iter().enumerate().map(compiler).collect()
    }

    fn signs(&self) -> Signs {
        Signs {
            protocols: self.protocol.clone(),
            accepts: self.accepts.clone(),
            rejects: self.rejects.clone(),
            throws: self.throws.clone(),
            creates: self.creates.clone(),
            verdict_file: self.verdict_file.clone(),
        }
    }
}

impl Testing {
    /// Checks the flags and starts the threads.
    pub(super) fn prepare(&self) -> Result<(), Error> {
        if self.staging.stage < Stage::Types && !self.compiler.run_with.is_empty() {
            let message = format!("nothing is run with `--stage {}`", self.staging.stage.name());
            return Err(Error::Usage(message, "leave out `--run-with`".into()));
        }
        sem_trial::generate::check_codes(&self.skip)?;
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, usize::from));
        threads.build_global().map_err(|why| Error::Usage(why.to_string(), "lower `--jobs`".into()))
    }

    /// The flags that decide the results, as they would be typed again.
    pub(super) fn flags(&self) -> String {
        let Against { against, run_with, timeout, .. } = &self.compiler;
        let flags = [
            ("--against", against.first().cloned()),
            ("--run-with", run_with.first().cloned()),
            (
                "--stage",
                Some(self.staging.stage).filter(|&it| it < Stage::Types).map(|it| it.name().into()),
            ),
            ("--timeout", timeout.map(|time| time.as_secs_f64().to_string())),
            ("--skip", Some(self.skip.join(",")).filter(|codes| !codes.is_empty())),
        ];
        let words = flags.into_iter().filter_map(|(flag, value)| Some([flag.into(), value?]));
        quoted(words.flatten().chain(self.compiler.signs().flags()))
    }

    /// Prints the results, for a page with the derivations that `derive` draws. A closed pipe does not change the status.
    pub(super) fn report(
        &self,
        results: &Results,
        human: fn(&Results) -> String,
        derive: &dyn Fn(&Entry) -> Option<String>,
    ) -> Result<Status, Error> {
        let text = match self.format {
            ResultsFormat::Human | ResultsFormat::Csv => human(results),
            ResultsFormat::Json => results.to_json(),
            ResultsFormat::Junit => results.to_junit(),
            ResultsFormat::Html => results.to_html(sem_teach::THEME, derive),
        };
        terminal::conclude(&text, if results.is_clean() { Status::Fine } else { Status::Rejected })
    }
}

/// The derivation of a failure's program: of its marked line, if some rule starts there.
pub(super) fn derivation(entry: &Entry, mut options: Options) -> Option<String> {
    options.record = true;
    let source = Source::new(entry.name.as_str(), entry.program.as_ref()?).ok()?;
    let (report, screen) =
        (crate::check(source, &options).ok()?, Screen { columns: 110, style: Style::default() });
    let draw = |focus| derive::derive(&report, focus, derive::Format::Text, screen);
    entry.line.and_then(|line| draw(Focus::Line(line))).or_else(|| draw(Focus::Program))
}
