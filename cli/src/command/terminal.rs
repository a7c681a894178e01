//! The standard streams. Unlike `println!`, nothing here panics when one is closed.

use std::io::{self, IsTerminal, Write};

use indicatif::{ProgressBar, ProgressStyle};
use sem_driver::text::{Screen, Style};

use super::Status;

/// Colour only on a terminal, and never under `NO_COLOR`.
pub(super) fn style_for(stream: &impl IsTerminal) -> Style {
    let is_set = |name, test: fn(&std::ffi::OsStr) -> bool| {
        std::env::var_os(name).is_some_and(|value| test(&value))
    };
    let colour = stream.is_terminal()
        && !is_set("NO_COLOR", |value| !value.is_empty())
        && !is_set("TERM", |value| value == "dumb");
    let mut style = Style::default();
    style.colour = colour;
    style
}

/// Standard output, as wide as `COLUMNS` or the terminal says.
pub(super) fn screen() -> Screen {
    const OF_A_FILE: usize = 100;
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let measured =
        || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    let columns = asked.or_else(measured).unwrap_or(OF_A_FILE).clamp(40, 1_000);
    Screen { columns, style: style_for(&io::stdout()) }
}

/// Prints all that a command has to say. A closed pipe does not change its status.
pub(super) fn conclude(text: &str, status: Status) -> Result<Status, crate::Error> {
    match print(text) {
        Ok(()) | Err(crate::Error::Output(io::ErrorKind::BrokenPipe)) => Ok(status),
        Err(error) => Err(error),
    }
}

pub(super) fn print(text: &str) -> Result<(), crate::Error> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|error| crate::Error::Output(error.kind()))
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(super) fn remark(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

pub(super) fn complain(error: &crate::Error) {
    remark(&error.draw(style_for(&io::stderr())));
}

/// A bar of some length, or else a counter. It is drawn only on a terminal.
pub(super) fn progress(title: String, length: Option<u64>) -> ProgressBar {
    bar(title, length, "cases")
}

/// Likewise, for the calls of another compiler.
pub(super) fn calls(title: String, most: Option<u64>) -> ProgressBar {
    bar(title, most, "calls")
}

fn bar(title: String, length: Option<u64>, unit: &str) -> ProgressBar {
    let counter = if length.is_some() { "{bar:30} {pos}/{len}" } else { "{pos}" };
    let style = ProgressStyle::with_template(&format!("{{msg}} {counter} {unit}, {{elapsed}}"));
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length.unwrap_or(0)).with_style(style).with_message(title)
}
