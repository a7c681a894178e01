//! The switches of NewLang. `dialects.toml` has the dialects that are built in.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation = Variation {
    language: "newlang",
    switches: SWITCHES,
    open_points: crate::open::OPEN_POINTS,
    samples: include_str!("samples.txt"),
    ..Variation::NONE
};

sem_core::switches! {
    /// The type `float` may also be spelt `real`.
    "real" => Real;
    /// `var` takes any expression as its initialiser. Otherwise it takes only a literal.
    "var-expressions" => VarExpressions;
    /// An `integer` may initialise a `float` variable.
    "widen-initialiser" => WidenInitialiser;
    /// An `integer` may be assigned to a `float` variable.
    "widen-assignment" => WidenAssignment;
    /// An `integer` may be passed by value to a `float` parameter.
    "widen-argument" => WidenArgument;
    /// An `integer` may be returned from a `float` function.
    "widen-return" => WidenReturn;
    /// A number or a `char` is converted to `string` in these places.
    "to-string": Set {
        /// It may initialise a `string` variable.
        "initialiser" => TextInitialiser,
        /// It may be assigned to a `string` variable.
        "assignment" => TextAssignment,
        /// It may be passed by value to a `string` parameter.
        "argument" => TextArgument,
        /// It may be returned from a `string` function.
        "return" => TextReturn,
    };
    /// This is where a function with a result must have a `return`.
    "returns": Choice {
        /// Its body has a `return`, or an `if` and `else` that both have one.
        "every-path" => ReturnOnEveryPath,
        /// Its body has a `return` that is inside no other statement.
        "outermost" => ReturnOutermost,
        /// It needs none. At its end it gives zero, `false` or the empty string.
        "optional" => ReturnOptional,
    };
    /// A `void` function may end with `return f();`, where `f` is `void` too.
    "return-void-call" => ReturnVoidCall;
    /// The call of a `void` function may be among the values that are written. It prints nothing.
    "write-void-call" => WriteVoidCall;
    /// A `boolean` prints as `true` or `false`. Otherwise it prints as `1` or `0`.
    "truth-words" => TruthWords;
}

/// A place where a value may be converted, with the features that allow each conversion there.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub(crate) to_float: Switch,
    pub(crate) to_string: Switch,
}

impl Site {
    pub(crate) const INITIALISER: Site =
        Site::new(Switch::WidenInitialiser, Switch::TextInitialiser);
    pub(crate) const ASSIGNMENT: Site = Site::new(Switch::WidenAssignment, Switch::TextAssignment);
    pub(crate) const ARGUMENT: Site = Site::new(Switch::WidenArgument, Switch::TextArgument);
    pub(crate) const RETURN: Site = Site::new(Switch::WidenReturn, Switch::TextReturn);

    const fn new(to_float: Switch, to_string: Switch) -> Site {
        Site { to_float, to_string }
    }
}
