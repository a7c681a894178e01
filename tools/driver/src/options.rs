//! How to read a program, and the order in which flags, `sem.toml` and the file itself have a say.

use std::path::Path;
use std::sync::Arc;

use sem_core::diagnostic::{Diagnostic, Severity};
use sem_core::source::Source;
use sem_core::{Description, Dialect, FileKind, Language, Settings, Stage, Unknown};
use sem_runtime::Limits;

use crate::backend::Backend;
use crate::codes::{WARNINGS, check_code, names};
use crate::config::Config;
use crate::error::Error;
use crate::languages::{self, check_option, check_setting, dialect_of, dialects_named, has_switch};
use crate::text::quoted;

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
    /// The switches to set in that dialect, each as `switch=value`.
    pub set: Vec<String>,
    /// More dialects that `dialect` may name, besides those of the config and the built-in ones.
    #[doc(hidden)]
    pub dialects: Vec<&'static Dialect>,
    /// See [`Options::in_dialect`].
    pub(crate) fixed: Option<&'static Dialect>,
    /// The optional parts of the language to turn on.
    pub with: Vec<String>,
    /// The warnings to make errors: codes, or `warnings` for all.
    pub deny: Vec<String>,
    /// The warnings to silence, likewise.
    pub allow: Vec<String>,
    /// How far a check goes. A run always needs all of it.
    pub stage: Stage,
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
    /// Whether a user has named the language of the file, which may then have prose in it.
    #[doc(hidden)]
    pub may_have_prose: bool,
    /// Whether the file is a test, which is a program whatever its extension, unless it has prose.
    #[doc(hidden)]
    pub is_test: bool,
    /// See [`Settings::salvage`].
    #[doc(hidden)]
    pub salvage: bool,
    /// See [`Settings::cursor`].
    #[doc(hidden)]
    pub cursor: Option<u32>,
}

/// What the options come to for one file.
#[derive(Clone)]
pub struct Resolved {
    /// The front end.
    pub language: &'static dyn Language,
    /// The dialect, and what to record.
    pub settings: Settings,
    pub(crate) dialect_was_named: bool,
    /// Why the dialect is not the first, if it was guessed from the program.
    pub(crate) guessed_because: Option<&'static str>,
}

impl Resolved {
    /// The dialect, with its switches set.
    pub fn dialect(&self) -> &'static Dialect {
        self.settings.dialect.unwrap_or(self.language.description().default_dialect())
    }
}

