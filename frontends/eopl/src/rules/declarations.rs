//! The rules for the expressions that bind names. Of equal names in one list, the first counts.

sem_core::rules! {
    language "eopl";

    /// A program is an expression of any type.
    rule PROGRAM "Program": ["Γ₀ ⊢ e : τ"] => "⊢ e : τ" {}

    /// The bindings are parallel: no right-hand side sees any of the new names.
    rule LET "Let": ["Γ ⊢ eᵢ : τᵢ", "Γ, xᵢ : τᵢ ⊢ e : τ"] => "Γ ⊢ let x₁ = e₁ … in e : τ" {}

    /// The parameters' types are written, and the result's is that of the body.
    rule PROC "Proc": ["Γ, xᵢ : τᵢ ⊢ e : τ"] => "Γ ⊢ proc (τ₁ x₁, …) e : (τ₁, … -> τ)" {}

    /// Every body sees every procedure of the group, so their results are declared.
    rule LETREC "Letrec": [
        "Γ′ = Γ, fᵢ : (σᵢ -> τᵢ)",
        "Γ′, xᵢ : σᵢ ⊢ eᵢ : τᵢ",
        "Γ′ ⊢ e : τ",
    ] => "Γ ⊢ letrec τ₁ f₁(σ₁ x₁) = e₁ … in e : τ" {
        /// The recursive calls were checked on the promise of the declared result, so the body has
        /// to keep it.
        Error RESULT_TYPE "result-type" (Mismatch, premise 2) "letrec «int⇒bool» empty(int n) = zero?(n) in (empty 3)"
    }
}
