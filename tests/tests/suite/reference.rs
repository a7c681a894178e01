//! The parts of the docs that are generated from the catalogue are up to date.
//!
//! `SEM_UPDATE_DOCS=1 cargo test --workspace reference` writes them.

use sem::internals::Question;
use sem_core::dialect::{Kind, Switch};
use sem_core::{Description, Dialect};
use sem_tests::root;

const MARK: &str = "<!-- generated -->\n";

fn is_current(page: &str, expected: &str) {
    let path = root().join("docs").join(page);
    if std::env::var_os("SEM_UPDATE_DOCS").is_some() {
        std::fs::write(&path, expected).unwrap();
    }
    let found = std::fs::read_to_string(path).unwrap_or_default().replace('\r', "");
    assert!(found == expected, "docs/{page} is stale: run the tests with SEM_UPDATE_DOCS=1");
}

/// Holds the part of a page that follows the line `<!-- generated -->`, up to a blank line.
fn part_is_current(page: &str, part: &str) {
    let text = std::fs::read_to_string(root().join("docs").join(page)).unwrap().replace('\r', "");
    let (before, rest) = text.split_once(MARK).unwrap();
    let after = rest.split_once("\n\n").map_or(String::new(), |(_, after)| format!("\n{after}"));
    is_current(page, &format!("{before}{MARK}{part}{after}"));
}

/// Holds all that follows the last line `<!-- generated -->` of a page.
fn end_is_current(page: &str, end: &str) {
    let text = std::fs::read_to_string(root().join("docs").join(page)).unwrap().replace('\r', "");
    let (before, _) = text.rsplit_once(MARK).unwrap_or_else(|| panic!("{page} has no {MARK}"));
    is_current(page, &format!("{before}{MARK}{end}"));
}

fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let line = |cells: [String; N]| {
        format!("| {} |\n", cells.map(|it| it.replace('|', "\\|")).join(" | "))
    };
    let rows: String = rows.map(line).collect();
    format!("{}{}|\n{rows}", line(headings.map(String::from)), "|---".repeat(N))
}

fn names<'a>(dialects: impl Iterator<Item = &'a Dialect>) -> String {
    dialects.map(|dialect| format!("`{}`", dialect.name)).collect::<Vec<_>>().join(", ")
}

fn languages() -> impl Iterator<Item = &'static Description> {
    sem::LANGUAGES.iter().map(|language| language.description())
}

#[test]
fn the_table_of_run_time_codes() {
    let rows: String = sem::internals::RUNTIME_CODES
        .iter()
        .map(|(code, meaning)| format!("| `{code}` | {meaning} |\n"))
        .collect();
    part_is_current("command-line.md", &format!("| Code | Meaning |\n|---|---|\n{rows}"));
}

#[test]
fn the_tables_of_dialects_and_switches() {
    let section = |language: &Description| {
        let dialect = |own: &Dialect| [format!("`{}`", own.name), own.about.into()];
        let dialects = table(["Dialect", "What it is"], language.dialects.iter().map(dialect));
        let default = language.default_dialect();
        let switch = |own: &Switch| {
            [
                format!("`{}`", own.name),
                meaning(own),
                format!("`{}`", own.value(default).replace(',', "`, `")),
            ]
        };
        let headings = ["Switch", "Meaning", &format!("In `{}`", default.name)];
        let switches = table(headings, language.switches.iter().map(switch));
        format!("\n### {}\n\n{dialects}\n{switches}", language.title)
    };
    end_is_current("dialects.md", &languages().map(section).collect::<String>());
}

fn meaning(switch: &Switch) -> String {
    let lead = match switch.kind {
        Kind::Truth => "",
        Kind::Choice => " One of:",
        Kind::Set => " Any of:",
    };
    let values = switch.values.iter().map(|(name, about)| format!("<br>`{name}`: {about}"));
    format!("{}{lead}{}", switch.about, values.collect::<String>())
}

#[test]
fn the_tables_of_open_points() {
    for language in languages() {
        let open: sem_core::Set<_> =
            language.dialects.iter().flat_map(Dialect::open_names).collect();
        let row = |name: &str| {
            let dialects = || language.dialects.iter().filter(|own| own.leaves_open(name));
            let first = dialects().next().unwrap();
            let Question { question, ruling, source, .. } = Question::named(name, first).unwrap();
            let ruling = first.variation.open_point(name).map_or(ruling, |it| it.ruling.into());
            [
                format!("`{name}`"),
                question,
                ruling,
                source.unwrap_or_default().into(),
                names(dialects()),
            ]
        };
        let headings = ["Point", "Question", "Ruling", "Source", "Open in"];
        let page = format!("languages/{}.md", language.name);
        end_is_current(&page, &table(headings, open.into_iter().map(row)));
    }
}
