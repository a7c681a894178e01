//! Explaining a diagnostic code, a rule, a switch or an open point, from the catalogue.

mod course_names;
mod dialects;
mod reference;
mod stops;

use sem_core::rules::{Failure, Rule};
use sem_core::{Description, Dialect};
use sem_driver::codes::{names, own_part};
use sem_driver::formats::figure;
use sem_driver::text::{Paint, Screen, columns, fit};
use sem_driver::{Error, Unknown, languages};
use sem_runtime::RUNTIME_CODES;

pub use self::reference::reference;
pub use self::stops::Stop;

/// The codes that a check can give but that belong to no language.
const OTHER_CODES: &[(&str, &str)] = &[
    ("limit::depth", "A syntax tree or a type is nested more than 10,000 levels deep."),
    ("limit::expansion", "Expanding the generic types takes more than 1,000,000 steps."),
    ("limit::syntax-errors", "There are too many syntax errors to recover from them all."),
    ("config::invalid", "A `sem.toml` has a key or a value that is not valid."),
    ("input::unchecked", "A file cannot be read, or its language cannot be told."),
    ("internal::verifier", "A checker accepted a program whose IR is wrong: a bug in sem."),
];

/// A language to explain things of.
#[derive(Clone, Copy)]
pub struct Scope {
    /// The language.
    pub language: &'static Description,
    /// The dialect to speak of. With none, all the built-in ones are meant.
    pub dialect: Option<&'static Dialect>,
}

fn plain_codes() -> impl Iterator<Item = &'static (&'static str, &'static str)> + Clone {
    RUNTIME_CODES.iter().chain(OTHER_CODES)
}

/// Every code, with the first words of its explanation.
pub fn list(scopes: &[Scope], screen: Screen) -> String {
    let section = |title: &str, rows: Vec<Vec<String>>| {
        let line = |row: &String| format!("  {}\n", fit(row, screen.columns - 2));
        let lines: String = columns(&rows).iter().map(line).collect();
        format!("{}\n{lines}\n", screen.paint(Paint::Strong, title))
    };
    let row = |code: &str, about: &str| vec![code.into(), about.into()];
    let mut text = String::new();
    for Scope { language, .. } in scopes {
        text += &section(
            language.title,
            language.failures().map(|f| row(f.code, f.explanation)).collect(),
        );
    }
    text +=
        &section("Every language", plain_codes().map(|(code, about)| row(code, about)).collect());
    text + "`sem explain CODE` says more about one. It takes the name of a rule, a switch or an open point too.\n"
}

/// All that the catalogue says about a code, a rule, a switch or an open point. Each may leave out
/// its language.
pub fn explain(name: &str, scopes: &[Scope], screen: Screen) -> Result<String, Error> {
    // A code is often pasted together with its brackets, and a rule with its whole label.
    let pasted =
        name.split_once('[').filter(|(before, _)| ["", "error", "warning"].contains(before));
    let name =
        pasted.map_or(name, |(_, code)| code.trim_end_matches([':', ']'])).trim_end_matches(':');
    let name = name.split_once(" · ").map_or(name, |(ours, _)| ours);
    let own = |scope: &Scope| {
        let rest = name.strip_prefix(scope.language.name);
        rest.and_then(|rest| rest.strip_prefix("::")).unwrap_or(name)
    };
    let mut pages = Vec::new();
    for scope @ &Scope { language, .. } in scopes {
        let failure = language.failures().find(|failure| names(name, failure.code));
        match failure {
            Some(failure) => pages.push(failure_page(scope, failure, screen)),
            None => pages.extend(
                course_names::rules_called(language, own(scope))
                    .map(|rule| rule_page(language, rule, screen)),
            ),
        }
    }
    for (code, about) in plain_codes().filter(|(code, _)| names(name, code)) {
        let mut sections =
            vec![screen.paint(Paint::Strong, code) + "\n", screen.paragraph(0, about)];
        sections.extend(stops::sections(code, scopes, screen));
        sections.extend(scopes.iter().filter_map(|scope| scope.section_on_stop(code, screen)));
        pages.push(sections.join("\n"));
    }
    pages.extend(scopes.iter().filter_map(|scope| scope.question_page(own(scope), screen)));
    if pages.is_empty() {
        return Err(unknown(name, scopes));
    }
    Ok(pages.join(&format!("\n{}\n\n", "═".repeat(screen.columns.min(100)))))
}

