//! The rules for expressions.

sem_core::rules! {
    language "newlang";

    /// A literal has its evident type.
    rule LITERAL "Literal" as "Costanti" / "IntegerConstExpr": [] => "Γ ⊢ 1 : integer"
    or REAL as "Costanti" / "RealConstExpr": [] => "Γ ⊢ 1.5 : float"
    or CHARACTER as "Costanti" / "CharConstExpr": [] => "Γ ⊢ 'a' : char"
    or STRING as "Costanti" / "StringConstExpr": [] => "Γ ⊢ \"a\" : string"
    or TRUTH as "Costanti" / "TrueConstExpr" / "FalseConstExpr": [] => "Γ ⊢ true : boolean" {}

    /// A name has the type of its nearest declaration.
    rule VARIABLE "Identifier" as "Identificatore": ["Γ(x) = τ"] => "Γ ⊢ x : τ" {
        /// No scope around this use declares the name.
        Error UNKNOWN_NAME "unknown-name" (UnknownName, premise 1) "
            start: def main(): void { integer total; «totla⇒total» << 1; }"

        /// Functions are not values: one can only be called.
        Error NOT_A_VARIABLE "not-a-variable" (Misuse, premise 1) "
            def one(): integer { return 1; }
            start: def main(): void { (one«⇒()») -->!; }"
    }

    /// A value parameter gets a copy of its argument. An `out` parameter is its argument.
    rule CALL "Call" as "FunCall" / "Chiamata a funzione": ["Γ(f) = τ₁ × … × τₙ → τ", "Γ ⊢ eᵢ : τᵢ"] where [
        "each parameter has one argument",
        "each out argument is a variable",
    ] => "Γ ⊢ f(e₁, …, eₙ) : τ"
    sharing [UNKNOWN_NAME 1] {
        /// The nearest declaration of the name is a variable, which may be hiding a function.
        Error NOT_A_FUNCTION "not-a-function" (Misuse, premise 1) "
            def size(): integer { return 1; }
            start: def main(): void { integer «size⇒n»; (size()) -->!; }"

        /// Each parameter takes exactly one argument.
        Error ARGUMENT_COUNT "argument-count" (Arity, premise 3) "
            def twice(integer n): integer { return 2 * n; }
            start: def main(): void { twice(1«, 2⇒»); }"

        /// An argument must fit its parameter. One for an `out` parameter is not widened, since
        /// the function would write a `float` into an `integer`.
        Error ARGUMENT_TYPE "argument-type" (Mismatch, premise 2) "
            def halve(out float x): void { x << x / 2; }
            start: def main(): void { «integer⇒float» n; halve(n); }"

        /// The function assigns its `out` parameter, so the argument has to be a variable.
        Error OUT_ARGUMENT "out-argument" (NotAssignable, premise 4) "
            def reset(out integer n): void { n << 0; }
            start: def main(): void { integer n; reset(n« + 1⇒»); }"
    }

    /// `-` takes a number, and `not` a `boolean`.
    rule UNARY "Unary-Operator" as "Operatori unari" / "optype1":
        ["Γ ⊢ e : σ", "optype1(op, σ) = τ"] => "Γ ⊢ op e : τ"
    sharing [OPERAND_TYPE 2] {}

    /// A table lists the pairs of types that each operator takes. Only in a listed pair does an
    /// integer widen.
    rule BINARY "Binary-Operator" as "Operatori binari" / "optype2":
        ["Γ ⊢ e₁ : τ₁", "Γ ⊢ e₂ : τ₂", "optype2(op, τ₁, τ₂) = τ"] => "Γ ⊢ e₁ op e₂ : τ" {
        /// The operator's table has no row for these types. It is narrower than one might guess:
        /// characters and truth values cannot be compared, nor can strings be ordered.
        Error OPERAND_TYPE "operand-type" (Mismatch, premise 3) r#"
            start: def main(): void { ("total: " «+⇒&» 3) -->!; }"#
    }

    /// A value is converted where a wider type is needed. The dialect says at which places an
    /// `integer` widens to `float`, and a number or a `char` to `string`.
    rule CAST "Cast" as "Cast" / "type widening": ["Γ ⊢ e : σ", "optype1(Cast<τ>, σ) = τ"] => "Γ ⊢ e : τ" {}
}
