//! `sem explain`, `sem derive`, `sem show` and `sem report`.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use sem_core::rules::Focus;
use sem_driver::languages;
use sem_teach::{derive, explain, report, show};

use super::reading::Reading;
use super::{Status, terminal};
use crate::{Error, Options, Run, files, saving};

const EXPLAIN_EXAMPLES: &str = "\
Examples:
  sem explain minijava::override-signature
  sem explain --lang eopl Letrec
  sem explain --dialect appel lone-if";

#[derive(Args)]
#[command(after_help = EXPLAIN_EXAMPLES)]
pub(super) struct Explain {
    /// A diagnostic's code, with or without its prefix, or the name of a rule, a switch or an open point
    code: Option<String>,
    /// Only this language
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<String>,
    /// Speak of this dialect: a built-in one, or one from sem.toml
    #[arg(long)]
    dialect: Option<String>,
    /// Change one switch of the dialect
    #[arg(long, value_name = "SWITCH=VALUE")]
    set: Vec<String>,
    /// Write the language's whole rule reference, in Markdown
    #[arg(long, requires = "lang", conflicts_with = "code")]
    reference: bool,
}

pub(super) fn explain(arguments: Explain) -> Result<Status, Error> {
    let Explain { code, lang, dialect, set, reference } = arguments;
    let mut options = Options::default();
    (options.language, options.dialect, options.set) = (lang, dialect, set);
    let scopes = scopes(options)?;
    let text = match code {
        Some(code) => explain::explain(&code, &scopes, terminal::screen())?,
        None if reference => scopes.iter().map(|it| explain::reference(it.language)).collect(),
        None => explain::list(&scopes, terminal::screen()),
    };
    terminal::conclude(&text, Status::Fine)
}

/// The languages that the flags allow, each with the dialect that they or `sem.toml` choose.
fn scopes(flags: Options) -> Result<Vec<explain::Scope>, Error> {
    let options = match files::here(flags.clone()) {
        // A wrong `sem.toml` must not keep its own error from being explained.
        Err(Error::Config(_)) if flags.dialect.is_none() => flags.validate().map(|()| flags)?,
        found => found?,
    };
    let is_wanted = |language: &&'static sem_core::Description| {
        options.language.as_ref().is_none_or(|name| name == language.name) && options.suit(language)
    };
    let scope =
        |language| Ok(explain::Scope { language, dialect: options.chosen_dialect(language)? });
    languages::descriptions().filter(is_wanted).map(scope).collect()
}

const DERIVE_EXAMPLES: &str = "\
Examples:
  sem derive Shapes.java --line 30
  sem derive closures.eopl --format latex > proof.tex";

#[derive(Args)]
#[command(after_help = DERIVE_EXAMPLES)]
pub(super) struct Derive {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// Only what starts on this line
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    line: Option<u32>,
    /// How to write the derivation
    #[arg(long, value_enum, default_value_t)]
    format: derive::Format,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn derive(Derive { file, line, format, reading }: Derive) -> Result<Status, Error> {
    let (report, focus) = (recorded(&file, &reading)?, line.map_or(Focus::Program, Focus::Line));
    let text = derive::derive(&report, focus, format, terminal::screen());
    let nothing =
        format!("no rule is applied to anything that starts on line {}", line.unwrap_or(1));
    if text.is_none() && report.is_accepted() {
        let help = "choose the first line of a declaration, a statement or an expression";
        return Err(Error::Usage(nothing, help.into()));
    }
    let status = terminal::conclude(text.as_deref().unwrap_or_default(), status_of(&report));
    if text.is_none() && line.is_some() {
        terminal::remark(&format!("note: {nothing}\n"));
    }
    if !report.is_accepted() {
        terminal::remark(&report.to_short());
    }
    status
}

const SHOW_EXAMPLES: &str = "\
Examples:
  sem show symbols Shapes.java
  sem show hierarchy Shapes.java --format svg > classes.svg";

#[derive(Args)]
#[command(after_help = SHOW_EXAMPLES)]
pub(super) struct Show {
    /// What to show
    #[arg(value_enum)]
    stage: show::Stage,
    /// The program, or `-` for standard input
    file: PathBuf,
    /// How to write it
    #[arg(long, value_enum, default_value_t)]
    format: show::Format,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn show(Show { stage, file, format, reading }: Show) -> Result<Status, Error> {
    let report = recorded(&file, &reading)?;
    let is_reached = report.is_accepted() || !stage.needs_a_valid_program();
    let text = if is_reached { show::show(&report, stage, format)? } else { String::new() };
    let status = terminal::conclude(&text, status_of(&report));
    if !report.is_accepted() {
        terminal::remark(&report.to_human(terminal::style_for(&io::stderr())));
    }
    status
}

const REPORT_EXAMPLES: &str = "\
Examples:
  sem report Shapes.java -o shapes.html
  sem report sort.dd --call 'sort([3, 1, 2])' -o sort.html
  sem report calculator.nl -o calculator.html < input.txt";

#[derive(Args)]
#[command(after_help = REPORT_EXAMPLES)]
pub(super) struct Report {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// The page to write, or `-` for standard output
    #[arg(short, long, value_name = "PAGE", alias = "out")]
    output: PathBuf,
    /// The call to evaluate, in a language whose programs have no entry point
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    call: Option<String>,
    /// What the program reads [default: standard input]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Replace a file that is not such a page
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn report(
    Report { file, output, call, input, force, reading }: Report,
) -> Result<Status, Error> {
    let (source, mut options) = reading.read(&file)?;
    check_room(&output, &file, force)?;
    (options.call, options.record) = (call, true);
    let mut input: Box<dyn Read> = match input {
        Some(path) => Box::new(io::Cursor::new(files::bytes(&path)?)),
        None => Box::new(io::stdin().lock()),
    };
    let (page, run) = report::page(Run::prepare(source, &options)?, &options, &mut input)?;
    let status = if run.has_failed() { Status::RuntimeError } else { status_of(&run.report) };
    if output == Path::new("-") {
        return terminal::conclude(&page, status);
    }
    saving::replace(&output, &page)?;
    terminal::remark(
        &(run.report.to_short() + &run.draw_ending(terminal::style_for(&io::stderr()))),
    );
    terminal::conclude(
        &format!("wrote {}\n", sem_driver::text::clean(&files::name_of(&output))),
        status,
    )
}

/// Fails if a page would replace the program, or any file but an empty one or an earlier page.
fn check_room(page: &Path, program: &Path, force: bool) -> Result<(), Error> {
    let refuse = |message: String, help: &str| Err(Error::Usage(message, help.into()));
    let is_ours = |start: Vec<u8>| start.is_empty() || report::is_a_page(&start);
    if page.canonicalize().is_ok_and(|page| program.canonicalize().is_ok_and(|it| it == page)) {
        refuse("the page would overwrite the program".into(), "give `-o` another file")
    } else if !force
        && page != "-"
        && page.is_file()
        && !saving::start_of(page, 1 << 10).is_some_and(is_ours)
    {
        let message =
            format!("{} exists already, and is not a page of `sem report`", page.display());
        refuse(message, "give `-o` another file, or add `--force`")
    } else {
        Ok(())
    }
}

fn recorded(file: &Path, reading: &Reading) -> Result<crate::Report, Error> {
    let (source, mut options) = reading.read(file)?;
    options.record = true;
    crate::check(source, &options)
}

fn status_of(report: &crate::Report) -> Status {
    if report.is_accepted() { Status::Fine } else { Status::Rejected }
}
