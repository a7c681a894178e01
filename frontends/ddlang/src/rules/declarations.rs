//! The rules for programs, type declarations and routines.

sem_core::rules! {
    language "ddlang";

    /// A program declares types and then routines. Each can use those before it, and a routine
    /// itself too.
    rule PROGRAM "Program": [
        "the types come first, and then at least one routine",
        "the types have distinct names, and so do the routines",
        "each declaration uses only earlier ones",
    ] => "⊢ typedecl₁ … typedeclₙ routine₁ … routineₘ" {
        /// A file has one fixed layout, unless the dialect has `late-types` or `types-alone`.
        Error LAYOUT "layout" (Declaration, premise 1) "
            «⇒type count = int »proc nothing() skip end proc« type count = int⇒»"

        /// A name has to say which type is meant.
        Error DUPLICATE_TYPE "duplicate-type" (Duplicate, premise 2) "
            type size = int
            type «size⇒weight» = real
            proc nothing() skip end proc"

        /// Functions and procedures share one name space, with no overloading.
        Error DUPLICATE_ROUTINE "duplicate-routine" (Duplicate, premise 2) "
            proc nothing() skip end proc
            proc «nothing⇒idle»() skip end proc"

        /// Declarations are checked in order. `forward-calls` lifts this for routines.
        Error USED_TOO_EARLY "used-too-early" (Cycle, premise 3) "
            «type row = array [1..9] of cell ⇒»type cell = int«⇒ type row = array [1..9] of cell»
            proc nothing() skip end proc"
    }

    /// An enumeration is a new type, with its constants in order.
    rule ENUMERATION "Enumeration": ["no cᵢ is a constant of this or another enumeration"] => "π ⊢ type t = enumerate c₁ … cₙ end enumerate" {
        /// A constant has to say by itself which type it is of.
        Error DUPLICATE_CONSTANT "duplicate-constant" (Duplicate, premise 1) "
            type light = (Red, Green)
            type fruit = («Red⇒Apple», Pear)
            proc nothing() skip end proc"
    }

    /// A synonym is another name for a type, with its arguments put in.
    rule SYNONYM "Synonym": ["π, a₁ … aₗ ⊢ θ", "θ mentions every aᵢ"] => "π ⊢ type t of (a₁, …, aₗ) = θ" {
        /// A parameter that is not used would make different arguments give the same type.
        Error UNUSED_TYPE_PARAMETER "unused-type-parameter" (Declaration, premise 2) "
            type link of T = pointer of «int⇒T»
            proc nothing() skip end proc"
    }

    /// A tuple is a new type, or with `structural-tuples` its list of fields. A field may point to
    /// the tuple itself, with the same parameters.
    rule TUPLE "Tuple": [
        "the fᵢ are distinct",
        "π, a₁ … aₗ ⊢ θᵢ, or θᵢ is pointer of t of (a₁, …, aₗ)",
        "the θᵢ mention every aⱼ",
    ] => "π ⊢ type t of (a₁, …, aₗ) = tuple f₁: θ₁ … end tuple" {
        /// With two fields of one name, only one could be selected.
        Error DUPLICATE_FIELD "duplicate-field" (Duplicate, premise 1) "
            type point = tuple x, «x⇒y»: int end tuple
            proc nothing() skip end proc"

        /// A type that contained itself would be infinite. A pointer has a fixed size, so recursion
        /// goes through one.
        Error RECURSIVE_TYPE "recursive-type" (Cycle, premise 2) "
            type node = tuple value: int, next: «⇒pointer of »node end tuple
            proc nothing() skip end proc"
    }

    /// A function computes its result from its arguments.
    rule FUNCTION "Function": [
        "the aᵢ, the result and the bounds in the θᵢ are distinct",
        "π ⊢ θᵢ and π ⊢ θ",
        "π, f, aᵢ: θᵢ, r: θ ⊢ block",
    ] => "π ⊢ fun f(a₁: θ₁, …) ret r: θ block end fun" {
        /// Parameters, bounds, the result, locals and `for` variables share one name space, and
        /// none hides another. Only with `counter-hides` may a `for` variable.
        Error DUPLICATE_VARIABLE "duplicate-variable" (Duplicate, premise 1) "
            fun same(n: int) ret «n⇒r»: int «n⇒r» := n end fun"
    }

    /// A procedure's `in` parameters are copied in, its `out` parameters copied back, and its
    /// `in/out` parameters both.
    rule PROCEDURE "Procedure": [
        "the aᵢ and the bounds in the θᵢ are distinct",
        "π ⊢ θᵢ",
        "π, p, aᵢ: θᵢ ⊢ block",
    ] => "π ⊢ proc p(io₁ a₁: θ₁, …) block end proc" {}

    /// A routine may list what it needs of its type variables. With no list, that is inferred.
    rule WHERE "Where": ["T is a type variable of the prototype, and C is Eq or Ord"] => "π ⊢ where (T: C)" {
        /// A `where` clause asks `Eq` or `Ord` of one of the routine's own type variables.
        Error BAD_CONSTRAINT "bad-constraint" (UnknownName, premise 1) "
            fun less(a, b: T) ret r: bool where (T: «Order⇒Ord») r := a < b end fun"
    }
}
