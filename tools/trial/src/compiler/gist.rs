//! What a compiler said, without its names and numbers. One bug says the same of every program.

use std::collections::BTreeSet;

use super::pattern::Fixed;

/// A line of a stack trace. The group is the place in the compiler's source.
static FRAME: Fixed = Fixed::new(r#"^(?:\s+at |\s+File "|.* panicked at )(.*\d.*)\n?"#);
static LIBRARY: Fixed = Fixed::new(r"^(javax?|jdk|sun|System|java_cup)[./]|node:|/lib/python");
static NUMBER: Fixed = Fixed::new(r"\b(\d+)\b");

/// The part of an answer that does not change with the program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Gist {
    /// The words of each line, less the program's own.
    pub(crate) lines: BTreeSet<String>,
    /// The place in the compiler's source from which it threw an exception.
    pub(crate) site: Option<String>,
}

impl Gist {
    /// `tokens` are those of the program.
    pub(crate) fn of<'a>(said: &str, tokens: impl Iterator<Item = &'a str>) -> Gist {
        let tokens = BTreeSet::from_iter(tokens.flat_map(words));
        let own_words = |line: &str| Vec::from_iter(words(line).filter(|it| !tokens.contains(it)));
        let sentences = FRAME.replace(said, "");
        let lines = sentences.lines().map(|line| own_words(line).join(" "));
        Gist { lines: lines.filter(|line| !line.is_empty()).collect(), site: site_in(said) }
    }

    /// The numbers in an answer, of which one may be the line that it is about.
    pub(crate) fn numbers_in(said: &str) -> Vec<u32> {
        let sentences = FRAME.replace(said, "");
        NUMBER.groups(&sentences).iter().filter_map(|number| number.parse().ok()).collect()
    }
}

fn words(text: &str) -> impl Iterator<Item = String> {
    let all = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    all.filter(|it| !it.is_empty() && it.chars().all(char::is_alphabetic)).map(str::to_lowercase)
}

/// The innermost frame of the compiler's own. An endless recursion overflows in any of its frames,
/// so there the one that comes most often stands for it.
fn site_in(said: &str) -> Option<String> {
    let mut frames = FRAME.groups(said.rsplit("\nCaused by").next().unwrap_or(said));
    frames.retain(|frame| !LIBRARY.is_in(frame));
    if said.contains("most recent call last") {
        frames.reverse();
    }
    let repeats = |frame: &&str| frames.iter().filter(|other| *other == frame).count();
    let endless = frames.iter().take(20).copied().filter(|frame| repeats(frame) > 50).min();
    endless.or(frames.first().copied()).map(String::from)
}
