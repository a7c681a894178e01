//! The rules for types, wherever they are written.

use super::declarations::{DUPLICATE_VARIABLE, RECURSIVE_TYPE, USED_TOO_EARLY};

sem_core::rules! {
    language "ddlang";

    /// A name is a basic type, a type variable, or a declared type with its arguments. In the prototype
    /// of a routine, a new name with a capital initial is a new type variable. So there a type gives a
    /// context `π′`, which has what it introduces.
    rule TYPE_NAME "Type-Name"
        as "DT/B para Tipos: Tipos Definidos" / "DT para Tipos: Tipos Definidos" / "B para Tipos: Tipos Definidos":
        ["t ∈ π_typedecl(π)", "π ⊢ₜ θᵢ"] where ["each parameter has one argument"]
        => "π ⊢ₜ t of (θ₁, …, θₙ)"
    sharing [USED_TOO_EARLY 1, RECURSIVE_TYPE 1]
    or BASIC as "DT/B para Tipos: Básicos" / "DT para Tipos: Básicos" / "B para Tipos: Básicos":
        ["t is a basic type"] => "π ⊢ₜ t"
    or TYPE_VARIABLE
        as "DT/B para Tipos: Variables de Tipo" / "DT para Tipos: Variables de Tipo" / "B para Tipos: Variables de Tipo":
        ["T ∈ π_typevar(π)"] => "π ⊢ₜ T"
    or M_TYPE_NAME as "M para Tipos: Tipos Definidos":
        ["t ∈ π_typedecl(π′)", "πᵢ ⊢ₜ θᵢ : πᵢ′"] where ["each parameter has one argument"]
        => "π ⊢ₜ t of (θ₁, …, θₙ) : π′"
    sharing [UNKNOWN_TYPE 1, TYPE_ARITY 3]
    or M_BASIC as "M para Tipos: Básicos": ["t is a basic type"] => "π ⊢ₜ t : π"
    or M_TYPE_VARIABLE as "M para Tipos: Variables de Tipo": ["T ∈ π_typevar(π′)"] => "π ⊢ₜ T : π′" {
        /// The name is no predefined or earlier type. A body can use only the type variables of its
        /// prototype.
        Error UNKNOWN_TYPE "unknown-type" (UnknownName, premise 1) "
            fun one() ret r: «integer⇒int» r := 1 end fun"

        /// A type gets one argument for each of its parameters.
        Error TYPE_ARITY "type-arity" (Arity, premise 3) "
            type box of T = tuple content: T end tuple
            fun open(b: box«⇒ of int») ret r: int r := b.content end fun"
    }

    /// A pointer can point to any type.
    rule POINTER "Pointer-Type" as "DT/B para Tipos: Punteros" / "DT para Tipos: Punteros" / "B para Tipos: Punteros":
        ["π ⊢ₜ θ"] => "π ⊢ₜ pointer of θ"
    or M_POINTER as "M para Tipos: Punteros": ["π ⊢ₜ θ : π′"] => "π ⊢ₜ pointer of θ : π′" {}

    /// An array has a range for each dimension.
    rule ARRAY "Array-Type" as "DT/B para Tipos: Arreglos" / "DT para Tipos: Arreglos" / "B para Tipos: Arreglos":
        ["π ⊢ᵣ rᵢ", "π ⊢ₜ θ"] => "π ⊢ₜ array [r₁, …, rₙ] of θ"
    or M_ARRAY as "M para Tipos: Arreglos":
        ["πᵢ ⊢ᵣ rᵢ : πᵢ′", "π′ ⊢ₜ θ : π′′"] => "π ⊢ₜ array [r₁, …, rₙ] of θ : π′′" {}

    /// A range goes between two values of an enumerable type. `[n]` is `[0..n-1]`.
    rule RANGE "Range"
        as "DT/B para Tipos: Rangos" / "DT para Tipos: Rangos" / "B para Tipos: Rangos Fijos"
        / "B para Tipos: Rangos Variables":
        ["π ⊢_b b₁ : θ", "π ⊢_b b₂ : θ"] where ["b₁ ≤ b₂, if both are constants"] => "π ⊢ᵣ b₁..b₂"
    or SIZE: ["π ⊢_b b : int"] where ["1 ≤ b, if it is a constant"] => "π ⊢ᵣ b"
    sharing [RANGE_TYPE 1, EMPTY_RANGE 2]
    or M_RANGE
        as "M para Tipos: Rangos" / "M para Tipos: Rangos Fijos" / "M para Tipos: Rangos Variables"
        / "M para Tipos: Rangos con Límite Inferior Variable"
        / "M para Tipos: Rangos con Límite Superior Variable":
        ["π ⊢_b b₁ : θ", "π′ ⊢_b b₂ : θ"] where ["b₁ ≤ b₂, if both are constants"] => "π ⊢ᵣ b₁..b₂ : π′′"
    sharing [RANGE_TYPE 2, EMPTY_RANGE 3]
    or M_SIZE: ["π ⊢_b b : int"] where ["1 ≤ b, if it is a constant"] => "π ⊢ᵣ b : π′"
    sharing [RANGE_TYPE 1, EMPTY_RANGE 2] {
        /// The bounds are both `int`, both `char`, or both of one enumeration. A variable bound
        /// takes the type of the first constant that it is paired with.
        Error RANGE_TYPE "range-type" (Mismatch, premise 2) "
            fun first(a: array [«1⇒'a'»..'z'] of int) ret r: int r := a['a'] end fun"

        /// An array with constant bounds has at least one element.
        Error EMPTY_RANGE "empty-range" (Declaration, premise 3) "
            fun first(a: array [«9..1⇒1..9»] of int) ret r: int r := a[1] end fun"
    }

    /// A bound is a constant. In a parameter's type it may also be a name, which each call binds and
    /// `π′` then has. The result and the locals may use those names.
    rule BOUND "Bound"
        as "Tipos: Límites" / "Tipos: Límites de Enteros" / "Tipos: Límites de Caracteres"
        / "Tipos: Límites de Constantes" / "Tipos: Límites de Variables":
        ["π′ ⊢ₑ b : θ"] where ["θ is enumerable", "b may be a bound here"] => "π ⊢_b b : θ"
    sharing [RANGE_TYPE 2, DUPLICATE_VARIABLE 3] {
        /// The size of an array has to be known from the type declaration or from the call. With
        /// `computed-bounds` a local or a result may have any bounds, and with `result-bounds` a
        /// result may introduce one. With `free-constants`, a type in an `implement` or in notes may
        /// use a constant such as `N`, which the call that starts a run gives a value.
        Error VARIABLE_BOUND "variable-bound" (Declaration, premise 3) "
            fun zeros(«n: int⇒a: array [1..n] of int») ret r: array [1..n] of int
              for i := 1 to n do r[i] := «0⇒0 * a[i]» od
            end fun"
    }
}