fn unknown(name: &str, scopes: &[Scope]) -> Error {
    let codes = scopes.iter().flat_map(|scope| scope.language.failures()).map(|f| f.code);
    let codes = codes.chain(plain_codes().map(|&(code, _)| code));
    let spelled_alike = codes.map(|code| if name.contains("::") { code } else { own_part(code) });
    let valid = spelled_alike.chain(scopes.iter().flat_map(Scope::question_names));
    let Unknown { message, help } = Unknown::new("code or rule", name, valid);
    Error::Usage(message, format!("{help}\n`sem explain` lists the codes"))
}

fn rule_in_full(rule: &'static Rule, failing: Option<usize>, screen: Screen) -> String {
    let line = |line: String| match line.contains('✗') {
        true => format!("    {}\n", screen.paint(Paint::Wrong, &line)),
        false => format!("    {line}\n"),
    };
    // A failure is shown in the form that it is declared with.
    let forms = rule.every_form().take(if failing.is_some() { 1 } else { usize::MAX });
    let figures = forms.map(|form| figure(form, failing).into_iter().map(line).collect::<String>());
    format!("{}\n{}", Vec::from_iter(figures).join("\n"), screen.paragraph(0, rule.about))
}

fn rule_page(language: &Description, rule: &'static Rule, screen: Screen) -> String {
    let title =
        screen.paint(Paint::Strong, &format!("The rule {} of {}", rule.name, language.title));
    let mut page = format!("{title}\n\n{}", rule_in_full(rule, None, screen));
    let own = rule.failures.iter().map(|&failure| (failure, failure.premise));
    let mut failures: Vec<_> = own.chain(rule.shared.iter().copied()).collect();
    failures.sort_by_key(|&(_, premise)| premise);
    for (failure, premise) in failures {
        let code = screen.paint(Paint::Name, failure.code);
        page += &format!("\nIf premise {premise} fails: {code}\n");
        page += &screen.paragraph(4, failure.explanation);
    }
    page
}

fn failure_page(scope: &Scope, failure: &Failure, screen: Screen) -> String {
    let heading = |text: &str| screen.paint(Paint::Strong, text);
    let (failing, passing) = (failure.failing_example(), failure.passing_example());
    let dialect = failure.example_setting().map(|it| format!(" {it}")).unwrap_or_default();
    let (severity, kind) = (failure.severity.name(), failure.kind.name());
    let mut sections = vec![
        format!("{} ({severity}, {kind})\n", heading(failure.code)),
        screen.paragraph(0, failure.explanation),
        heading("The rule:") + "\n",
        rule_in_full(failure.rule, Some(failure.premise), screen),
        heading(&format!("This fails{dialect}:")) + "\n",
        example(&failing, &passing, ('✗', Paint::Wrong), screen),
        heading("This is fixed:") + "\n",
        example(&passing, &failing, ('✓', Paint::Right), screen),
    ];
    sections.extend(scope.sections_on(failure, screen));
    let others = format!("Rules that fail in the same way ({kind}) in the other languages:");
    sections.extend([heading(&others) + "\n", relatives(scope.language, failure, screen)]);
    sections.join("\n")
}

/// A program, with a mark on each line that differs from its counterpart.
fn example(program: &str, other: &str, (mark, paint): (char, Paint), screen: Screen) -> String {
    let line = |(own, other): (&str, &str)| match own == other {
        true => format!("    {own}").trim_end().to_string() + "\n",
        false => screen.paint(paint, format!("  {mark} {own}").trim_end()) + "\n",
    };
    program.lines().zip(other.lines()).map(line).collect()
}

/// The failures of the same kind, those with the same name first.
fn relatives(own: &Description, failure: &Failure, screen: Screen) -> String {
    let mut text = String::new();
    for language in languages::descriptions().filter(|language| language.name != own.name) {
        let mut alike: Vec<_> =
            language.failures().filter(|other| other.kind == failure.kind).collect();
        alike.sort_by_key(|other| own_part(other.code) != own_part(failure.code));
        let named: Vec<_> =
            alike.iter().map(|f| format!("{}\u{a0}({})", f.code, f.rule.name)).collect();
        if named.is_empty() {
            continue;
        }
        text += &format!("  {}\n", screen.paint(Paint::Name, language.title));
        text += &screen.paragraph(4, &named.join(", ")).replace('\u{a0}', " ");
    }
    if text.is_empty() { "  None has any.\n".into() } else { text }
}
