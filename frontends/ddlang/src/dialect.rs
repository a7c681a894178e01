//! The two ways to check ΔΔLang. They share every spelling.

use sem_core::Dialect;

use self::Switch::*;

sem_core::switches! {
    /// A routine may use types and routines that are declared after it
    AnyOrder,
    /// `var` may stand anywhere, and lasts to the end of its block
    VarAnywhere,
    /// A `for` variable may hide another name
    CounterHides,
    /// The bounds of a local or result array may be any expressions
    ComputedBounds,
    /// A name that is never read or never assigned is a warning, not an error
    UsageWarns,
    /// An `out` parameter may be read
    ReadableOut,
    /// Writing through a pointer, or freeing it, does not assign the pointer
    CellsApart,
    /// `swap`, `min` and `max` are predefined
    PredefinedRoutines,
}

pub(crate) const ALL: &[Dialect] = &[
    Dialect { name: "strict", about: "the rules of the thesis", switches: 0 },
    Dialect {
        name: "course",
        about: "what the lectures and students rely on",
        switches: Switch::set(&[
            AnyOrder,
            VarAnywhere,
            CounterHides,
            ComputedBounds,
            UsageWarns,
            ReadableOut,
            CellsApart,
            PredefinedRoutines,
        ]),
    },
];

/// The help for what only the lack of a switch forbids.
pub(crate) fn accepted_with(switch: Switch) -> String {
    let dialect = ALL.iter().find(|dialect| dialect.has(switch)).map_or("", |dialect| dialect.name);
    format!("`--dialect {dialect}` accepts this")
}