impl Options {
    /// Fails if a name is not that of any language, dialect, switch, option or warning.
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), Error> {
        let language = self.named_language()?.map(|language| language.description());
        let candidates =
            language.into_iter().chain(languages::descriptions().filter(|_| language.is_none()));
        if let Some(name) = &self.dialect {
            dialects_named(candidates.clone(), &self.own_dialects(), name)?;
        }
        self.set.iter().try_for_each(|setting| check_setting(candidates.clone(), setting))?;
        self.with.iter().try_for_each(|name| check_option(candidates.clone(), name))?;
        self.deny.iter().try_for_each(|code| check_code(self.front_end, code, Severity::Error))?;
        Ok(self
            .allow
            .iter()
            .try_for_each(|code| check_code(self.front_end, code, Severity::Warning))?)
    }

    /// The front end that these options give or name, or whose dialect they name.
    fn named_language(&self) -> Result<Option<&'static dyn Language>, Unknown> {
        if self.front_end.is_some() {
            Ok(self.front_end)
        } else {
            self.layer().language(&self.own_dialects())
        }
    }

    /// The same options for exactly one dialect, in place of any that they name or set.
    #[doc(hidden)]
    pub fn in_dialect(&self, dialect: &'static Dialect) -> Options {
        let language = Some(dialect.variation.language.into());
        Options { language, dialect: None, set: Vec::new(), fixed: Some(dialect), ..self.clone() }
    }

    /// The dialect of a language that the flags or the config choose, unless they leave it open.
    #[doc(hidden)]
    pub fn chosen_dialect(
        &self,
        language: &Description,
    ) -> Result<Option<&'static Dialect>, Error> {
        let options = Options { language: Some(language.name.into()), ..self.clone() };
        let resolved = options.resolve(&Source::default())?;
        Ok(resolved.dialect_was_named.then(|| resolved.dialect()))
    }

    /// The first lines of a `sem.toml` that chooses a dialect, and keeps the rest of these options.
    #[doc(hidden)]
    pub fn to_toml(&self, language: &Description, dialect: &str) -> String {
        let mut text = format!("lang = \"{}\"\ndialect = {}\n", language.name, quoted(dialect));
        let mut add = |key: &str, values: Vec<&String>| {
            let values: sem_core::Set<_> = values.into_iter().map(|it| quoted(it)).collect();
            if !values.is_empty() {
                text += &format!("{key} = [{}]\n", Vec::from_iter(values).join(", "));
            }
        };
        let is_its_own = |name: &&String| language.options.iter().any(|own| own.name == *name);
        add("extensions", self.config.iter().flat_map(|config| &config.extensions).collect());
        add("with", self.layers().flat_map(|layer| layer.with).filter(is_its_own).collect());
        // A flag beats the config, so what a flag allows is no longer denied.
        let denied = self.layers().skip(1).flat_map(|layer| layer.deny);
        add("deny", denied.filter(|it| !self.allow.contains(it)).chain(&self.deny).collect());
        add("allow", self.layers().flat_map(|layer| layer.allow).collect());
        text
    }

    /// The dialects that a teacher has defined.
    #[doc(hidden)]
    pub fn own_dialects(&self) -> Vec<&'static Dialect> {
        let configured = self.config.iter().flat_map(|config| &config.dialects);
        configured.chain(&self.dialects).copied().collect()
    }

    /// Whether a language has the dialect and the switches that these options name.
    #[doc(hidden)]
    pub fn suit(&self, language: &'static Description) -> bool {
        let has_dialect = |name| dialect_of(language, &self.own_dialects(), name).is_some();
        self.dialect.as_deref().is_none_or(has_dialect)
            && self.set.iter().all(|setting| has_switch(language, setting))
    }

    fn language_by_extension(&self, path: &Path) -> Option<&'static dyn Language> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        let configured =
            self.config.as_ref().filter(|config| config.extensions.contains(&extension));
        configured.and_then(|config| Layer::of(config).language(&config.dialects).ok()?).or_else(
            || languages::find(|language| language.extensions.contains(&extension.as_str())),
        )
    }

    /// Whether a file met in a folder is a program that these options are meant for.
    pub fn selects(&self, path: &Path) -> bool {
        let wanted =
            self.named_language().ok().flatten().map(|language| language.description().name);
        let own = self.language_by_extension(path).map(|language| language.description());
        own.is_some_and(|own| self.suit(own) && wanted.is_none_or(|wanted| own.name == wanted))
    }

    /// The language of a file with a name.
    #[doc(hidden)]
    pub fn language(&self, file: &str) -> Result<&'static dyn Language, Error> {
        let by_extension = self
            .language_by_extension(Path::new(file))
            .filter(|_| self.language.is_none() && self.front_end.is_none());
        let configured = || Layer::of(self.config.as_ref()?).language(&self.own_dialects()).ok()?;
        let by_switches = || {
            let mut suited = languages::LANGUAGES.iter().filter(|it| self.suit(it.description()));
            suited.next().copied().filter(|_| suited.next().is_none())
        };
        by_extension.or(self.named_language()?).or_else(configured).or_else(by_switches).ok_or_else(
            || {
                let names: Vec<_> =
                    languages::descriptions().map(|language| language.name).collect();
                let help = format!(
                    "name it with `--lang`: {}",
                    sem_core::diagnostic::enumerate(&names, "or")
                );
                Error::Usage(format!("cannot tell the language of {file}"), help)
            },
        )
    }

    /// What the options come to for a program.
    #[doc(hidden)]
    pub fn resolve(&self, source: &Source) -> Result<Resolved, Error> {
        self.validate()?;
        let language = self.language(source.name())?;
        let description = language.description();
        let (only, own) = ([description].into_iter(), self.own_dialects());
        if let Some(name) = &self.dialect {
            dialects_named(only.clone(), &own, name)?;
        }
        self.set.iter().try_for_each(|setting| check_setting(only.clone(), setting))?;
        let named = self.layers().find_map(|layer| dialect_of(description, &own, layer.dialect?));
        let named = self.fixed.filter(|it| it.variation.language == description.name).or(named);
        let is_on = |name: &&str| self.layers().any(|layer| layer.with.iter().any(|on| on == name));

        let mut settings = Settings::default();
        let guess = if named.is_none() { language.guess_dialect(source.text()) } else { None };
        let (guessed, guessed_because) = guess.unzip();
        let dialect = named.or(guessed.and_then(|position| description.dialects.get(position)));
        let dialect = dialect.unwrap_or(description.default_dialect());
        settings.dialect = Some(dialect.with_settings(&self.set)?);
        settings.options =
            description.options.iter().map(|option| option.name).filter(is_on).collect();
        (settings.record, settings.record_syntax) = (self.record, self.record);
        (settings.salvage, settings.cursor, settings.stage) =
            (self.salvage, self.cursor, self.stage);
        settings.file_kind = self.kind_of(Path::new(source.name()), description);
        Ok(Resolved {
            language,
            settings,
            dialect_was_named: named.is_some() || !self.set.is_empty(),
            guessed_because,
        })
    }

    fn kind_of(&self, file: &Path, language: &Description) -> FileKind {
        match file.extension().map(|extension| extension.to_string_lossy().to_lowercase()) {
            Some(extension) if !language.extensions.contains(&&*extension) => {
                if self.is_test {
                    FileKind::Unknown
                } else {
                    FileKind::Notes
                }
            }
            _ if self.may_have_prose => FileKind::Unknown,
            _ => FileKind::Program,
        }
    }

    fn layer(&self) -> Layer<'_> {
        let (language, dialect) = (self.language.as_deref(), self.dialect.as_deref());
        Layer { language, dialect, with: &self.with, deny: &self.deny, allow: &self.allow }
    }

    /// These options, and then the config's.
    fn layers(&self) -> impl Iterator<Item = Layer<'_>> {
        std::iter::once(self.layer()).chain(self.config.as_deref().map(Layer::of))
    }

    /// Denies and allows warnings. A code beats `warnings`, and between equals denying wins.
    #[doc(hidden)]
    pub fn apply_levels(&self, diagnostics: &mut Vec<Diagnostic>) {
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
}

