//! How to read a program, and the order in which flags, `sem.toml` and the file itself have a say.

use std::path::Path;
use std::sync::Arc;

use sem_core::{Description, Language, Settings};

use crate::languages::{self, Unknown};
use crate::{Backend, Config, Diagnostic, Error, Limits, Severity, Source};

/// The name for all warnings at once.
const WARNINGS: &str = "warnings";
/// The one warning that comes from a run.
const LEAK: &str = "runtime::leak";

/// How to check and run a program. What is left out comes from the config, then from the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The name of the language.
    pub language: Option<String>,
    /// A front end of the caller's own, which is used in place of any named one.
    pub front_end: Option<&'static dyn Language>,
    /// The name of the dialect.
    pub dialect: Option<String>,
    /// The optional parts of the language to turn on.
    pub with: Vec<String>,
    /// The warnings to make errors: codes, or `warnings` for all.
    pub deny: Vec<String>,
    /// The warnings to silence, likewise.
    pub allow: Vec<String>,
    /// The `sem.toml` that applies to the file.
    pub config: Option<Arc<Config>>,
    /// Whether to keep the tokens, the syntax tree, the symbols and the derivation.
    #[doc(hidden)]
    pub record: bool,
    /// The call that a run evaluates, in a language that has no fixed entry point.
    pub call: Option<String>,
    /// What runs the program.
    pub backend: Backend,
    /// What a run may use.
    pub limits: Limits,
    /// See [`Settings::salvage`].
    pub(crate) salvage: bool,
}

/// What the options come to for one file.
pub(crate) struct Resolved {
    pub(crate) language: &'static dyn Language,
    pub(crate) settings: Settings,
    pub(crate) dialect_was_named: bool,
    /// Why the dialect is not the first, if it was guessed from the program.
    pub(crate) guessed_because: Option<&'static str>,
}

