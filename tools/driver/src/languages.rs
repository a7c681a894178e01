//! The one list of front ends, and finding things in it by name.

use sem_core::{Description, Dialect, Language};

use sem_core::Unknown;

/// Every language, in the order in which they are listed.
pub static LANGUAGES: &[&dyn Language] = &[
    &sem_minijava::MiniJava,
    &sem_newlang::NewLang,
    &sem_ddlang::DdLang,
    &sem_minipascal::MiniPascal,
    &sem_eopl::Eopl,
];

/// The description of every language.
pub fn descriptions() -> impl Iterator<Item = &'static Description> + Clone {
    LANGUAGES.iter().map(|language| language.description())
}

pub(crate) fn find(test: impl Fn(&Description) -> bool) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| test(language.description()))
}

/// The language with a name.
pub fn named(name: &str) -> Result<&'static dyn Language, Unknown> {
    let unknown = || Unknown::new("language", name, descriptions().map(|language| language.name));
    find(|language| language.name == name).ok_or_else(unknown)
}

/// The dialect of a language that a name stands for: one of a teacher's `own`, or a built-in one.
/// The name may start with the language's and a slash, and the language's alone is its default.
pub fn dialect_of(
    language: &'static Description,
    own: &[&'static Dialect],
    name: &str,
) -> Option<&'static Dialect> {
    let bare = name.strip_prefix(language.name).and_then(|rest| rest.strip_prefix('/'));
    let found = dialects_of(language, own).find(|dialect| dialect.name == bare.unwrap_or(name));
    found.or(language.dialects.first().filter(|_| name == language.name))
}

fn dialects_of(
    language: &'static Description,
    own: &[&'static Dialect],
) -> impl Iterator<Item = &'static Dialect> {
    let own = own.iter().copied().filter(|dialect| dialect.variation.language == language.name);
    own.chain(language.dialects)
}

/// The dialects of some languages that a name stands for. There is at least one.
pub fn dialects_named(
    languages: impl Iterator<Item = &'static Description> + Clone,
    own: &[&'static Dialect],
    name: &str,
) -> Result<Vec<&'static Dialect>, Unknown> {
    let mut found: Vec<_> = languages.clone().filter_map(|it| dialect_of(it, own, name)).collect();
    if found.iter().any(|dialect| own.contains(dialect)) {
        found.retain(|dialect| own.contains(dialect));
    }
    if !found.is_empty() {
        return Ok(found);
    }
    let what = of_language("dialect", languages.clone());
    let all = languages.flat_map(|language| dialects_of(language, own));
    let mut unknown = Unknown::new(&what, name, all.filter_map(Dialect::edition));
    if !unknown.help.contains('`') {
        unknown.help += "; `sem languages` lists the built-in dialects";
    }
    Err(unknown)
}

/// Requires a setting, such as `lone-if=true`, to make sense in one of some languages.
pub(crate) fn check_setting(
    languages: impl Iterator<Item = &'static Description> + Clone,
    setting: &str,
) -> Result<(), Unknown> {
    let name = switch_in(setting);
    let switches = languages.clone().flat_map(|language| language.switches).map(|own| own.name);
    Unknown::unless_among(&of_language("switch", languages.clone()), name, switches)?;
    let having = languages.filter(|language| has_switch(language, setting));
    let tries = having.map(|it| it.default_dialect().variation.read(setting).map(drop));
    tries.reduce(Result::or).unwrap_or(Ok(()))
}

/// Whether a language has the switch that a setting is about.
pub fn has_switch(language: &Description, setting: &str) -> bool {
    language.switches.iter().any(|switch| switch.name == switch_in(setting))
}

fn switch_in(setting: &str) -> &str {
    setting.split('=').next().unwrap_or_default().trim().trim_end_matches(['+', '-', ' '])
}

pub(crate) fn check_option(
    languages: impl Iterator<Item = &'static Description> + Clone,
    name: &str,
) -> Result<(), Unknown> {
    let what = of_language("option", languages.clone());
    Unknown::unless_among(
        &what,
        name,
        languages.flat_map(|language| language.options).map(|option| option.name),
    )
}

fn of_language(what: &str, mut languages: impl Iterator<Item = &'static Description>) -> String {
    match (languages.next(), languages.next()) {
        (Some(only), None) => format!("{} {what}", only.title),
        _ => what.into(),
    }
}
