//! `sem run`. Standard output is the program's alone; all that `sem` says goes to standard error.

use std::io::{self, BufWriter, IsTerminal, Write};

use crate::Error;
use crate::report::draw_diagnostics;

use super::args::Run;
use super::{Status, terminal};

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
    let run = run.start(&options, &mut io::stdin().lock(), &mut output())?;
    terminal::remark(&run.draw_ending(style));
    Ok(if run.has_failed() { Status::RuntimeError } else { Status::Fine })
}

/// A person sees each line as it is printed; a pipe or a file gets large blocks.
fn output() -> Box<dyn Write> {
    let out = io::stdout().lock();
    if out.is_terminal() { Box::new(out) } else { Box::new(BufWriter::with_capacity(1 << 16, out)) }
}
