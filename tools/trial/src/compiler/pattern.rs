//! Regular expressions: the user's, the learned ones, and the few that are written here.

use std::str::FromStr;
use std::sync::OnceLock;

use regex_lite::{Regex, RegexBuilder};

/// A regular expression in which `^` and `$` match at each line.
#[derive(Clone, Debug)]
pub struct Pattern(pub(super) Regex);

impl FromStr for Pattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Pattern, String> {
        RegexBuilder::new(text).multi_line(true).build().map(Pattern).map_err(|why| why.to_string())
    }
}

impl Pattern {
    pub(super) fn is_in(&self, text: &str) -> bool {
        self.0.is_match(text)
    }

    pub(super) fn as_str(&self) -> &str {
        self.0.as_str()
    }
}

/// A pattern that is written in the source, and compiled when it is first used.
pub(super) struct Fixed(pub(super) &'static str, OnceLock<Option<Pattern>>);

impl Fixed {
    pub(super) const fn new(text: &'static str) -> Fixed {
        Fixed(text, OnceLock::new())
    }

    fn regex(&self) -> Option<&Regex> {
        let pattern = self.1.get_or_init(|| self.0.parse().ok());
        debug_assert!(pattern.is_some(), "{} is no regular expression", self.0);
        pattern.as_ref().map(|pattern| &pattern.0)
    }

    pub(super) fn is_in(&self, text: &str) -> bool {
        self.regex().is_some_and(|regex| regex.is_match(text))
    }

    /// The first group of each match.
    pub(super) fn groups<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let matches = self.regex().into_iter().flat_map(|regex| regex.captures_iter(text));
        matches.filter_map(|found| Some(found.get(1)?.as_str())).collect()
    }

    pub(super) fn replace(&self, text: &str, with: &str) -> String {
        self.regex().map_or_else(|| text.into(), |regex| regex.replace_all(text, with).into())
    }
}

/// Whether a path fits a pattern in which one `*` stands for any part of a name.
pub(super) fn fits(pattern: &str, path: &str) -> bool {
    let pattern = pattern.trim_start_matches("./");
    let Some((start, end)) = pattern.split_once('*') else { return pattern == path };
    let middle = path.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    middle.is_some_and(|middle| !middle.contains('/'))
}
