//! The rules for statements, and for the paths through a body.

sem_core::rules! {
    language "minijava";

    /// A block is a scope. Each statement sees the locals declared before it.
    rule BLOCK "Block": ["Γ, the locals of s₁ … sᵢ₋₁ ⊢ sᵢ ok"] => "Γ ⊢ { s₁ … sₙ } ok" {}

    /// A local is visible from its declaration to the end of its block. It may hide a field.
    rule LOCAL "Local": ["Γ ⊢ τ type", "Γ has no local or parameter x"] => "Γ ⊢ τ x; ok" {
        /// A local cannot have the name of a parameter, or of a local that is still in scope.
        Error DUPLICATE_LOCAL "duplicate-local" (Duplicate, premise 2) "
            class Main { static void main() { int i; { int «i⇒j»; } } }"
    }

    /// `var` gives a local the type of its first value.
    rule INFERRED "Var": ["Γ ⊢ e : τ, a type that can be declared", "Γ has no local or parameter x"] => "Γ ⊢ var x = e; ok" {
        /// `null` belongs to every class and a `void` call has no value, so neither gives a type.
        Error CANNOT_INFER "cannot-infer" (Mismatch, premise 1, dialect "uns2023") "
            class Main { static void main() { var m = «null⇒new Main()»; } }"
    }

    /// An expression can stand as a statement if it does something. Its value is dropped.
    rule EXPRESSION "Expression-Statement": ["Γ ⊢ e : τ", "e is an assignment, a call or a new"] => "Γ ⊢ e; ok" {
        /// The statement would compute a value and do nothing with it.
        Error NOT_A_STATEMENT "not-a-statement" (Misuse, premise 2) "
            class Main { static int one() { return 1; } static void main() { «(one())⇒one()»; } }"
    }

    /// `System.out.println` prints a number, and in some dialects a `boolean`.
    rule PRINTLN "Println": ["Γ ⊢ e : int"] => "Γ ⊢ System.out.println(e); ok" {}

    /// The condition chooses a branch, and each branch is a scope.
    rule IF "If": ["Γ ⊢ e : boolean", "Γ ⊢ s₁ ok", "Γ ⊢ s₂ ok"] => "Γ ⊢ if (e) s₁ else s₂ ok" {
        /// The condition of an `if` or a `while` is a `boolean`. No number or reference counts as
        /// true or false.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "
            class Main { static void main() { if (1«⇒ > 0») { } } }"
    }

    /// The body repeats while the condition holds.
    rule WHILE "While": ["Γ ⊢ e : boolean", "Γ ⊢ s ok"] => "Γ ⊢ while (e) s ok" {}

    /// A local that the first part declares ends with the loop.
    rule FOR "For": ["Γ ⊢ s₁ ok", "Γ, the locals of s₁ ⊢ e : boolean", "Γ, the locals of s₁ ⊢ s₂ ok and s ok"] => "Γ ⊢ for (s₁; e; s₂) s ok" {}

    /// `return` gives a value exactly when its method has a result.
    rule RETURN "Return": ["the method's result is τ", "Γ ⊢ e : σ", "σ <: τ"] => "Γ ⊢ return e; ok" {
        /// A bare `return` belongs in a `void` method and one with a value in any other. A
        /// constructor has neither, in most dialects.
        Error RETURN_FORM "return-form" (Misuse, premise 1) "
            class Main { static void main() { return« 0⇒»; } }"

        /// Callers rely on the declared result, so the value must conform to it.
        Error RETURN_TYPE "return-type" (Mismatch, premise 3) "
            class Main { static int one() { return «'1'⇒1»; } static void main() { } }"
    }

    /// Every path through a method with a result ends in a `return`.
    rule ALL_PATHS_RETURN "All-Paths-Return": ["the body b cannot reach its end"] => "b always returns a value" {
        /// On this path the caller would get a value that the method never chose: zero, false or
        /// null. The switch `return` says when that is an error.
        Warning MISSING_RETURN "missing-return" (Flow, premise 1) "
            class Main {
                static int sign(int n) { if (n < 0) return -1; «⇒return 1; »}
                static void main() { }
            }"
    }

    /// Every statement can run. As in Java, a loop's constant condition counts and an `if`'s does not.
    rule REACHABLE "Reachable": ["what precedes each statement of b can finish"] => "b has no unreachable statement" {
        /// Code that can never run is a sign that the control flow is not what was meant. The switch
        /// `unreachable` makes it an error.
        Warning UNREACHABLE_CODE "unreachable-code" (Flow, premise 1) "
            class Main { static void main() { «return; ⇒»(System.println()); } }"
    }

    /// A local is assigned on every path that leads to a read of it.
    rule ASSIGNED "Definite-Assignment": ["every possible path to a read of x in b assigns x"] => "b reads no unassigned local" {
        /// On some path the local still holds only its default value. The switch `unassigned`
        /// makes that an error.
        Warning UNASSIGNED_LOCAL "unassigned-local" (Flow, premise 1) "
            class Main { static void main() { int n; «⇒n = 1; »(System.printIln(n)); } }"
    }
}
