//! `sem languages`.

use sem_core::Description;

use crate::{LANGUAGES, Severity};

pub(super) fn list() -> String {
    LANGUAGES.iter().map(|language| describe(language.description())).collect::<Vec<_>>().join("\n")
        + "\nA run that never frees a cell ends with the warning runtime::leak.\n"
}

fn describe(language: &Description) -> String {
    let extensions: Vec<_> =
        language.extensions.iter().map(|extension| format!(".{extension}")).collect();
    let heading = format!("{}: {} ({})\n", language.name, language.title, extensions.join(", "));
    let dialects = language.dialects.iter().enumerate().map(|(position, dialect)| {
        let default = if position == 0 { " (the default)" } else { "" };
        format!("  {:<22}{}{default}\n", format!("--dialect {}", dialect.name), dialect.about)
    });
    let switches = (!language.switches.is_empty()).then(|| {
        let (number, name) = (language.switches.len(), language.name);
        format!("  {:<22}{number} in all: `sem dialect show --lang {name}`\n", "--set SWITCH=VALUE")
    });
    let options = language
        .options
        .iter()
        .map(|option| format!("  {:<22}{}\n", format!("--with {}", option.name), option.about));
    let warnings = language.failures().filter(|failure| failure.severity == Severity::Warning);
    let warnings = warnings.map(|failure| format!("  {:<22}{}\n", "--deny, --allow", failure.code));
    std::iter::once(heading)
        .chain(dialects)
        .chain(switches)
        .chain(options)
        .chain(warnings)
        .collect()
}
