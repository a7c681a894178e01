//! The rules for the expressions that bind names. Of equal names in one list, the first counts.

use super::expressions::INFINITE_TYPE;

sem_core::rules! {
    language "eopl";

    /// A program is an expression of any type.
    rule PROGRAM "Program" as "eval-program" / "type-of-program":
        ["(type-of «e» tenv) = t"] => "(type-of-program «e») = t" {}

    /// The bindings are parallel: no right-hand side sees any of the new names.
    rule LET "Let" as "type-of-let-exp" / "let-exp": [
        "(type-of «eᵢ» tenv) = tᵢ",
        "(type-of «e» [xᵢ = tᵢ]tenv) = t",
    ] => "(type-of «let x₁ = e₁ … in e» tenv) = t" {}

    /// The parameters' types are written, and the result's is that of the body. With `--with
    /// inference`, a `?` in place of a type stands for whichever type lets every rule hold.
    rule PROC "Proc" as "type-of-proc-exp" / "proc-exp": [
        "(type-of «e» [xᵢ = tᵢ]tenv) = t",
    ] => "(type-of «proc (t₁ x₁, …) e» tenv) = (t₁, …, tₙ -> t)" {}

    /// Every body sees every procedure of the group, so their results are declared. `tenv′` is `tenv`
    /// with each `fᵢ` as `(uᵢ -> tᵢ)`.
    rule LETREC "Letrec" as "type-of-letrec-exp" / "letrec-exp": [
        "(type-of «eᵢ» [xᵢ = uᵢ]tenv′) = tᵢ",
        "(type-of «e» tenv′) = t",
    ] => "(type-of «letrec t₁ f₁(u₁ x₁) = e₁ … in e» tenv) = t"
    sharing [INFINITE_TYPE 1] {
        /// The recursive calls were checked on the promise of the declared result, so the body has
        /// to keep it.
        Error RESULT_TYPE "result-type" (Mismatch, premise 1) "letrec «int⇒bool» empty(int n) = zero?(n) in (empty 3)"
    }
}
