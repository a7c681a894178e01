//! The standard streams. Unlike `println!`, nothing here panics when one is closed.

use std::io::{self, IsTerminal, Write};

use indicatif::{ProgressBar, ProgressStyle};
use sem::report::Style;

/// Colour only on a terminal, and never under `NO_COLOR`.
pub(crate) fn style_for(stream: &impl IsTerminal) -> Style {
    let is_set = |name, test: fn(&std::ffi::OsStr) -> bool| {
        std::env::var_os(name).is_some_and(|value| test(&value))
    };
    let mut style = Style::default();
    style.colour = stream.is_terminal()
        && !is_set("NO_COLOR", |value| !value.is_empty())
        && !is_set("TERM", |value| value == "dumb");
    style
}

pub(crate) fn print(text: &str) -> Result<(), sem::Error> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|error| sem::Error::Output(error.kind()))
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn remark(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn complain(error: &sem::Error) {
    remark(&error.draw(style_for(&io::stderr())));
}

/// A bar of some length, or else a counter. It is drawn only on a terminal.
pub(crate) fn progress(title: String, length: Option<u64>) -> ProgressBar {
    let template = match length {
        Some(_) => "{msg} {bar:30} {pos}/{len}, {per_sec}",
        None => "{msg} {pos} cases, {per_sec}",
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length.unwrap_or(0)).with_style(style).with_message(title)
}
