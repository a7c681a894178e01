//! The report on one program: a page of HTML that needs nothing else.

mod data;
mod listing;

use std::io::Read;

use askama::Template;
use sem_driver::formats::draw_diagnostics;
use sem_driver::text::Style;
use sem_driver::{Error, Options, Report, Run};

use self::data::{Data, Stepper};
use self::listing::Listing;
use crate::show::{Format, Stage, show};

#[derive(Template)]
#[template(path = "report/page.html")]
struct Page<'r> {
    report: &'r Report,
    listing: Listing<'r>,
    /// The diagnostics and the end of the run, as the terminal shows them.
    messages: String,
    scopes: String,
    scopes_picture: String,
    hierarchy: String,
    tree: String,
    ir: String,
    /// Why there is no run to step through.
    not_run: Option<String>,
    data: Data<'r>,
}

/// Records the run of a program that has been checked with recording. Returns the page, and the run.
pub fn page(mut run: Run, options: &Options, input: &mut dyn Read) -> Result<(String, Run), Error> {
    let not_run = match run.report.checked.start() {
        _ if !run.report.is_accepted() => {
            Some("The program is rejected, so it does not run.".into())
        }
        None => {
            let help = run.report.checked.no_entry.as_deref().unwrap_or_default();
            Some(format!("The program has no `main`, so it does not run.\n{help}"))
        }
        Some(_) => None,
    };
    let stepper = if not_run.is_none() {
        Stepper::record(&mut run, options, input)?
    } else {
        Stepper::default()
    };
    let (report, style) = (&run.report, Style::default());
    let text = |stage| show(report, stage, Format::Text).map(|text| limited(&text));
    let picture = |stage| show(report, stage, Format::Svg);
    let page = Page {
        report,
        listing: Listing::of(report),
        messages: draw_diagnostics(report, style) + &run.draw_ending(style),
        scopes: text(Stage::Symbols)?,
        scopes_picture: picture(Stage::Symbols)?,
        hierarchy: picture(Stage::Hierarchy)?,
        tree: text(Stage::Ast)?,
        ir: if report.is_accepted() {
            text(Stage::Ir)?
        } else {
            "A rejected program has no IR.".into()
        },
        not_run,
        data: Data::of(report, stepper),
    };
    Ok((page.render().unwrap_or_default() + "\n", run))
}

/// As much of a text as a browser lays out quickly.
fn limited(text: &str) -> String {
    const MOST_BYTES: usize = 500_000;
    let kept = &text[..text.floor_char_boundary(MOST_BYTES)];
    let note = if kept.len() < text.len() { "\n… cut here; `sem show` has the rest" } else { "" };
    format!("{kept}{note}")
}

/// Whether a file starts as a page does. The pages of every release have the same lines before their title.
pub fn is_a_page(start: &[u8]) -> bool {
    let head = |page: &str| Some(page.split_once("<title>")?.0.replace('\r', ""));
    let own =
        head(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/templates/report/page.html")));
    own.is_some() && own == head(&String::from_utf8_lossy(start))
}
