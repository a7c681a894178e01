//! Parsing, around a language's logos lexer and lalrpop grammar.
//!
//! The grammar describes only valid programs. When it gets stuck, this module says what was
//! expected, looks for the smallest changes to the tokens that let it go on, and parses those. So
//! every language recovers from errors in the same way, and no grammar has error productions.

mod automaton;
mod damage;
mod expectation;
pub mod lexing;
mod message;
pub(crate) mod outline;
mod repair;
mod serialize;
mod terminals;
mod tree;

use std::convert::Infallible;
use std::fmt::Debug;

pub use automaton::Tables;
pub(crate) use damage::Damage;
pub use expectation::Expectation;
pub use lexing::LexError;
use logos::Logos;
pub use message::{Habit, Stuck};
pub use outline::{Outline, OutlineNode, Token, TokenClass};
pub use repair::{Correction, Slip};
pub use tree::{Builder, Node};

use crate::Stage;
use crate::check::Context;
use crate::diagnostic::Diagnostic;
use crate::rules::Failure;
use crate::source::{Name, Source, Span};

/// What the `syntax` module of every front end needs.
pub mod prelude {
    pub use super::{
        Builder, Correction, Grammar, Habit, LexError, Lexeme, ParseError, Slip, Stuck, Tables,
        Tokens, Vocabulary,
    };
    pub use crate::prelude::*;
}

/// Declares the module `grammar`, which holds the parser that the build script has generated.
#[macro_export]
macro_rules! parser {
    ($path:literal) => {
        lalrpop_util::lalrpop_mod!(
            #[allow(clippy::all, clippy::restriction, unreachable_pub, reason = "generated")]
            grammar,
            $path
        );
    };
}

/// A language's syntax, or one entry point of it.
pub trait Grammar {
    /// The tokens. They carry no data: the parser takes their text from the source.
    type Token: Copy
        + Eq
        + Debug
        + 'static
        + for<'t> Logos<'t, Source = str, Error = LexError, Extras: Default>;

    /// The result of a parse. It is serialised only to be shown.
    type Tree<'t>: serde::Serialize;

    /// What messages and repairs need to know about the tokens.
    const VOCABULARY: Vocabulary<Self::Token>;

    /// The lexer for a text. A language whose lexer needs to know the dialect tells it here.
    fn lexer<'t>(&self, text: &'t str) -> logos::Lexer<'t, Self::Token> {
        logos::Lexer::new(text)
    }

    /// Applies the lexical rules that depend on a token's neighbours or on the dialect.
    fn refine(&self, _text: &str, _tokens: &mut Vec<Lexeme<Self::Token>>) {}

    /// Refuses a token that a course's lexer would, and that we leave to the grammar's actions: a
    /// number that is too large, for example. It is called only when there is no parse to do that.
    fn check_token<'t>(&self, _: &mut Builder<'t>, _: Self::Token, _text: Name<'t>) {}

    /// The tables of the generated parser.
    fn tables(&self) -> &'static Tables<Self::Token>;

    /// Runs the generated parser.
    fn parse<'t>(
        &self,
        builder: &mut Builder<'t>,
        tokens: Tokens<'_, Self::Token>,
    ) -> Result<Self::Tree<'t>, ParseError<Self::Token>>;

    /// What may be wrong where the parser is stuck, for a slip that no [`Slip`] can describe.
    fn corrections(&self, _stuck: &Stuck<'_, Self::Token>) -> Vec<Correction> {
        Vec::new()
    }

    /// Whether a name at a place has to be that of a type.
    fn wants_a_type(&self, _place: &Stuck<'_, Self::Token>) -> bool {
        false
    }

    /// A better diagnostic for some text that is no token; else the plain one.
    fn diagnose_token(&self, _source: &Source, _text: Span, plain: Diagnostic) -> Diagnostic {
        plain
    }

    /// A better diagnostic for a mistake that the language recognises; else the plain one.
    fn diagnose(&self, _stuck: &Stuck<'_, Self::Token>, plain: Diagnostic) -> Diagnostic {
        plain
    }
}

/// The error of a generated parser.
pub type ParseError<T> = lalrpop_util::ParseError<u32, T, Infallible>;

/// What messages and repairs need to know about a language's tokens.
pub struct Vocabulary<T: 'static> {
    /// How text that is no token fails.
    pub bad_token: &'static Failure,
    /// How a token that cannot continue the program fails.
    pub syntax: &'static Failure,
    /// The grammar's terminals that are not written as their own text, and their tokens. The first
    /// is a name that can stand for an expression.
    pub named: &'static [(&'static str, T)],
    /// Words for groups of terminals. A phrase is used when its first terminal is expected, and
    /// then speaks for the rest too. An empty phrase leaves its terminals unmentioned.
    pub phrases: &'static [(&'static str, &'static [&'static str])],
    /// Characters of other languages that start no token here, each group with its advice.
    pub strays: &'static [(&'static str, &'static str)],
    /// Words and signs that are often written for others.
    pub slips: &'static [Slip],
    /// Common mistakes, with advice that replaces the guess of the repair.
    pub habits: &'static [Habit],
    /// The tokens that open a block, and those that close one.
    pub blocks: [&'static [T]; 2],
    /// What closes a construct in several tokens, such as `end fun`.
    pub other_closers: &'static [&'static str],
}

