//! The rules for expressions.

sem_core::rules! {
    language "newlang";

    /// A literal has its evident type.
    rule LITERAL "Literal": [] => "Γ ⊢ 1 : integer, 1.5 : float, 'a' : char, \"a\" : string, true : boolean" {}

    /// A name has the type of its nearest declaration.
    rule VARIABLE "Identifier": ["x is declared", "Γ(x) = τ, a variable"] => "Γ ⊢ x : τ" {
        /// No scope around this use declares the name.
        Error UNKNOWN_NAME "unknown-name" (UnknownName, premise 1) "
            start: def main(): void { integer total; «totla⇒total» << 1; }"

        /// Functions are not values: one can only be called.
        Error NOT_A_VARIABLE "not-a-variable" (Misuse, premise 2) "
            def one(): integer { return 1; }
            start: def main(): void { (one«⇒()») -->!; }"
    }

    /// A value parameter gets a copy of its argument. An `out` parameter is its argument.
    rule CALL "Call": [
        "Γ(f) = τ₁ × … × τₙ → τ",
        "there are n arguments",
        "Γ ⊢ eᵢ : σᵢ and σᵢ <: τᵢ, or σᵢ = τᵢ if it is out",
        "each out argument is a variable",
    ] => "Γ ⊢ f(e₁, …, eₙ) : τ" {
        /// The nearest declaration of the name is a variable, which may be hiding a function.
        Error NOT_A_FUNCTION "not-a-function" (Misuse, premise 1) "
            def size(): integer { return 1; }
            start: def main(): void { integer «size⇒n»; (size()) -->!; }"

        /// Each parameter takes exactly one argument.
        Error ARGUMENT_COUNT "argument-count" (Arity, premise 2) "
            def twice(integer n): integer { return 2 * n; }
            start: def main(): void { twice(1«, 2⇒»); }"

        /// An argument must fit its parameter. One for an `out` parameter is not widened, since
        /// the function would write a `float` into an `integer`.
        Error ARGUMENT_TYPE "argument-type" (Mismatch, premise 3) "
            def halve(out float x): void { x << x / 2; }
            start: def main(): void { «integer⇒float» n; halve(n); }"

        /// The function assigns its `out` parameter, so the argument has to be a variable.
        Error OUT_ARGUMENT "out-argument" (NotAssignable, premise 4) "
            def reset(out integer n): void { n << 0; }
            start: def main(): void { integer n; reset(n« + 1⇒»); }"
    }

    /// `-` takes a number, and `not` a `boolean`.
    rule UNARY "Unary-Operator": ["Γ ⊢ e : σ", "optype1(op, σ) = τ"] => "Γ ⊢ op e : τ" {}

    /// A table lists the pairs of types that each operator takes. Only in a listed pair does an
    /// integer widen.
    rule BINARY "Binary-Operator": ["Γ ⊢ e₁ : σ₁ and Γ ⊢ e₂ : σ₂", "optype2(op, σ₁, σ₂) = τ"] => "Γ ⊢ e₁ op e₂ : τ" {
        /// The operator's table has no row for these types. It is narrower than one might guess:
        /// characters and truth values cannot be compared, nor can strings be ordered.
        Error OPERAND_TYPE "operand-type" (Mismatch, premise 2) r#"
            start: def main(): void { ("total: " «+⇒&» 3) -->!; }"#
    }
}
