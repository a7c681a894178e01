//! The switches of MiniJava. `dialects.toml` has the dialects that are built in.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation =
    Variation { language: "minijava", switches: SWITCHES, ..Variation::NONE };

sem_core::switches! {
    /// Class names start with a capital letter, and other names with a small one.
    "names-by-case" => NamesByCase;
    /// Java's reserved words cannot be names, and a number cannot start with 0.
    "java-tokens" => JavaTokens;
    /// A number has at most nine digits.
    "nine-digits" => NineDigits;
    /// `\"` is a quote inside a string.
    "escaped-quotes" => EscapedQuotes;
    /// The first class holds only `public static void main(String[] a)`, and methods are `public`.
    "main-class" => MainClass;
    /// `main` is `static void main()`, and there is only one.
    "single-void-main" => SingleVoidMain;
    /// The classes `Object` and `System` are predefined; else `System.out.println` prints.
    "predefined-classes" => PredefinedClasses;
    /// `Object` has `debugPrint`.
    "debug-print" => DebugPrint;
    /// `String` is a class, so `null` is one.
    "string-class" => StringClass;
    /// `char`, `String`, `null` and their literals.
    "text-and-null" => TextAndNull;
    /// A member can be selected from a string literal.
    "literal-receivers" => LiteralReceivers;
    /// `int[]`.
    "arrays" => Arrays;
    /// Interfaces and `implements`.
    "interfaces" => Interfaces;
    /// `abstract` and `final` classes and methods, and `static` classes.
    "abstract-and-final" => AbstractAndFinal;
    /// Constructors, and arguments after `new`.
    "constructors" => Constructors;
    /// A constructor is declared `public`.
    "public-constructors" => PublicConstructors;
    /// A field is declared `public` or `private`.
    "field-visibility" => FieldVisibility;
    /// Static fields.
    "static-fields" => StaticFields;
    /// A field may hide an inherited one.
    "field-hiding" => FieldHiding;
    /// A field and a method of one class may have the same name.
    "shared-member-names" => SharedMemberNames;
    /// A field can be selected with a dot.
    "field-access" => FieldAccess;
    /// Static methods, `void` methods, calls with no receiver and calls as statements.
    "procedures" => Procedures;
    /// A method is declared `static` or `dynamic`.
    "dynamic-keyword" => DynamicKeyword;
    /// A static call `C.m()` needs no parentheses of its own.
    "bare-static-calls" => BareStaticCalls;
    /// An overriding method may return a subclass.
    "covariant-results" => CovariantResults;
    /// Declarations, `return`, `;` and `if` without `else` may stand wherever a statement may.
    "free-statements" => FreeStatements;
    /// Locals are declared as `var x = e`; else as `T x`.
    "inferred-locals" => InferredLocals;
    /// One declaration may name several variables.
    "name-lists" => NameLists;
    /// An assignment is an expression.
    "assignment-expressions" => AssignmentExpressions;
    /// `a = b = c`.
    "chained-assignments" => ChainedAssignments;
    /// The operators `/ % > <= >= == != ||` and unary `+ -`.
    "all-operators" => AllOperators;
    /// `a < b < c` parses, and is a type error.
    "chained-comparisons" => ChainedComparisons;
    /// One unary operator may follow another.
    "stacked-unary-operators" => StackedUnaryOperators;
    /// `++` and `--` before an operand.
    "increments" => Increments;
    /// `instanceof`, and casts written `[C]e`.
    "casts" => Casts;
    /// A missing return, unreachable code and an unassigned local are errors, not warnings.
    "flow-errors" => FlowErrors;
}
