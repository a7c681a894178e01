//! Setting languages side by side: on design questions, or on the user's own programs.

pub mod columns;
pub mod files;
mod grid;
mod outcome;
pub mod probes;
mod reason;
mod switches;
mod topics;

use askama::Template;
use sem_driver::text::{Paint, Screen, json};

use self::grid::{Cell, Grid, Tone};
use self::outcome::{Ending, Outcome};
use self::switches::Difference;

/// With more dialects than this, a comparison leaves out or merges what they have in common.
const FEW: usize = 4;

const ON_SAMPLES: &str = "Each dialect gets the program inside the declarations that it needs. \
    n/a: it lacks something else that the program uses. \
    `--topic SWITCH` shows one switch, with its whole program.";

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
    differences: Vec<Difference>,
    json: serde_json::Value,
}

impl Comparison {
    /// The comparison as text.
    pub fn write(&self, format: Format, screen: Screen) -> String {
        let (grids, differences) = (self.grids.iter(), self.differences.iter());
        match format {
            Format::Terminal => self.joined(
                grids.map(|grid| grid.to_terminal(screen)),
                screen.paint(Paint::Strong, switches::TITLE) + "\n",
                differences
                    .map(|it| it.to_terminal(screen))
                    .chain([screen.paragraph(0, ON_SAMPLES)]),
            ),
            Format::Markdown => self.joined(
                grids.map(Grid::to_markdown),
                format!("## {}\n", switches::TITLE),
                differences.map(Difference::to_markdown).chain([format!("{ON_SAMPLES}\n")]),
            ),
            Format::Json => json(&self.json),
            Format::Html => self.render().unwrap_or_default() + "\n",
        }
    }

    /// The grids, and then the section on switches if any differ.
    fn joined(
        &self,
        grids: impl Iterator<Item = String>,
        heading: String,
        section: impl Iterator<Item = String>,
    ) -> String {
        let section = std::iter::once(heading).chain(section);
        grids.chain(section.filter(|_| !self.differences.is_empty())).collect::<Vec<_>>().join("\n")
    }

    fn new(grids: Vec<Grid>, differences: Vec<Difference>, mut json: serde_json::Value) -> Self {
        json["switches"] = differences.iter().map(|own| own.json.clone()).collect();
        Comparison { grids, differences, json }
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
