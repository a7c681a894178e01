//! The editions of the book.

use sem_core::Dialect;

use self::Switch::*;

sem_core::switches! {
    /// Any number of parameters, arguments and bindings; else exactly one
    Lists,
    /// A parameter is written `x : int`; else `int x`
    TypeAfterName,
    /// `+`, `*`, `add1`, `sub1`, `true` and `false`
    AllPrimitives,
    /// `//` starts a comment, as `%` does
    SlashComments,
    /// `i`, `v` and `x` are predefined as 1, 5 and 10
    InitialNames,
}

pub(crate) const ALL: &[Dialect] = &[
    Dialect {
        name: "eopl2",
        about: "the second edition, as taught at the Universidad del Valle",
        switches: Switch::set(&[Lists, AllPrimitives, SlashComments]),
    },
    Dialect {
        name: "eopl3",
        about: "CHECKED, of the third edition",
        switches: Switch::set(&[TypeAfterName, InitialNames]),
    },
];
