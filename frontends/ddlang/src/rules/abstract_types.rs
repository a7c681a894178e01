//! The rules for `spec` and `implement`. The lectures give examples of them and no rules, so these
//! are ours.

use super::declarations::{DUPLICATE_TYPE, DUPLICATE_VARIABLE, RECURSIVE_TYPE};

sem_core::rules! {
    language "ddlang";

    /// A `spec` declares an abstract type and the headers of its routines, which is all that other code
    /// needs to use it. It ends at the next `spec`, `implement`, `type` or routine with a body.
    rule SPEC "Spec": ["πᵢ ⊢ₘ dᵢ"] where ["the type has no other spec"]
        => "π ⊢_td spec t of (T₁, …, Tₙ) where d₁ … dₙ"
    sharing [DUPLICATE_TYPE 2] {}

    /// A header is a function or a procedure up to its body. An earlier attempt in notes counts as
    /// one too, and its body is checked only if it is called.
    rule HEADER "Header": ["πᵢ ⊢ₜ θᵢ : πᵢ′", "π′ ⊢_mb b (if any)", "Tⱼ has the classes that its where clause lists"]
        where ["the parameters, the result and the bounds have distinct names"]
        => "π ⊢ₘ fun f(x₁: θ₁, …) ret r: θ"
    sharing [DUPLICATE_VARIABLE 4] {}

    /// An `implement` gives an abstract type its representation, and defines its routines. It ends at
    /// the next `spec` or `implement`, and its helper types can be used only inside it. A type may have
    /// several implementations: each is checked by itself, and the last one is run.
    rule IMPLEMENT "Implement": ["πᵢ ⊢_td dᵢ", "πⱼ ⊢ₘ dⱼ"] where [
        "it declares the type that it is named after",
        "the heading, that type and the spec have the same number of parameters",
        "the representation is finite",
        "its routines have the signatures that the spec gives them",
        "it defines each routine of the spec",
    ] => "π ⊢_td implement t of (T₁, …, Tₙ) where d₁ … dₙ"
    sharing [RECURSIVE_TYPE 5] {
        /// The type with the name of the `implement` says what its values are made of.
        Error MISSING_TYPE "missing-type" (Declaration, premise 3, dialect "course") "
            implement Score where
            type «Points⇒Score» = nat"

        /// Each use of the type gives the same arguments to its `spec` and to its representation.
        Error IMPLEMENTATION_ARITY "implementation-arity" (Arity, premise 4, dialect "course") "
            implement Cell of T where
            type Cell «= pointer to int⇒of T = pointer to T»"

        /// Other code is checked against the `spec`, so the routine has to be of the same kind, and have
        /// the same modes and types. The names of its parameters may differ.
        Error SIGNATURE_MISMATCH "signature-mismatch" (Mismatch, premise 6, dialect "course") "
            spec Score where
              fun zero() ret s: Score
            implement Score where
            type Score = nat
            «proc zero(out s: Score) s := 0 end proc⇒fun zero() ret s: Score s := 0 end fun»"

        /// An exercise often asks for only some of the routines, so this is no error. A run that calls
        /// the missing one stops there.
        Warning MISSING_ROUTINE "missing-routine" (Declaration, premise 7, dialect "course") "
            spec Score where
              fun zero() ret s: Score
            implement Score where
            type Score = nat
            «⇒fun zero() ret s: Score s := 0 end fun»"
    }

    /// Inside its `implement`, an abstract type and its representation stand for each other. Anywhere
    /// else they are different types.
    rule REPRESENTATION "Representation": ["π ⊢ₑ e : θ"]
        where ["the two types are equal once the representation replaces the type being implemented"]
        => "π ⊢ₑ e : θ′" {}
}
