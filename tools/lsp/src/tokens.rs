//! Semantic tokens: the lexer's classes, with each name coloured by what it stands for.

use gen_lsp_types::{Position, SemanticToken, SemanticTokens, SemanticTokensLegend};
use sem_core::source::Span;
use sem_core::syntax::{Token, TokenClass};

use super::document::Analysis;
use super::kinds::Kind;

#[rustfmt::skip]
const TYPES: [&str; 14] = [
    "keyword", "comment", "number", "string", "operator", "class", "type", "typeParameter",
    "function", "method", "property", "parameter", "variable", "interface",
];
const MODIFIERS: [&str; 3] = ["declaration", "readonly", "defaultLibrary"];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(String::from).into(),
        token_modifiers: MODIFIERS.map(String::from).into(),
    }
}

pub(super) fn of(analysis: &Analysis) -> SemanticTokens {
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for token in analysis.tokens() {
        let Some((token_type, token_modifiers_bitset)) = colour(analysis, token) else { continue };
        for range in lines(analysis, token.span).map(|line| analysis.range(line)) {
            let delta_line = range.start.line - previous.line;
            let from = if delta_line == 0 { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line,
                delta_start: range.start.character - from,
                length: range.end.character - range.start.character,
                token_type,
                token_modifiers_bitset,
            });
            previous = range.start;
        }
    }
    SemanticTokens { result_id: None, data }
}

/// Few clients take a token of several lines.
fn lines(analysis: &Analysis, token: Span) -> impl Iterator<Item = Span> {
    let all = analysis.text(token).split('\n').scan(token.start, |start, line| {
        let span = Span::new(*start, *start + line.len() as u32);
        *start = span.end + 1;
        Some(span)
    });
    all.filter(|line| !line.range().is_empty())
}

/// The token's type and the bits of its modifiers, unless it is only punctuation.
fn colour(analysis: &Analysis, token: &Token) -> Option<(u32, u32)> {
    let declaration = analysis.declaration_of(token);
    let kind = declaration.map(|found| Kind::of(found, analysis.program()));
    let name = match token.class {
        TokenClass::Invalid => return None,
        TokenClass::Symbol if "(){}[],;.".contains(analysis.text(token.span)) => return None,
        TokenClass::Symbol => "operator",
        TokenClass::Name => kind.unwrap_or(Kind::Variable).names().2,
        other => other.name(),
    };
    let declared = declaration.map(|found| found.symbol.span);
    let modifiers = [
        declared == Some(token.span),
        kind == Some(Kind::Constant),
        declared == Some(Span::BUILT_IN),
    ];
    let bits = modifiers.into_iter().rev().fold(0, |bits, is_set| bits << 1 | u32::from(is_set));
    Some((TYPES.iter().position(|&own| own == name)? as u32, bits))
}
