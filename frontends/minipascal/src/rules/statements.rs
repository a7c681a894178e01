//! The rules for commands.

sem_core::rules! {
    language "minipascal";

    /// `skip` does nothing.
    rule SKIP "Skip": [] => "Γ ⊢ skip ok" {}

    /// An assignment copies a whole value, arrays, records and unions included.
    rule ASSIGN "Assign": ["Γ ⊢ v : var m", "Γ ⊢ e : m"] => "Γ ⊢ v := e ok" {
        /// Types are compared by identity, so two that are written alike are still different.
        Error ASSIGNMENT_TYPE "assignment-type" (Mismatch, premise 2) "
            begin
              type link = ptr integer;
              var p: link;
              var q: «ptr integer⇒link»;
              new(p); q := p
            end"
    }

    /// A bare name as a command calls a procedure.
    rule CALL "Call": ["Γ(x) = proc"] => "Γ ⊢ x ok" {
        /// The nearest declaration of this name is not a procedure's.
        Error NOT_A_PROCEDURE "not-a-procedure" (Misuse, premise 1) "begin var n: integer; n«⇒ := 0» end"
    }

    /// The fields of a variable, which is found once, become variables that hide outer names.
    rule WITH "With": ["Γ ⊢ v : var n, a record or union of fields xᵢ: mᵢ", "Γ, xᵢ: var mᵢ ⊢ c ok"] => "Γ ⊢ with v do c ok" {}

    /// The condition chooses a command.
    rule IF "If": ["Γ ⊢ e : boolean", "Γ ⊢ c₁ ok", "Γ ⊢ c₂ ok"] => "Γ ⊢ if e then c₁ else c₂ ok" {
        /// The condition of an `if` or a `while` is a `boolean`.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "begin if 1«⇒ > 0» then skip end"
    }

    /// The command repeats while the condition holds.
    rule WHILE "While": ["Γ ⊢ e : boolean", "Γ ⊢ c ok"] => "Γ ⊢ while e do c ok" {}

    /// `new` makes a cell for a pointer to point to, and `dispose` releases it.
    rule HEAP "New-Dispose": ["Γ ⊢ v : var n, a pointer"] => "Γ ⊢ new(v) ok, dispose(v) ok" {}

    /// Only integers can be read.
    rule READ "Read": ["Γ ⊢ v : var integer"] => "Γ ⊢ read(v) ok" {
        /// The input is a sequence of integers.
        Error READ_TYPE "read-type" (Mismatch, premise 1) "begin var answer: «boolean⇒0..1»; read(answer) end"
    }

    /// Any ordinal can be written, on a line of its own.
    rule WRITE "Write": ["Γ ⊢ e : m, and m is ordinal"] => "Γ ⊢ write(e) ok" {}
}
