//! Setting languages side by side: on design questions, or on the user's own programs.

pub mod files;
mod grid;
mod outcome;
pub mod probes;
mod topics;

use askama::Template;
use sem_driver::text::{Screen, json};

use self::grid::{Cell, Grid, Tone};
use self::outcome::{Ending, Outcome};

/// How to write a comparison.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Format {
    /// Columns that fit the terminal
    #[default]
    #[cfg_attr(feature = "clap", value(aliases = ["text", "human"]))]
    Terminal,
    /// For notes and slides
    #[cfg_attr(feature = "clap", value(alias = "md"))]
    Markdown,
    /// One object
    Json,
    /// One page that needs nothing else
    Html,
}

/// A comparison, ready to be written in any format.
#[derive(Template)]
#[template(path = "comparison.html")]
pub struct Comparison {
    grids: Vec<Grid>,
    json: serde_json::Value,
}

impl Comparison {
    /// The comparison as text.
    pub fn write(&self, format: Format, screen: Screen) -> String {
        let each = |write: &dyn Fn(&Grid) -> String| {
            self.grids.iter().map(write).collect::<Vec<_>>().join("\n")
        };
        match format {
            Format::Terminal => each(&|grid| grid.to_terminal(screen)),
            Format::Markdown => each(&Grid::to_markdown),
            Format::Json => json(&self.json),
            Format::Html => self.render().unwrap_or_default() + "\n",
        }
    }
}

fn verdict_cell(outcome: &Outcome) -> Cell {
    let (report, ending) = (&outcome.report, outcome.ending());
    let (verdict, tone) = match ending {
        Ending::Rejected => (format!("rejected, with {}", report.verdict()), Tone::Refusal),
        Ending::NotRun => ("accepted; `--call` would say what to run".into(), Tone::Consent),
        Ending::Stopped => ("accepted, but its run stops".into(), Tone::Stop),
        Ending::Finished => ("accepted".into(), Tone::Consent),
    };
    let finding = outcome.finding().map(|found| {
        let place = match report.source.call().filter(|call| call.start <= found.span.start) {
            Some(_) => "In `--call`".into(),
            None => format!("Line {}", report.source.position(found.span.start).line),
        };
        format!(". {place}, {}[{}]: {}", found.severity.name(), found.code, found.message)
    });
    Cell::prose(verdict + &finding.unwrap_or_default(), tone)
}
