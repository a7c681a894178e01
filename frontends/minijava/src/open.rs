//! The questions that some MiniJava course leaves open. `dialects.toml` says which course, and the
//! checker notes where a program meets one.

use sem_core::dialect::Evidence::{Failure, Noted, Settings, Stops, Switch};

use crate::rules::declarations::*;
use crate::rules::expressions::*;
use crate::rules::statements::*;
use crate::rules::syntax::*;

/// What the UNS course rewards students for adding.
const OPTIONAL_PARTS: &[&str] = &[
    "visibility=optional",
    "field-initialisers=true",
    "initialisers=optional",
    "for=true",
    "compound-assignments=true",
    "postfix-increments=true",
    "interfaces=true",
    "several-interfaces=true",
    "overloading=true",
    "name-lists+=fields",
    "numbers+=double",
];

const OTHERS_DIFFER: &str =
    "The handouts name Java as their model, but the students' compilers all differ from it here.";

sem_core::open_points! {
    /// Which words besides the keywords cannot be names?
    RESERVED "reserved", Switch, [SYNTAX, RESERVED_NAME],
    ruling "Java's reserved words cannot be names. `main`, `String` and `length` can.",
    source "The textbook does not say. This keeps the language a subset of Java.";

    /// May a program name a class or a variable `System`, or a class `String`?
    LIBRARY_NAMES "library-names", Switch, [RESERVED_NAME],
    ruling "Not in `appel`, since Java would then read the program differently. Yes in the courses that have their own list of reserved words.",
    source "No handout says.";

    /// Are Java's other keywords, such as `goto`, reserved?
    JAVA_WORDS "java-words", Settings(&["reserved+=java"]), [],
    ruling "No, they are ordinary names.",
    source "The UNS syntax handout leaves it to the student.";

    /// Is `010` a number?
    LEADING_ZERO "leading-zero", Switch, [BAD_TOKEN],
    ruling "No.",
    source "The textbook would read it as decimal, and Java as octal. UCLA's parser refuses it, and no handout or test of Washington's has one.";

    /// Is a number above 2147483647 legal?
    LARGE_NUMBERS "large-numbers", Noted, [BAD_TOKEN],
    ruling "No.",
    source "Neither the textbook nor the UNS handout of 2016 sets a limit, but Java and the UNS's virtual machine do.";

    /// Which kinds of comment exist?
    COMMENTS "comments", Switch, [NOT_IN_DIALECT],
    ruling "Only `//`.",
    source "Blekinge's tests use no other kind, and no handout settles it.";

    /// Do `/* */` comments nest?
    NESTED_COMMENTS "nested-comments", Noted, [SYNTAX, BAD_TOKEN],
    ruling "No, the first `*/` ends a comment.",
    source "The textbook says that they nest. Java and the courses' grammars say that they do not.";

    /// May a comment or a string hold a character outside ASCII?
    OTHER_CHARACTERS "other-characters", Noted, [],
    ruling "Yes.",
    source "The handouts do not say, and real tests have both.";

    /// What does a backslash in a string print?
    STRING_BACKSLASH "string-backslash", Noted, [],
    ruling "`\\\"` prints a quote, and any other backslash prints itself.",
    source "The handouts say only that `\\\"` does not end the string.";

    /// May a compiler accept the course's optional extensions?
    EXTENSIONS "extensions", Settings(OPTIONAL_PARTS), [NOT_IN_DIALECT, DUPLICATE_METHOD, DUPLICATE_CONSTRUCTOR],
    ruling "They are errors unless their switches are on.",
    source "The UNS course rewards students who add `for`, `+=`, initialisers, visibility, overloading, more interfaces, lists of fields and floating-point numbers.";

    /// Is a second `main` an error?
    SINGLE_MAIN "single-main", Switch, [DUPLICATE_MAIN],
    ruling "Not in 2016, where the first in the file runs. Yes from 2021 on.",
    source "No handout says. Most compilers of each year agree, but those of 2025 are split.";

    /// May a method that cannot start a run be named `main`?
    OTHER_MAINS "other-mains", Noted, [],
    ruling "Yes, as in Java.",
    source "The handouts say only how the `main` that starts a run is declared. Some compilers hold every method of that name to it.";

    /// May a local of `main` have the name of its parameter?
    MAIN_PARAMETER_NAME "main-parameter-name", Noted, [],
    ruling "No, as in Java.",
    source "Palsberg's typing rules, which UCLA's course follows, leave the parameter out.";

    /// May `main` have locals, or several statements?
    MAIN_BODY "main-body", Switch, [NOT_IN_DIALECT],
    ruling "Yes.",
    source "The textbook allows one statement. Palsberg's later note on its types allows more, and most tests rely on that.";

    /// May an overriding method return a subclass?
    COVARIANT_RESULTS "covariant-results", Switch, [OVERRIDE_SIGNATURE],
    ruling "Yes, as in Java.",
    source "Palsberg's note on the textbook's types demands the same result.";

    /// May a method clash with one of Java's `Object`, such as `toString`?
    OBJECT_METHODS "object-methods", Noted, [],
    ruling "Yes, since there is no `Object`.",
    source "The textbook makes the language a subset of Java, where it may not.";

    /// May a field have the name of a method of a superclass or a subclass?
    INHERITED_MEMBER_NAMES "inherited-member-names", Noted, [],
    ruling "Yes. It is an error only if one class declares both.",
    source "The handout of 2016 forbids the name of one of the class's methods, and does not say whether inherited ones count.";

    /// Is an interface a subtype of `Object`, with its static methods?
    INTERFACE_OBJECT "interface-object", Noted, [],
    ruling "Yes, as in Java.",
    source "The handout of 2023 does not say.";

    /// May an abstract class say `extends Object`?
    ABSTRACT_OBJECT "abstract-object", Noted, [],
    ruling "No, since `Object` is not abstract.",
    source "The handout of 2025 forbids a concrete parent, but every class has `Object` above it. Students' compilers accept it.";

    /// Does a constructor run its superclass's?
    CONSTRUCTOR_CHAIN "constructor-chain", Switch, [PARENT_CONSTRUCTOR],
    ruling "No.",
    source "The handout of 2016 says that constructors work as in Java, but in none of the students' compilers do they chain.";

    /// Where does a local end that is declared as a branch with no braces?
    BRANCH_SCOPE "branch-scope", Noted, [UNKNOWN_NAME],
    ruling "It ends with that branch.",
    source "The grammar allows `if (c) int x;` and no handout gives its scope. The students' compilers let it last to the end of the block.";

    /// Is a local in scope in its own initialiser?
    OWN_INITIALISER "own-initialiser", Settings(&["initialisers=optional"]), [UNKNOWN_NAME],
    ruling "No.",
    source "No handout of 2021 was found.";

    /// May a cast be assigned to?
    CAST_TARGETS "cast-targets", Noted, [],
    ruling "No.",
    source "No handout of 2021 was found, and one student's compiler allows it.";

    /// What is the type of an assignment?
    ASSIGNMENT_VALUE "assignment-value", Noted, [],
    ruling "That of its target, as in Java.",
    source "The handouts do not say.";

    /// May a call of a `void` method be compared, passed or returned?
    VOID_VALUES "void-values", Noted, [],
    ruling "No.",
    source "The handouts do not say, and some compilers accept `f() == f()` or `return f();`.";

    /// Is `new int[2][3]` an element of a new array?
    TWO_INDICES "two-indices", Noted, [],
    ruling "No, it is a syntax error.",
    source "The textbook's grammar derives it, but Java reads it as an array of arrays.";

    /// Is it an error to read a local that may have no value?
    UNASSIGNED "unassigned", Switch, [UNASSIGNED_LOCAL],
    ruling "Yes, by Java's rule.",
    source "A subset of Java implies it, but Palsberg's typing rules lack it, and some of Athens's tests ignore it.";

    /// Is unreachable code an error?
    UNREACHABLE "unreachable", Switch, [UNREACHABLE_CODE],
    ruling "Yes in `appel` and `athens`, by Java's rule. No in `bth2024`.",
    source "A subset of Java implies it, but no handout states it.";

    /// What becomes of a missing `return`, unreachable code and an unassigned local?
    FLOW_CHECKS "flow-checks", Failure, [MISSING_RETURN, UNREACHABLE_CODE, UNASSIGNED_LOCAL],
    ruling "They get warnings. A missing value is 0, `false` or `null`.",
    source "The handout of 2016 makes these checks optional, and few compilers clear their locals.";

    /// What does a field hold before it is assigned?
    FIELD_DEFAULTS "field-defaults", Noted, [],
    ruling "0, `false` or `null`, as in Java.",
    source "The handouts do not say.";

    /// Do binary operators have levels of precedence?
    PRECEDENCE "precedence", Switch, [OPERAND_TYPE],
    ruling "Yes, Java's.",
    source "Since 2020 the official grammar has one level, which most compilers follow. The handouts name Java as their model.";

    /// Do `&&` and `||` skip their right side?
    SHORT_CIRCUIT "short-circuit", Switch, [],
    ruling "Yes, as in Java.",
    source OTHERS_DIFFER;

    /// Is the receiver of a call evaluated before its arguments?
    RECEIVER_ORDER "receiver-order", Noted, [],
    ruling "Yes, as in Java.",
    source "The handouts do not say.";

    /// Does an object of a subclass pass a cast or `instanceof`?
    EXACT_CLASS "exact-class", Noted, [],
    ruling "Yes, as in Java.",
    source OTHERS_DIFFER;

    /// What do a cast and `instanceof` make of `null`?
    NULL_CASTS "null-casts", Noted, [],
    ruling "It passes a cast and fails `instanceof`, as in Java.",
    source OTHERS_DIFFER;

    /// Are two equal string literals the same string?
    STRING_EQUALITY "string-equality", Noted, [],
    ruling "Yes, as in Java.",
    source OTHERS_DIFFER;

    /// How deep may calls nest?
    CALL_DEPTH "call-depth", Stops(&["limit::calls", "limit::memory"]), [],
    ruling "As deep as sem's limits allow.",
    source "No handout sets a limit.";
}
