//! What one line of a student's notes looks like: prose, or the start, middle or end of some code.

use super::super::refine::SECTIONS;

const ROUTINE_WORDS: [&str; 7] =
    ["fun", "proc", "func", "function", "procedure", "funcion", "función"];
const TYPE_WORDS: [&str; 3] = ["tuple", "enumerate", "type"];

/// The sorts of declaration.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Opening {
    Routine,
    Type,
    /// The heading of a `spec` or an `implement`, or `end spec`.
    Block,
}

/// A line, without the marks that a list, a quotation or a comment puts before its text.
#[derive(Clone, Copy)]
pub(super) struct Line<'t> {
    /// Where its text starts in the file.
    pub(super) start: usize,
    pub(super) text: &'t str,
    pub(super) indent: usize,
    /// Whether it is inside a comment of the language.
    pub(super) is_comment: bool,
    /// Whether it starts with `/*`.
    pub(super) opens_c_comment: bool,
    /// Whether it starts or ends a block of Markdown.
    pub(super) is_fence: bool,
}

impl<'t> Line<'t> {
    pub(super) fn new(start: usize, whole: &'t str) -> Line<'t> {
        let trimmed = whole.trim_start();
        let text = std::iter::successors(Some(trimmed), |text| without_mark(text)).last();
        let text = text.unwrap_or_default();
        Line {
            start: start + whole.len() - text.len(),
            text: text.trim_end(),
            indent: whole.len() - trimmed.len(),
            is_comment: text.starts_with("//"),
            opens_c_comment: trimmed.starts_with("/*"),
            is_fence: trimmed.starts_with("```") || trimmed.starts_with("~~~"),
        }
    }

    /// What is left of it from an offset in the file on.
    pub(super) fn from(self, offset: usize) -> Line<'t> {
        Line { indent: self.indent, ..Line::new(offset, &self.text[offset - self.start..]) }
    }

