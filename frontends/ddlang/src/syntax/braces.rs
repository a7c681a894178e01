//! Braces that were meant as a block. They make a comment, so the parser alone would only find that
//! the block is missing.

use sem_core::prelude::*;
use sem_core::source::Source;
use sem_core::syntax::LexError;

use crate::rules::syntax::SYNTAX;

const MESSAGE: &str = "braces make a comment, not a block";
pub(super) const AS_A_BLOCK: LexError = LexError::Malformed(MESSAGE, "");

/// How far from a brace its heading and its end are looked for, in bytes.
const REACH: [usize; 2] = [300, 10_000];

/// Where the braces that start at `open` end, with those of any `else`, if no program could have a
/// comment in their place.
pub(super) fn end_of_block(text: &str, open: usize) -> Option<usize> {
    let heading = heading_of(&text[..open]);
    let (first, last) = (words(heading).next()?, words(heading).last()?);
    if !["if", "while", "for", "fun", "proc"].contains(&first) {
        return None;
    }
    let end = end_with_else(text, open)?;
    let (inside, after) = (&text[open..end], text[end..].trim_start());
    let next = words(after).next().filter(|word| after.starts_with(word)).unwrap_or_default();
    let is_certain = match first {
        "fun" | "proc" => {
            let is_last = after.is_empty() || ["fun", "proc", "type", "end"].contains(&next);
            is_last
                && (inside.contains(":=") || inside.contains("return"))
                && !text.contains("spec ")
        }
        _ if ["then", "do"].contains(&last) => ["fi", "od"].contains(&next),
        _ => {
            let is_a_joint =
                |word| ["then", "do", "and", "or", "not", "to", "downto"].contains(&word);
            let goes_on = |c: char| !c.is_alphanumeric() && !")]}#".contains(c);
            !words(heading).any(|word| ["then", "do"].contains(&word))
                && !heading.contains('→')
                && !heading.contains("-> ")
                && ![last, next].into_iter().any(is_a_joint)
                && !heading.ends_with(goes_on)
                && !after.starts_with(goes_on)
        }
    };
    (is_certain && inside.contains(['=', '('])).then_some(end)
}

/// The line, or the part of one, that comes before a brace.
fn heading_of(before: &str) -> &str {
    let near =
        before[before.floor_char_boundary(before.len().saturating_sub(REACH[0]))..].trim_end();
    near.rsplit(['\n', '}']).next().unwrap_or_default().trim_start()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn end_with_else(text: &str, open: usize) -> Option<usize> {
    let (near, mut depth) = (&text[..text.floor_char_boundary(open + REACH[1])], 0);
    let closes = |&(at, brace): &(usize, &str)| {
        depth += if brace == "{" { 1 } else { -1 };
        let rest = near[open + at + 1..].trim_start();
        let line = rest.lines().next().unwrap_or_default();
        depth == 0 && !(rest.starts_with("else") && line.contains('{'))
    };
    near[open..].match_indices(['{', '}']).find(closes).map(|(at, _)| open + at + 1)
}

/// The error for the braces at `block`, with the same block in words as its fix.
pub(super) fn diagnose(source: &Source, block: Span) -> Diagnostic {
    let heading = heading_of(&source.text()[..block.start as usize]);
    let after = source.text()[block.end as usize..].trim_start();
    let [opener, closer] = delimiters(heading);
    let is_closed = after.starts_with(closer);
    let help = match (opener, is_closed) {
        ("", true) => "remove the braces".into(),
        ("", false) => format!("remove the `{{`, and write `{closer}` in place of the `}}`"),
        _ => format!("write `{opener}` in place of the `{{`, and `{closer}` in place of the `}}`"),
    };
    let reworded = in_words(heading, source.slice(block));
    let fix = reworded.strip_suffix(closer).filter(|_| is_closed).unwrap_or(&reworded);
    Diagnostic::new(&SYNTAX, Span::new(block.start, block.start + 1), MESSAGE)
        .label("all from here to the `}` would be passed over")
        .help(help)
        .edit(block, fix)
}

/// The words that open and close the block of a heading, where it does not have them yet.
fn delimiters(heading: &str) -> [&'static str; 2] {
    let [opener, closer] = match words(heading).find(|&word| word != "else") {
        Some("fun") => ["", "end fun"],
        Some("proc") => ["", "end proc"],
        Some("while" | "for") => ["do", "od"],
        Some(_) => ["then", "fi"],
        None => ["", "fi"],
    };
    [if heading.ends_with(opener) { "" } else { opener }, closer]
}

fn in_words(heading: &str, block: &str) -> String {
    let (mut text, mut closers, mut done) = (String::new(), Vec::new(), 0);
    for (at, brace) in block.match_indices(['{', '}']) {
        text += &block[done..at];
        done = at + 1;
        let word = if brace == "{" {
            let own = heading_of(&block[..at]).rsplit('{').next().unwrap_or_default();
            let [opener, closer] = delimiters(if at == 0 { heading } else { own });
            closers.push(closer);
            opener
        } else {
            let has_else = block[done..].trim_start().starts_with("else");
            closers.pop().filter(|_| !has_else).unwrap_or_default()
        };
        let is_apart = word.is_empty() || text.ends_with(char::is_whitespace);
        text += &[if is_apart { "" } else { " " }, word].concat();
        text +=
            if brace == "{" && !block[done..].starts_with(char::is_whitespace) { " " } else { "" };
    }
    text
}
