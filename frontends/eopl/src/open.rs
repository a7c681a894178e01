//! The questions on which the book and the course's notes are silent, or disagree.

use sem_core::dialect::Evidence::{Failure, Noted, Stops, Switch};

use crate::rules::syntax::BAD_TOKEN;

sem_core::open_points! {
    /// Does `//` start a comment?
    SLASH_COMMENTS "slash-comments", Switch, [BAD_TOKEN],
    ruling "It does in `eopl2`, and so does `%`.",
    source "The course's notes use `//`. The book and a lecturer's interpreter use `%`.";

    /// May a name hold `_`, `-` or a letter outside ASCII?
    NAME_CHARACTERS "name-characters", Noted, [],
    ruling "It may, so `x-1` is one name.",
    source "The book allows them. The course's notes list only letters, digits and `?`.";

    /// Does a `-` belong to the word before it when no letter or digit follows?
    TRAILING_HYPHEN "trailing-hyphen", Noted, [],
    ruling "It does not, so `(int->int)` is a type.",
    source "The course's notes read it so. The book's scanner takes `int-` for a name.";

    /// What stands between the parameter types of a procedure type?
    TYPE_SEPARATOR "type-separator", Noted, [],
    ruling "Either `,` or `*` does.",
    source "The course's notes write `,`, and the book writes `*`.";

    /// What happens at a character that starts no token, or at a number of over 64 bits?
    STRAY_CHARACTERS "stray-characters", Failure, [BAD_TOKEN],
    ruling "The program is rejected.",
    source "The book's scanner takes such a character for the end of the program, and any number.";

    /// What happens when a result does not fit in 64 bits?
    OVERFLOW "overflow", Stops(&["runtime::overflow"]), [],
    ruling "The run stops with an error.",
    source "The book's integers are Scheme's, which have no limit.";

    /// How is a truth value or a procedure printed?
    PRINTED_VALUES "printed-values", Noted, [],
    ruling "It is printed as `true`, `false` or `<procedure>`.",
    source "The book's and the course's interpreters show Scheme values, such as `#t` and `1`.";
}
