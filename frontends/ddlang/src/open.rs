//! The questions on which the sources are silent, or disagree.
//!
//! The *rulebook* is the chapter on semantics that Gobbi wrote in February 2020. The *thesis* is what
//! he submitted that November, which changes some of its rules.

use sem_core::dialect::Evidence::{Failure, Noted, Stops, Switch};

use crate::rules::abstract_types::{
    IMPLEMENTATION_ARITY, MISSING_ROUTINE, MISSING_TYPE, SIGNATURE_MISMATCH,
};
use crate::rules::declarations::{LAYOUT, UNUSED_TYPE_PARAMETER};
use crate::rules::expressions::{
    ARGUMENT_TYPE, HIDDEN_REPRESENTATION, INCOMPARABLE, MIXED_LOGIC, OPERAND_TYPE, UNMET_CONSTRAINT,
};
use crate::rules::statements::{ASSIGNMENT_TYPE, MISPLACED_VAR};
use crate::rules::syntax::STRAY_SEMICOLON;
use crate::rules::types::VARIABLE_BOUND;

/// The run-time errors that the thesis does not list.
const UNLISTED_ERRORS: &[&str] = &[
    "runtime::null",
    "runtime::dangling",
    "runtime::bounds",
    "runtime::no-result",
    "runtime::overflow",
    "runtime::indeterminate",
];

