//! `sem.toml`: the options of a course, written once for a folder and all that is below it.

use std::ops::Range;

use sem_core::Description;
use sem_core::diagnostic::{Diagnostic, Severity};
use sem_core::dialect::{Dialect, read_tables};
use sem_core::source::{Source, Span};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::codes::check_code;
use crate::error::Error;
use crate::labels::{Glob, Labels};
use crate::languages::{self, check_option, dialects_named};
use sem_core::Unknown;

const KEYS: [&str; 9] =
    ["lang", "dialect", "dialects", "extensions", "with", "deny", "allow", "valid", "invalid"];

/// The contents of a `sem.toml`.
#[derive(Debug, Default)]
pub struct Config {
    pub(crate) language: Option<String>,
    pub(crate) dialect: Option<String>,
    pub(crate) dialects: Vec<&'static Dialect>,
    pub(crate) with: Vec<String>,
    pub(crate) deny: Vec<String>,
    pub(crate) allow: Vec<String>,
    /// More extensions for the language, in lower case and without the dot.
    pub(crate) extensions: Vec<String>,
    labels: Labels,
}

type Value<'a> = Spanned<DeValue<'a>>;
type Parsed<T> = Result<T, Box<Diagnostic>>;

impl Config {
    /// The name of the file.
    #[doc(hidden)]
    pub const FILE_NAME: &str = "sem.toml";

    /// Whether it says which language its folder is in.
    #[doc(hidden)]
    pub fn names_a_language(&self) -> bool {
        self.language.is_some()
    }

    /// The dialects that it defines.
    #[doc(hidden)]
    pub fn dialects(&self) -> &[&'static Dialect] {
        &self.dialects
    }

    /// What it says of the tests in its folder.
    #[doc(hidden)]
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The dialect that it chooses, if it is one of its own.
    #[doc(hidden)]
    pub fn own_dialect(&self) -> Option<&'static Dialect> {
        self.dialects.iter().copied().find(|own| Some(own.name) == self.dialect.as_deref())
    }

    /// Reads a config, and fails at the first key or value that is not valid.
    pub fn parse(source: Source) -> Result<Config, Error> {
        read(source.text()).map_err(|diagnostic| Error::Config((source, *diagnostic).into()))
    }
}

fn read(text: &str) -> Parsed<Config> {
    let table = DeTable::parse(text)
        .map_err(|error| wrong(error.span().unwrap_or(0..0), error.message().trim()))?;
    let table = table.get_ref();
    let strangers = table.keys().filter(|key| !KEYS.contains(&key.get_ref().as_ref()));
    if let Some(key) = strangers.min_by_key(|key| key.span().start) {
        return Err(unknown(key.span(), Unknown::new("key", key.get_ref(), KEYS.into_iter())));
    }
    let language = table
        .get("lang")
        .map(|value| name(value, |name| languages::named(name).map(drop)))
        .transpose()?;
    let candidates = languages::descriptions()
        .filter(|own| language.as_ref().is_none_or(|name| name == own.name));
    let dialects = table
        .get("dialects")
        .map(|tables| read_tables(tables, |name| base(candidates.clone(), name)));
    let dialects =
        dialects.transpose().map_err(|it| unknown(it.place, it.problem))?.unwrap_or_default();
    let dialect = table
        .get("dialect")
        .map(|value| {
            name(value, |name| dialects_named(candidates.clone(), &dialects, name).map(drop))
        })
        .transpose()?;
    let with = list(table.get("with"), |name| check_option(candidates.clone(), name))?;
    let deny = list(table.get("deny"), |name| check_code(None, name, Severity::Error))?;
    let allow = list(table.get("allow"), |name| check_code(None, name, Severity::Warning))?;
    let extensions = list(table.get("extensions"), |name| {
        check_extension(name, language.is_some() || dialect.is_some())
    })?;
    Ok(Config {
        extensions: extensions
            .iter()
            .map(|name| name.trim_start_matches('.').to_lowercase())
            .collect(),
        language,
        dialect,
        dialects,
        with,
        deny,
        allow,
        labels: Labels { valid: globs(table.get("valid"))?, invalid: globs(table.get("invalid"))? },
    })
}

/// The built-in dialect that a teacher's extends.
fn base(
    languages: impl Iterator<Item = &'static Description> + Clone,
    name: Option<&str>,
) -> Result<&'static Dialect, Unknown> {
    let Some(name) = name else {
        let help = "add a line such as `extends = \"appel\"`; `sem languages` lists the dialects";
        return Err(Unknown { message: "this dialect extends no other".into(), help: help.into() });
    };
    match dialects_named(languages, &[], name)?[..] {
        [only] => Ok(only),
        _ => Err(Unknown {
            message: format!("several languages have a dialect `{name}`"),
            help: format!("set `lang` too, or write `LANGUAGE/{name}`"),
        }),
    }
}

fn check_extension(name: &str, has_language: bool) -> Result<(), Unknown> {
    let bare = name.strip_prefix('.').unwrap_or(name);
    let (message, help) = match has_language {
        false => ("there is no language for this extension", "set `lang` too"),
        true if bare.is_empty() || bare.contains(['.', '*', '/', '\\']) => {
            ("this is not an extension", "write it as in `\".txt\"`")
        }
        true => return Ok(()),
    };
    Err(Unknown { message: message.into(), help: help.into() })
}

fn name(value: &Value<'_>, check: impl Fn(&str) -> Result<(), Unknown>) -> Parsed<String> {
    let text =
        value.get_ref().as_str().ok_or_else(|| wrong(value.span(), "expected a name in quotes"))?;
    check(text).map(|()| text.into()).map_err(|problem| unknown(value.span(), problem))
}

fn list(
    value: Option<&Value<'_>>,
    check: impl Fn(&str) -> Result<(), Unknown>,
) -> Parsed<Vec<String>> {
    let Some(value) = value else { return Ok(Vec::new()) };
    let items = value
        .get_ref()
        .as_array()
        .ok_or_else(|| wrong(value.span(), "expected a list, as in `[\"a\", \"b\"]`"))?;
    items.iter().map(|item| name(item, &check)).collect()
}

/// One pattern, or a list of them.
fn globs(value: Option<&Value<'_>>) -> Parsed<Vec<Glob>> {
    let Some(value) = value else { return Ok(Vec::new()) };
    let glob = |item: &Value<'_>| {
        let text = item.get_ref().as_str().ok_or("expected a pattern in quotes".to_string());
        text.and_then(str::parse).map_err(|why| wrong(item.span(), &why))
    };
    let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |items| items);
    items.iter().map(glob).collect()
}

fn wrong(place: Range<usize>, message: &str) -> Box<Diagnostic> {
    Diagnostic::coded(
        "config::invalid",
        Span::new(place.start as u32, place.end as u32),
        message.to_string(),
    )
    .into()
}

fn unknown(place: Range<usize>, problem: Unknown) -> Box<Diagnostic> {
    wrong(place, &problem.message).maybe_help(Some(problem.help).filter(|it| !it.is_empty())).into()
}
