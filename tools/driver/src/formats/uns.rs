//! The protocol of the graders at the Universidad Nacional del Sur: `[SinErrores]`, or
//! `[Error:LEXEME|LINE]` for each error.

use sem_core::Stage;
use sem_core::diagnostic::Diagnostic;
use sem_core::source::{Excerpt, Span};

use crate::check::Report;
use crate::text::clean;

impl Report {
    /// The report as those graders read it.
    pub fn to_uns(&self) -> String {
        if self.is_accepted() {
            return "[SinErrores]\n".into();
        }
        let entry = |error: &Diagnostic| {
            let (lexeme, place) = match error.is_cut_off {
                true => (String::new(), self.source.program().end),
                false => (self.lexeme(error), error.blame),
            };
            format!("[Error:{}|{}]\n", clean(&lexeme), self.source.position(place).line)
        };
        // Their compilers check nothing until the whole file has parsed.
        let mut errors: Vec<_> = self.diagnostics().iter().filter(|it| it.is_error()).collect();
        errors.sort_by_key(|error| error.failure.is_none_or(|it| Stage::of(it) == Stage::Types));
        errors.into_iter().map(entry).collect()
    }

    /// The token that an error is blamed on.
    fn lexeme(&self, error: &Diagnostic) -> String {
        const PAIRS: [&str; 11] =
            ["==", "!=", "<=", ">=", "&&", "||", "++", "--", "+=", "-=", ":="];
        let rest = self.source.slice(Span::new(error.blame, self.source.line_at(error.blame).end));
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        let is_whole = error.blame == error.span.start
            && (error.code.ends_with("::bad-token") || rest.starts_with(['"', '\'']));
        let length = match rest.chars().next() {
            _ if is_whole => error.span.range().len().min(rest.len()),
            Some(first) if is_word(first) => rest.find(|next| !is_word(next)).unwrap_or(rest.len()),
            _ if PAIRS.iter().any(|pair| rest.starts_with(pair)) => 2,
            first => first.map_or(0, char::len_utf8),
        };
        if length > 1000 { Excerpt(rest).to_string() } else { rest[..length].into() }
    }
}
