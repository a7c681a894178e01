//! The questions that the course's typing rules, grammar and tests do not answer.
//!
//! "The compilers" are seven that students of the course wrote, all of which translate to C.

use sem_core::dialect::Evidence::{Noted, Settings, Stops, Switch};

use crate::rules::declarations::{INITIALISER_TYPE, MISSING_RETURN};
use crate::rules::expressions::{ARGUMENT_TYPE, OPERAND_TYPE};
use crate::rules::statements::{ASSIGNMENT_TYPE, NO_VALUE, RETURN_FORM, RETURN_TYPE};
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

sem_core::open_points! {
    /// Is `real` a type?
    REAL "real", Switch, [SYNTAX],
    ruling "It means `float` where only a type can stand, and is a name elsewhere.",
    source "Some copies of the course's tests and one typing rule spell it so. The grammar does not.";

    /// May an integer start with a zero, as `010` does?
    LEADING_ZEROS "leading-zeros", Noted, [],
    ruling "It may, and it is decimal.",
    source "Three of seven students' compilers read it so.";

    /// May a float end with its point, as `2.` does?
    BARE_POINT "bare-point", Noted, [],
    ruling "It may.",
    source "Only the compiler by the author of the typing rules takes it.";

    /// What does an integer literal above 2147483647 mean?
    LARGE_INTEGER "large-integer", Noted, [BAD_TOKEN],
    ruling "It is an error.",
    source "The course's list of tokens sets no limit, but integers have 32 bits in all the students' compilers.";

    /// What does a backslash mean in a string or a character?
    ESCAPES "escapes", Noted, [],
    ruling "`\\n`, `\\t`, `\\r`, `\\\"`, `\\'` and `\\\\` are escapes. Any other backslash stands for itself.",
    source "The course lists no escapes. One student's compiler has most of these in strings.";

    /// May a comment run to the end of the file?
    UNCLOSED_COMMENT "unclosed-comment", Noted, [BAD_TOKEN],
    ruling "It may not.",
    source "The course's list of tokens does not say.";

    /// How do operators other than `+`, `-`, `*` and `/` group without parentheses?
    PRECEDENCE "precedence", Noted, [OPERAND_TYPE],
    ruling "From loose to tight they are `or`, `and`, `not`, the comparisons, `&`, `+ -`, `* /`, unary `-` and `^`. Only `^` groups to the right.",
    source "The course's grammar gives no precedence. This is the commonest in 14 students' grammars.";

    /// May an `integer` be assigned to a `float` variable?
    WIDEN_ASSIGNMENT "widen-assignment", Switch, [ASSIGNMENT_TYPE],
    ruling "It may.",
    source "The typing rules draw a tree of widenings, yet ask for equal types here. Three of seven students' compilers accept it.";

    /// May an `integer` be passed to a `float` parameter?
    WIDEN_ARGUMENT "widen-argument", Switch, [ARGUMENT_TYPE],
    ruling "It may, unless the parameter is `out`.",
    source "The typing rules draw a tree of widenings, yet ask for equal types here. Four of seven students' compilers accept it.";

    /// May an `out` argument stand in parentheses?
    PARENTHESISED_OUT "parenthesised-out", Noted, [],
    ruling "It may.",
    source "A test of the course asks for a variable there. Five of seven students' compilers overlook the parentheses.";

    /// Where is a number or a `char` converted to `string`?
    TO_STRING "to-string", Switch, [INITIALISER_TYPE, ASSIGNMENT_TYPE, ARGUMENT_TYPE, RETURN_TYPE],
    ruling "It is converted only in a `return`.",
    source "The typing rules have this widening but do not say where it applies. Their author's compiler applies it there.";

    /// Is it enough to return in both branches of an `if`?
    RETURN_IN_BRANCHES "return-in-branches", Settings(&["returns=outermost"]), [MISSING_RETURN],
    ruling "It is.",
    source "A test of the course asks for a `return`, but no rule says where. Three of seven students' compilers accept this.";

    /// What does a function give when it reaches its end with no `return`?
    NO_RESULT "no-result", Noted, [],
    ruling "It gives zero, `false` or the empty string.",
    source "The typing rules ask for no `return`, and say nothing of running.";

    /// May a `void` function end with `return f();`, where `f` is `void` too?
    RETURN_VOID_CALL "return-void-call", Switch, [RETURN_FORM],
    ruling "It may not.",
    source "The rule for `return e` speaks only of functions with a result. Four of seven students' compilers accept it.";

    /// May the call of a `void` function be among the values that are written?
    WRITE_VOID_CALL "write-void-call", Switch, [NO_VALUE],
    ruling "It may not.",
    source "The typing rules let a write take any type. Two of seven students' compilers refuse it, and the others write C that does not compile.";

    /// May the start function have another name than `main`, parameters or a result?
    START_FUNCTION "start-function", Noted, [],
    ruling "It may. Its parameters are zero, and its result is dropped.",
    source "The course's tests have such functions. The students' compilers differ on how to call them.";

    /// When does an initialiser run that names a later variable, or calls a function outside any other?
    INITIALISER_ORDER "initialiser-order", Noted, [],
    ruling "Initialisers run in source order, but each after those of the variables that it names.",
    source "The course's tests only need such programs to compile. Few students' compilers order them, or allow the call.";

    /// What does a variable hold before it is given a value?
    INITIAL_VALUES "initial-values", Noted, [],
    ruling "It holds zero, `false` or the empty string.",
    source "The course does not say, and the C that students' compilers write leaves it undefined.";

    /// In what order are operands, arguments and written values evaluated?
    EVALUATION_ORDER "evaluation-order", Noted, [],
    ruling "They go from left to right, and nothing is written until all have been evaluated.",
    source "The course does not say, and neither does the C that students' compilers write.";

    /// How does a `boolean` print?
    TRUTH_WORDS "truth-words", Switch, [],
    ruling "It prints as `1` or `0`.",
    source "Three students' compilers print numbers, and three print words.";

    /// Which input is read as `true`?
    READ_BOOLEAN "read-boolean", Noted, [],
    ruling "The words `y`, `1` and `true` are. Any other is `false`.",
    source "One student's compiler takes `y`, and three take `1`.";

    /// What does a read do at the end of the input, or at a malformed number?
    BAD_INPUT "bad-input", Stops(&["runtime::input"]), [],
    ruling "The run stops with an error.",
    source "The students' compilers leave the variable as it is, so that a menu loops for ever.";

    /// What does the division of an integer by zero do?
    DIVISION_BY_ZERO "division-by-zero", Stops(&["runtime::division-by-zero"]), [],
    ruling "The run stops with an error.",
    source "The course does not say, and C leaves it undefined.";

    /// What does the division of a float by zero give?
    FLOAT_DIVISION_BY_ZERO "float-division-by-zero", Noted, [],
    ruling "It gives an infinity or not-a-number, as in IEEE 754.",
    source "The course does not say.";

    /// When is a float rounded to 32 bits?
    FLOAT_ROUNDING "float-rounding", Noted, [],
    ruling "Every literal and every step of a calculation is.",
    source "A test of the course shows that variables have 32 bits. The C that students' compilers write keeps some steps in 64.";

    /// What does `^` give when the power of two integers does not fit in 32 bits?
    POWER_OVERFLOW "power-overflow", Noted, [],
    ruling "It wraps round, as a product does.",
    source "The course does not say.";
}
