//! Diagnostics drawn on their source lines, with miette.

use std::fmt::{self, Display};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode, ThemeStyles};
use sem_core::diagnostic::{Diagnostic, count};
use sem_core::source::Source;
use sem_runtime::Frames;

use super::excerpt::{Excerpts, Mark};
use crate::check::Report;
use crate::error::Error;
use crate::run::Run;
use crate::text::{Style, clean};

/// One diagnostic, drawn on its source.
fn draw(source: &Source, diagnostic: &Diagnostic, style: Style) -> String {
    let related = diagnostic.related.iter().map(|label| Mark {
        span: label.span,
        text: &label.message,
        is_primary: false,
    });
    // Among other labels, a bare underline would be easy to miss.
    let text = if diagnostic.label.is_empty() && !diagnostic.related.is_empty() {
        "here"
    } else {
        &diagnostic.label
    };
    let primary = Mark { span: diagnostic.span, text, is_primary: true };
    let marks = related.chain([primary]).filter(|mark| !mark.span.is_built_in()).collect();
    let drawing = Drawing { diagnostic, excerpts: Excerpts::new(source, marks) };

    let styles = if style.colour { ThemeStyles::ansi() } else { ThemeStyles::none() };
    let theme = GraphicalTheme { styles, ..GraphicalTheme::unicode() };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_links(false)
        .with_context_lines(1)
        .with_wrap_lines(false);
    let mut text = String::new();
    // Writing to a string cannot fail, and every label lies inside its excerpt.
    _ = handler.render_report(&mut text, &drawing);
    // miette sets the code apart with a blank line; one between diagnostics reads better.
    text.replacen("\n\n", "\n", 1)
}

/// The diagnostics of a check, up to the limit, each followed by a blank line.
pub fn draw_diagnostics(report: &Report, style: Style) -> String {
    let (shown, rest) = report.shown();
    shown
        .into_iter()
        .map(|diagnostic| draw(&report.source, diagnostic, style) + "\n")
        .chain(rest)
        .collect()
}

impl Error {
    /// The error as the command line shows it.
    pub fn draw(&self, style: Style) -> String {
        match self {
            Error::Config(config) => draw(&config.0, &config.1, style),
            Error::Usage(_, help) => {
                format!("error: {}\n  help: {}\n", clean(&self.to_string()), clean_lines(help))
            }
            _ => format!("error: {}\n", clean(&self.to_string())),
        }
    }
}

fn clean_lines(text: &str) -> String {
    text.lines().map(clean).collect::<Vec<_>>().join("\n        ")
}

impl Run {
    /// The error that stopped the run, with its call stack, and what was found at its end.
    pub fn draw_ending(&self, style: Style) -> String {
        let source = &self.report.source;
        let findings = self.findings.iter().take(super::MOST_SHOWN);
        let mut text: String = findings.map(|finding| draw(source, finding, style)).collect();
        let Some(error) = &self.error else { return text };
        text += &draw(source, &error.diagnostic, style);
        if !error.stack.is_empty() {
            text += "  call stack, innermost first:\n";
        }
        text + &error.stack.iter().map(|frames| stack_line(source, frames)).collect::<String>()
    }
}

fn stack_line(source: &Source, frames: &Frames) -> String {
    match frames {
        Frames::Omitted(number) => format!("    … {} …\n", count(*number, "more call")),
        Frames::Repeated(frame, times) => {
            let (file, at) = (clean(source.name_at(frame.span)), source.position(frame.span.start));
            let times = if *times > 1 { format!(" ({times} times)") } else { String::new() };
            format!(
                "    in {} at {file}:{}:{}{times}\n",
                clean(&frame.function),
                at.line,
                at.column
            )
        }
    }
}

#[derive(Debug)]
struct Drawing<'a> {
    diagnostic: &'a Diagnostic,
    excerpts: Excerpts,
}

impl Display for Drawing<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&clean(&self.diagnostic.message))
    }
}

impl std::error::Error for Drawing<'_> {}

impl miette::Diagnostic for Drawing<'_> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(format!("{}[{}]", self.diagnostic.severity.name(), self.diagnostic.code)))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.diagnostic.is_error() {
            miette::Severity::Error
        } else {
            miette::Severity::Warning
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let lines: Vec<_> = self.diagnostic.help.as_ref()?.lines().map(clean).collect();
        Some(Box::new(lines.join("\n")))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.excerpts)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpts.labels.iter().cloned()))
    }
}
