//! The rules for programs, bodies, variables and functions.

sem_core::rules! {
    language "newlang";

    /// Global variables and functions are visible in the whole program: `Γ′` has them all.
    rule PROGRAM "Program" as "Program" / "Programma": ["Γ′ ⊢ dᵢ : notype"]
        where ["the declared names are distinct"] => "Γ ⊢ d₁ … dₙ : notype"
    sharing [DUPLICATE_NAME 2] {}

    /// A body is a scope, and `Γ′` is `Γ` with all its names. Each is visible in all of it, even before
    /// its declaration, and may hide an outer one.
    rule BODY "Body" as "Body" / "Blocco dichiarazione-istruzione": ["Γ′ ⊢ dᵢ : notype", "Γ′ ⊢ sⱼ : notype"]
        where ["the declared names are distinct"] => "Γ ⊢ { d₁ … dₙ s₁ … sₘ } : notype" {
        /// Variables and functions share one name space. A function's parameters and a `for`'s
        /// counter are in the same scope as the variables of its body.
        Error DUPLICATE_NAME "duplicate-name" (Duplicate, premise 3) "
            start: def main(integer n): void { float «n⇒x»; }"
    }

    /// A variable has its declared type. An initialiser runs after those of the variables that it
    /// names.
    rule VARIABLES "Variable-Declaration" as "VarDecl" / "Dichiarazione di variabile":
        ["Γ ⊢ eᵢ : τ"] => "Γ ⊢ τ x₁ << e₁, … : notype" {
        /// An `integer` widens to `float`. Nothing else is converted, so no value is cut short or
        /// turned into text unasked.
        Error INITIALISER_TYPE "initialiser-type" (Mismatch, premise 1) "
            start: def main(): void { «integer⇒float» half << 0.5; }"
    }

    /// `var` gives each variable the type of its initialiser, which is a literal unless the dialect
    /// has `var-expressions`.
    rule INFERRED "Inferred-Declaration" as "VarDecl": ["Γ ⊢ eᵢ : τᵢ"]
        where ["each initialiser shows a type" if "var-expressions"] => "Γ ⊢ var x₁ << e₁, … : notype"
    sharing [INITIALISER_TYPE 2] {}

    /// A function's body is checked with its parameters, and the function itself, in scope.
    rule FUNCTION "Function" as "FunDecl" / "Definizione di funzione": [
        "Γ[xᵢ ↦ τᵢ] ⊢ b : notype",
        "b always returns a value (if it has a result)",
    ] where ["the parameters have distinct names"] => "Γ ⊢ def f(τ₁ x₁ | …): τ b : notype"
    sharing [DUPLICATE_NAME 3] {}

    /// A function with a result has a `return`, or an `if` and `else` that both have one.
    rule ALL_PATHS_RETURN "All-Paths-Return": [] where ["b cannot reach its end"] => "b always returns a value" {
        /// A caller would have no value to use. A `return` inside a loop does not count, since a
        /// loop may not run.
        Error MISSING_RETURN "missing-return" (Flow, premise 1) "
            start: def sign(integer n): integer { if n < 0 then { return -1; } «⇒return 1; »}"
    }
}
