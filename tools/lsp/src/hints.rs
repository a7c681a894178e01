//! Inlay hints: the type of each name that is declared without one.

use gen_lsp_types::Range;
use sem_core::symbols::Declaration;
use sem_core::types::TypeId;
use sem_driver::text::fit;
use serde_json::{Value, json};

use super::document::Analysis;

const LONGEST: usize = 60;
/// The protocol's number for a hint that is a type.
const TYPE: u32 = 1;

pub(super) fn within(analysis: &Analysis, range: Range) -> Vec<Value> {
    let (program, symbols) = (analysis.program(), analysis.symbols());
    let wanted = analysis.offset(range.start)..=analysis.offset(range.end);
    let hint = |declaration: &Declaration| {
        let ty = declaration.ty(program).filter(|&ty| ty != TypeId::ERROR)?;
        let label = format!(": {}", fit(&program.show(ty).to_string(), LONGEST));
        Some(
            json!({"position": analysis.range(declaration.symbol.span).end, "label": label, "kind": TYPE}),
        )
    };
    let names = analysis.tokens().iter().filter(|token| wanted.contains(&token.span.end));
    let inferred = names.filter(|token| symbols.inferred.contains(&token.span));
    inferred.filter_map(|token| hint(analysis.declaration_of(token)?)).collect()
}
