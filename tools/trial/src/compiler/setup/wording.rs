//! Turning what a compiler once printed into a pattern for what it always prints.

use regex_lite::escape;

use crate::compiler::pattern::Fixed;

/// The name of a probe's file. No sentence has it by chance.
pub(super) const STEM: &str = "probe1";

static NUMBER: Fixed = Fixed::new(r"\d+(?:(?:\\\.|,)\d+)*");
/// A path, a file's name, or the name of a probe or of its main class or function.
static NAME: Fixed = Fixed::new(r"\w[/\\]|[/\\]\w|[A-Za-z]\.[a-z]|probe1|\b[Mm]ain\b");

/// Patterns for a line, the most tolerant first. Names and numbers may vary, and so may the word
/// after a number, which may be a plural or a unit. But a 0 may be the count of the errors.
pub(super) fn sentence(line: &str) -> Vec<String> {
    let has_digit = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    let is_zero = |word: &str| word.trim_matches(|c: char| !c.is_alphanumeric()) == "0";
    let is_count = |word: &str| has_digit(word) && !is_zero(word);
    let is_number = |word: &str| word.parse::<f64>().is_ok();
    let tolerant = masked(line, |before, word| has_digit(word) || is_number(before));
    let patterns = [tolerant, masked(line, |_, word| is_count(word))];
    patterns.into_iter().flatten().collect()
}

/// A pattern for a line in which names vary, and the words that `varies` picks, given the word
/// before. There is none if no letter is left.
fn masked(line: &str, varies: impl Fn(&str, &str) -> bool) -> Option<String> {
    let (mut pattern, mut before, mut has_letter) = (String::from("^"), "", false);
    for piece in line.split_inclusive(' ') {
        let word = piece.trim_end();
        if NAME.is_in(word) || varies(before, word) {
            pattern = pattern.trim_end().trim_end_matches(".*").to_string() + ".*";
        } else {
            has_letter |= word.contains(char::is_alphabetic);
            let starts_a_number = word.starts_with('0') && pattern.ends_with(".*");
            pattern += if starts_a_number { r"\b" } else { "" };
            pattern += &escape(piece);
        }
        before = word;
    }
    pattern += "$";
    has_letter.then(|| pattern.trim_start_matches("^.*").trim_end_matches(".*$").into())
}

/// A pattern for some lines of a banner, in which only names, numbers and spacing may vary. It has
/// to be exact, since whatever it matches is taken out of a program's output.
pub(super) fn banner(text: &str) -> String {
    let word = |word: &str| match NAME.is_in(word) {
        true => r"\S+".into(),
        false => NUMBER.replace(&escape(word), r"\d+(?:[.,]\d+)*"),
    };
    text.split_whitespace().map(word).collect::<Vec<_>>().join(r"\s+")
}

/// A text without its numbers, so that two answers can be compared.
pub(super) fn gist(text: &str) -> String {
    NUMBER.replace(text, "")
}
