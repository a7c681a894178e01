//! The rules for statements.

sem_core::rules! {
    language "newlang";

    /// The condition chooses a body.
    rule IF "If" as "IfStat" / "Istruzione if-then":
        ["Γ ⊢ e : boolean", "Γ ⊢ b₁ : notype", "Γ ⊢ b₂ : notype"] => "Γ ⊢ if e then b₁ else b₂ : notype"
    or IF_THEN as "IfStat": ["Γ ⊢ e : boolean", "Γ ⊢ b : notype"] => "Γ ⊢ if e then b : notype"
    sharing [CONDITION_TYPE 1] {
        /// The condition of an `if` or a `while` is a `boolean`, although one prints as a number.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "
            start: def main(): void { if «1⇒true» then { } }"
    }

    /// The body repeats while the condition holds.
    rule WHILE "While" as "WhileStat" / "Istruzione while":
        ["Γ ⊢ e : boolean", "Γ ⊢ b : notype"] => "Γ ⊢ while e loop b : notype"
    sharing [CONDITION_TYPE 1] {}

    /// The counter goes from one literal to the other, up or down, and ends with the loop.
    rule FOR "For" as "ForStat" / "Istruzione for": ["Γ[x ↦ integer] ⊢ b : notype"]
        where ["Γ ⊢ m : integer", "Γ ⊢ n : integer"] => "Γ ⊢ for x << m to n loop b : notype" {}

    /// A variable of any type can be read, after an optional prompt.
    rule READ "Read" as "ReadStat" / "Istruzione read":
        ["Γ ⊢ xᵢ : τᵢ", "Γ ⊢ p : string (if any)"] => "Γ ⊢ x₁, …, xₙ <-- p : notype" {}

    /// A value of any type can be written.
    rule WRITE "Write" as "WriteStat" / "Istruzione write": ["Γ ⊢ eᵢ : τᵢ"]
        where ["each expression has a value" if "!write-void-call"] => "Γ ⊢ (e₁, …, eₙ) --> : notype" {
        /// A `void` function gives nothing to write.
        Error NO_VALUE "no-value" (Mismatch, premise 2) "
            def greet(): void { }
            start: def main(): void { «(greet()) -->⇒greet()»; }"
    }

    /// The variables are assigned one after another, from left to right.
    rule ASSIGN "Assign" as "AssignStat" / "Assegnazione": ["Γ ⊢ xᵢ : τᵢ", "Γ ⊢ eᵢ : τᵢ"]
        where ["each variable has one value"] => "Γ ⊢ x₁, …, xₙ << e₁, …, eₙ : notype" {
        /// Each variable takes exactly one value.
        Error ASSIGNMENT_COUNT "assignment-count" (Arity, premise 3) "
            start: def main(): void { integer a, b; a, b << 1«⇒, 2»; }"

        /// A variable holds only values of its type. An `integer` widens to `float`.
        Error ASSIGNMENT_TYPE "assignment-type" (Mismatch, premise 2) r#"
            start: def main(): void { string s; s << «1⇒"1"»; }"#
    }

    /// Any call can be a statement. Its result is dropped.
    rule CALL_STATEMENT "Call-Statement": ["Γ ⊢ e : τ"] => "Γ ⊢ e; : notype" {}

    /// `return` gives a value exactly when its function `f` has a result. Only here does a number or a
    /// `char` widen to `string`.
    rule RETURN "Return" as "ReturnStat" / "Istruzione return": ["Γ ⊢ e : τ"]
        where ["the result of f is τ"] => "Γ ⊢ return e : notype"
    or BARE_RETURN as "ReturnStat": [] where ["the result of f is notype"] => "Γ ⊢ return : notype"
    sharing [RETURN_FORM 1] {
        /// A bare `return` belongs in a `void` function, and one with a value in any other.
        Error RETURN_FORM "return-form" (Misuse, premise 2) "
            start: def main(): void { return« 0⇒»; }"

        /// Callers rely on the declared result, so the value has to widen to it.
        Error RETURN_TYPE "return-type" (Mismatch, premise 1) "
            start: def main(): integer { return «1.5⇒1»; }"
    }
}
