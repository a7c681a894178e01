//! The rules for expressions.

use super::declarations::USED_TOO_EARLY;

sem_core::rules! {
    language "ddlang";

    /// A literal has its basic type, and `inf` is an `int`. The guard `otherwise` is `true`.
    rule LITERAL "Literal" as "TC: Enteros": [] => "π ⊢ₑ 1 : int"
    or INFINITY as "TC: Infinito": [] => "π ⊢ₑ inf : int"
    or REAL_LITERAL as "TC: Reales": [] => "π ⊢ₑ 1.5 : real"
    or CHARACTER as "TC: Caracteres": [] => "π ⊢ₑ 'a' : char"
    or STRING: [] => "π ⊢ₑ \"a\" : string"
    or OTHERWISE: [] => "π ⊢ₑ otherwise : bool"
    or TRUTH as "TC: Booleanos": [] => "π ⊢ₑ true : bool" {}

    /// `null` is of every pointer type.
    rule NULL "Null" as "TC: Puntero Nulo": [] => "π ⊢ₑ null : pointer of θ" {}

    /// A name is a variable, or else a constant of an enumeration.
    rule NAME "Name" as "TC: Variables Declaradas": ["(x, θ) ∈ π_var(π)"] => "π ⊢ₑ x : θ"
    or OF_FUNCTION as "TC: Variables de Función": ["(x, θ) ∈ π_var(π)"] => "π ⊢ₑ x : θ"
    or OF_PROCEDURE as "TC: Variables de Procedimiento": ["(x, θ) ∈ π_var(π)"] => "π ⊢ₑ x : θ"
    or CONSTANT as "TC: Constantes": ["(c, t) ∈ π_enum(π)"] => "π ⊢ₑ c : t" {
        /// The name is no parameter, bound, result, local, `for` variable or constant here.
        Error UNKNOWN_NAME "unknown-name" (UnknownName, premise 1) "
            fun same(value: int) ret r: int r := «valeu⇒value» end fun"
    }

    /// Following a pointer gives its cell. `p->f` is `#p.f`.
    rule FOLLOW "Pointer-Access" as "TC: Acceso a Puntero": ["π ⊢ₑ v : pointer of θ"] => "π ⊢ₑ #v : θ"
    sharing [HIDDEN_REPRESENTATION 1] {
        /// Only a pointer can be followed, or given to `alloc` or `free`.
        Error NOT_A_POINTER "not-a-pointer" (Mismatch, premise 1) "
            fun get(p: «⇒pointer of »int) ret r: int r := #p end fun"
    }

    /// A field has its declared type, with the tuple's arguments put in.
    rule SELECT "Tuple-Access" as "TC: Acceso a Tuplas":
        ["π ⊢ₑ v : θ", "θ has the field f : θ′"] where ["θ is a tuple"] => "π ⊢ₑ v.f : θ′" {
        /// Only a tuple has fields. A pointer to one has to be followed first.
        Error NOT_A_TUPLE "not-a-tuple" (Mismatch, premise 3) "
            type box = tuple n: int end tuple
            fun get(p: pointer of box) ret r: int r := p«.⇒->»n end fun"

        /// Outside its `implement`, only the routines of an abstract type can look inside a value. That
        /// lets the representation change, with no change to other code.
        Error HIDDEN_REPRESENTATION "hidden-representation" (Misuse, premise 3, dialect "course") "
            fun peek(l: List of int) ret r: int r := «l.elem⇒head(l)» end fun"

        /// The tuple declares no such field.
        Error UNKNOWN_FIELD "unknown-field" (UnknownName, premise 2) "
            type box = tuple n: int end tuple
            fun get(b: box) ret r: int r := b.«m⇒n» end fun"
    }

    /// Whether the indices are within the bounds is checked when the program runs.
    rule INDEX "Array-Access" as "TC: Acceso a Arreglos": ["π ⊢ₑ v : array [θ₁, …, θₙ] of θ", "π ⊢ₑ eᵢ : θᵢ"]
        where ["each dimension has one index"] => "π ⊢ₑ v[e₁, …, eₙ] : θ"
    sharing [HIDDEN_REPRESENTATION 1] {
        /// Only an array has elements.
        Error NOT_AN_ARRAY "not-an-array" (Mismatch, premise 1) "
            fun first(a: «⇒array [1..n] of »int) ret r: int r := a[1] end fun"

        /// An access gives one index for each dimension, all in one pair of brackets.
        Error INDEX_COUNT "index-count" (Arity, premise 3) "
            fun corner(a: array [1..n, 1..m] of int) ret r: int r := a[1«⇒, 1»] end fun"

        /// An index has the type of its dimension's bounds.
        Error INDEX_TYPE "index-type" (Mismatch, premise 2) "
            fun first(a: array ['a'..'z'] of int) ret r: int r := a[«1⇒'a'»] end fun"
    }

    /// `+ - * / %` take two `int`s or two `real`s, and give the same. `div` and `mod` take two `int`s.
    /// `&& || !` take and give `bool`.
    rule OPERATOR "Operator" as "TC: Operadores Binarios Booleanos":
        ["π ⊢ₑ e₁ : θ₁", "π ⊢ₑ e₂ : θ₂", "op : (θ₁, θ₂) → θ"]
        where ["&& and || are not mixed without parentheses"] => "π ⊢ₑ e₁ op e₂ : θ"
    or ARITHMETIC as "TC: Operadores Binarios Numéricos":
        ["π ⊢ₑ e₁ : θ₁", "π ⊢ₑ e₂ : θ₂", "op : (θ₁, θ₂) → θ"] => "π ⊢ₑ e₁ op e₂ : θ"
    sharing [OPERAND_TYPE 3]
    or MINUS as "TC: Operadores Unarios Numéricos": ["π ⊢ₑ e : θ₁", "op : (θ₁) → θ"] => "π ⊢ₑ op e : θ"
    sharing [OPERAND_TYPE 2]
    or NOT as "TC: Operadores Unarios Booleanos": ["π ⊢ₑ e : bool"] => "π ⊢ₑ !e : bool"
    sharing [OPERAND_TYPE 1] {
        /// The operator does not apply to these types. No operator of arithmetic applies to a type
        /// variable.
        Error OPERAND_TYPE "operand-type" (Mismatch, premise 3) "
            fun half(x: real) ret r: real r := x «div⇒/» 2 end fun"

        /// Here `&&` binds tighter, as in the lectures, but the thesis gives the two one level, so
        /// readers may disagree on what this means.
        Warning MIXED_LOGIC "mixed-logic" (Syntax, premise 4) "
            fun any(a, b, c: bool) ret r: bool r := a || «⇒(»b && c«⇒)» end fun"
    }

    /// Two values of one type can be compared. `C` is `Eq` for `==` and `!=`, and `Ord` for the others.
    rule COMPARISON "Comparison" as "TC: Operadores de Igualdad y Orden":
        ["π ⊢ₑ e₁ : θ", "π ⊢ₑ e₂ : θ", "θ is C"] => "π ⊢ₑ e₁ op e₂ : bool"
    sharing [UNMET_CONSTRAINT 3, UNDECLARED_CONSTRAINT 3] {
        /// The two sides have to be of one type, after an `int` is widened.
        Error INCOMPARABLE "incomparable" (Mismatch, premise 2) "
            fun blank(c: char) ret r: bool r := c == «0⇒' '» end fun"
    }

    /// The basic types and the enumerations are `Ord`, and so `Eq`. Pointers are `Eq`, as is an
    /// array whose elements are. Strings are `Eq`. Tuples and abstract types are neither. `tuple-equality` makes tuples `Eq`, and
    /// `structure-order` makes arrays, tuples and pointers `Ord`.
    rule CONSTRAINT "Constraint": [] where [
        "θ is in the class C, if it is no type variable",
        "the where clause, if any, says that θ is C",
    ] => "θ is C" {
        /// The comparison, or the routine that makes it, cannot work on values of this type.
        Error UNMET_CONSTRAINT "unmet-constraint" (Mismatch, premise 1) "
            fun same(p, q: pointer of int) ret r: bool r := p «<⇒==» q end fun"

        /// A `where` clause is all that callers are told, so it has to list all that the body needs.
        Error UNDECLARED_CONSTRAINT "undeclared-constraint" (Declaration, premise 2) "
            fun less(a, b: T) ret r: bool where (T: «Eq⇒Ord») r := a < b end fun"
    }

    /// A function is called in an expression. Its type variables and bounds are found from the
    /// arguments, and failing that from what is done with the result. `Sθ` is `θ` with the substitution
    /// `S` applied. The types that `S` gives must be in the classes that the function needs.
    rule CALL "Function-Call" as "TC: Funciones": [
        "(f, {(x₁, θ₁), …, (xₙ, θₙ)}, θ) ∈ π_fun(π)",
        "S = [T₁ ↦ θ₁′, …, Tₙ ↦ θₙ′] (if it has type variables)",
        "π ⊢ₑ eᵢ : Sθᵢ",
        "θⱼ′′ is Cⱼ",
    ] where ["each parameter has one argument"] => "π ⊢ₑ f(e₁, …, eₙ) : Sθ"
    sharing [USED_TOO_EARLY 1, UNMET_CONSTRAINT 4, UNDECLARED_CONSTRAINT 4] {
        /// No function or procedure has this name. `swap`, `min` and `max` are predefined only if
        /// the switch `predefined` lists them.
        Error UNKNOWN_ROUTINE "unknown-routine" (UnknownName, premise 1) "
            fun forever(n: int) ret r: int r := «forver⇒forever»(n) end fun"

        /// A procedure gives no value, so it is called as a statement.
        Error NOT_A_FUNCTION "not-a-function" (Misuse, premise 1) "
            proc set(out n: int) n := 1 end proc
            fun one() ret r: int «r := ⇒»set(r) end fun"

        /// Each parameter takes exactly one argument.
        Error ARGUMENT_COUNT "argument-count" (Arity, premise 5) "
            fun same(n: int) ret r: int r := same(n«, n⇒») end fun"

        /// An argument must fit its parameter, and a type variable stands for one type in the whole
        /// call.
        Error ARGUMENT_TYPE "argument-type" (Mismatch, premise 3) "
            fun equal(a, b: T) ret r: bool r := a == b end fun
            fun test() ret r: bool r := equal(1, «'1'⇒2») end fun"
    }

    /// An `int` can stand wherever a `real` is needed, except as an argument that is copied back.
    rule SUBTYPING "Subtyping" as "TC: Subtipado": ["π ⊢ₑ e : int"] => "π ⊢ₑ e : real" {}
}
