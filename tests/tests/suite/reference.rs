//! The parts of the docs that are generated from the catalogue are up to date.
//!
//! `SEM_UPDATE_DOCS=1 cargo test --workspace reference` writes them.

use std::fmt::Write;

use sem_core::Description;
use sem_core::rules::{Failure, Rule};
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

fn rule(page: &mut String, rule: &Rule) {
    let premises: Vec<_> = (1..)
        .zip(rule.premises)
        .map(|(number, premise)| format!("({number}) {premise}\n"))
        .collect();
    let width = premises
        .iter()
        .map(|line| line.chars().count() - 1)
        .chain([rule.conclusion.chars().count()])
        .max()
        .unwrap();
    let (name, about, line) = (rule.name, rule.about, "─".repeat(width));
    write!(
        page,
        "\n### {name}\n\n{about}\n\n```text\n{}{line}\n{}\n```\n",
        premises.concat(),
        rule.conclusion
    )
    .unwrap();
    rule.failures.iter().for_each(|own| failure(page, own));
}

fn failure(page: &mut String, failure: &Failure) {
    let (failing, passing) = (failure.failing_example(), failure.passing_example());
    let line = |(wrong, right)| {
        if wrong == right { format!("  {right}\n") } else { format!("- {wrong}\n+ {right}\n") }
    };
    let difference: String = failing.lines().zip(passing.lines()).map(line).collect();
    let dialect = failure
        .dialect
        .map(|dialect| format!(" The example is in `{dialect}`."))
        .unwrap_or_default();
    let Failure { code, premise, explanation, .. } = failure;
    let (severity, kind) = (failure.severity.name(), failure.kind.name());
    write!(page, "\n#### `{code}`\n\n*{severity}, {kind}, premise {premise}.* {explanation}{dialect}\n\n```diff\n{difference}```\n").unwrap();
}

fn languages() -> impl Iterator<Item = &'static Description> {
    sem::LANGUAGES.iter().map(|language| language.description())
}

#[test]
fn the_rule_references() {
    for language in languages() {
        let mut page = format!(
            "# The rules of {}\n\n<!-- Generated from frontends/{}/src/rules. -->\n\n",
            language.title, language.name
        );
        page += "Each rule is followed by the ways in which it fails. In an example, `-` fails and `+` is the fix.\n";
        for (title, rules) in language.rules {
            write!(page, "\n## {title}\n").unwrap();
            rules.iter().for_each(|own| rule(&mut page, own));
        }
        is_current(&format!("rules/{}.md", language.name), &page);
    }
}

#[test]
fn the_tables_of_dialects() {
    for language in languages().filter(|language| !language.dialects.is_empty()) {
        let row = |first: &str, cell: &dyn Fn(&sem_core::Dialect) -> String| {
            let cells: String =
                language.dialects.iter().map(|dialect| format!(" {} |", cell(dialect))).collect();
            format!("| {} |{cells}\n", first.replace('|', "\\|"))
        };
        let mut table = row("Switch", &|dialect| format!("`{}`", dialect.name))
            + &row("---", &|_| ":-:".into());
        for (switch, about) in language.switches.iter().enumerate() {
            table += &row(about, &|dialect| if dialect.has(switch) { "✓" } else { "" }.into());
        }
        part_is_current(&format!("languages/{}.md", language.name), &table);
    }
}

#[test]
fn the_table_of_run_time_codes() {
    let rows: String = sem::RUNTIME_CODES
        .iter()
        .map(|(code, meaning)| format!("| `{code}` | {meaning} |\n"))
        .collect();
    part_is_current("command-line.md", &format!("| Code | Meaning |\n|---|---|\n{rows}"));
}
