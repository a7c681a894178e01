//! The rules for expressions.

sem_core::rules! {
    language "minijava";

    /// A literal has its evident type. That of `null` conforms to every class.
    rule LITERAL "Literal": [] => "Γ ⊢ 1 : int, 'a' : char, \"a\" : String, true : boolean, null : null" {}

    /// `this` is the object that the method was called on.
    rule THIS "This": ["the code is in a method of C that is not static"] => "Γ ⊢ this : C" {
        /// A static method is called on no object, so it has no `this`, and no fields or dynamic
        /// methods to use by their bare names.
        Error STATIC_CONTEXT "static-context" (Misuse, premise 1) "
            class Main {
                public int count;
                «static⇒dynamic» void reset() { count = 0; }
                static void main() { }
            }"
    }

    /// A bare name is a local or a parameter, or else a field of `this`.
    rule VARIABLE "Variable": ["Γ(x) = τ, or C has a visible field x : τ"] => "Γ ⊢ x : τ" {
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
    rule FIELD_ACCESS "Field-Access": ["Γ ⊢ e : C", "C has a field x : τ", "x is visible here"] => "Γ ⊢ e.x : τ" {
        /// Only objects have members.
        Error NOT_AN_OBJECT "not-an-object" (Mismatch, premise 1) "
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
    rule CALL "Call": [
        "Γ ⊢ e : C",
        "C has a method m : (τ₁, …, τₙ) → τ",
        "there are n arguments",
        "Γ ⊢ eᵢ : σᵢ and σᵢ <: τᵢ",
    ] => "Γ ⊢ e.m(e₁, …, eₙ) : τ" {
        /// The declared class of the receiver, with its ancestors, must have the method.
        Error UNKNOWN_METHOD "unknown-method" (UnknownName, premise 2) "
            class Main { static void main() { (System.«printInt⇒printI»(1)); } }"

        /// A private method or constructor can be called only in the class that declares it.
        Error PRIVATE_METHOD "private-method" (Misuse, premise 2, dialect "unc2022") "
            class Safe { «private⇒public» void open() { } }
            class Main { public static void main(String[] args) { Safe s = new Safe(); s.open(); } }"

        /// In this dialect `main` only starts the program.
        Error MAIN_CALL "main-call" (Misuse, premise 2, dialect "kit") "
            class Main {
                public static void main(String[] args) { }
                public void again() { «main(null)⇒again()»; }
            }"

        /// Each parameter takes exactly one argument.
        Error ARGUMENT_COUNT "argument-count" (Arity, premise 3) "
            class Main { static void main() { (System.printI(1«, 2⇒»)); } }"

        /// The method relies on the types of its parameters, so each argument must conform.
        Error ARGUMENT_TYPE "argument-type" (Mismatch, premise 4) "
            class Main { static void main() { (System.«printI⇒printC»('a')); } }"
    }

    /// A static method can be called through the name of a class that declares or inherits it.
    rule STATIC_CALL "Static-Call": [
        "C has a method m : (τ₁, …, τₙ) → τ",
        "m is static",
        "Γ ⊢ eᵢ : σᵢ and σᵢ <: τᵢ",
    ] => "Γ ⊢ C.m(e₁, …, eₙ) : τ" {
        /// A class name gives no object to run a dynamic method on, or to take a field from.
        Error NOT_STATIC "not-static" (Misuse, premise 2) "
            class Main { «dynamic⇒static» void go() { } static void main() { (Main.go()); } }"
    }

    /// A static field can follow the name of a class that declares or inherits it.
    rule STATIC_FIELD "Static-Field": ["C has a field x : τ", "x is static, and visible here"] => "Γ ⊢ C.x : τ" {}

    /// Where `String` exists only for the parameter of `main`, nothing can be done with one.
    rule USABLE "Usable": ["the type of e is not String"] => "e has a value that can be used" {
        /// The dialect has no strings. Its class `String` is there so that `main` looks like Java's.
        Error UNUSABLE_STRING "unusable-string" (Misuse, premise 1, dialect "unc2022") "
            class Main { public static void main(String[] args) { «String s = args[0]⇒int n = args.length»; } }"
    }

    /// `new` makes an object and runs its class's constructor.
    rule NEW "New": [
        "C can have objects",
        "its constructor takes (τ₁, …, τₙ)",
        "Γ ⊢ eᵢ : σᵢ and σᵢ <: τᵢ",
    ] => "Γ ⊢ new C(e₁, …, eₙ) : C" {
        /// An interface or an abstract class may have methods with no body, so it has no objects of
        /// its own.
        Error NOT_INSTANTIABLE "not-instantiable" (Misuse, premise 1, dialect "uns2023") "
            interface Shape { }
            class Square implements Shape { static void main() { new «Shape⇒Square»(); } }"
    }

    /// The elements of a new array are 0, `false` or `null`.
    rule NEW_ARRAY "New-Array": ["Γ ⊢ e : int"] => "Γ ⊢ new τ[e] : τ[]" {}

    /// Elements are counted from 0.
    rule INDEX "Index": ["Γ ⊢ a : τ[]", "Γ ⊢ i : int"] => "Γ ⊢ a[i] : τ" {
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
    rule LENGTH "Length": ["Γ ⊢ a : τ[]"] => "Γ ⊢ a.length : int" {}

    /// `+ - * / %` take and give `int`; `< <= > >=` take `int` and give `boolean`; `&& || !` take
    /// and give `boolean`. Where there is `long` or `double`, the operators on `int` take those too.
    rule OPERATOR "Operator": ["Γ ⊢ eᵢ : τᵢ", "op : (τ₁, τ₂) → τ"] => "Γ ⊢ e₁ op e₂ : τ" {
        /// Only an `int` is converted for an operator, to `long`. A `char` is not a number, and `+`
        /// does not join strings.
        Error OPERAND_TYPE "operand-type" (Mismatch, premise 2) "
            class Main { static void main() { (System.printI(1 + «'2'⇒2»)); } }"
    }

    /// `==` and `!=` compare two values that could be the same one.
    rule EQUALITY "Equality": ["Γ ⊢ e₁ : τ", "Γ ⊢ e₂ : σ", "τ <: σ or σ <: τ"] => "Γ ⊢ e₁ == e₂ : boolean" {
        /// Values of unrelated types are never equal, so comparing them is a mistake.
        Error INCOMPARABLE "incomparable" (Mismatch, premise 3) "
            class Main { static void main() { (System.printB(1 == «true⇒2»)); } }"
    }

    /// A cast narrows the static type, and is checked when it runs.
    rule CAST "Cast": ["Γ ⊢ e : D", "C <: D"] => "Γ ⊢ [C]e : C" {
        /// A cast and `instanceof` only go down the hierarchy: going up needs neither, and going
        /// sideways could never succeed.
        Error CAST_TYPE "cast-type" (Mismatch, premise 2) "
            class Cat { }
            class Dog { static Cat adopt(«Dog⇒Object» pet) { return [Cat]pet; } static void main() { } }"
    }

    /// `instanceof` asks whether a cast would succeed on an object that is not null.
    rule INSTANCE_OF "Instance-Of": ["Γ ⊢ e : D", "C <: D"] => "Γ ⊢ e instanceof C : boolean" {}

    /// An assignment stores a value that conforms to its target.
    rule ASSIGN "Assign": ["p is a variable, a field or an element", "Γ ⊢ p : τ", "Γ ⊢ e : σ and σ <: τ"] => "Γ ⊢ p = e : τ" {
        /// The left side has to name somewhere to store the value.
        Error NOT_ASSIGNABLE "not-assignable" (NotAssignable, premise 1) "
            class Main { static void main() { int x; «(x)⇒x» = 1; } }"

        /// Whatever reads the variable relies on its declared type, so the value must conform to it.
        Error ASSIGNMENT_TYPE "assignment-type" (Mismatch, premise 3) "
            class Main { static void main() { int x; x = «true⇒1»; } }"
    }

    /// `p += e`, `p -= e`, `p++` and `p--` change a number where it is stored.
    rule UPDATE "Update": ["p is a variable, a field or an element", "Γ ⊢ p : τ, a type of numbers", "Γ ⊢ p + e : τ"] => "Γ ⊢ p += e : τ" {}
}
