//! The limits on what a source may hold, and the guard that makes recursion within them safe.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The size of the largest source file, in bytes.
pub const SOURCE_BYTES: usize = 64 << 20;

/// The depth of the deepest syntax tree or type.
pub(crate) const DEPTH: u32 = 10_000;

/// The steps that expanding generic types may take, besides a few for each byte of source.
pub(crate) const EXPANSION_STEPS: usize = 1_000_000;

/// Runs one level of a recursion whose depth [`DEPTH`] bounds.
///
/// Ten thousand levels can outgrow a thread's stack, so this moves to a new segment when little is
/// left. Applying a rule passes through here, so checkers need not. WebAssembly cannot grow its
/// stack, so there the host must give enough.
#[inline]
pub fn descend<R>(level: impl FnOnce() -> R) -> R {
    #[cfg(target_family = "wasm")]
    return level();
    #[cfg(not(target_family = "wasm"))]
    stacker::maybe_grow(256 << 10, 8 << 20, level)
}

pub(crate) fn too_deep(what: &str, span: Span) -> Diagnostic {
    let message = format!("{what} is nested more than 10,000 levels deep, which is the limit");
    Diagnostic::coded("limit::depth", span, message)
        .label("the limit is passed here")
        .help("split it into smaller parts; each operator of a chain counts as a level")
}

pub(crate) fn too_many_types(span: Span) -> Diagnostic {
    let message = "expanding the generic types takes more than 1,000,000 steps, which is the limit";
    Diagnostic::coded("limit::expansion", span, message).label("the limit is passed here")
}
