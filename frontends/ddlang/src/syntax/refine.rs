//! The lexical rules that look at a token's neighbours, and leave the grammar with no conflict.

use sem_core::prelude::*;
use sem_core::syntax::Lexeme;

use super::lexer::Token::{self, *};

/// The words that divide a `spec`, if a routine follows them.
pub(super) const SECTIONS: [&str; 3] = ["constructors", "destroy", "operations"];

type Tokens = Vec<Lexeme<Token>>;

fn on_one_line(text: &str, first: Span, second: Span) -> bool {
    !text.get(first.end as usize..second.start as usize).unwrap_or_default().contains('\n')
}

fn token_at(tokens: &[Lexeme<Token>], at: usize) -> Option<Token> {
    tokens.get(at).map(|lexeme| lexeme.token)
}

/// Tells `*` from `#` and `->` from `→`, and makes `else if` one token.
pub(super) fn signs(text: &str, tokens: &mut Tokens) {
    for at in 0..tokens.len() {
        let (Lexeme { token, span }, before, after) =
            (tokens[at], at.checked_sub(1).map(|at| tokens[at]), tokens.get(at + 1));
        tokens[at].token = match (token, before.map(|before| before.token)) {
            (Star, Some(Name | Integer | Real | Character | Inf | CloseParen | CloseBracket))
                if before.is_some_and(|before| on_one_line(text, before.span, span)) =>
            {
                Star
            }
            (Star, _) => Deref,
            (Arrow, Some(Name | CloseBracket))
                if after.is_some_and(|a| a.token == Name && on_one_line(text, span, a.span)) =>
            {
                Arrow
            }
            (Arrow, _) => Guard,
            _ => token,
        };
    }
    join(text, tokens, (Else, "if"), Elif);
}

/// Makes one token of a token and a word that follows it on its line.
fn join(text: &str, tokens: &mut Tokens, (first, word): (Token, &str), joined: Token) {
    tokens.dedup_by(|next, own| {
        let joins = own.token == first
            && &text[next.span.range()] == word
            && on_one_line(text, own.span, next.span);
        if joins {
            *own = Lexeme { token: joined, span: own.span.to(next.span) };
        }
        joins
    });
}

/// The `->` after a guard that is just `otherwise` selects no field.
pub(super) fn arrow_after_otherwise(text: &str, tokens: &mut Tokens) {
    for at in 2..tokens.len() {
        let [before, word, arrow] = [tokens[at - 2], tokens[at - 1], tokens[at]];
        if arrow.token == Arrow
            && &text[word.span.range()] == "otherwise"
            && (before.token == Box || !on_one_line(text, before.span, word.span))
            && text[word.span.end as usize..].starts_with(' ')
        {
            tokens[at].token = Guard;
        }
    }
}

/// Puts a `[]` before each line that starts with a guard, inside an `if`.
pub(super) fn bare_guards(text: &str, tokens: &mut Tokens) {
    // For each open block, whether it is an `if` that has had its first guard.
    let (mut is_guarded, mut missing) = (Vec::new(), Vec::new());
    // Where the expression that is being read starts its line, unless a keyword introduces it.
    let (mut start, mut is_introduced) = (None, false);
    for (at, lexeme) in tokens.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| tokens[at]);
        if before.is_some_and(|before| {
            ends_a_statement(before.token) && !on_one_line(text, before.span, lexeme.span)
        }) && starts_an_operand(lexeme.token)
        {
            (start, is_introduced) = (Some(at), false);
        }
        match lexeme.token {
            // As an argument it is an empty array, and starts no guard.
            Box if before.is_some_and(|it| matches!(it.token, OpenParen | Comma)) => {}
            If | Do | Box => {
                is_guarded.extend((lexeme.token != Box).then_some(false));
                (start, is_introduced) = (None, lexeme.token == If);
            }
            Fi | Od => _ = is_guarded.pop(),
            Fun | Proc => is_guarded.clear(),
            Guard if let Some(is_guarded) = is_guarded.last_mut() => {
                missing.extend(start.take().filter(|_| *is_guarded));
                *is_guarded |= is_introduced;
            }
            Assign | Then | Else | Elif => start = None,
            _ => {}
        }
    }
    if !missing.is_empty() {
        let mut missing = missing.into_iter().peekable();
        let with_box = |(at, lexeme): (usize, &Lexeme<Token>)| {
            let added = Lexeme { token: Box, span: Span::at(lexeme.span.start) };
            missing.next_if_eq(&at).map(|_| added).into_iter().chain([*lexeme])
        };
        *tokens = tokens.iter().enumerate().flat_map(with_box).collect();
    }
}

