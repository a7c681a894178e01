//! The rules for programs, type declarations and routines.

sem_core::rules! {
    language "ddlang";

    /// A program declares types and then routines. Each is checked in a context that has those before
    /// it, and a routine can call itself too.
    rule PROGRAM "Program" as "Programas": ["πᵢ ⊢_td dᵢ", "πⱼ ⊢ₘ dⱼ"] where [
        "the types come first" if "!late-types",
        "there is a routine" if "!types-alone",
        "the types have distinct names, and so do the routines",
        "each declaration uses only earlier ones" if "!forward-calls",
    ] => "π ⊢ d₁ … dₙ"
    sharing [LAYOUT 4] {
        /// A file has one fixed layout, unless the dialect has `late-types` or `types-alone`.
        Error LAYOUT "layout" (Declaration, premise 3) "
            «⇒type count = int »proc nothing() skip end proc« type count = int⇒»"

        /// A name has to say which type is meant.
        Error DUPLICATE_TYPE "duplicate-type" (Duplicate, premise 5) "
            type size = int
            type «size⇒weight» = real
            proc nothing() skip end proc"

        /// Functions and procedures share one name space. Only those of different abstract types may
        /// have the same name.
        Error DUPLICATE_ROUTINE "duplicate-routine" (Duplicate, premise 5) "
            proc nothing() skip end proc
            proc «nothing⇒idle»() skip end proc"

        /// Declarations are checked in order. `forward-calls` lifts this for routines.
        Error USED_TOO_EARLY "used-too-early" (Cycle, premise 6) "
            «type row = array [1..9] of cell ⇒»type cell = int«⇒ type row = array [1..9] of cell»
            proc nothing() skip end proc"
    }

    /// An enumeration is a new type, with its constants in order.
    rule ENUMERATION "Enumeration" as "DT: Enumerados": [] where [
        "no constant is repeated, or belongs to another enumeration",
        "it has no parameters" if "!unused-type-parameters",
    ] => "π ⊢_td type t = enumerate c₁ … cₙ end enumerate"
    sharing [UNUSED_TYPE_PARAMETER 2] {
        /// A constant has to say by itself which type it is of.
        Error DUPLICATE_CONSTANT "duplicate-constant" (Duplicate, premise 1) "
            type light = (Red, Green)
            type fruit = («Red⇒Apple», Pear)
            proc nothing() skip end proc"
    }

    /// A synonym is another name for a type, with its arguments put in.
    rule SYNONYM "Synonym" as "DT: Sinónimos": ["π ∪ {T₁, …, Tₙ} ⊢ₜ θ"] where [
        "its parameters are distinct",
        "it mentions each of them" if "!unused-type-parameters",
    ] => "π ⊢_td type t of (T₁, …, Tₙ) = θ"
    sharing [DUPLICATE_TYPE 2] {
        /// A parameter that is not used would make different arguments give the same type.
        Error UNUSED_TYPE_PARAMETER "unused-type-parameter" (Declaration, premise 3) "
            type link of T = pointer of «int⇒T»
            proc nothing() skip end proc"
    }

    /// A tuple is a new type, or with `structural-tuples` its list of fields. A field may be `pointer
    /// of t`, with the same parameters, and then it needs no premise.
    rule TUPLE "Tuple" as "DT: Tuplas" / "DT: Recursión": ["π ∪ {T₁, …, Tₙ} ⊢ₜ θᵢ"] where [
        "its fields are distinct, and so are its parameters",
        "it mentions each parameter" if "!unused-type-parameters",
    ] => "π ⊢_td type t of (T₁, …, Tₙ) = tuple f₁: θ₁ … end tuple"
    sharing [DUPLICATE_TYPE 2, UNUSED_TYPE_PARAMETER 3] {
        /// With two fields of one name, only one could be selected.
        Error DUPLICATE_FIELD "duplicate-field" (Duplicate, premise 2) "
            type point = tuple x, «x⇒y»: int end tuple
            proc nothing() skip end proc"

        /// A type that contained itself would be infinite. A pointer has a fixed size, so recursion
        /// goes through one.
        Error RECURSIVE_TYPE "recursive-type" (Cycle, premise 1) "
            type node = tuple value: int, next: «⇒pointer of »node end tuple
            proc nothing() skip end proc"
    }

    /// A function computes its result from its arguments. Each type of the prototype may add type
    /// variables and bounds to the context. `π′` has them all, with the parameters, the result and `f`
    /// itself.
    rule FUNCTION "Function" as "M: Funciones": [
        "πᵢ ⊢ₜ θᵢ : πᵢ′",
        "π′ ⊢_mb b",
        "Tⱼ has the classes that its where clause lists",
    ] where ["the parameters, the result and the bounds have distinct names"]
        => "π ⊢ₘ fun f(x₁: θ₁, …) ret r: θ b end fun" {
        /// Parameters, bounds, the result, locals and `for` variables share one name space, and
        /// none hides another. Only with `counter-hides` may a `for` variable.
        Error DUPLICATE_VARIABLE "duplicate-variable" (Duplicate, premise 4) "
            fun same(n: int) ret «n⇒r»: int «n⇒r» := n end fun"
    }

    /// A procedure's `in` parameters are copied in, its `out` parameters copied back, and its
    /// `in/out` parameters both.
    rule PROCEDURE "Procedure" as "M: Procedimientos": [
        "πᵢ ⊢ₜ θᵢ : πᵢ′",
        "π′ ⊢_mb b",
        "Tⱼ has the classes that its where clause lists",
    ] where ["the parameters and the bounds have distinct names"]
        => "π ⊢ₘ proc p(io₁ x₁: θ₁, …) b end proc"
    sharing [DUPLICATE_VARIABLE 4] {}

    /// A routine may list what it needs of its type variables. With no list, that is inferred.
    rule WHERE "Where": ["T is Cᵢ"] where ["T is a type variable of the prototype, and each class is Eq or Ord"]
        => "T has the classes that its where clause lists" {
        /// A `where` clause asks `Eq` or `Ord` of one of the routine's own type variables.
        Error BAD_CONSTRAINT "bad-constraint" (UnknownName, premise 2) "
            fun less(a, b: T) ret r: bool where (T: «Order⇒Ord») r := a < b end fun"
    }
}
