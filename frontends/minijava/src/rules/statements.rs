//! The rules for statements, and for the paths through a body.

use super::declarations::RESERVED_NAME;
use super::expressions::{ARGUMENT_COUNT, ARGUMENT_TYPE, ASSIGNMENT_TYPE};

sem_core::rules! {
    language "minijava";

    /// A block is a scope. `Γᵢ` is `Γ` with the locals that are declared before `sᵢ`.
    rule BLOCK "Block" as "§3.3.3 Bloque": ["Γᵢ ⊢ sᵢ ok"] => "Γ ⊢ { s₁ … sₙ } ok" {}

    /// A local is visible from its declaration to the end of its block. It may hide a field.
    rule LOCAL "Local" as "§2.6" / "§3.3.3 Declaración de variables":
        ["Γ ⊢ C type (if it names a class)", "Γᵢ ⊢ eᵢ : σᵢ", "σᵢ <: τ"]
        where ["x may be declared in Γ"] => "Γ ⊢ τ x = e₁, …; ok"
    sharing [ASSIGNMENT_TYPE 3, RESERVED_NAME 4] {
        /// A local cannot have the name of a parameter, or of a local that is still in scope.
        Error DUPLICATE_LOCAL "duplicate-local" (Duplicate, premise 4) "
            class Main { static void main() { int i; { int «i⇒j»; } } }"
    }

    /// `var` gives a local the type of its first value.
    rule INFERRED "Var": ["Γ ⊢ e : τ"]
        where ["τ can be the type of a variable", "x may be declared in Γ"] => "Γ ⊢ var x = e; ok"
    sharing [DUPLICATE_LOCAL 3, RESERVED_NAME 3] {
        /// `null` belongs to every class and a `void` call has no value, so neither gives a type.
        Error CANNOT_INFER "cannot-infer" (Mismatch, premise 2, dialect "uns2023") "
            class Main { static void main() { var m = «null⇒new Main()»; } }"
    }

    /// An expression can stand as a statement if it does something. Its value is dropped.
    rule EXPRESSION "Expression-Statement" as "§3.3.3":
        ["Γ ⊢ e : τ"] where ["e is an assignment, a call or a new"] => "Γ ⊢ e; ok" {
        /// The statement would compute a value and do nothing with it.
        Error NOT_A_STATEMENT "not-a-statement" (Misuse, premise 2) "
            class Main { static int one() { return 1; } static void main() { «(one())⇒one()»; } }"
    }

    /// `System.out.println` prints a number, and in some dialects a `boolean`.
    rule PRINTLN "Println": ["Γ ⊢ eᵢ : τᵢ"]
        where ["there is one argument", "its type can be printed"] => "Γ ⊢ System.out.println(e); ok"
    sharing [ARGUMENT_COUNT 2, ARGUMENT_TYPE 3]
    or PRINTLN_CALL: [
        "Γ ⊢ e : C (if System.out is an object)",
        "C has a method println : σ (if System.out is an object)",
        "Γ ⊢ eᵢ : τᵢ",
    ] where ["there is one argument", "its type can be printed"] => "Γ ⊢ e.println(e₁) : void"
    sharing [ARGUMENT_COUNT 4, ARGUMENT_TYPE 5] {}

    /// The condition chooses a branch, and each branch is a scope.
    rule IF "If" as "§3.3.3 if": ["Γ ⊢ e : boolean", "Γ ⊢ s₁ ok", "Γ ⊢ s₂ ok (if any)"] => "Γ ⊢ if (e) s₁ else s₂ ok" {
        /// The condition of an `if` or a `while` is a `boolean`. No number or reference counts as
        /// true or false.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "
            class Main { static void main() { if (1«⇒ > 0») { } } }"
    }

    /// The body repeats while the condition holds.
    rule WHILE "While" as "§3.3.3 while": ["Γ ⊢ e : boolean", "Γ ⊢ s ok"] => "Γ ⊢ while (e) s ok"
    sharing [CONDITION_TYPE 1] {}

    /// `Γ′` is `Γ` with the locals that the first part declares. They end with the loop.
    rule FOR "For": [
        "Γ ⊢ s₁ ok (if any)",
        "Γ′ ⊢ e : boolean (if any)",
        "Γ′ ⊢ s₂ ok (if any)",
        "Γ′ ⊢ s ok",
    ] => "Γ ⊢ for (s₁; e; s₂) s ok"
    sharing [CONDITION_TYPE 2] {}

    /// `return` gives a value exactly when its method `m` has a result.
    rule RETURN "Return" as "§3.3.3 return": ["Γ ⊢ e : σ", "σ <: τ"]
        where ["the result of m is τ", "τ is not void"] => "Γ ⊢ return e; ok"
    or BARE_RETURN as "§3.3.3 return": [] where ["m may return with no value"] => "Γ ⊢ return; ok"
    sharing [RETURN_FORM 1] {
        /// A bare `return` belongs in a `void` method and one with a value in any other. A
        /// constructor has neither, in most dialects.
        Error RETURN_FORM "return-form" (Misuse, premise 4) "
            class Main { static void main() { return« 0⇒»; } }"

        /// Callers rely on the declared result, so the value must conform to it.
        Error RETURN_TYPE "return-type" (Mismatch, premise 2) "
            class Main { static int one() { return «'1'⇒1»; } static void main() { } }"
    }

    /// Every path through a method with a result ends in a `return`.
    rule ALL_PATHS_RETURN "All-Paths-Return" as "§5.2":
        [] where ["every path through it ends in a return"] => "b always returns a value" {
        /// On this path the caller would get a value that the method never chose: zero, false or
        /// null. The switch `return` says when that is an error.
        Warning MISSING_RETURN "missing-return" (Flow, premise 1) "
            class Main {
                static int sign(int n) { if (n < 0) return -1; «⇒return 1; »}
                static void main() { }
            }"
    }

    /// Every statement can run. As in Java, a loop's constant condition counts and an `if`'s does not.
    rule REACHABLE "Reachable" as "§5.3":
        [] where ["what precedes each statement can finish"] => "b has no unreachable statement" {
        /// Code that can never run is a sign that the control flow is not what was meant. The switch
        /// `unreachable` makes it an error.
        Warning UNREACHABLE_CODE "unreachable-code" (Flow, premise 1) "
            class Main { static void main() { «return; ⇒»(System.println()); } }"
    }

    /// A local is assigned on every path that leads to a read of it.
    rule ASSIGNED "Definite-Assignment" as "§5.4":
        [] where ["every path to a read of a local assigns it"] => "b reads no unassigned local" {
        /// On some path the local still holds only its default value. The switch `unassigned`
        /// makes that an error.
        Warning UNASSIGNED_LOCAL "unassigned-local" (Flow, premise 1) "
            class Main { static void main() { int n; «⇒n = 1; »(System.printIln(n)); } }"
    }
}
