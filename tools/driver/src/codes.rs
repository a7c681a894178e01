//! Diagnostic codes as users write them: in full, as in `minijava::unknown-name`, or without the prefix.

use sem_core::diagnostic::Severity;
use sem_core::{Description, Language};

use crate::languages;
use sem_core::Unknown;

/// The code under which a file that cannot be checked is listed among diagnostics.
pub const UNCHECKED: &str = "input::unchecked";
/// The name for all warnings at once.
pub(crate) const WARNINGS: &str = "warnings";
/// The one warning that comes from a run.
const LEAK: &str = "runtime::leak";

/// Whether `name` is a code, in full or without its prefix.
pub fn names(name: &str, code: &str) -> bool {
    name == code || name == own_part(code)
}

/// Whether any of a list names a code.
pub fn is_listed(code: &str, list: &[String]) -> bool {
    list.iter().any(|name| names(name, code))
}

/// A code without its prefix.
pub fn own_part(code: &str) -> &str {
    code.rsplit("::").next().unwrap_or(code)
}

/// Requires a name to be `warnings`, or a code that can be as mild as `severity`.
pub(crate) fn check_code(
    front_end: Option<&dyn Language>,
    name: &str,
    severity: Severity,
) -> Result<(), Unknown> {
    let failures = languages::descriptions()
        .chain(front_end.map(Language::description))
        .flat_map(Description::failures);
    let all: Vec<_> =
        failures.map(|f| (f.code, f.severity)).chain([(LEAK, Severity::Warning)]).collect();
    let warnings =
        all.iter().filter(|(_, severity)| *severity == Severity::Warning).map(|&(code, _)| code);
    let exists = all.iter().any(|(code, _)| names(name, code));
    if name == WARNINGS
        || warnings.clone().any(|code| names(name, code))
        || exists && severity == Severity::Error
    {
        return Ok(());
    }
    if exists {
        return Err(Unknown {
            message: format!("`{name}` is always an error"),
            help: "only a warning can be allowed".into(),
        });
    }
    let spelled_alike = |code: &'static str| {
        code.split_once("::").filter(|_| !name.contains("::")).map_or(code, |c| c.1)
    };
    Err(Unknown::new("warning", name, warnings.map(spelled_alike).chain([WARNINGS])))
}
