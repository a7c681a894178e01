//! From text to tokens: the lexical errors, and the pieces that lexers share.

use logos::{FilterResult, Lexer, Logos};

use super::{Builder, Grammar, Lexeme};
use crate::check::Context;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::rules::Failure;
use crate::source::Span;

/// Why some text is not a token.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LexError {
    /// No token starts with this character.
    #[default]
    Stray,
    /// A comment has no end; the text is what would close it.
    UnclosedComment(&'static str),
    /// A literal is ill formed: what is wrong, and the fix.
    Malformed(&'static str, &'static str),
    /// As `Malformed`, for text that this change of dialect would allow.
    Withheld(&'static str, &'static str, crate::dialect::Change),
}

impl LexError {
    /// A string with no closing quote on its line.
    pub const UNCLOSED_STRING: LexError = LexError::Malformed(
        "this string is never closed",
        "a string ends with `\"`, on the line where it starts",
    );
}

/// The callback for a string with no closing quote on its line.
pub fn unclosed_string<'t, T: Logos<'t>>(_: &mut Lexer<'t, T>) -> Result<(), LexError> {
    Err(LexError::UNCLOSED_STRING)
}

/// The escapes that most languages have, for [`unquote`].
pub fn common_escape(escaped: char) -> Option<char> {
    match escaped {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        '"' | '\'' | '\\' => Some(escaped),
        _ => None,
    }
}

/// The callback for a character literal that is empty, too long or unclosed.
pub fn bad_character<'t, T: Logos<'t>>(_: &mut Lexer<'t, T>) -> Result<(), LexError> {
    let help =
        "single quotes hold exactly one character, as in `'a'`; longer text is not a character";
    Err(LexError::Malformed("this is not a character literal", help))
}

/// The callback for the opening of a comment that runs up to `closer`.
pub fn skip_comment<'t, T: Logos<'t, Source = str>>(
    lexer: &mut Lexer<'t, T>,
    closer: &'static str,
) -> FilterResult<(), LexError> {
    let rest = lexer.remainder();
    let end = rest.find(closer);
    lexer.bump(end.map_or(rest.len(), |end| end + closer.len()));
    end.map_or(FilterResult::Error(LexError::UnclosedComment(closer)), |_| FilterResult::Skip)
}

/// The text between the quotes of a literal. `escape` says what a backslash and the character after
/// it stand for; where it says nothing, both stay.
pub fn unquote(literal: &str, escape: impl Fn(char) -> Option<char>) -> String {
    let mut inside = literal.chars();
    _ = (inside.next(), inside.next_back());
    let mut text = String::new();
    while let Some(character) = inside.next() {
        let escaped = inside.clone().next().filter(|_| character == '\\').and_then(&escape);
        text.push(escaped.inspect(|_| _ = inside.next()).unwrap_or(character));
    }
    text
}

/// The tokens of the text at `span`, without those that are wrong. There are none if the brackets
/// alone are too deep, which spares the parser a stack as large as the file.
pub(super) fn tokenize<G: Grammar>(
    cx: &mut Context<'_>,
    grammar: &G,
    span: Span,
) -> Option<Vec<Lexeme<G::Token>>> {
    let text = cx.source.slice(span);
    let mut tokens = Vec::with_capacity(text.len() / 6);
    let mut open_brackets = 0u32;
    for (token, range) in grammar.lexer(text).spanned() {
        let place = Span::new(span.start + range.start as u32, span.start + range.end as u32);
        match token {
            Ok(token) => tokens.push(Lexeme { token, span: place }),
            Err(error) => report(cx, grammar, error, place, span),
        }
        match text.as_bytes()[range] {
            [b'(' | b'[' | b'{'] => open_brackets += 1,
            [b')' | b']' | b'}'] => open_brackets = open_brackets.saturating_sub(1),
            _ => {}
        }
        if open_brackets > limits::DEPTH {
            cx.emit(limits::too_deep("the program", place));
            return None;
        }
    }
    grammar.refine(cx.source.text(), &mut tokens);
    Some(tokens)
}

/// The tokens of a text that is no part of the source, if all of it is tokens.
pub(super) fn tokens_of<G: Grammar>(grammar: &G, text: &str) -> Option<Vec<Lexeme<G::Token>>> {
    let lexeme = |(token, range): (Result<_, _>, std::ops::Range<usize>)| {
        Some(Lexeme { token: token.ok()?, span: Span::new(range.start as u32, range.end as u32) })
    };
    let mut tokens = grammar.lexer(text).spanned().map(lexeme).collect::<Option<_>>()?;
    grammar.refine(text, &mut tokens);
    Some(tokens)
}

