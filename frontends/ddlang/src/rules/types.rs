//! The rules for types, wherever they are written.

sem_core::rules! {
    language "ddlang";

    /// A name is a basic type, a type variable, or a declared type with its arguments. In the
    /// prototype of a routine, a new name with a capital initial is a new type variable.
    rule TYPE_NAME "Type-Name": ["t is in π, with n parameters", "there are n arguments", "π ⊢ θᵢ"] => "π ⊢ t of (θ₁, …, θₙ)" {
        /// The name is no predefined or earlier type. A body can use only the type variables of its
        /// prototype.
        Error UNKNOWN_TYPE "unknown-type" (UnknownName, premise 1) "
            fun one() ret r: «integer⇒int» r := 1 end fun"

        /// A type gets one argument for each of its parameters.
        Error TYPE_ARITY "type-arity" (Arity, premise 2) "
            type box of T = tuple content: T end tuple
            fun open(b: box«⇒ of int») ret r: int r := b.content end fun"
    }

    /// A pointer can point to any type.
    rule POINTER "Pointer-Type": ["π ⊢ θ"] => "π ⊢ pointer of θ" {}

    /// An array has a range for each dimension.
    rule ARRAY "Array-Type": ["π ⊢ rᵢ", "π ⊢ θ"] => "π ⊢ array [r₁, …, rₙ] of θ" {}

    /// A range goes between two values of an enumerable type. `[n]` is `[0..n-1]`.
    rule RANGE "Range": ["π ⊢ b₁ : θ and π ⊢ b₂ : θ, and θ is enumerable", "b₁ ≤ b₂, if both are constants"] => "π ⊢ b₁..b₂" {
        /// The bounds are both `int`, both `char`, or both of one enumeration. A variable bound
        /// takes the type of the first constant that it is paired with.
        Error RANGE_TYPE "range-type" (Mismatch, premise 1) "
            fun first(a: array [«1⇒'a'»..'z'] of int) ret r: int r := a['a'] end fun"

        /// An array with constant bounds has at least one element.
        Error EMPTY_RANGE "empty-range" (Declaration, premise 2) "
            fun first(a: array [«9..1⇒1..9»] of int) ret r: int r := a[1] end fun"
    }

    /// A bound is a constant. In a parameter's type it may also be a name, which each call binds,
    /// and the result and the locals may use those names.
    rule BOUND "Bound": ["b is a constant, or a bound of the prototype"] => "π ⊢ b : θ" {
        /// The size of an array has to be known from the type declaration or from the call. With
        /// `computed-bounds` a local or a result may have any bounds, and with `result-bounds` a
        /// result may introduce one.
        Error VARIABLE_BOUND "variable-bound" (Declaration, premise 1) "
            fun zeros(«n: int⇒a: array [1..n] of int») ret r: array [1..n] of int
              for i := 1 to n do r[i] := «0⇒0 * a[i]» od
            end fun"
    }
}
