//! The rules for classes and their members.

sem_core::rules! {
    language "minijava";

    /// A program is a set of classes, in any order, one of which says where to start.
    rule PROGRAM "Program" as "§3.1" / "§2.1.1" / "§2.1.3": ["Γ ⊢ Cᵢ ok"] where [
        "the class names are distinct",
        "no class is its own ancestor",
        "some class declares main" if "main-required",
        "no other class does" if "main-required single-main",
    ] => "Γ ⊢ C₁ … Cₙ ok" {
        /// Class names are global, so each can be declared only once, and a predefined one never.
        Error DUPLICATE_CLASS "duplicate-class" (Duplicate, premise 2) "
            class Shape { }
            class «Shape⇒Main» { static void main() { } }"

        /// Members are looked up by walking toward the root of the hierarchy, and a cycle has none.
        Error INHERITANCE_CYCLE "inheritance-cycle" (Cycle, premise 3) "
            class Egg «extends Hen ⇒»{ }
            class Hen extends Egg { static void main() { } }"

        /// A run starts at a static method `main`, in the form that the dialect gives it.
        Error MISSING_MAIN "missing-main" (Declaration, premise 4) "
            class Main { «dynamic⇒static» void main() { } }"

        /// In most dialects a program has exactly one place to start.
        Error DUPLICATE_MAIN "duplicate-main" (Duplicate, premise 5, dialect "uns2023") "
            class One { static void main() { } }
            class Two { static void «main⇒other»() { } }"
    }

    /// A class name is a type, anywhere in the program.
    rule CLASS_NAME "Class-Name" as "§3.3.1": ["C is a class"] => "Γ ⊢ C type" {
        /// Every type that is not primitive has to be a class of the program or a predefined one.
        Error UNKNOWN_CLASS "unknown-class" (UnknownName, premise 1) "
            class Point { }
            class Main { static void main() { «Piont⇒Point» p; } }"
    }

    /// A class extends one other at most, and what it inherits must leave it complete.
    rule CLASS "Class" as "§2.1": ["Γ ⊢ Dᵢ type", "Γ ⊢ dⱼ ok"] where [
        "its name is not reserved",
        "it may have these parents",
        "it is abstract, or has a body for every method",
    ] => "Γ ⊢ class C extends D₁ … { d₁ … dₙ } ok"
    sharing [PARENT_CONSTRUCTOR 4] {
        /// A class extends a class and implements an interface; an interface extends an interface.
        Error PARENT_KIND "parent-kind" (Inheritance, premise 4, dialect "uns2023") "
            interface Shape { }
            class Square «extends⇒implements» Shape { static void main() { } }"

        /// A `final` or `static` class is closed: it can have no subclasses.
        Error FINAL_PARENT "final-parent" (Inheritance, premise 4, dialect "uns2025") "
            «final ⇒»class Leaf { }
            class Bud extends Leaf { static void main() { } }"

        /// An abstract class may name only another abstract class as its parent.
        Error CONCRETE_PARENT "concrete-parent" (Inheritance, premise 4, dialect "uns2025") "
            «⇒abstract »class Thing { static void main() { } }
            abstract class Shape extends Thing { }"

        /// Some courses let a compiler read the classes in one pass, so a superclass has to be
        /// declared before the classes that extend it.
        Error PARENT_ORDER "parent-order" (Inheritance, premise 4, dialect "athens") "
            class Main { public static void main(String[] args) { } }
            class Square «extends Shape ⇒»{ }
            class Shape { }"

        /// In some courses the class that holds `main` is only there to start the program.
        Error MAIN_PARENT "main-parent" (Inheritance, premise 4, dialect "tau") "
            class Main { public static void main(String[] args) { { } } }
            class Tool «extends Main ⇒»{ }"

        /// The dialect keeps this name for itself. In the textbook's language, a subset of Java, it
        /// would hide the one that `main` or `System.out.println` relies on.
        Error RESERVED_NAME "reserved-name" (Duplicate, premise 3, dialect "appel") "
            class Main { public static void main(String[] args) { } }
            class «System⇒Planets» { }"

        /// A call through the parent's type may reach any method that it promises, so a class that
        /// can have objects must define them all.
        Error UNIMPLEMENTED_METHOD "unimplemented-method" (Inheritance, premise 5, dialect "uns2023") "
            interface Shape { int area(); }
            class Square implements Shape {
                int «size⇒area»() { return 4; }
                static void main() { }
            }"
    }

    /// A field has a type, and a name that is new in its class. A `dᵢ` that gives its field a first
    /// value is checked as an assignment.
    rule FIELD "Field" as "§2.2": ["Γ ⊢ C type (if it names a class)", "Γᵢ ⊢ dᵢ : τᵢ"]
        where ["its type is not void", "each name is free in its class"] => "Γ ⊢ τ d₁, …, dₙ; ok"
    sharing [RESERVED_NAME 4] {
        /// `void` says that a method gives no value. It is not a type that a field could hold.
        Error VOID_FIELD "void-field" (Declaration, premise 3, dialect "uns2023") "
            class Main { «void⇒int» count; static void main() { } }"

        /// A class has one field of each name. Some dialects count the inherited ones too.
        Error DUPLICATE_FIELD "duplicate-field" (Duplicate, premise 4) "
            class Main { public int x, «x⇒y»; static void main() { } }"

        /// In some dialects one class cannot declare a field and a method of the same name.
        Error MEMBER_CLASH "member-clash" (Duplicate, premise 4) "
            class Main {
                private int size;
                dynamic int «size⇒getSize»() { return size; }
                static void main() { }
            }"
    }

    /// A method has a name that is new in its class, and a body that is checked with its parameters in
    /// scope. The `Cᵢ` are the classes that its heading names. A static method has no `this`.
    rule METHOD "Method" as "§2.3" / "§2.5": [
        "Γ ⊢ Cᵢ type",
        "Γ, this : C, xᵢ : τᵢ ⊢ b ok (if it has a body)",
        "mⱼ overrides the inherited method",
        "b always returns a value (if that is checked)",
        "b has no unreachable statement (if that is checked)",
        "b reads no unassigned local (if that is checked)",
    ] where [
        "its name is free in its class",
        "its parameters have distinct names",
        "it has a body exactly if it should",
    ] => "Γ ⊢ τ m(τ₁ x₁, …) b ok"
    sharing [MEMBER_CLASH 7, RESERVED_NAME 7] {
        /// A call finds its method by the name alone, or with `overloading` by the name and the
        /// number of arguments.
        Error DUPLICATE_METHOD "duplicate-method" (Duplicate, premise 7) "
            class Main {
                static void show(int n) { }
                static void «show⇒showTruth»(boolean b) { }
                static void main() { }
            }"

        /// With two parameters of one name, the body could use only one of them.
        Error DUPLICATE_PARAMETER "duplicate-parameter" (Duplicate, premise 8) "
            class Main { static void move(int x, int «x⇒y») { } static void main() { } }"

        /// A method lacks a body exactly when it is `abstract`, and only an abstract class can have
        /// such a method.
        Error ABSTRACT_METHOD "abstract-method" (Declaration, premise 9, dialect "uns2025") "
            abstract class Shape { «⇒abstract »int area(); static void main() { } }"

        /// An interface says what objects can do, and a static method belongs to no object.
        Error STATIC_IN_INTERFACE "static-in-interface" (Declaration, premise 9, dialect "uns2023") "
            interface Shape { «static ⇒»int area(); }
            class Main { static void main() { } }"
    }

    /// A method with the name of an inherited one takes its place, so it must keep its promises.
    rule OVERRIDE "Override" as "§2.3": [] where [
        "the inherited m may be redefined",
        "the two have matching signatures",
    ] => "m overrides the inherited method" {
        /// A `final` method cannot be redefined, nor in some dialects a `static` one. A redefinition
        /// cannot be abstract, or make a method private.
        Error ILLEGAL_OVERRIDE "illegal-override" (Inheritance, premise 1, dialect "uns2025") "
            class Base { «final ⇒»int id() { return 1; } }
            class Main extends Base { int id() { return 2; } static void main() { } }"

        /// A call is checked against the inherited method but may run the new one, so the two must
        /// agree. Only `covariant-results` lets the result be a subclass.
        Error OVERRIDE_SIGNATURE "override-signature" (Inheritance, premise 2) "
            class Shape { dynamic int area() { return 0; } }
            class Square extends Shape {
                dynamic «boolean⇒int» area() { return «true⇒4»; }
                static void main() { }
            }"
    }

    /// A class has at most one constructor, unless they can be overloaded. One that has none gets one with no parameters.
    rule CONSTRUCTOR "Constructor" as "§2.4": [
        "Γ ⊢ Cᵢ type",
        "Γ, this : C, xᵢ : τᵢ ⊢ b ok (if it has a body)",
        "b has no unreachable statement (if that is checked)",
        "b reads no unassigned local (if that is checked)",
    ] where [
        "it is named after its class, which can have objects",
        "no other constructor takes its place",
        "its parameters have distinct names",
        "the superclass has one with no parameters" if "constructor-chain",
    ] => "Γ ⊢ C(τ₁ x₁, …) b ok"
    sharing [DUPLICATE_PARAMETER 7, RESERVED_NAME 7] {
        /// What has no result type is a constructor, and a constructor is named after its class.
        Error CONSTRUCTOR_NAME "constructor-name" (Declaration, premise 5) "
            class Main { «Mian⇒Main»() { } static void main() { } }"

        /// Constructors do not call one another, so an abstract class's could never run.
        Error ABSTRACT_CONSTRUCTOR "abstract-constructor" (Declaration, premise 5, dialect "uns2025") "
            «abstract ⇒»class Main { public Main() { } static void main() { } }"

        /// `new C(…)` has to mean exactly one constructor.
        Error DUPLICATE_CONSTRUCTOR "duplicate-constructor" (Duplicate, premise 6) "
            class Main { Main() { } «Main(int n) { } ⇒»static void main() { } }"

        /// Where constructors work as in Java, each first runs its superclass's. There is no `super`
        /// to give that one arguments.
        Error PARENT_CONSTRUCTOR "parent-constructor" (Inheritance, premise 8, dialect "rulebook") "
            class Shape { Shape(«int sides⇒») { } }
            class Main extends Shape { static void main() { } }"
    }
}
