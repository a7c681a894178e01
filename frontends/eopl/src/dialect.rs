//! The switches of EOPL. `dialects.toml` has the dialects that are built in.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation =
    Variation { language: "eopl", switches: SWITCHES, ..Variation::NONE };

sem_core::switches! {
    /// Any number of parameters, arguments and bindings; else exactly one.
    "lists" => Lists;
    /// A parameter is written `x : int`; else `int x`.
    "type-after-name" => TypeAfterName;
    /// `+`, `*`, `add1`, `sub1`, `true` and `false`.
    "all-primitives" => AllPrimitives;
    /// `//` starts a comment, as `%` does.
    "slash-comments" => SlashComments;
    /// `i`, `v` and `x` are predefined as 1, 5 and 10.
    "initial-names" => InitialNames;
}