    /// Its text up to any comment.
    pub(super) fn code(self) -> &'t str {
        let ends = ["//", "{-", "/*"].into_iter().filter_map(|mark| self.text.find(mark));
        if self.is_comment {
            ""
        } else {
            self.text[..ends.min().unwrap_or(self.text.len())].trim_end()
        }
    }

    /// Its words, each with where it ends in the file. Those in a comment are left out.
    pub(super) fn words(self) -> impl Iterator<Item = (&'t str, usize)> + Clone {
        let text =
            if self.is_comment { "" } else { self.text.split("//").next().unwrap_or_default() };
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
        let pieces = text.split_inclusive(move |c| !is_in_word(c));
        let words = pieces.scan((self.start, false), move |(offset, is_in_braces), piece| {
            let word = if *is_in_braces { "" } else { piece.trim_end_matches(|c| !is_in_word(c)) };
            let end = *offset + word.len();
            *offset += piece.len();
            *is_in_braces = piece.ends_with('{') || *is_in_braces && !piece.ends_with('}');
            Some((word, end))
        });
        words.filter(|(word, _)| !word.is_empty())
    }

    /// The sort of declaration that it seems to start.
    pub(super) fn opening(self) -> Option<Opening> {
        let (word, rest) = self.code().split_once(char::is_whitespace)?;
        let rest = rest.trim_start();
        let after_name = rest.trim_start_matches(|c: char| !c.is_whitespace() && !"(=".contains(c));
        let after_name = after_name.trim_start();
        let has_word = |wanted: &str| self.words().any(|(word, _)| word == wanted);
        let has_parameters =
            after_name.strip_prefix("of").is_some_and(|it| it.starts_with([' ', '\t', '(']));
        match word {
            _ if is_among(word, &ROUTINE_WORDS) => {
                let is_shaped =
                    after_name.starts_with('(') || has_word("ret") && rest.contains(':');
                (is_shaped && !self.is_a_sentence()).then_some(Opening::Routine)
            }
            "type" | "Type" => (after_name.starts_with(['=', ':'])
                || has_parameters && rest.contains('=')
                || has_word("tuple") && self.words().count() <= 5)
                .then_some(Opening::Type),
            "spec" | "implement" | "Spec" | "Implement" => {
                let is_short = self.words().count() <= if has_parameters { 5 } else { 2 };
                let has_where =
                    after_name.starts_with("where") || has_parameters && has_word("where");
                (has_where || is_short && word.starts_with(char::is_lowercase))
                    .then_some(Opening::Block)
            }
            "end" => (rest == "spec").then_some(Opening::Block),
            _ => None,
        }
    }

    /// Whether it has no sign of a type or a statement, and goes on in words after its last parenthesis.
    fn is_a_sentence(self) -> bool {
        let (code, after) = (self.code(), self.code().rsplit(')').next().unwrap_or_default());
        let is_word = |word: &&str| {
            word.contains(char::is_alphabetic) && !["skip", "end", "proc"].contains(word)
        };
        !code.contains([':', '≔']) && after.split_whitespace().filter(is_word).count() > 2
    }

    /// Where the words that end a declaration start and end, however they are spelt.
    pub(super) fn closer(self, opening: Opening) -> Option<[usize; 2]> {
        let nouns = if opening == Opening::Routine { &ROUTINE_WORDS[..] } else { &TYPE_WORDS };
        let mut words = self.words().peekable();
        while let Some((word, end)) = words.next() {
            let Some((_, noun)) =
                word.split_at_checked(3).filter(|it| it.0.eq_ignore_ascii_case("end"))
            else {
                continue;
            };
            let (noun, last) = match noun.trim_start_matches('_') {
                "" => words.peek().copied().unwrap_or_default(),
                joined => (joined, end),
            };
            if is_among(noun, nouns) {
                let has_semicolon = self.text[last - self.start..].starts_with(';');
                return Some([end - word.len(), last + usize::from(has_semicolon)]);
            }
        }
        None
    }

    /// Where a routine's heading starts, if some other text comes before it.
    pub(super) fn inner_heading(self) -> Option<Line<'t>> {
        let words = self.words().take(40).filter(|(word, _)| ["fun", "proc"].contains(word));
        words.map(|(word, end)| self.from(end - word.len())).find(|rest| rest.opening().is_some())
    }

    /// Whether it looks like a statement or a field, and not like a sentence.
    pub(super) fn is_code(self) -> bool {
        let code = self.code();
        let after_place =
            code.trim_start_matches(|c: char| c.is_alphanumeric() || "_'[].->#*+,".contains(c));
        let has = |marks: &[&str]| marks.iter().any(|mark| code.contains(mark));
        match self.words().next().map_or("", |(word, _)| word) {
            "fi" | "od" | "skip" | "else" | "end" | "return" if self.words().count() <= 3 => true,
            "var" | "ret" => has(&[":"]),
            "if" | "while" | "for" | "do" | "else" | "elif" => {
                has(&[" then", " do", "→", "->", "{", "="])
            }
            _ => {
                has(&[":=", "≔", "→"]) && self.words().count() <= 12
                    || after_place.trim_start().starts_with("= ") && after_place.len() < code.len()
                    || after_place.starts_with('(')
                        && code.ends_with([')', ';'])
                        && after_place.len() < code.len()
                    || ["{", "}"].contains(&code)
            }
        }
    }

    /// Whether it has words that are neither code nor comment.
    pub(super) fn is_prose(self) -> bool {
        self.words().any(|(word, _)| word.contains(char::is_alphabetic)) && !self.is_code()
    }
}

fn is_among(word: &str, all: &[&str]) -> bool {
    all.iter().any(|own| own.eq_ignore_ascii_case(word))
}

/// What follows the first mark of a line, such as `/*`, `>`, `2)` or `operations`.
fn without_mark(text: &str) -> Option<&str> {
    let marks = ["/*", "*/", "* ", "- ", ">", "`"];
    let after_sign = || marks.iter().find_map(|mark| text.strip_prefix(mark));
    let after_number = || {
        let (label, rest) = text.split_once(' ').filter(|(label, _)| label.len() <= 4)?;
        let number = label.trim_start_matches('(').strip_suffix([')', '.'])?;
        let is_number = number.len() == 1 || number.chars().all(|c| c.is_ascii_digit());
        is_number.then_some(rest)
    };
    let after_section = || {
        let rest = SECTIONS.iter().find_map(|word| text.strip_prefix(word))?;
        (rest.trim().is_empty() || rest.starts_with(" fun ") || rest.starts_with(" proc "))
            .then_some(rest)
    };
    let after_comment = || Some(text.strip_prefix("{-")?.split_once("-}")?.1);
    after_sign()
        .or_else(after_number)
        .or_else(after_section)
        .or_else(after_comment)
        .map(str::trim_start)
}
