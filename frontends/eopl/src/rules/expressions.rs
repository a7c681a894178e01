//! The rules for the expressions that bind nothing.

sem_core::rules! {
    language "eopl";

    /// A literal has its evident type.
    rule LITERAL "Literal" as "lit-exp": [] => "(type-of «n» tenv) = int"
    or TRUE as "true-exp": [] => "(type-of «true» tenv) = bool"
    or FALSE as "false-exp": [] => "(type-of «false» tenv) = bool" {}

    /// A name has the type of its nearest binding.
    rule VARIABLE "Variable" as "var-exp" / "apply-type-env":
        ["(apply-type-env tenv x) = t"] => "(type-of «x» tenv) = t" {
        /// Nothing around this use binds the name. A `let` does not bind its names in its own
        /// right-hand sides.
        Error UNKNOWN_NAME "unknown-name" (UnknownName, premise 1) "let a = 1 «⇒in let »b = a in b"
    }

    /// The checker does not know which branch will run, so both have the one type.
    rule IF "If" as "if-exp": [
        "(type-of «e» tenv) = bool",
        "(type-of «e₁» tenv) = t",
        "(type-of «e₂» tenv) = t",
    ] => "(type-of «if e then e₁ else e₂» tenv) = t"
    sharing [INFINITE_TYPE 3] {
        /// The test is a `bool`. No number counts as true or false.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "if «0⇒zero?(0)» then 1 else 2"

        /// An expression has one type, whichever way it goes.
        Error BRANCH_TYPE "branch-type" (Mismatch, premise 3) "if true then 1 else «false⇒0»"
    }

    /// Parentheses always mean a call.
    rule CALL "Call" as "type-of-application" / "app-exp": [
        "(type-of «e» tenv) = (t₁, …, tₙ -> t)",
        "(type-of «eᵢ» tenv) = tᵢ",
    ] where ["each parameter has one argument"] => "(type-of «(e e₁ … eₙ)» tenv) = t"
    sharing [INFINITE_TYPE 1] {
        /// Only a procedure can be called. Parentheses do not group, so `(5)` calls 5.
        Error NOT_A_PROCEDURE "not-a-procedure" (Mismatch, premise 1) "add1(«(5)⇒5»)"

        /// A procedure or a primitive takes all its arguments at once.
        Error ARGUMENT_COUNT "argument-count" (Arity, premise 3) "(proc (int a, int b) a 1«⇒ 2»)"

        /// An argument has exactly the type of its parameter.
        Error ARGUMENT_TYPE "argument-type" (Mismatch, premise 2) "(proc (int n) add1(n) «true⇒1»)"

        /// This is the occurs check of inference. No type is a part of itself, so an equation such as
        /// `t = (t -> int)` has no solution.
        Error INFINITE_TYPE "infinite-type" (Cycle, premise 2, with "inference") "
            let same = proc (? a) a in (same «same⇒1»)"
    }

    /// A primitive is checked as a call. `+`, `-` and `*` are `(int, int -> int)`, `add1` and `sub1`
    /// are `(int -> int)`, and `zero?` is `(int -> bool)`.
    rule PRIMITIVE "Primitive" as "primapp-exp" / "type-of-primitive": [
        "(type-of-primitive p) = (t₁, …, tₙ -> t)",
        "(type-of «eᵢ» tenv) = tᵢ",
    ] where ["each parameter has one argument"] => "(type-of «p(e₁, …, eₙ)» tenv) = t"
    sharing [ARGUMENT_TYPE 2, ARGUMENT_COUNT 3] {}
}
