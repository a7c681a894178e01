//! The rules for expressions.

sem_core::rules! {
    language "minijava";

    /// A literal has its evident type: `1` is an `int`, `'a'` a `char`, `"a"` a `String` and `true` a
    /// `boolean`. The type of `null` conforms to every class.
    rule LITERAL "Literal" as "§3.3.2 Literales": [] => "Γ ⊢ e : τ" {}

    /// `this` is the object that the method was called on.
    rule THIS "This" as "§3.3.2 this": [] where ["Γ(this) = C"] => "Γ ⊢ this : C" {
        /// A static method is called on no object, so it has no `this`, and no fields or dynamic
        /// methods to use by their bare names.
        Error STATIC_CONTEXT "static-context" (Misuse, premise 1) "
            class Main {
                public int count;
                «static⇒dynamic» void reset() { count = 0; }
                static void main() { }
            }"
    }

    /// A bare name is a local or a parameter, or else a field of the class `C` that the code is in.
    rule VARIABLE "Variable" as "§3.2 inciso 6" / "§3.2 inciso 3" / "§3.3.2 Identificadores":
        ["Γ(x) = τ"] => "Γ ⊢ x : τ"
    or OWN_FIELD as "§3.2 inciso 6": ["C has a field x : τ"]
        where ["x is visible here", "Γ has this, or x is static"] => "Γ ⊢ x : τ"
    sharing [PRIVATE_FIELD 2, EARLY_USE 2, STATIC_CONTEXT 3] {
        /// The name is no local in scope, no parameter, and no field of this class or an ancestor.
        Error UNKNOWN_NAME "unknown-name" (UnknownName, premise 1) "
            class Main { static void main() { int count; «cuont⇒count» = 0; } }"

        /// A variable has no value while its own initialiser runs, nor has a field that is
        /// declared further down.
        Error EARLY_USE "early-use" (Misuse, premise 1, dialect "unc2022") "
            class Main { public static void main(String[] args) { int n = «n + ⇒»1; } }"

        /// The textbook's language has no strings, so `main`'s parameter is only there for Java.
        Error MAIN_PARAMETER "main-parameter" (Misuse, premise 1, dialect "appel") "
            class Main {
                public static void main(String[] args) { System.out.println(«args.length⇒0»); }
            }"
    }

    /// A field is found by the static type of the object, so a hidden field is still there.
    rule FIELD_ACCESS "Field-Access" as "§3.2 inciso 4" / "§3.3.2 Expresiones Punto":
        ["Γ ⊢ e : C", "C has a field x : τ"] where ["it is visible here"] => "Γ ⊢ e.x : τ" {
        /// Only objects have members.
        Error NOT_AN_OBJECT "not-an-object" (Mismatch, premise 2) "
            class Main {
                public int size;
                static void grow(«int⇒Main» m) { m.size = 1; }
                static void main() { }
            }"

        /// The declared class of the object decides which fields it has, whatever its class at run
        /// time.
        Error UNKNOWN_FIELD "unknown-field" (UnknownName, premise 2) "
            class Main { public int size; static void main() { new Main().«width⇒size» = 1; } }"

        /// A private field can be used only in the class that declares it, and in 2016 only by its
        /// bare name.
        Error PRIVATE_FIELD "private-field" (Misuse, premise 3) "
            class Safe { «private⇒public» int code; }
            class Main { static void main() { new Safe().code = 1; } }"
    }

    /// The static type of the receiver, which is `this` if none is written, decides which method
    /// the call is checked against. Its class at run time decides which one runs.
    rule CALL "Call" as "§3.3.2 Llamadas" / "§3.2 inciso 2": [
        "Γ ⊢ e : C",
        "C has a method m : (τ₁, …, τₙ) → τ",
        "Γ ⊢ eᵢ : σᵢ",
        "σᵢ <: τᵢ",
    ] where ["each parameter has one argument", "it may be called from here"]
        => "Γ ⊢ e.m(e₁, …, eₙ) : τ"
    sharing [NOT_AN_OBJECT 2]
    or OWN_CALL as "§3.3.2 Llamadas" / "§3.2 inciso 1": [
        "C has a method m : (τ₁, …, τₙ) → τ",
        "Γ ⊢ eᵢ : σᵢ",
        "σᵢ <: τᵢ",
    ] where [
        "each parameter has one argument",
        "it may be called from here",
        "Γ has this, or the method is static",
    ] => "Γ ⊢ m(e₁, …, eₙ) : τ"
    sharing [
        UNKNOWN_METHOD 1, ARGUMENT_TYPE 3, ARGUMENT_COUNT 4, PRIVATE_METHOD 5, MAIN_CALL 5,
        STATIC_CONTEXT 6,
    ]
    or LIBRARY_CALL: ["m : (τ₁, …, τₙ) → τ", "Γ ⊢ eᵢ : σᵢ", "σᵢ <: τᵢ"]
        where ["each parameter has one argument"] => "Γ ⊢ System.out.m(e₁, …, eₙ) : τ"
    sharing [UNKNOWN_METHOD 1, ARGUMENT_TYPE 3, ARGUMENT_COUNT 4] {
        /// The declared class of the receiver, with its ancestors, must have the method.
        Error UNKNOWN_METHOD "unknown-method" (UnknownName, premise 2) "
            class Main { static void main() { (System.«printInt⇒printI»(1)); } }"

        /// A private method or constructor can be called only in the class that declares it.
        Error PRIVATE_METHOD "private-method" (Misuse, premise 6, dialect "unc2022") "
            class Safe { «private⇒public» void open() { } }
            class Main { public static void main(String[] args) { Safe s = new Safe(); s.open(); } }"

        /// In this dialect `main` only starts the program.
        Error MAIN_CALL "main-call" (Misuse, premise 6, dialect "kit") "
            class Main {
                public static void main(String[] args) { }
                public void again() { «main(null)⇒again()»; }
            }"

        /// Each parameter takes exactly one argument.
        Error ARGUMENT_COUNT "argument-count" (Arity, premise 5) "
            class Main { static void main() { (System.printI(1«, 2⇒»)); } }"

        /// The method relies on the types of its parameters, so each argument must conform.
        Error ARGUMENT_TYPE "argument-type" (Mismatch, premise 4) "
            class Main { static void main() { (System.«printI⇒printC»('a')); } }"
    }

    /// A static method can be called through the name of a class that declares or inherits it.
    rule STATIC_CALL "Static-Call" as "§3.3.2 Métodos estáticos": [
        "Γ ⊢ C type",
        "C has a method m : (τ₁, …, τₙ) → τ",
        "Γ ⊢ eᵢ : σᵢ",
        "σᵢ <: τᵢ",
    ] where ["each parameter has one argument", "it is static", "it may be called from here"]
        => "Γ ⊢ C.m(e₁, …, eₙ) : τ"
    sharing [
        UNKNOWN_METHOD 2, ARGUMENT_TYPE 4, ARGUMENT_COUNT 5, PRIVATE_METHOD 7, MAIN_CALL 7,
        UNKNOWN_NAME 7,
    ] {
        /// A class name gives no object to run a dynamic method on, or to take a field from.
        Error NOT_STATIC "not-static" (Misuse, premise 6) "
            class Main { «dynamic⇒static» void go() { } static void main() { (Main.go()); } }"
    }

    /// A static field can follow the name of a class that declares or inherits it.
    rule STATIC_FIELD "Static-Field": ["Γ ⊢ C type", "C has a field x : τ"]
        where ["it is static", "it is visible here"] => "Γ ⊢ C.x : τ"
    sharing [UNKNOWN_FIELD 2, NOT_STATIC 3, PRIVATE_FIELD 4, UNKNOWN_NAME 4] {}

    /// Where `String` exists only for the parameter of `main`, nothing can be done with one.
    rule USABLE "Usable": [] where ["the type of e is not String"] => "e has a value that can be used" {
        /// The dialect has no strings. Its class `String` is there so that `main` looks like Java's.
        Error UNUSABLE_STRING "unusable-string" (Misuse, premise 1, dialect "unc2022") "
            class Main { public static void main(String[] args) { «String s = args[0]⇒int n = args.length»; } }"
    }

    /// `new` makes an object and runs its class's constructor.
    rule NEW "New" as "§3.3.2 Llamadas" / "§3.2 inciso 5": [
        "Γ ⊢ C type",
        "C has a constructor (τ₁, …, τₙ)",
        "Γ ⊢ eᵢ : σᵢ",
        "σᵢ <: τᵢ",
    ] where ["each parameter has one argument", "objects of C can be made here"]
        => "Γ ⊢ new C(e₁, …, eₙ) : C"
    sharing [ARGUMENT_TYPE 4, ARGUMENT_COUNT 5, PRIVATE_METHOD 6] {
        /// An interface or an abstract class may have methods with no body, so it has no objects of
        /// its own.
        Error NOT_INSTANTIABLE "not-instantiable" (Misuse, premise 6, dialect "uns2023") "
            interface Shape { }
            class Square implements Shape { static void main() { new «Shape⇒Square»(); } }"
    }

    /// The elements of a new array are 0, `false` or `null`.
    rule NEW_ARRAY "New-Array": ["Γ ⊢ C type (if it names a class)", "Γ ⊢ e : int"] => "Γ ⊢ new τ[e] : τ[]"
    sharing [INDEX_TYPE 2] {}

    /// Elements are counted from 0.
    rule INDEX "Index": ["Γ ⊢ e₁ : τ[]", "Γ ⊢ e₂ : int"] => "Γ ⊢ e₁[e₂] : τ" {
        /// Only an array has elements and a length.
        Error NOT_AN_ARRAY "not-an-array" (Mismatch, premise 1, dialect "appel") "
            class Main { public static void main(String[] args) { } }
            class Row { public int first(int«⇒[]» cells) { return cells[0]; } }"

        /// An index, like the length of a new array, is an `int`.
        Error INDEX_TYPE "index-type" (Mismatch, premise 2, dialect "appel") "
            class Main { public static void main(String[] args) { } }
            class Row { public int first(int[] cells) { return cells[«false⇒0»]; } }"
    }

    /// An array knows its length.
    rule LENGTH "Length": ["Γ ⊢ e : τ[]"] => "Γ ⊢ e.length : int" sharing [NOT_AN_ARRAY 1] {}

    /// `+ - * / %` take and give `int`; `< <= > >=` take `int` and give `boolean`; `&& || !` take
    /// and give `boolean`. Where there is `long` or `double`, the operators on `int` take those too.
    rule OPERATOR "Operator" as "§3.3.2 Expresiones Binarias":
        ["Γ ⊢ e₁ : τ₁", "Γ ⊢ e₂ : τ₂", "op : (τ₁, τ₂) → τ"] => "Γ ⊢ e₁ op e₂ : τ"
    or UNARY as "§3.3.2 Expresiones Unarias":
        ["Γ ⊢ e : σ", "op : (σ) → τ", "τ <: σ (if it changes a variable)"] => "Γ ⊢ op e : τ"
    sharing [OPERAND_TYPE 2, ASSIGNMENT_TYPE 3] {
        /// Only an `int` is converted for an operator, to `long`. A `char` is not a number, and `+`
        /// does not join strings.
        Error OPERAND_TYPE "operand-type" (Mismatch, premise 3) "
            class Main { static void main() { (System.printI(1 + «'2'⇒2»)); } }"
    }

    /// `==` and `!=` compare two values that could be the same one.
    rule EQUALITY "Equality" as "§3.3.2 Expresiones Binarias":
        ["Γ ⊢ e₁ : τ", "Γ ⊢ e₂ : σ"] where ["τ <: σ or σ <: τ"] => "Γ ⊢ e₁ == e₂ : boolean" {
        /// Values of unrelated types are never equal, so comparing them is a mistake.
        Error INCOMPARABLE "incomparable" (Mismatch, premise 3) "
            class Main { static void main() { (System.printB(1 == «true⇒2»)); } }"
    }

    /// A cast narrows the static type, and is checked when it runs.
    rule CAST "Cast" as "§3.3.2 Cast": ["Γ ⊢ C type", "Γ ⊢ e : D"] where ["C <: D"] => "Γ ⊢ [C]e : C"
    or NULL_CAST: ["Γ ⊢ C type", "Γ ⊢ e : null"] => "Γ ⊢ [C]e : C" {
        /// A cast and `instanceof` only go down the hierarchy: going up needs neither, and going
        /// sideways could never succeed.
        Error CAST_TYPE "cast-type" (Mismatch, premise 3) "
            class Cat { }
            class Dog { static Cat adopt(«Dog⇒Object» pet) { return [Cat]pet; } static void main() { } }"
    }

    /// `instanceof` asks whether a cast would succeed on an object that is not null.
    rule INSTANCE_OF "Instance-Of" as "§3.3.2 Expresiones Binarias":
        ["Γ ⊢ e : D", "Γ ⊢ C type"] where ["C <: D"] => "Γ ⊢ e instanceof C : boolean"
    sharing [CAST_TYPE 3]
    or NULL_INSTANCE: ["Γ ⊢ e : null", "Γ ⊢ C type"] => "Γ ⊢ e instanceof C : boolean" {}

    /// An assignment stores a value that conforms to its target.
    rule ASSIGN "Assign" as "§3.3.3 Asignación": ["Γ ⊢ p : τ", "Γ ⊢ e : σ", "σ <: τ"]
        where ["p is a variable, a field or an element"] => "Γ ⊢ p = e : τ"
    or INITIALISER: ["Γ ⊢ e : σ", "σ <: τ"] => "Γ ⊢ x = e : τ"
    sharing [ASSIGNMENT_TYPE 2] {
        /// The left side has to name somewhere to store the value.
        Error NOT_ASSIGNABLE "not-assignable" (NotAssignable, premise 4) "
            class Main { static void main() { int x; «(x)⇒x» = 1; } }"

        /// Whatever reads the variable relies on its declared type, so the value must conform to it.
        Error ASSIGNMENT_TYPE "assignment-type" (Mismatch, premise 3) "
            class Main { static void main() { int x; x = «true⇒1»; } }"
    }

    /// `p += e`, `p -= e`, `p++` and `p--` change a number where it is stored.
    rule UPDATE "Update": ["Γ ⊢ p : τ", "Γ ⊢ e : σ", "op : (τ, σ) → τ′", "τ′ <: τ"]
        where ["p is a variable, a field or an element"] => "Γ ⊢ p op e : τ"
    sharing [OPERAND_TYPE 3, ASSIGNMENT_TYPE 4, NOT_ASSIGNABLE 5]
    or STEP: ["Γ ⊢ p : τ", "op : (τ) → τ′", "τ′ <: τ"]
        where ["p is a variable, a field or an element"] => "Γ ⊢ p op : τ"
    sharing [OPERAND_TYPE 2, ASSIGNMENT_TYPE 3, NOT_ASSIGNABLE 4] {}
}