sem_core::open_points! {
    /// Are the spellings of the lectures allowed, such as `nat`, `and`, `≤` and `;`?
    SPELLINGS "spellings", Noted, [],
    ruling "They are, in every dialect.",
    source "The thesis gives no concrete grammar, and its examples have none of these.";

    /// Which branch of an `if` with several guards is taken?
    GUARDS "guards", Noted, [],
    ruling "The first whose guard holds is taken, or else none.",
    source "The lectures use this form and do not define it. The thesis does not have it.";

    /// Does `&&` bind tighter than `||`?
    LOGIC_PRECEDENCE "mixed-logic", Failure, [MIXED_LOGIC],
    ruling "It does, and mixing them without parentheses gets a warning.",
    source "The lectures expect it. The thesis gives the two one level.";

    /// May a type be declared after a routine?
    LATE_TYPES "late-types", Switch, [LAYOUT],
    ruling "It may in `course`.",
    source "The lectures give no rule for the layout of a file. The thesis has types first, and then routines.";

    /// May a program have no routine?
    TYPES_ALONE "types-alone", Switch, [LAYOUT],
    ruling "It may in `course`.",
    source "The lectures give no rule for the layout of a file. The thesis has types first, and then routines.";

    /// May a `var` come after a statement?
    VAR_ANYWHERE "var-anywhere", Switch, [MISPLACED_VAR],
    ruling "It may in `course`, and it lasts to the end of its block.",
    source "The lectures give no rule. The thesis has every `var` before the first statement.";

    /// May the type of a result introduce a bound?
    RESULT_BOUNDS "result-bounds", Switch, [VARIABLE_BOUND],
    ruling "It may not, since no argument would give the bound a value.",
    source "The rulebook checks a result's type as it does a parameter's, and so allows it.";

    /// Must a type's definition mention each of its parameters?
    UNUSED_TYPE_PARAMETERS "unused-type-parameters", Switch, [UNUSED_TYPE_PARAMETER],
    ruling "It must.",
    source "The thesis says so. The rulebook has no such premise.";

    /// Are two tuples with the same fields one type?
    STRUCTURAL_TUPLES "structural-tuples", Switch, [ASSIGNMENT_TYPE, ARGUMENT_TYPE, INCOMPARABLE],
    ruling "They are not.",
    source "In the thesis tuples go by name. In the rulebook a tuple's type is its list of fields.";

    /// Can tuples be compared with `==`?
    TUPLE_EQUALITY "tuple-equality", Switch, [UNMET_CONSTRAINT],
    ruling "They cannot. Pointers can, and so can arrays whose elements can.",
    source "The thesis says so. The rulebook compares any type, and calls the matter undecided.";

    /// Can arrays, tuples and pointers be compared with `<`?
    STRUCTURE_ORDER "structure-order", Switch, [UNMET_CONSTRAINT],
    ruling "They cannot.",
    source "The thesis says so. The rulebook orders any type, and calls the matter undecided.";

    /// Which of two arrays, tuples or pointers is the lesser?
    ORDER_OF_STRUCTURES "order-of-structures", Noted, [],
    ruling "The first part that differs decides. `null` is the least pointer, and an older cell is less than a newer one.",
    source "The rulebook types the comparison, and says nothing of running it.";

    /// Must the statements of a routine mention each bound of its parameters?
    UNUSED_BOUNDS "unused-bounds", Switch, [],
    ruling "They need not.",
    source "The rulebook's equation asks for it, but its author's own `swap` breaks it.";

    /// Does `free(p)` read `p`?
    FREE_READS "free-reads", Switch, [],
    ruling "It does.",
    source "In the rulebook it only assigns `p`, by which one of its author's own examples is wrong.";

    /// What is the type of `n` and `m` in `array [n..m]`, if no constant tells?
    UNTYPED_BOUNDS "untyped-bounds", Noted, [],
    ruling "It is `int`.",
    source "The rulebook gives them a type `ns` that no integer has, yet its author indexes such arrays with integers.";

    /// May a routine with type variables be called with other types?
    POLYMORPHIC_CALLS "polymorphic-calls", Noted, [],
    ruling "It may. Each call finds a substitution for them.",
    source "The thesis says so. The rulebook asks for equal types, which would leave type variables with no use.";

    /// May an `int` variable be assigned a `real`, or be passed to a `real` output?
    WIDENED_TARGETS "widened-targets", Noted, [ASSIGNMENT_TYPE, ARGUMENT_TYPE],
    ruling "It may not. Only values widen.",
    source "The rulebook lets any `int` expression be a `real`, but has no way to store the result.";

    /// May the values of a type variable be compared with no `where` clause?
    INFERRED_CONSTRAINTS "inferred-constraints", Noted, [],
    ruling "They may. What the routine needs is inferred, and checked at each call.",
    source "The thesis asks for the clause, but neither its author's earlier examples nor the lectures write one.";

    /// Do `div` and `mod` take reals?
    INTEGER_OPERATORS "integer-operators", Noted, [OPERAND_TYPE],
    ruling "They do not.",
    source "Students use them, and no source defines them. The rulebook has only `/` and `%`.";

    /// In what order does `for x in a` go through an array of several dimensions?
    ARRAY_ITERATION "array-iteration", Noted, [],
    ruling "The last index changes fastest.",
    source "The rulebook leaves even the iterable types undecided.";

    /// Which value stays when one variable is passed to two outputs?
    COPY_BACK_ORDER "copy-back-order", Noted, [],
    ruling "Outputs are copied back from left to right, so the last one stays.",
    source "A draft of the thesis has them copied back, in no stated order.";

    /// What do `/`, `%`, `div` and `mod` give for a negative integer?
    NEGATIVE_DIVISION "negative-division", Noted, [],
    ruling "The quotient is rounded toward zero, and the remainder has the sign of the dividend.",
    source "Neither the thesis nor the lectures say.";

    /// Where does a `spec` or an `implement` end, what does it hide, and how closely must the two agree?
    ABSTRACT_TYPE_RULES "abstract-type-rules", Noted,
    [MISSING_TYPE, IMPLEMENTATION_ARITY, SIGNATURE_MISMATCH, MISSING_ROUTINE, HIDDEN_REPRESENTATION],
    ruling "An `implement` lasts until the next block, and only it sees the representation. Its routines have the kinds, modes and types of the `spec`, and one that is missing gets a warning.",
    source "The lectures give examples and no rules. The thesis has no abstract types.";

    /// What are the routines of `Set` called, which element does `get` give, and what does a broken
    /// precondition do?
    LIBRARY_DETAILS "library-details", Noted, [],
    ruling "`sem library show` has each routine. `get` gives the oldest element, and a broken precondition stops the run.",
    source "The lectures specify `List`, `Stack`, `Queue` and `Tree`, but only call the routines of `Set`. Nothing checks their preconditions.";

    /// May a file have prose around its declarations?
    NOTES "notes", Switch, [],
    ruling "It may in `course`, if it is not a plain `.dd` file.",
    source "Students keep their answers so. No source says what a file is.";

    /// May a `;` follow `end tuple`?
    STRAY_SEMICOLONS "stray-semicolons", Switch, [STRAY_SEMICOLON],
    ruling "It may in `course`, with a warning.",
    source "Students write it, and the lectures do not.";

    /// What happens at a null or freed pointer, at arrays whose bounds differ, at a result that was
    /// not assigned, at an overflow, or at `inf - inf`?
    RUN_TIME_ERRORS "run-time-errors", Stops(UNLISTED_ERRORS), [],
    ruling "The run stops with an error. An `int` has 64 bits.",
    source "The thesis has no semantics for running, and its list of run-time checks has none of these.";
}