/// A token and its place.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme<T> {
    /// Which token it is.
    pub token: T,
    /// Where it is. Empty for a token that a repair made up.
    pub span: Span,
}

impl<T> Lexeme<T> {
    fn is_made_up(&self) -> bool {
        self.span.range().is_empty()
    }
}

/// The tokens, as a generated parser takes them.
pub struct Tokens<'a, T>(std::slice::Iter<'a, Lexeme<T>>);

impl<T: Copy> Iterator for Tokens<'_, T> {
    type Item = (u32, T, u32);

    #[inline]
    fn next(&mut self) -> Option<(u32, T, u32)> {
        self.0.next().map(|lexeme| (lexeme.span.start, lexeme.token, lexeme.span.end))
    }
}

impl<'s> Context<'s> {
    /// Parses the text at `span` and reports its syntax errors. There is a tree unless the text is
    /// beyond repair or too deep, or the check is to stop at an earlier stage.
    pub fn parse<G: Grammar>(&mut self, grammar: &G, span: Span) -> Option<G::Tree<'s>> {
        let is_outlined = span == self.source.program();
        let tree = self.parse_stretch(grammar, span, is_outlined);
        if is_outlined {
            self.finish_outline(tree.as_ref());
        }
        tree.filter(|_| self.settings.stage == Stage::Types)
    }

    /// Parses some parts of the program, each by itself, and takes the rest for comment. A part that
    /// is beyond repair is left out.
    pub fn parse_parts<G: Grammar>(&mut self, grammar: &G, parts: &[Span]) -> Vec<G::Tree<'s>> {
        let parse = |&part: &Span| {
            let tree = self.parse_stretch(grammar, part, true);
            if tree.is_none() && self.settings.stage == Stage::Types {
                self.damage.mark(self.source, part);
            }
            tree
        };
        let trees: Vec<_> = parts.iter().filter_map(parse).collect();
        self.finish_outline(Some(&trees));
        trees
    }

    /// Parses text that comes with the language. All of its tree is [built in](Span::BUILT_IN).
    pub fn parse_library<G: Grammar>(&self, grammar: &G, text: &'s str) -> Option<G::Tree<'s>> {
        let tokens = lexing::tokens_of(grammar, text)?;
        grammar.parse(&mut Builder::for_library(text, self.arena), Tokens(tokens.iter())).ok()
    }

    fn parse_stretch<G: Grammar>(
        &mut self,
        grammar: &G,
        span: Span,
        is_outlined: bool,
    ) -> Option<G::Tree<'s>> {
        let tokens = lexing::tokenize(self, grammar, span)?;
        if let Some(outline) = self.outline.as_mut().filter(|_| is_outlined) {
            outline.record_tokens(self.source, &G::VOCABULARY, &tokens);
        }
        if self.settings.stage == Stage::Lexer {
            lexing::check_tokens(self, grammar, &tokens);
            return None;
        }
        self.note_rule(G::VOCABULARY.syntax.rule, span);
        let mut builder = Builder::new(self.source.text(), self.arena);
        match grammar.parse(&mut builder, Tokens(tokens.iter())) {
            Ok(tree) => {
                self.note_expectation(grammar, span, &tokens);
                builder.finish(self).map(|()| tree)
            }
            Err(error) => self.parse_repaired(grammar, span, tokens, (builder, error)),
        }
    }

    fn parse_repaired<G: Grammar>(
        &mut self,
        grammar: &G,
        span: Span,
        tokens: Vec<Lexeme<G::Token>>,
        (mut failed, error): (Builder<'s>, ParseError<G::Token>),
    ) -> Option<G::Tree<'s>> {
        let mut mender = repair::Mender::new(grammar, self.source, span, tokens);
        let is_mended = mender.mend(self).is_some();
        let mut builder = Builder::new(self.source.text(), self.arena);
        if is_mended {
            self.note_expectation(grammar, span, &mender.tokens);
            let tree = grammar.parse(&mut builder, Tokens(mender.tokens.iter()));
            return builder.finish(self).and(tree.ok());
        }
        let stop = match error {
            ParseError::UnrecognizedToken { token: (start, ..), .. } => start,
            ParseError::UnrecognizedEof { location, .. } => location,
            _ => span.start,
        };
        failed.report_refusals_before(self, self.source.line_at(stop).start);
        self.settings.salvage.then(|| mender.salvage())??;
        self.note_expectation(grammar, span, &mender.tokens);
        self.damage.doubt_all(span);
        let tree = grammar.parse(&mut builder, Tokens(mender.tokens.iter()));
        tree.ok().filter(|_| !builder.is_too_deep())
    }

    fn note_expectation<G: Grammar>(
        &mut self,
        grammar: &G,
        span: Span,
        tokens: &[Lexeme<G::Token>],
    ) {
        let cursor = self.settings.cursor.filter(|at| (span.start..=span.end).contains(at));
        let unanswered = self.outline.as_mut().filter(|outline| outline.at_cursor.is_none());
        if let Some((outline, cursor)) = unanswered.zip(cursor) {
            outline.at_cursor = expectation::at(grammar, self.source, tokens, cursor);
        }
    }

    fn finish_outline(&mut self, tree: Option<&impl serde::Serialize>) {
        let Some(outline) = &mut self.outline else { return };
        outline.record_comments(self.source);
        if let Some(tree) = tree {
            serialize::record_tree(outline, self.source, &self.program, tree);
        }
    }
}