/// What both the flags and a `sem.toml` can say.
struct Layer<'a> {
    language: Option<&'a str>,
    dialect: Option<&'a str>,
    with: &'a [String],
    deny: &'a [String],
    allow: &'a [String],
}

impl Layer<'_> {
    fn of(config: &Config) -> Layer<'_> {
        let (language, dialect) = (config.language.as_deref(), config.dialect.as_deref());
        Layer { language, dialect, with: &config.with, deny: &config.deny, allow: &config.allow }
    }

    /// The language that it names, or the only one that has the dialect that it names.
    fn language(&self, own: &[&'static Dialect]) -> Result<Option<&'static dyn Language>, Unknown> {
        let named = |name| dialects_named(languages::descriptions(), own, name).ok();
        match (self.language, self.dialect.and_then(named).as_deref()) {
            (Some(name), _) => languages::named(name).map(Some),
            (_, Some([only])) => languages::named(only.variation.language).map(Some),
            _ => Ok(None),
        }
    }

    /// Whether this layer denies or allows what `matches` picks, if it does either.
    fn denies(&self, matches: impl Fn(&str) -> bool) -> Option<bool> {
        let among = |list: &[String]| list.iter().any(|name| matches(name));
        if among(self.deny) { Some(true) } else { among(self.allow).then_some(false) }
    }
}
