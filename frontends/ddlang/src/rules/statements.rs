//! The rules for statements.

use super::declarations::{DUPLICATE_VARIABLE, USED_TOO_EARLY};
use super::expressions::{
    ARGUMENT_COUNT, ARGUMENT_TYPE, NOT_A_POINTER, UNDECLARED_CONSTRAINT, UNKNOWN_ROUTINE,
    UNMET_CONSTRAINT,
};

sem_core::rules! {
    language "ddlang";

    /// The body of a routine declares its locals, and then has its statements. The `φⱼ` are the rules
    /// on the use of each of its variables. Only with `var-anywhere` can a declaration be among
    /// statements.
    rule BLOCK "Block" as "B: Bloque de Sentencias": ["πᵢ ⊢ₛ sᵢ", "πⱼ ⊢_vd dⱼ"]
        where ["no var comes after a statement" if "!var-anywhere"] => "π ⊢_sb s₁ … sₙ"
    or BODY as "B: Bloques": ["πᵢ ⊢_vd dᵢ", "π′ ⊢_sb s (if any)", "φⱼ"] => "π ⊢_mb d₁ … dₙ s" {
        /// Without `var-anywhere`, all the locals of a routine come before its first statement.
        Error MISPLACED_VAR "misplaced-var" (Declaration, premise 3) "
            fun one() ret r: int «r := 0 ⇒»var n: int n := 1 r := n end fun"
    }

    /// A local starts unassigned.
    rule VAR "Var" as "B: Declaración de Variables": ["π ⊢ₜ θ"] where ["x ∉ NameSpace"] => "π ⊢_vd var x: θ"
    sharing [DUPLICATE_VARIABLE 2] {}

    /// `skip` does nothing.
    rule SKIP "Skip" as "B: Skip": [] => "π ⊢ₛ skip" {}

    /// An assignment copies a whole value, arrays and tuples included.
    rule ASSIGN "Assign" as "B: Asignación": ["π ⊢ₑ v : θ", "π ⊢ₑ e : θ"]
        where ["v is a variable or a part of one"] => "π ⊢ₛ v := e" {
        /// A constant of an enumeration is a value, and not somewhere to keep one.
        Error NOT_ASSIGNABLE "not-assignable" (NotAssignable, premise 3) "
            type light = (Red, Green)
            fun stop() ret r: light «Red := r⇒r := Red» end fun"

        /// A variable holds only values of its type. An `int` widens to `real`, but not the other
        /// way.
        Error ASSIGNMENT_TYPE "assignment-type" (Mismatch, premise 2) "
            fun half() ret r: «int⇒real» r := 0.5 end fun"
    }

    /// A procedure is called as a statement. Its type variables and bounds are found from the
    /// arguments.
    rule PROCEDURE_CALL "Procedure-Call" as "B: Procedimientos": [
        "(p, {(io₁, x₁, θ₁), …, (ioₙ, xₙ, θₙ)}) ∈ π_proc(π)",
        "S = [T₁ ↦ θ₁′, …, Tₙ ↦ θₙ′] (if it has type variables)",
        "π ⊢ₑ eᵢ : Sθᵢ",
        "θⱼ′′ is Cⱼ",
    ] where ["each parameter has one argument", "each out or in/out argument is a variable"]
        => "π ⊢ₛ p(e₁, …, eₙ)"
    sharing [
        UNKNOWN_ROUTINE 1, USED_TOO_EARLY 1, ARGUMENT_TYPE 3, UNMET_CONSTRAINT 4,
        UNDECLARED_CONSTRAINT 4, ARGUMENT_COUNT 5,
    ] {
        /// A function has no effect, so a call that dropped its result would do nothing.
        Error NOT_A_PROCEDURE "not-a-procedure" (Misuse, premise 1) "
            fun one() ret r: int r := 1 end fun
            proc set(out n: int) «one() n := 0⇒n := one()» end proc"

        /// The result is copied back to the argument, which therefore has to be a variable.
        Error OUT_ARGUMENT "out-argument" (NotAssignable, premise 6) "
            proc reset(out n: int) n := 0 end proc
            proc set(out n: int) «reset(1) n := 1⇒reset(n)» end proc"
    }

    /// `alloc` makes an unassigned cell for a pointer to point to.
    rule ALLOC "Alloc" as "B: Alloc": ["π ⊢ₑ v : pointer of θ"] => "π ⊢ₛ alloc(v)" sharing [NOT_A_POINTER 1] {}

    /// `free` releases a cell, and leaves every pointer to it dangling.
    rule FREE "Free" as "B: Free": ["π ⊢ₑ v : pointer of θ"] => "π ⊢ₛ free(v)" sharing [NOT_A_POINTER 1] {}

    /// The first branch whose condition holds is taken, if any.
    rule IF "If" as "B: If":
        ["π ⊢ₑ e : bool", "π ⊢_sb s₁", "π ⊢_sb s₂ (if any)"] => "π ⊢ₛ if e then s₁ else s₂ fi" {
        /// The condition of an `if` or a loop is a `bool`.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "
            proc idle(in n: int) if n«⇒ > 0» then skip fi end proc"
    }

    /// The body repeats while the condition holds.
    rule WHILE "While" as "B: While": ["π ⊢ₑ e : bool", "π ⊢_sb s"] => "π ⊢ₛ while e do s od"
    sharing [CONDITION_TYPE 1] {}

    /// The limits are evaluated once, and both are included.
    rule FOR "For-To" as "B: For To": ["π ⊢ₑ e₁ : θ", "π ⊢ₑ e₂ : θ", "π ∪ {(i, θ)} ⊢_sb s"]
        where ["i ∉ NameSpace" if "!counter-hides", "i ∉ AV(the body)", "θ is enumerable"]
        => "π ⊢ₛ for i := e₁ to e₂ do s od"
    sharing [LIMIT_TYPE 2, DUPLICATE_VARIABLE 4]
    or FOR_DOWN as "B: For Downto": ["π ⊢ₑ e₁ : θ", "π ⊢ₑ e₂ : θ", "π ∪ {(i, θ)} ⊢_sb s"]
        where ["i ∉ NameSpace" if "!counter-hides", "i ∉ AV(the body)", "θ is enumerable"]
        => "π ⊢ₛ for i := e₁ downto e₂ do s od"
    sharing [LIMIT_TYPE 2, DUPLICATE_VARIABLE 4, COUNTER_ASSIGNED 5, LIMIT_TYPE 6] {
        /// The loop alone moves its variable, so the number of turns is known when it starts.
        Error COUNTER_ASSIGNED "counter-assigned" (NotAssignable, premise 5) "
            proc idle() for i := 1 to 9 do «i := 9⇒skip» od end proc"

        /// A loop counts through `int`, `char` or an enumeration, and both limits are of that type.
        Error LIMIT_TYPE "limit-type" (Mismatch, premise 6) "
            proc idle() for i := 1 to «9.5⇒9» do skip od end proc"
    }

    /// The variable takes each element of an array in turn, the last index fastest.
    rule FOR_IN "For-In" as "B: For In": ["π ⊢ₑ e : array [θ₁, …, θₙ] of θ", "π ∪ {(i, θ)} ⊢_sb s"]
        where ["i ∉ NameSpace" if "!counter-hides", "i ∉ AV(the body)"] => "π ⊢ₛ for i in e do s od"
    sharing [DUPLICATE_VARIABLE 3, COUNTER_ASSIGNED 4] {
        /// Only an array has elements to go through.
        Error NOT_ITERABLE "not-iterable" (Mismatch, premise 1) "
            proc idle(in a: «⇒array [1..n] of »int) for x in a do skip od end proc"
    }
}
