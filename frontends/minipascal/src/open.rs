//! The questions that Moggi's notes do not answer. They give an abstract syntax and its typing
//! rules, and no implementation is known.

use sem_core::dialect::Evidence::{Failure, Noted, Stops, Switch};

use crate::rules::declarations::{DUPLICATE_NAME, UNTYPED_NIL, USED_TOO_EARLY};
use crate::rules::expressions::{NOT_A_POINTER, OPERAND_TYPE};
use crate::rules::statements::READ_TYPE;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};
use crate::rules::types::DUPLICATE_FIELD;

/// The run-time errors that the notes do not name. They do name those of bounds and of tags.
const UNNAMED_ERRORS: &[&str] = &[
    "runtime::unassigned",
    "runtime::null",
    "runtime::dangling",
    "runtime::overflow",
    "runtime::division-by-zero",
    "runtime::input",
    "runtime::empty-range",
    "runtime::too-large",
];

sem_core::open_points! {
    /// Which texts are not programs at all?
    CONCRETE_SYNTAX "concrete-syntax", Failure, [BAD_TOKEN, SYNTAX],
    ruling "Tokens, separators and the commands other than blocks and `with` follow Pascal.",
    source "The notes give only an abstract syntax, and leave most commands out.";

    /// How do `and`, `or` and `not` group with the comparisons?
    PRECEDENCE "precedence", Noted, [],
    ruling "The comparisons bind tighter, so `a < b and c < d` needs no parentheses.",
    source "The notes write every operator before its operands. In Pascal the comparisons bind loosest.";

    /// Does a name cover its whole block, or only what follows its declaration?
    SEQUENTIAL_BLOCKS "sequential-blocks", Switch, [USED_TOO_EARLY],
    ruling "It covers the whole block, but only a `ptr` or a `proc` may mention it early.",
    source "The notes give a rule for each answer, and remark that Pascal has this one.";

    /// May a block declare a name twice?
    REPEATED_NAMES "repeated-names", Switch, [DUPLICATE_NAME],
    ruling "It may not.",
    source "Pascal forbids it. In the notes the later declaration hides the earlier one.";

    /// May two fields of a record or a union have one name?
    REPEATED_FIELDS "repeated-fields", Switch, [DUPLICATE_FIELD],
    ruling "They may not.",
    source "Pascal forbids it. The notes have no such premise.";

    /// May a subrange, an index or a tag be an integer or a truth value?
    INTEGER_RANGES "integer-ranges", Noted, [],
    ruling "It may be of any ordinal type.",
    source "The notes ask for an enumeration, and do not say which predefined types are enumerations.";

    /// May the tag and the default variant of a union be selected?
    TAG_AND_DEFAULT "tag-and-default", Noted, [],
    ruling "They may.",
    source "The notes' rule for unions records only the labelled variants, though their prose speaks of the tag.";

    /// How are `v^`, `new`, `dispose` and `nil` typed?
    POINTERS "pointers", Noted, [NOT_A_POINTER, UNTYPED_NIL],
    ruling "They are typed as in Pascal, and `nil` needs a pointer beside it to give it a type.",
    source "The notes have `v^` in their syntax, but no rule for it, and none of the other three.";

    /// What does `with` make visible?
    WITH "with", Noted, [],
    ruling "It makes each field of a record or a union a variable, which hides any outer name.",
    source "The notes have `with` in their syntax, but no rule for it. This is Pascal's.";

    /// Do operators apply to enumerations and pointers?
    OPERAND_TYPES "operand-types", Noted, [OPERAND_TYPE],
    ruling "Enumerations have an order, `succ`, `pred` and `ord`. Pointers have `=` and `<>`.",
    source "The notes allow only basic types as operands, and list no operators. These are Pascal's.";

    /// What can be read and written, besides integers?
    INPUT_AND_OUTPUT "input-and-output", Noted, [READ_TYPE],
    ruling "Nothing else can be read. A truth value or a constant of an enumeration is written by its name.",
    source "The notes have no input or output.";

    /// Is the right operand of `and` or `or` evaluated when the left decides the result?
    SHORT_CIRCUIT "short-circuit", Noted, [],
    ruling "It is not.",
    source "The notes do not say, and Pascal allows either.";

    /// What do `div` and `mod` give for a negative operand?
    NEGATIVE_DIVISION "negative-division", Noted, [],
    ruling "`div` rounds toward zero, and `mod` has the sign of the dividend.",
    source "The notes list no operators.";

    /// What happens at an undefined value, a bad pointer, an overflow, a division by zero, bad
    /// input, an empty subrange or a huge variable?
    RUN_TIME_ERRORS "run-time-errors", Stops(UNNAMED_ERRORS), [],
    ruling "The run stops with an error. Integers have 64 bits.",
    source "The only run-time checks that the notes name are those of bounds and of a union's tag and labels.";
}
