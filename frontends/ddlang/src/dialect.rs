//! The switches of ΔΔLang. `dialects.toml` has the dialects that are built in.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation =
    Variation { language: "ddlang", switches: SWITCHES, ..Variation::NONE };

sem_core::switches! {
    /// A routine may use types and routines that are declared after it.
    "any-order" => AnyOrder;
    /// `var` may stand anywhere, and lasts to the end of its block.
    "var-anywhere" => VarAnywhere;
    /// A `for` variable may hide another name.
    "counter-hides" => CounterHides;
    /// The bounds of a local or result array may be any expressions.
    "computed-bounds" => ComputedBounds;
    /// A name that is never read or never assigned is a warning, not an error.
    "usage-warns" => UsageWarns;
    /// An `out` parameter may be read.
    "readable-out" => ReadableOut;
    /// Writing through a pointer, or freeing it, does not assign the pointer.
    "cells-apart" => CellsApart;
    /// `swap`, `min` and `max` are predefined.
    "predefined-routines" => PredefinedRoutines;
}

/// The help for what only the lack of a switch forbids.
pub(crate) fn accepted_with(_: Switch) -> String {
    "`--dialect course` accepts this".into()
}
