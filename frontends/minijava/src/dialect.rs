//! The switches of MiniJava. `dialects.toml` has the dialects that are built in.
//!
//! The switches that shape even the smallest program come first, since `sem dialect infer` asks
//! about them in this order.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation = Variation {
    language: "minijava",
    switches: SWITCHES,
    conflicts: &[
        ("initialisers=untyped !var", "there would be no way to declare a local"),
        (
            "system=methods !statics=class-calls receivers=path",
            "neither `System.printI(1)` nor `new System().printI(1)` could be written",
        ),
    ],
    open_points: crate::open::OPEN_POINTS,
    samples: include_str!("samples.txt"),
    frame: crate::spelling::frame,
    other_comment: Some(("comments=block", ["/*", "*/"])),
};

sem_core::switches! {
    /// Where a run starts.
    "entry": Choice {
        /// At `public static void main(String[] a)`, the only member of the first class.
        "first" => MainFirst,
        /// At such a `main`, in any class.
        "any" => MainAnywhere,
        /// At a static `main` with no parameters, in any class.
        "plain" => PlainMain,
    };
    /// The first class has to be written `public class`.
    "public-main-class" => PublicMainClass;
    /// Where `public` and `private` are written.
    "visibility": Choice {
        /// Nowhere.
        "none" => NoVisibility,
        /// Every method is `public`.
        "methods" => PublicMethods,
        /// Every method and field is `public`.
        "all" => PublicMembers,
        /// Any member may be `public` or `private`, with Java's access rule.
        "optional" => OptionalVisibility,
        /// Every field is `public` or `private`, with Java's access rule.
        "fields" => FieldVisibility,
        /// Likewise, but a private field never follows a dot, even in its own class.
        "bare-fields" => BareFieldVisibility,
    };
    /// A method that is not static is declared `dynamic`.
    "dynamic" => DynamicKeyword;
    /// How a program prints.
    "system": Choice {
        /// `System.out.println(e);` is a statement of its own.
        "statement" => PrintStatement,
        /// It is a call, with predefined classes `System` and `String`. A `String` fits nowhere.
        "classes" => SystemClasses,
        /// `System.out.println`, `write` and `flush` and `System.in.read` are calls, unless the
        /// program has a `System` of its own. `String` is a type that has no objects.
        "hidable" => HidableSystem,
        /// The predefined class `System` has static methods: `read`, `printI`, `printS` and others.
        "methods" => SystemMethods,
    };
    /// What can be static besides `main`, and what can follow the name of a class.
    "statics": Set {
        /// A method can be static.
        "methods" => StaticMethods,
        /// A field can be static.
        "fields" => StaticFields,
        /// `C.m()` calls a static method.
        "class-calls" => ClassCalls,
        /// `C.x` is a static field.
        "class-fields" => ClassFields,
    };
    /// A call through a class name needs parentheses of its own: `(C.m())`.
    "static-call-parentheses" => StaticCallParentheses;
    /// A local can be declared as `var x = e`.
    "var" => InferredLocals;
    /// Whether a local that is declared with its type has a first value: `T x = e`.
    "initialisers": Choice {
        /// It has none.
        "absent" => NoInitialisers,
        /// It may have one, in which `x` is the new local.
        "optional" => OptionalInitialisers,
        /// It has to have one, which cannot name `x`.
        "required" => RequiredInitialisers,
        /// It may have one, in which `x` still means what it meant before.
        "outer" => OuterInitialisers,
        /// No local is declared with its type.
        "untyped" => NoTypedLocals,
    };
    /// There are `void` methods, calls with no receiver, and calls as statements.
    "procedures" => Procedures;
    /// `extends` exists.
    "inheritance" => Inheritance;
    /// There are constructors, and arguments after `new`.
    "constructors" => Constructors;
    /// A constructor has to be declared `public`.
    "public-constructors" => PublicConstructors;
    /// The type `int[]` exists.
    "int-arrays" => IntArrays;

    /// The kinds of comment.
    "comments": Choice {
        /// `//` and `/* */`.
        "both" => BothComments,
        /// Only `//`.
        "line" => LineComments,
        /// Only `/* */`.
        "block" => BlockComments,
    };
    /// A class's name starts with a capital letter, and any other name does not.
    "names-by-case" => NamesByCase;
    /// What a name may have besides letters, digits and an inner `_`.
    "name-extras": Set {
        /// It may start with `_`.
        "_" => LeadingUnderscore,
        /// It may have `$` anywhere.
        "$" => Dollars,
    };
    /// The words that cannot be names, besides the keywords that are in use.
    "reserved": Set {
        /// All the reserved words of Java.
        "java" => JavaWords,
        /// `main`.
        "main" => ReservedMain,
        /// `String`.
        "String" => ReservedString,
        /// `length`.
        "length" => ReservedLength,
        /// `interface`.
        "interface" => ReservedInterface,
    };
    /// A class or a variable may be named `System`, and a class `String`, unless it is predefined.
    "library-names" => LibraryNames;
    /// `--` and `++` are always one token, so `--x` and `a--b` do not have two signs.
    "double-minus" => DoubleMinus;
    /// `007` is a decimal number.
    "leading-zero" => LeadingZero;
    /// 2147483648 is legal directly after a unary `-`.
    "min-int" => MinInt;
    /// An `int` literal has at most nine digits.
    "nine-digits" => NineDigits;
    /// `char` and `String` exist, with their literals.
    "text" => Text;
    /// `\"` is a quote inside a string.
    "escaped-quotes" => EscapedQuotes;
    /// `String` is a predefined class, so `null` is one.
    "string-class" => StringClass;
    /// A dot may follow a string literal.
    "literal-receivers" => LiteralReceivers;
    /// `null` exists, and fits every class and array type.
    "null" => Null;
    /// The types of numbers besides `int`.
    "numbers": Set {
        /// `long` has 64 bits and literals such as `1L`. An `int` widens to it.
        "long" => Longs,
        /// `double` has literals such as `1.5`. It never mixes with another type.
        "double" => Doubles,
    };
    /// What an array may hold besides `int`.
    "arrays": Set {
        /// `boolean[]` exists.
        "boolean" => BooleanArrays,
        /// `long[]` exists, if `long` does.
        "long" => LongArrays,
        /// An array may hold the objects of any class.
        "classes" => ClassArrays,
        /// An array may hold any type, and `new T[n][]` makes an array of arrays.
        "all" => AllArrays,
    };
    /// `a.length` is the length of an array, and cannot be assigned.
    "array-length" => ArrayLength;

    /// A program with no `main` is an error.
    "main-required" => MainRequired;
    /// A second `main` that could start a run is an error.
    "single-main" => SingleMain;
    /// Only a `void` method can start a run.
    "void-main" => VoidMain;
    /// What the body of `main` holds.
    "main-body": Choice {
        /// One statement, and no local.
        "one" => OneStatementMain,
        /// One statement or more, and no local.
        "some" => NoLocalsMain,
        /// What any body may hold.
        "any" => OrdinaryMain,
    };
    /// The parameter of `main` may be used. It is an empty array.
    "main-parameter" => MainParameter;
    /// A `main` that takes a `String[]` may be called like any static method.
    "call-main" => CallMain;
    /// The class `Object` is predefined, and every other descends from it.
    "object" => ObjectClass;
    /// `Object` has a static method `debugPrint`, which prints an `int`.
    "debug-print" => DebugPrint;
    /// A superclass has to stand earlier in the file than its subclasses.
    "parent-first" => ParentFirst;
    /// The class that holds `main` may be a superclass.
    "extend-main" => ExtendMain;
    /// There are interfaces and `implements`.
    "interfaces" => Interfaces;
    /// A class may implement several interfaces and extend a class too, and an interface may extend
    /// several.
    "several-interfaces" => SeveralInterfaces;
    /// A class may be `abstract`, `final` or `static`, and a method `abstract` or `final`.
    "abstract-and-final" => AbstractAndFinal;

    /// A field may follow a method.
    "free-member-order" => FreeMemberOrder;
    /// A field may have the name of an inherited one.
    "field-hiding" => FieldHiding;
    /// A field and a method of one class may have the same name.
    "shared-member-names" => SharedMemberNames;
    /// A field may have a first value, which it gets before the constructor's body runs.
    "field-initialisers" => FieldInitialisers;
    /// The declarations that may name several variables, as in `int a, b;`.
    "name-lists": Set {
        /// Those of fields.
        "fields" => FieldLists,
        /// Those of locals.
        "locals" => LocalLists,
    };
    /// An overriding method may return a subclass.
    "covariant-results" => CovariantResults;
    /// A subclass may redefine a static method.
    "redefine-statics" => RedefineStatics;
    /// Methods, and constructors, may share a name if their numbers of parameters differ.
    "overloading" => Overloading;
    /// A method's heading may end with `throws Name`, which means nothing.
    "throws" => Throws;
    /// A constructor first runs its superclass's, which has to take no arguments.
    "constructor-chain" => ConstructorChain;
    /// A constructor may use `return;`.
    "constructor-return" => ConstructorReturn;

    /// Where a local may be declared.
    "locals": Choice {
        /// At the top of a body.
        "top" => TopLocals,
        /// At the top of any block.
        "block" => BlockLocals,
        /// Anywhere in the outermost block.
        "outer" => OuterLocals,
        /// Anywhere in any block.
        "anywhere" => FreeLocals,
    };
    /// A declaration may be a branch or the body of a loop, with no braces.
    "declaration-branches" => DeclarationBranches;
    /// Where `return` may stand, and where it has to.
    "return": Choice {
        /// Only at the end of a body, and there in every method that has a result.
        "end" => ReturnAtEnd,
        /// Anywhere, and as the last statement of every method that has a result.
        "last" => ReturnLast,
        /// Anywhere, and on every path through a method that has a result. No loop counts.
        "paths" => ReturnOnPaths,
        /// Anywhere, and no path needs one.
        "anywhere" => ReturnAnywhere,
    };
    /// `else` is optional.
    "lone-if" => LoneIf;
    /// `;` is a statement.
    "empty-statement" => EmptyStatement;
    /// `while` exists.
    "while" => While;
    /// `for` exists.
    "for" => For;
    /// Any part of a `for` may be left out, and its first part need not be a declaration.
    "free-for-heading" => FreeForHeading;
    /// `new C();` is a statement.
    "new-statements" => NewStatements;
    /// `x += e` and `x -= e` exist.
    "compound-assignments" => CompoundAssignments;
    /// `x++;` and `x--;` are statements.
    "postfix-increments" => PostfixIncrements;
    /// What `System.out.println` takes besides numbers.
    "printable": Set {
        /// A `boolean`.
        "boolean" => PrintableBooleans,
    };
    /// What `System.out.println` writes for an integer.
    "print-as": Choice {
        /// Its digits, and a line feed.
        "line" => PrintLines,
        /// Its lowest byte, and no line feed.
        "byte" => PrintBytes,
    };

    /// The operators besides `&&`, `<`, `+`, `-`, `*` and `!`.
    "operators": Set {
        /// At most.
        "<=" => LessOrEqual,
        /// Greater.
        ">" => Greater,
        /// At least.
        ">=" => GreaterOrEqual,
        /// Equal.
        "==" => Equal,
        /// Not equal.
        "!=" => NotEqual,
        /// Or.
        "||" => Or,
        /// Division.
        "/" => Divide,
        /// Remainder.
        "%" => Remainder,
        /// Unary minus.
        "neg" => Negate,
        /// Unary plus.
        "pos" => UnaryPlus,
    };
    /// How binary operators group.
    "precedence": Choice {
        /// By Java's levels.
        "java" => JavaPrecedence,
        /// All to the left, so `1 + 2 * 3` is 9.
        "flat" => FlatPrecedence,
    };
    /// How much an expression may hold outside parentheses.
    "nesting": Choice {
        /// Anything.
        "free" => FreeNesting,
        /// One operator, index or call. `!` takes the whole expression after it.
        "one" => OneOperator,
        /// Likewise, but `!` takes only the next operand, and stands alone or beside `&&` or `||`.
        "one-prime" => OneOperatorOrClauses,
    };
    /// `&&` and `||` skip their right side when the left decides.
    "short-circuit" => ShortCircuit;
    /// `a < b < c` parses, and is a type error.
    "chained-comparisons" => ChainedComparisons;
    /// One unary operator may follow another.
    "stacked-unary" => StackedUnaryOperators;
    /// `++e` and `--e` are expressions.
    "prefix-increments" => Increments;
    /// `e.f` can be read and assigned, and so can the elements of any array.
    "field-access" => FieldAccess;
    /// What may stand before a dot.
    "receivers": Choice {
        /// Any operand.
        "any" => AnyReceivers,
        /// Before a method's name, only a name, `this` or `new C()`.
        "simple" => SimpleReceivers,
        /// Only a name or `this` and then any fields; and the same before an index.
        "path" => PathReceivers,
    };
    /// An assignment is an expression.
    "assignment-expressions" => AssignmentExpressions;
    /// `a = b = c` needs no parentheses, where an assignment is an expression.
    "chained-assignments" => ChainedAssignments;
    /// `(x) = e` assigns `x`.
    "parenthesised-targets" => ParenthesisedTargets;
    /// The ways to write a cast down the hierarchy.
    "casts": Set {
        /// `[C]e`.
        "brackets" => BracketCasts,
        /// `(C) e`. Such a cast of a call is a statement too.
        "parentheses" => ParenthesisCasts,
    };
    /// `instanceof` exists.
    "instanceof" => InstanceOf;

    /// Reading a local that may have no value yet.
    "unassigned": Choice {
        /// It is an error, by Java's rule.
        "java" => JavaAssignment,
        /// It is an error, and constant conditions count for nothing.
        "plain" => PlainAssignment,
        /// It is allowed, and gives 0, `false` or `null`.
        "allowed" => UnassignedAllowed,
    };
    /// Unreachable code is an error.
    "unreachable" => UnreachableIsError;
    /// What breaks one of Java's three rules about paths gets a warning, where it is no error.
    "flow-warnings" => FlowWarnings;
}