/// Reports the tokens that are wrong in themselves, where no parse follows.
pub(super) fn check_tokens<G: Grammar>(
    cx: &mut Context<'_>,
    grammar: &G,
    tokens: &[Lexeme<G::Token>],
) {
    let mut builder = Builder::new(cx.source.text(), cx.arena);
    for &Lexeme { token, span } in tokens {
        let text = builder.name(span.start, span.end);
        grammar.check_token(&mut builder, token, text);
    }
    builder.finish(cx);
}

fn report<G: Grammar>(cx: &mut Context<'_>, grammar: &G, error: LexError, span: Span, whole: Span) {
    let (vocabulary, failure) = (G::VOCABULARY, G::VOCABULARY.bad_token);
    cx.damage.lose_token(span);
    cx.outline.iter_mut().for_each(|outline| outline.record_bad_token(span));
    let diagnostic = match error {
        LexError::UnclosedComment(closer) => {
            let opening = Span::new(span.start, span.end.min(cx.source.line_at(span.start).end));
            cx.damage.doubt_all(whole);
            let unclosed = Diagnostic::new(failure, opening, "this comment is never closed");
            unclosed
                .label("it runs from here to the end of the file")
                .help(format!("close it with `{closer}`"))
        }
        _ if cx.damage.touches_a_line(span) => return,
        LexError::Malformed(message, help) => Diagnostic::new(failure, span, message).help(help),
        LexError::Withheld(message, help, change) => Diagnostic {
            lifted_by: Some(change),
            ..Diagnostic::new(failure, span, message).help(help)
        },
        LexError::Stray => {
            let text = cx.source.slice(span);
            let advice = vocabulary
                .strays
                .iter()
                .find(|(characters, _)| text.starts_with(|c| characters.contains(c)));
            stray(failure, cx.source.text(), span.start).maybe_help(advice.map(|&(_, help)| help))
        }
    };
    cx.report_syntax(grammar.diagnose_token(cx.source, span, diagnostic));
    cx.damage.mark(cx.source, span);
}

/// Characters that word processors and PDFs put in place of plain ones: what they are, and the plain text.
const LOOK_ALIKES: &[(&str, &str, &str)] = &[
    ("“”„‟″«»", "a curly quote", "\""),
    ("‘’‚‛′´", "a curly apostrophe", "'"),
    ("\u{a0}\u{202f}\u{2007}", "a no-break space", " "),
    ("\u{2002}\u{2003}\u{2009}\u{200a}\u{3000}", "a typographic space", " "),
    ("\u{200b}\u{200c}\u{200d}\u{2060}\u{feff}\u{ad}", "an invisible character", ""),
    ("–—‐‑‒―−", "a dash", "-"),
    ("×∗", "a multiplication sign", "*"),
    ("…", "an ellipsis", "..."),
    ("≤", "a mathematical sign", "<="),
    ("≥", "a mathematical sign", ">="),
    ("ﬁ", "a ligature", "fi"),
    ("ﬂ", "a ligature", "fl"),
    ("\u{37e}；", "a look-alike of the semicolon", ";"),
];

fn look_alike(failure: &'static Failure, span: Span, what: String, plain: &str) -> Diagnostic {
    let pasted = Diagnostic::new(failure, span, format!("{what} cannot be used here"))
        .label("perhaps pasted from a document");
    match plain {
        // One quote of a pair is no fix by itself.
        "\"" => pasted.help("replace it with the straight quote `\"`"),
        "'" => pasted.help("replace it with the straight apostrophe `'`"),
        "..." => pasted.help("replace it with plain dots"),
        "" => pasted.help("remove it").certain_edit(span, plain),
        " " => pasted.help("replace it with an ordinary space").certain_edit(span, plain),
        _ => pasted.help(format!("replace it with `{plain}`")).certain_edit(span, plain),
    }
}

fn stray(failure: &'static Failure, text: &str, offset: u32) -> Diagnostic {
    let character =
        text.get(offset as usize..).and_then(|rest| rest.chars().next()).unwrap_or_default();
    let span = Span::new(offset, offset + character.len_utf8() as u32);
    let code = format!("U+{:04X}", u32::from(character));
    if let Some((_, name, plain)) = LOOK_ALIKES.iter().find(|(all, ..)| all.contains(character)) {
        return look_alike(failure, span, format!("{name} ({code})"), plain);
    }
    let message = match character {
        _ if character.is_control() => format!("the control character {code} cannot be used here"),
        _ if character.is_ascii() => format!("the character `{character}` cannot be used here"),
        _ => format!("the character `{character}` ({code}) cannot be used here"),
    };
    let help =
        character.is_alphabetic().then_some("names are written with the letters a to z and A to Z");
    Diagnostic::new(failure, span, message).label("not part of any word or symbol").maybe_help(help)
}
