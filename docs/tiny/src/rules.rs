//! The rules, as data.

sem_core::rules! {
    language "tiny";

    /// A program is functions, each of which sees those before it, and then statements.
    rule PROGRAM "Program": ["the text parses", "the names of each scope are distinct"] => "⊢ f₁ … s₁ … ok" {
        /// The text is not a program.
        Error SYNTAX "syntax" (Syntax, premise 1) "print 1«⇒;»"
        /// A scope declares a name once. An inner one may hide it.
        Error DUPLICATE "duplicate" (Duplicate, premise 2) "let a = 1; let «a⇒b» = 2;"
    }

    /// A number is an `int`, and a name has the type that it was declared with.
    rule ATOM "Atom": ["Γ(x) = τ"] => "Γ ⊢ x : τ, Γ ⊢ n : int" {
        /// Nothing declares the name.
        Error UNKNOWN "unknown-name" (UnknownName, premise 1) "let total = 1; print «totla⇒total»;"
    }

    /// A statement's expressions have the types that it needs.
    rule STATEMENT "Statement": ["a condition is a bool, and an assigned value has its variable's type"] => "Γ ⊢ s ok" {
        /// Nothing is converted.
        Error MISMATCH "mismatch" (Mismatch, premise 1) "while 1«⇒ < 0» { }"
    }

    /// A function or an operator is given what it takes.
    rule APPLY "Apply": ["f : (τ₁, …, τₙ) → τ", "there are n arguments", "Γ ⊢ eᵢ : τᵢ"] => "Γ ⊢ f(e₁, …, eₙ) : τ" {
        /// Each parameter takes one argument.
        Error ARITY "arity" (Arity, premise 2) "fn same(int n) = n; print same(«⇒1»);"
        /// An argument or an operand has the wrong type.
        Error ARGUMENT "argument" (Mismatch, premise 3) "print 1 + (1 «<⇒*» 2);"
    }
}