fn ends_a_statement(token: Token) -> bool {
    is_an_operand(token) || matches!(token, CloseParen | CloseBracket | Skip | Fi | Od | Semicolon)
}

fn starts_an_operand(token: Token) -> bool {
    is_an_operand(token) || matches!(token, OpenParen | Not | Deref | Minus)
}

fn is_an_operand(token: Token) -> bool {
    matches!(token, Name | Integer | Real | Character | String | True | False | Inf | Null)
}

/// Marks a `;` that follows the end of a declaration.
pub(super) fn stray_semicolons(tokens: &mut Tokens) {
    for at in 2..tokens.len() {
        if let (End, Tuple | Enumerate | Fun | Proc, Semicolon) =
            (tokens[at - 2].token, tokens[at - 1].token, tokens[at].token)
        {
            tokens[at].token = StraySemicolon;
        }
    }
}

/// Finds the words of a `spec`, none of which is reserved.
pub(super) fn spec_words(text: &str, tokens: &mut Tokens) {
    join(text, tokens, (End, "spec"), EndSpec);
    for at in 0..tokens.len() {
        let (before, next) = (token_at(tokens, at.wrapping_sub(1)), tokens.get(at + 1).copied());
        if tokens[at].token != Name || matches!(before, Some(Colon | Of | To | Is | Assign)) {
            continue;
        }
        let (span, is_in_heading) =
            (tokens[at].span, matches!(token_at(tokens, at + 2), Some(Where | Of)));
        let is_first_on_line = || at == 0 || !on_one_line(text, tokens[at - 1].span, span);
        match (&text[span.range()], next.map(|next| (next.token, next.span))) {
            ("spec", Some((Name, name)))
                if is_in_heading || is_first_on_line() && on_one_line(text, span, name) =>
            {
                tokens[at].token = Spec;
            }
            (word, Some((Fun | Proc, _))) if SECTIONS.contains(&word) => tokens[at].token = Section,
            _ => {}
        }
    }
}

/// Marks the `fun` or `proc` of each routine that has no body, in a `spec` or else `anywhere`.
pub(super) fn headers(tokens: &mut Tokens, anywhere: bool) {
    let mut is_in_spec = false;
    for at in 0..tokens.len() {
        match tokens[at].token {
            Spec => is_in_spec = true,
            Type | Implement | EndSpec | End => is_in_spec = false,
            word @ (Fun | Proc)
                if (is_in_spec || anywhere)
                    && token_at(tokens, at.wrapping_sub(1)) != Some(End)
                    && has_no_body(&tokens[at + 1..]) =>
            {
                tokens[at].token = if word == Fun { FunHeader } else { ProcHeader };
            }
            _ => {}
        }
    }
}

fn has_no_body(routine: &[Lexeme<Token>]) -> bool {
    let tells = |lexeme: &Lexeme<Token>| match lexeme.token {
        Fun | Proc | Type | Spec | Implement | EndSpec | Section => Some(true),
        End | Assign | Is | Var | Skip | If | While | Do | For | Alloc | Free => Some(false),
        _ => None,
    };
    // The bare word is what a repair asks for, to start a whole routine with.
    routine.iter().find_map(tells).unwrap_or(!routine.is_empty())
}
