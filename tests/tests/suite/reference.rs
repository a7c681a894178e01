//! The parts of the docs that are generated from the catalogue are up to date.
//!
//! `SEM_UPDATE_DOCS=1 cargo test --workspace reference` writes them.

use sem_core::Description;
use sem_tests::root;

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
    const MARK: &str = "<!-- generated -->\n";
    let text = std::fs::read_to_string(root().join("docs").join(page)).unwrap().replace('\r', "");
    let (before, rest) = text.split_once(MARK).unwrap();
    let after = rest.split_once("\n\n").map_or(String::new(), |(_, after)| format!("\n{after}"));
    is_current(page, &format!("{before}{MARK}{part}{after}"));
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
