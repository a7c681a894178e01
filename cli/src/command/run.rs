//! `sem run`. Standard output is the program's alone; all that `sem` says goes to standard error.

use std::io;
use std::path::PathBuf;

use clap::Args;
use sem_driver::formats::draw_diagnostics;

use super::output::Output;
use super::reading::Reading;
use super::{Status, terminal};
use crate::{Backend, Error};

const EXAMPLES: &str = "\
Examples:
  sem run Shapes.java
  sem run --max-steps 1000000 --max-memory 64 Shapes.java < input.txt";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Run {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// The call to evaluate, in a language whose programs have no entry point
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    call: Option<String>,
    /// What runs the program
    #[arg(long, value_enum, default_value_t)]
    backend: Backend,
    /// Stop after this many calls and turns of loops
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop when live objects and frames need more than this [default: 2048]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..))]
    max_memory: Option<u64>,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn main(arguments: Run) -> Result<Status, Error> {
    let (source, mut options) = arguments.reading.read(&arguments.file)?;
    options.backend = arguments.backend;
    options.call = arguments.call;
    options.limits.steps = arguments.max_steps.unwrap_or(options.limits.steps);
    options.limits.memory_bytes =
        arguments.max_memory.map_or(options.limits.memory_bytes, |mib| mib.saturating_mul(1 << 20));

    let style = terminal::style_for(&io::stderr());
    let run = crate::Run::prepare(source, &options)?;
    if !run.report.is_accepted() {
        terminal::remark(&run.report.to_human(style));
        return Ok(Status::Rejected);
    }
    terminal::remark(&draw_diagnostics(&run.report, style));
    let run = run.start(&options, &mut io::stdin().lock(), &mut Output::start())?;
    terminal::remark(&run.draw_ending(style));
    Ok(if run.has_failed() { Status::RuntimeError } else { Status::Fine })
}
