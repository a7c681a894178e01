//! The rules, as data.

sem_core::rules! {
    language "tiny";

    /// A program is functions, each of which sees those before it, and then statements.
    rule PROGRAM "Program": ["Γᵢ ⊢ eᵢ : τᵢ", "Γⱼ ⊢ sⱼ ok"]
        where ["the text parses", "the names of each scope are distinct"]
        => "Γ ⊢ fn f₁(…) = e₁; … s₁ … ok" {
        /// The text is not a program.
        Error SYNTAX "syntax" (Syntax, premise 3) "print 1«⇒;»"
        /// A scope declares a name once. An inner one may hide it.
        Error DUPLICATE "duplicate" (Duplicate, premise 4) "let a = 1; let «a⇒b» = 2;"
    }

    /// A name has the type that it was declared with, and a number is an `int`.
    rule ATOM "Atom": ["Γ(x) = τ"] => "Γ ⊢ x : τ"
    or NUMBER: [] => "Γ ⊢ n : int" {
        /// Nothing declares the name.
        Error UNKNOWN "unknown-name" (UnknownName, premise 1) "let total = 1; print «totla⇒total»;"
    }

    /// A statement's expressions have the types that it needs.
    rule WHILE "Statement": ["Γ ⊢ e : bool", "Γᵢ ⊢ sᵢ ok"] => "Γ ⊢ while e { s₁ … } ok"
    or ASSIGN: ["Γ ⊢ x : τ", "Γ ⊢ e : τ"] => "Γ ⊢ x = e; ok" sharing [MISMATCH 2]
    or LET: ["Γ ⊢ e : τ"] => "Γ ⊢ let x = e; ok"
    or PRINT: ["Γ ⊢ e : τ"] => "Γ ⊢ print e; ok" {
        /// Nothing is converted.
        Error MISMATCH "mismatch" (Mismatch, premise 1) "while 1«⇒ < 0» { }"
    }

    /// A function or an operator is given what it takes.
    rule CALL "Apply": ["Γ(f) = (τ₁, …, τₙ) → τ", "Γ ⊢ eᵢ : τᵢ"]
        where ["each parameter has one argument"] => "Γ ⊢ f(e₁, …, eₙ) : τ" sharing [UNKNOWN 1]
    or OPERATOR: ["Γ ⊢ e₁ : τ₁", "Γ ⊢ e₂ : τ₂", "op : (τ₁, τ₂) → τ"] => "Γ ⊢ e₁ op e₂ : τ"
        sharing [ARGUMENT 3] {
        /// Each parameter takes one argument.
        Error ARITY "arity" (Arity, premise 3) "fn same(int n) = n; print same(«⇒1»);"
        /// An argument or an operand has the wrong type.
        Error ARGUMENT "argument" (Mismatch, premise 2) "print 1 + (1 «<⇒*» 2);"
    }
}