impl Options {
    /// Fails if a name is not that of any language, dialect, option or warning.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let language = self.named_language()?.map(|language| language.description());
        let candidates =
            language.into_iter().chain(languages::descriptions().filter(|_| language.is_none()));
        self.dialect.iter().try_for_each(|name| check_dialect(candidates.clone(), name))?;
        self.with.iter().try_for_each(|name| check_option(candidates.clone(), name))?;
        self.deny.iter().try_for_each(|code| check_code(self.front_end, code, Severity::Error))?;
        Ok(self
            .allow
            .iter()
            .try_for_each(|code| check_code(self.front_end, code, Severity::Warning))?)
    }

    /// The language that these options name, or whose dialect they name.
    fn named_language(&self) -> Result<Option<&'static dyn Language>, Unknown> {
        match (&self.language, &self.dialect) {
            _ if self.front_end.is_some() => Ok(self.front_end),
            (Some(name), _) => languages::named(name).map(Some),
            (_, Some(dialect)) => {
                Ok(languages::find(|language| language.dialects.iter().any(|d| d.name == dialect)))
            }
            _ => Ok(None),
        }
    }

    fn language_by_extension(&self, path: &Path) -> Option<&'static dyn Language> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        let configured =
            self.config.as_ref().filter(|config| config.extensions.contains(&extension));
        configured.and_then(|config| config.options.named_language().ok()?).or_else(|| {
            languages::find(|language| language.extensions.contains(&extension.as_str()))
        })
    }

    /// Whether a file met in a folder is a program that these options are meant for.
    pub fn selects(&self, path: &Path) -> bool {
        let wanted =
            self.named_language().ok().flatten().map(|language| language.description().name);
        let own = self.language_by_extension(path).map(|language| language.description().name);
        own.is_some() && wanted.is_none_or(|wanted| own == Some(wanted))
    }

    pub(crate) fn language(&self, file: &str) -> Result<&'static dyn Language, Error> {
        let by_extension = self
            .language_by_extension(Path::new(file))
            .filter(|_| self.language.is_none() && self.front_end.is_none());
        let configured = || self.config.as_ref()?.options.named_language().ok()?;
        by_extension.or(self.named_language()?).or_else(configured).ok_or_else(|| {
            let names: Vec<_> = languages::descriptions().map(|language| language.name).collect();
            let help =
                format!("name it with `--lang`: {}", sem_core::diagnostic::enumerate(&names, "or"));
            Error::Usage(format!("cannot tell the language of {file}"), help)
        })
    }

    pub(crate) fn resolve(&self, source: &Source) -> Result<Resolved, Error> {
        self.validate()?;
        let language = self.language(source.name())?;
        let description = language.description();
        self.dialect.iter().try_for_each(|name| check_dialect([description].into_iter(), name))?;
        let position =
            |name: &String| description.dialects.iter().position(|dialect| dialect.name == name);
        let named = self.layers().find_map(|layer| position(layer.dialect.as_ref()?));
        let is_on = |name: &&str| self.layers().any(|layer| layer.with.iter().any(|on| on == name));

        let mut settings = Settings::default();
        let guess = if named.is_none() { language.guess_dialect(source.text()) } else { None };
        let (guessed, guessed_because) = guess.unzip();
        settings.dialect = named.or(guessed).unwrap_or(0);
        settings.options =
            description.options.iter().map(|option| option.name).filter(is_on).collect();
        (settings.record, settings.record_syntax) = (self.record, self.record);
        settings.salvage = self.salvage;
        Ok(Resolved { language, settings, dialect_was_named: named.is_some(), guessed_because })
    }

    /// These options, and then the config's.
    fn layers(&self) -> impl Iterator<Item = &Options> {
        std::iter::once(self).chain(self.config.as_ref().map(|config| &config.options))
    }

    /// Denies and allows warnings. A code beats `warnings`, and between equals denying wins.
    pub(crate) fn apply_levels(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| {
            let names_it = |name: &str| names(name, diagnostic.code);
            let mut decisions = self
                .layers()
                .flat_map(|layer| [layer.denies(names_it), layer.denies(|name| name == WARNINGS)]);
            let denied = decisions.find_map(|decision| decision);
            drop(decisions);
            if denied == Some(true) {
                diagnostic.severity = Severity::Error;
            }
            diagnostic.is_error() || denied.is_none()
        });
    }

    /// Whether this layer denies or allows what `matches` picks, if it does either.
    fn denies(&self, matches: impl Fn(&str) -> bool) -> Option<bool> {
        let among = |list: &[String]| list.iter().any(|name| matches(name));
        if among(&self.deny) { Some(true) } else { among(&self.allow).then_some(false) }
    }
}

/// Whether `name` is a code, in full or without its prefix.
pub(crate) fn names(name: &str, code: &str) -> bool {
    name == code || name == own_part(code)
}

/// Whether any of a list names a code.
pub(crate) fn is_listed(code: &str, list: &[String]) -> bool {
    list.iter().any(|name| names(name, code))
}

/// A code without its prefix.
pub(crate) fn own_part(code: &str) -> &str {
    code.rsplit("::").next().unwrap_or(code)
}

pub(crate) fn check_dialect(
    languages: impl Iterator<Item = &'static Description> + Clone,
    name: &str,
) -> Result<(), Unknown> {
    let what = of_language("dialect", languages.clone());
    one_of(
        &what,
        name,
        languages.flat_map(|language| language.dialects).map(|dialect| dialect.name),
    )
}

pub(crate) fn check_option(
    languages: impl Iterator<Item = &'static Description> + Clone,
    name: &str,
) -> Result<(), Unknown> {
    let what = of_language("option", languages.clone());
    one_of(&what, name, languages.flat_map(|language| language.options).map(|option| option.name))
}

fn of_language(what: &str, mut languages: impl Iterator<Item = &'static Description>) -> String {
    match (languages.next(), languages.next()) {
        (Some(only), None) => format!("{} {what}", only.title),
        _ => what.into(),
    }
}

fn one_of<'a>(
    what: &str,
    name: &str,
    valid: impl Iterator<Item = &'a str> + Clone,
) -> Result<(), Unknown> {
    if valid.clone().any(|own| own == name) { Ok(()) } else { Err(Unknown::new(what, name, valid)) }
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
