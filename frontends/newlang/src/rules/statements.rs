//! The rules for statements.

sem_core::rules! {
    language "newlang";

    /// The condition chooses a body.
    rule IF "If": ["Γ ⊢ e : boolean", "Γ ⊢ body₁ : notype", "Γ ⊢ body₂ : notype"] => "Γ ⊢ if e then body₁ else body₂ : notype" {
        /// The condition of an `if` or a `while` is a `boolean`, although one prints as a number.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "
            start: def main(): void { if «1⇒true» then { } }"
    }

    /// The body repeats while the condition holds.
    rule WHILE "While": ["Γ ⊢ e : boolean", "Γ ⊢ body : notype"] => "Γ ⊢ while e loop body : notype" {}

    /// The counter goes from one literal to the other, up or down, and ends with the loop.
    rule FOR "For": ["Γ, i : integer ⊢ body : notype"] => "Γ ⊢ for i << m to n loop body : notype" {}

    /// A variable of any type can be read, after an optional prompt.
    rule READ "Read": ["Γ(xᵢ) = τᵢ"] => "Γ ⊢ x₁, …, xₙ <-- \"prompt\" : notype" {}

    /// A value of any type can be written.
    rule WRITE "Write": ["Γ ⊢ eᵢ : τᵢ, and τᵢ is not notype"] => "Γ ⊢ (e₁, …, eₙ) --> : notype" {
        /// A `void` function gives nothing to write.
        Error NO_VALUE "no-value" (Mismatch, premise 1) "
            def greet(): void { }
            start: def main(): void { «(greet()) -->⇒greet()»; }"
    }

    /// The variables are assigned one after another, from left to right.
    rule ASSIGN "Assign": ["there are as many values as variables", "Γ(xᵢ) = τᵢ", "Γ ⊢ eᵢ : σᵢ and σᵢ <: τᵢ"] => "Γ ⊢ x₁, …, xₙ << e₁, …, eₙ : notype" {
        /// Each variable takes exactly one value.
        Error ASSIGNMENT_COUNT "assignment-count" (Arity, premise 1) "
            start: def main(): void { integer a, b; a, b << 1«⇒, 2»; }"

        /// A variable holds only values of its type. An `integer` widens to `float`.
        Error ASSIGNMENT_TYPE "assignment-type" (Mismatch, premise 3) r#"
            start: def main(): void { string s; s << «1⇒"1"»; }"#
    }

    /// Any call can be a statement. Its result is dropped.
    rule CALL_STATEMENT "Call-Statement": ["Γ ⊢ f(e₁, …, eₙ) : τ"] => "Γ ⊢ f(e₁, …, eₙ); : notype" {}

    /// `return` gives a value exactly when its function has a result. Only here does a number or a
    /// `char` widen to `string`.
    rule RETURN "Return": ["the function's result is τ", "Γ ⊢ e : σ", "σ widens to τ"] => "Γ ⊢ return e : notype" {
        /// A bare `return` belongs in a `void` function, and one with a value in any other.
        Error RETURN_FORM "return-form" (Misuse, premise 1) "
            start: def main(): void { return« 0⇒»; }"

        /// Callers rely on the declared result, so the value has to widen to it.
        Error RETURN_TYPE "return-type" (Mismatch, premise 3) "
            start: def main(): integer { return «1.5⇒1»; }"
    }
}
