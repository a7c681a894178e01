//! `sem dialect show`: a dialect as a `sem.toml` that explains itself, for a teacher to edit.

use sem_core::dialect::{Kind, Switch};
use sem_core::source::Source;
use sem_core::{Description, Dialect};
use sem_driver::text::{comment, quoted};
use sem_driver::{Error, Options, Question};

/// The name that a copy of a built-in dialect gets.
const COPY: &str = "ours";

const PLAIN: [&str; 2] = ["# ", "# "];

/// A whole `sem.toml` that means the dialect that the options choose.
pub fn show(options: &Options) -> Result<String, Error> {
    let resolved = options.resolve(&Source::new("the dialect", "").unwrap_or_default())?;
    let (language, dialect) = (resolved.language.description(), resolved.dialect());
    let is_built_in = std::ptr::eq(dialect.as_named(), dialect.built_in());
    let name = if is_built_in { COPY } else { dialect.name };
    let introduction = format!(
        "The dialect {dialect} of {}. Save this as sem.toml and change what your course does \
         differently. A switch that you delete keeps its value in `{}`.",
        language.title,
        dialect.built_in().name
    );
    let mut parts = vec![
        comment(PLAIN, &introduction) + &options.to_toml(language, name),
        heading(language, dialect, name),
    ];
    parts.extend(language.switches.iter().map(|own| switch(own, dialect)));
    parts.push(open_points(dialect));
    parts.push(settled_points(dialect));
    Ok(parts.join("\n"))
}

fn heading(language: &Description, dialect: &Dialect, name: &str) -> String {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
    let key =
        if !name.is_empty() && name.chars().all(is_bare) { name.into() } else { quoted(name) };
    // A table that has a built-in dialect's name would extend itself, without the prefix.
    let base = match dialect.built_in().name {
        base if base == name => format!("{}/{base}", language.name),
        base => base.into(),
    };
    let about = match dialect.about {
        about if about.is_empty() || name != dialect.name => String::new(),
        about => format!("about = {}\n", quoted(about)),
    };
    format!("[dialects.{key}]\nextends = {}\n{about}", quoted(&base))
}

fn switch(switch: &Switch, dialect: &Dialect) -> String {
    let choose = match switch.kind {
        Kind::Truth => "",
        Kind::Choice => " One of:",
        Kind::Set => " Any of:",
    };
    let value = |(name, meaning): &(&str, &str)| {
        comment(["#   ", "#       "], &format!("{}: {meaning}", quoted(name)))
    };
    let values: String = switch.values.iter().map(value).collect();
    let about = comment(PLAIN, &format!("{}{choose}", switch.about));
    format!("{about}{values}{}\n", switch.toml(dialect))
}

/// Setting a switch settles it, so every open name is listed again.
fn open_points(dialect: &Dialect) -> String {
    const INSIDE: [&str; 2] = ["    # ", "    #   "];
    let entry = |Question { name, question, ruling, source, .. }: Question| {
        let source = source.map(|source| comment(INSIDE, &format!("Source: {source}")));
        let (question, ruling) =
            (comment(INSIDE, &question), comment(INSIDE, &format!("Ruling: {ruling}")));
        format!("{question}{ruling}{}    \"{name}\",\n", source.unwrap_or_default())
    };
    let entries: Vec<_> = Question::all(dialect).map(entry).collect();
    let introduction = "The questions that the course leaves open. sem follows its ruling, but \
        another compiler may answer otherwise. Add the name of any switch to open it. To settle a \
        question, move its name to the list `settled`.";
    let list = if entries.is_empty() { String::new() } else { format!("\n{}", entries.join("\n")) };
    format!("{}open = [{list}]\n", comment(PLAIN, introduction))
}

/// The points that would be inherited as open, and that no line above has settled.
fn settled_points(dialect: &Dialect) -> String {
    let is_settled_here =
        |name: &&str| !dialect.leaves_open(name) && dialect.variation.find_switch(name).is_none();
    let names: Vec<_> =
        dialect.built_in().open_names().filter(is_settled_here).map(quoted).collect();
    let introduction = "The questions on which the course agrees with sem's ruling.";
    format!("{}settled = [{}]\n", comment(PLAIN, introduction), names.join(", "))
}
