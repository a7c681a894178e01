//! The switches of EOPL. `dialects.toml` has the dialects that are built in.

use sem_core::Dialect;
use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation = Variation {
    language: "eopl",
    switches: SWITCHES,
    open_points: crate::open::OPEN_POINTS,
    samples: include_str!("samples.txt"),
    frame,
    ..Variation::NONE
};

sem_core::switches! {
    /// A procedure may have any number of parameters, and a call any number of arguments.
    /// Otherwise the grammar fixes the number.
    "parameter-lists" => ParameterLists;
    /// A `let` or a `letrec` may bind any number of names. Otherwise it binds exactly one.
    "binding-lists" => BindingLists;
    /// A parameter is written `x : int`. Otherwise it is written `int x`.
    "type-after-name" => TypeAfterName;
    /// These primitives exist besides `-` and `zero?`.
    "primitives": Set {
        /// `+(a, b)` is a sum.
        "+" => Plus,
        /// `*(a, b)` is a product.
        "*" => Times,
        /// `add1(a)` is the next number.
        "add1" => Add1,
        /// `sub1(a)` is the previous number.
        "sub1" => Sub1,
    };
    /// `true` and `false` are literals. Otherwise they are ordinary names.
    "truth-literals" => TruthLiterals;
    /// `//` starts a comment, as `%` does.
    "slash-comments" => SlashComments;
    /// The names `i`, `v` and `x` are predefined as 1, 5 and 10.
    "initial-names" => InitialNames;
}

/// The feature that gives a word or a sign its meaning, unless every dialect has it.
pub(crate) fn feature_for(word: &str) -> Option<Switch> {
    Some(match word {
        "+" => Switch::Plus,
        "*" => Switch::Times,
        "add1" => Switch::Add1,
        "sub1" => Switch::Sub1,
        "true" | "false" => Switch::TruthLiterals,
        "i" | "v" | "x" => Switch::InitialNames,
        _ => return None,
    })
}

/// Samples and probes write a parameter as `[int n]`, which is given the dialect's form here.
fn frame(dialect: &Dialect, program: &str) -> String {
    let rewritten = |piece: &str| {
        let (parameter, rest) = piece.split_once(']')?;
        let (ty, name) = parameter.rsplit_once(' ')?;
        Some(match dialect.has(Switch::TypeAfterName) {
            true => format!("{name} : {ty}{rest}"),
            false => format!("{parameter}{rest}"),
        })
    };
    program.split('[').map(|piece| rewritten(piece).unwrap_or_else(|| piece.into())).collect()
}
