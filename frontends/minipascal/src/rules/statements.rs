//! The rules for commands.

use super::expressions::{NOT_A_POINTER, NOT_A_RECORD, UNKNOWN_NAME};
use super::types::NOT_ORDINAL;

sem_core::rules! {
    language "minipascal";

    /// `skip` does nothing.
    rule SKIP "Skip": [] => "f, (n, g) ⊢ skip ⇒ ok" {}

    /// An assignment copies a whole value, arrays, records and unions included.
    rule ASSIGN "Assign": ["f, (n, g) ⊢ v ⇒ m", "f, (n, g) ⊢ e ⇒ m"] => "f, (n, g) ⊢ v := e ⇒ ok" {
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
    rule CALL "Call": ["f(x) = proc"] => "f, (n, g) ⊢ x ⇒ ok" sharing [UNKNOWN_NAME 1] {
        /// The nearest declaration of this name is not a procedure's.
        Error NOT_A_PROCEDURE "not-a-procedure" (Misuse, premise 1) "begin var n: integer; n«⇒ := 0» end"
    }

    /// The fields `xᵢ` of a variable, which is found once, become variables that hide outer names.
    rule WITH "With" as "with v do c": ["f, (n, g) ⊢ v ⇒ m", "f[xᵢ := var mᵢ], (n, g) ⊢ c ⇒ ok"]
        where ["g(m) is a record or a union"] => "f, (n, g) ⊢ with v do c ⇒ ok"
    sharing [NOT_A_RECORD 3] {}

    /// The condition, which is a `boolean` and so of type 1, chooses a command.
    rule IF "If": [
        "f, (n, g) ⊢ e ⇒ 1",
        "f, (n, g) ⊢ c₁ ⇒ ok",
        "f, (n, g) ⊢ c₂ ⇒ ok (if any)",
    ] => "f, (n, g) ⊢ if e then c₁ else c₂ ⇒ ok" {
        /// The condition of an `if` or a `while` is a `boolean`.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "begin if 1«⇒ > 0» then skip end"
    }

    /// The command repeats while the condition holds.
    rule WHILE "While": ["f, (n, g) ⊢ e ⇒ 1", "f, (n, g) ⊢ c ⇒ ok"] => "f, (n, g) ⊢ while e do c ⇒ ok"
    sharing [CONDITION_TYPE 1] {}

    /// `new` makes a cell for a pointer to point to, and `dispose` releases it.
    rule HEAP "New-Dispose": ["f, (n, g) ⊢ v ⇒ m"] where ["g(m) is a ptr"] => "f, (n, g) ⊢ new(v) ⇒ ok"
    sharing [NOT_A_POINTER 2]
    or DISPOSE: ["f, (n, g) ⊢ v ⇒ m"] where ["g(m) is a ptr"] => "f, (n, g) ⊢ dispose(v) ⇒ ok"
    sharing [NOT_A_POINTER 2] {}

    /// Only an `integer`, which is type 0, can be read.
    rule READ "Read": ["f, (n, g) ⊢ v ⇒ 0"] => "f, (n, g) ⊢ read(v) ⇒ ok" {
        /// The input is a sequence of integers.
        Error READ_TYPE "read-type" (Mismatch, premise 1) "begin var answer: «boolean⇒0..1»; read(answer) end"
    }

    /// Any ordinal can be written, on a line of its own.
    rule WRITE "Write": ["f, (n, g) ⊢ e ⇒ m"] where ["m is ordinal"] => "f, (n, g) ⊢ write(e) ⇒ ok"
    sharing [NOT_ORDINAL 2] {}
}
