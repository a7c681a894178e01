//! The tokens and the syntax tree of a program, in a form that is the same for every language.

use std::fmt::Debug;

use smol_str::{SmolStr, format_smolstr};

use super::{Expectation, Lexeme, Vocabulary};
use crate::source::{Source, Span};

/// The name under which a basic type is serialised.
pub(crate) const TYPE: &str = "$type";

/// What the lexer and the parser made of a program.
#[derive(Debug, Default)]
pub struct Outline {
    /// The tokens and the comments, in order.
    pub tokens: Vec<Token>,
    /// The nodes of the syntax tree in preorder, as repaired. Empty if it was beyond repair.
    pub nodes: Vec<OutlineNode>,
    /// Whether the tree has more nodes than [`Outline::MOST_NODES`].
    pub is_cut: bool,
    /// What can be written at [the cursor](crate::Settings::cursor).
    pub at_cursor: Option<Expectation>,
}

/// A token or a comment.
#[derive(Clone, Debug)]
pub struct Token {
    /// The lexer's name for it.
    pub kind: SmolStr,
    /// What it has in common with tokens of other languages.
    pub class: TokenClass,
    /// Where it is.
    pub span: Span,
}

/// The sorts of token that all languages have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is as named")]
pub enum TokenClass {
    Keyword,
    Name,
    Number,
    String,
    Symbol,
    Comment,
    Invalid,
}

/// A node of the syntax tree.
#[derive(Clone, Debug)]
pub struct OutlineNode {
    /// How many nodes are above it.
    pub depth: usize,
    /// The part that it plays in its parent, if that has a name.
    pub role: &'static str,
    /// The sort of node; empty for a leaf.
    pub kind: &'static str,
    /// The text or the value of a leaf.
    pub text: String,
    /// Where it is, unless it has no place of its own.
    pub span: Option<Span>,
    /// Whether its parts are the items of a list that has no node of its own.
    pub holds_a_list: bool,
}

impl TokenClass {
    /// The class in one word.
    pub fn name(self) -> &'static str {
        match self {
            TokenClass::Keyword => "keyword",
            TokenClass::Name => "name",
            TokenClass::Number => "number",
            TokenClass::String => "string",
            TokenClass::Symbol => "symbol",
            TokenClass::Comment => "comment",
            TokenClass::Invalid => "invalid",
        }
    }

    /// A word that the grammar does not spell out is a name.
    fn of(text: &str, is_spelled_out: bool) -> TokenClass {
        match text.strip_prefix('-').unwrap_or(text).chars().next() {
            Some('0'..='9') => TokenClass::Number,
            Some('"' | '\'') => TokenClass::String,
            Some(first) if first.is_alphabetic() && is_spelled_out => TokenClass::Keyword,
            Some(first) if !is_spelled_out && (first.is_alphabetic() || "_$".contains(first)) => {
                TokenClass::Name
            }
            _ => TokenClass::Symbol,
        }
    }
}

impl Outline {
    /// The most nodes that are recorded.
    pub const MOST_NODES: usize = 200_000;

    pub(super) fn record_bad_token(&mut self, span: Span) {
        self.tokens.push(Token { kind: "Invalid".into(), class: TokenClass::Invalid, span });
    }

    pub(super) fn record_tokens<T: Copy + Eq + Debug>(
        &mut self,
        source: &Source,
        vocabulary: &Vocabulary<T>,
        lexemes: &[Lexeme<T>],
    ) {
        let written = lexemes.iter().filter(|lexeme| !lexeme.is_made_up());
        self.tokens.extend(written.map(|&Lexeme { token, span }| {
            let is_spelled_out = !vocabulary.is_named(token);
            let class = TokenClass::of(source.slice(span), is_spelled_out);
            Token { kind: format_smolstr!("{token:?}"), class, span }
        }));
    }

    /// Whatever the lexer skips, other than white space, is comment.
    pub(super) fn record_comments(&mut self, source: &Source) {
        self.tokens.sort_by_key(|token| token.span);
        let starts = std::iter::once(0).chain(self.tokens.iter().map(|token| token.span.end));
        let ends = self.tokens.iter().map(|token| token.span.start).chain([source.program().end]);
        let comment = |(start, end): (u32, u32)| {
            let gap = source.slice(Span::new(start, end));
            let start = end.checked_sub(gap.trim_start().len() as u32)?;
            let span = Span::new(start, start + gap.trim().len() as u32);
            let comment = Token { kind: "Comment".into(), class: TokenClass::Comment, span };
            (!span.range().is_empty()).then_some(comment)
        };
        let comments: Vec<_> = starts.zip(ends).filter_map(comment).collect();
        self.tokens.extend(comments);
        self.tokens.sort_by_key(|token| token.span);
    }
}
