//! The rules for programs, bodies, variables and functions.

sem_core::rules! {
    language "newlang";

    /// Global variables and functions are visible in the whole program.
    rule PROGRAM "Program": ["Γ = all the dᵢ", "Γ ⊢ dᵢ : notype"] => "⊢ d₁ … dₙ : notype" {}

    /// A body is a scope. Each name is visible in all of it, even before its declaration, and may
    /// hide an outer one.
    rule BODY "Body": [
        "the names that the dᵢ declare are distinct",
        "Γ, all the dᵢ ⊢ dᵢ : notype",
        "Γ, all the dᵢ ⊢ sⱼ : notype",
    ] => "Γ ⊢ { d₁ … dₙ s₁ … sₘ } : notype" {
        /// Variables and functions share one name space. A function's parameters and a `for`'s
        /// counter are in the same scope as the variables of its body.
        Error DUPLICATE_NAME "duplicate-name" (Duplicate, premise 1) "
            start: def main(integer n): void { float «n⇒x»; }"
    }

    /// A variable has its declared type. An initialiser runs after those of the variables that it
    /// names.
    rule VARIABLES "Variable-Declaration": ["Γ ⊢ eᵢ : σᵢ", "σᵢ <: τ"] => "Γ ⊢ τ x₁ << e₁, … : notype" {
        /// An `integer` widens to `float`. Nothing else is converted, so no value is cut short or
        /// turned into text unasked.
        Error INITIALISER_TYPE "initialiser-type" (Mismatch, premise 2) "
            start: def main(): void { «integer⇒float» half << 0.5; }"
    }

    /// `var` gives each variable the type of its initialiser, which is a literal unless the dialect
    /// has `var-expressions`.
    rule INFERRED "Inferred-Declaration": ["Γ ⊢ eᵢ : τᵢ"] => "Γ, xᵢ : τᵢ ⊢ var x₁ << e₁, … : notype" {}

    /// A function's body is checked with its parameters, and the function itself, in scope.
    rule FUNCTION "Function": ["Γ, xᵢ : τᵢ ⊢ body : notype"] => "Γ ⊢ def f(τ₁ x₁ | …): τ body : notype" {}

    /// A function with a result has a `return`, or an `if` and `else` that both have one.
    rule ALL_PATHS_RETURN "All-Paths-Return": ["the body b cannot reach its end"] => "b always returns a value" {
        /// A caller would have no value to use. A `return` inside a loop does not count, since a
        /// loop may not run.
        Error MISSING_RETURN "missing-return" (Flow, premise 1) "
            start: def sign(integer n): integer { if n < 0 then { return -1; } «⇒return 1; »}"
    }
}
