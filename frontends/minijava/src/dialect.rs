//! The editions of MiniJava. A new one is a row of `ALL`, and a switch for whatever is new in it.

use sem_core::Dialect;

use self::Switch::*;

sem_core::switches! {
    /// Class names start with a capital letter, and other names with a small one
    NamesByCase,
    /// Java's reserved words cannot be names, and a number cannot start with 0
    JavaTokens,
    /// A number has at most nine digits
    NineDigits,
    /// `\"` is a quote inside a string
    EscapedQuotes,
    /// The first class holds only `public static void main(String[] a)`, and methods are `public`
    MainClass,
    /// `main` is `static void main()`, and there is only one
    SingleVoidMain,
    /// The classes `Object` and `System` are predefined; else `System.out.println` prints
    PredefinedClasses,
    /// `Object` has `debugPrint`
    DebugPrint,
    /// `String` is a class, so `null` is one
    StringClass,
    /// `char`, `String`, `null` and their literals
    TextAndNull,
    /// A member can be selected from a string literal
    LiteralReceivers,
    /// `int[]`
    Arrays,
    /// Interfaces and `implements`
    Interfaces,
    /// `abstract` and `final` classes and methods, and `static` classes
    AbstractAndFinal,
    /// Constructors, and arguments after `new`
    Constructors,
    /// A constructor is declared `public`
    PublicConstructors,
    /// A field is declared `public` or `private`
    FieldVisibility,
    /// Static fields
    StaticFields,
    /// A field may hide an inherited one
    FieldHiding,
    /// A field and a method of one class may have the same name
    SharedMemberNames,
    /// A field can be selected with a dot
    FieldAccess,
    /// Static methods, `void` methods, calls with no receiver and calls as statements
    Procedures,
    /// A method is declared `static` or `dynamic`
    DynamicKeyword,
    /// A static call `C.m()` needs no parentheses of its own
    BareStaticCalls,
    /// An overriding method may return a subclass
    CovariantResults,
    /// Declarations, `return`, `;` and `if` without `else` may stand wherever a statement may
    FreeStatements,
    /// Locals are declared as `var x = e`; else as `T x`
    InferredLocals,
    /// One declaration may name several variables
    NameLists,
    /// An assignment is an expression
    AssignmentExpressions,
    /// `a = b = c`
    ChainedAssignments,
    /// The operators `/ % > <= >= == != ||` and unary `+ -`
    AllOperators,
    /// `a < b < c` parses, and is a type error
    ChainedComparisons,
    /// One unary operator may follow another
    StackedUnaryOperators,
    /// `++` and `--` before an operand
    Increments,
    /// `instanceof`, and casts written `[C]e`
    Casts,
    /// A missing return, unreachable code and an unassigned local are errors, not warnings
    FlowErrors,
}

/// What every edition of the UNS course has.
const UNS: u64 = Switch::set(&[
    NamesByCase,
    PredefinedClasses,
    TextAndNull,
    Constructors,
    FieldAccess,
    Procedures,
    FreeStatements,
    AllOperators,
]);

/// What its editions since 2023 have besides.
const RECENT_UNS: u64 = UNS
    | Switch::set(&[
        NineDigits,
        EscapedQuotes,
        SingleVoidMain,
        DebugPrint,
        StringClass,
        PublicConstructors,
        SharedMemberNames,
        BareStaticCalls,
        InferredLocals,
        AssignmentExpressions,
        ChainedComparisons,
    ]);

pub(crate) const ALL: &[Dialect] = &[
    Dialect {
        name: "uns2016",
        about: "Compiladores e Intérpretes, Universidad Nacional del Sur, 2016",
        switches: UNS
            | Switch::set(&[
                FieldVisibility,
                FieldHiding,
                DynamicKeyword,
                NameLists,
                StackedUnaryOperators,
                Casts,
            ]),
    },
    Dialect {
        name: "appel",
        about: "Appel and Palsberg's textbook: a subset of Java",
        switches: Switch::set(&[
            JavaTokens,
            MainClass,
            Arrays,
            FieldHiding,
            SharedMemberNames,
            CovariantResults,
            ChainedComparisons,
            StackedUnaryOperators,
            FlowErrors,
        ]),
    },
    Dialect {
        name: "uns2023",
        about: "the UNS course of 2023: interfaces, `var` and static fields",
        switches: RECENT_UNS | Switch::set(&[Interfaces, StaticFields, ChainedAssignments]),
    },
    Dialect {
        name: "uns2025",
        about: "the UNS course of 2025: abstract and final classes and methods",
        switches: RECENT_UNS | Switch::set(&[AbstractAndFinal, Increments, LiteralReceivers]),
    },
];
