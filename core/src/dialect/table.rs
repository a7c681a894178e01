//! Reading dialects from TOML. The built-in ones and a teacher's have the same form:
//!
//! ```toml
//! [dialects.ours]
//! extends = "appel"
//! lone-if = true
//! open = ["unreachable"]
//! ```

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Dialect, Variation, keep_text};
use crate::{Map, Unknown};

/// The keys of a dialect's table that are no switches.
pub const TABLE_KEYS: [&str; 4] = ["extends", "about", "open", "settled"];

/// What is wrong with a table, and where.
#[derive(Debug)]
pub struct Mistake {
    /// The bytes of the text that are to blame.
    pub place: Range<usize>,
    /// What is wrong.
    pub problem: Unknown,
}

type Value<'a> = Spanned<DeValue<'a>>;

fn mistake(place: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Mistake {
    Mistake { place, problem: Unknown { message: message.into(), help: help.into() } }
}

impl Variation {
    /// Reads the language's built-in dialects. One that extends no other starts with nothing.
    pub fn built_in_dialects(&'static self, text: &str) -> Result<&'static [Dialect], Mistake> {
        let file = DeTable::parse(text)
            .map_err(|error| mistake(error.span().unwrap_or(0..0), error.message(), ""))?;
        let Some(tables) = file.get_ref().get("dialects") else { return Ok(&[]) };
        let blank = Dialect::blank(self).keep();
        let dialects = read_tables(tables, |name| match name {
            None => Ok(blank),
            Some(name) => Err(Unknown::new("dialect", name, std::iter::empty())),
        })?;
        Ok(dialects.iter().map(|&&own| Dialect { origin: None, ..own }).collect::<Vec<_>>().leak())
    }
}

/// Reads the tables under `dialects`, in the order of the text. `outside` finds what one extends,
/// if that is not among them.
pub fn read_tables(
    tables: &Value<'_>,
    outside: impl Fn(Option<&str>) -> Result<&'static Dialect, Unknown>,
) -> Result<Vec<&'static Dialect>, Mistake> {
    let entries = as_table(tables)?.iter().map(|(name, table)| {
        Ok((name.get_ref().as_ref(), Table { place: name.span(), keys: as_table(table)? }))
    });
    let tables: Map<&str, Table<'_>> = entries.collect::<Result<_, _>>()?;
    let mut done: Map<&str, &'static Dialect> = Map::default();
    for &name in tables.keys() {
        for name in ancestry(&tables, &done, name)?.into_iter().rev() {
            let (parent, place) = tables[name].parent()?;
            let parent = match parent.and_then(|parent| done.get(parent)) {
                Some(&own) => own,
                None => outside(parent).map_err(|problem| Mistake { place, problem })?,
            };
            done.insert(name, tables[name].dialect(name, parent)?);
        }
    }
    Ok(tables.keys().map(|name| done[name]).collect())
}

/// A table that is yet to be read, the one that it extends, and so on.
fn ancestry<'a>(
    tables: &Map<&'a str, Table<'a>>,
    done: &Map<&str, &'static Dialect>,
    first: &'a str,
) -> Result<Vec<&'a str>, Mistake> {
    let (mut line, mut next) = (crate::Set::default(), Some(first));
    while let Some(name) = next.filter(|&it| tables.contains_key(it) && !done.contains_key(it)) {
        let (parent, place) = tables[name].parent()?;
        if !line.insert(name) {
            let cycle: Vec<_> = line.into_iter().skip_while(|&own| own != name).take(9).collect();
            let message = format!("`{name}` extends itself: {} → {name}", cycle.join(" → "));
            return Err(mistake(place, message, "one of these has to extend a built-in dialect"));
        }
        next = parent;
    }
    Ok(line.into_iter().collect())
}

struct Table<'a> {
    /// Where its name is.
    place: Range<usize>,
    keys: &'a DeTable<'a>,
}

impl<'a> Table<'a> {
    /// The name after `extends`, and the place to blame for it.
    fn parent(&self) -> Result<(Option<&'a str>, Range<usize>), Mistake> {
        match self.keys.get("extends") {
            Some(value) => Ok((Some(as_text(value)?), value.span())),
            None => Ok((None, self.place.clone())),
        }
    }

    fn dialect(&self, name: &str, parent: &'static Dialect) -> Result<&'static Dialect, Mistake> {
        let about = self.keys.get("about").map(as_text).transpose()?.unwrap_or_default();
        let (name, about) = (keep_text(name), keep_text(about));
        let mut dialect = Dialect { name, about, origin: Some(parent), ..*parent };
        for (key, value) in
            self.keys.iter().filter(|(key, _)| !TABLE_KEYS.contains(&&**key.get_ref()))
        {
            let names = parent.variation.switches.iter().map(|own| own.name).chain(TABLE_KEYS);
            Unknown::unless_among("switch", key.get_ref(), names)
                .map_err(|problem| Mistake { place: key.span(), problem })?;
            dialect
                .set(&format!("{}={}", key.get_ref(), as_setting(value)?))
                .map_err(|problem| Mistake { place: value.span(), problem })?;
        }
        for (key, is_open) in [("open", true), ("settled", false)] {
            for item in self.keys.get(key).map(as_list).transpose()?.unwrap_or_default() {
                let done = dialect.leave_open(as_text(item)?, is_open);
                done.map_err(|problem| Mistake { place: item.span(), problem })?;
            }
        }
        dialect.admit().map_err(|problem| Mistake { place: self.culprit(&dialect), problem })?;
        Ok(dialect.keep())
    }

    /// The last of its keys that takes part in a conflict.
    fn culprit(&self, dialect: &Dialect) -> Range<usize> {
        let switches = dialect.conflict().into_iter().flat_map(|it| dialect.switches_in(it.0));
        let keys = switches.filter_map(|switch| self.keys.get_key_value(switch.name));
        let places = keys.map(|(key, value)| key.span().start..value.span().end);
        places.max_by_key(|place| place.start).unwrap_or(self.place.clone())
    }
}

fn as_table<'a>(value: &'a Value<'a>) -> Result<&'a DeTable<'a>, Mistake> {
    let help = "start each dialect with a heading such as `[dialects.ours]`";
    value.get_ref().as_table().ok_or_else(|| mistake(value.span(), "expected a table", help))
}

fn as_text<'a>(value: &'a Value<'a>) -> Result<&'a str, Mistake> {
    value.get_ref().as_str().ok_or_else(|| mistake(value.span(), "expected a name in quotes", ""))
}

fn as_list<'a>(value: &'a Value<'a>) -> Result<&'a [Value<'a>], Mistake> {
    let wrong = || mistake(value.span(), "expected a list, as in `[\"a\", \"b\"]`", "");
    value.get_ref().as_array().map(|items| &items[..]).ok_or_else(wrong)
}

/// A value as `--set` takes it.
fn as_setting(value: &Value<'_>) -> Result<String, Mistake> {
    match value.get_ref() {
        DeValue::Boolean(truth) => Ok(truth.to_string()),
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Array(items) => {
            Ok(items.iter().map(as_text).collect::<Result<Vec<_>, _>>()?.join(","))
        }
        _ => {
            let help = "`sem dialect show` lists the values of every switch";
            Err(mistake(value.span(), "expected `true`, `false`, a name in quotes or a list", help))
        }
    }
}
