//! The rules for statements.

sem_core::rules! {
    language "ddlang";

    /// A block declares its locals, and then has its statements.
    rule BLOCK "Block": ["each var is at the start of a routine", "π ⊢ sᵢ"] => "π ⊢ s₁ … sₘ" {
        /// Without `var-anywhere`, all the locals of a routine come before its first statement.
        Error MISPLACED_VAR "misplaced-var" (Declaration, premise 1) "
            fun one() ret r: int «r := 0 ⇒»var n: int n := 1 r := n end fun"
    }

    /// A local starts unassigned.
    rule VAR "Var": ["the xᵢ are new names", "π ⊢ θ"] => "π ⊢ var x₁, …, xₗ: θ" {}

    /// `skip` does nothing.
    rule SKIP "Skip": [] => "π ⊢ skip" {}

    /// An assignment copies a whole value, arrays and tuples included.
    rule ASSIGN "Assign": ["v is a variable or a part of one", "π ⊢ v : θ", "π ⊢ e : θ′ and θ′ <: θ"] => "π ⊢ v := e" {
        /// A constant of an enumeration is a value, and not somewhere to keep one.
        Error NOT_ASSIGNABLE "not-assignable" (NotAssignable, premise 1) "
            type light = (Red, Green)
            fun stop() ret r: light «Red := r⇒r := Red» end fun"

        /// A variable holds only values of its type. An `int` widens to `real`, but not the other
        /// way.
        Error ASSIGNMENT_TYPE "assignment-type" (Mismatch, premise 3) "
            fun half() ret r: «int⇒real» r := 0.5 end fun"
    }

    /// A procedure is called as a statement. Its type variables and bounds are found from the
    /// arguments.
    rule PROCEDURE_CALL "Procedure-Call": [
        "p is a procedure, with parameters ioᵢ aᵢ: θᵢ",
        "π ⊢ eᵢ : Sθᵢ, for one substitution S; only an in argument widens",
        "eᵢ is a variable, if ioᵢ is out or in/out",
    ] => "π ⊢ p(e₁, …, eₙ)" {
        /// A function has no effect, so a call that dropped its result would do nothing.
        Error NOT_A_PROCEDURE "not-a-procedure" (Misuse, premise 1) "
            fun one() ret r: int r := 1 end fun
            proc set(out n: int) «one() n := 0⇒n := one()» end proc"

        /// The result is copied back to the argument, which therefore has to be a variable.
        Error OUT_ARGUMENT "out-argument" (NotAssignable, premise 3) "
            proc reset(out n: int) n := 0 end proc
            proc set(out n: int) «reset(1) n := 1⇒reset(n)» end proc"
    }

    /// `alloc` makes an unassigned cell for a pointer to point to.
    rule ALLOC "Alloc": ["π ⊢ v : pointer of θ"] => "π ⊢ alloc(v)" {}

    /// `free` releases a cell, and leaves every pointer to it dangling.
    rule FREE "Free": ["π ⊢ v : pointer of θ"] => "π ⊢ free(v)" {}

    /// The first branch whose condition holds is taken, if any.
    rule IF "If": ["π ⊢ e : bool", "π ⊢ s₁", "π ⊢ s₂"] => "π ⊢ if e then s₁ else s₂ fi" {
        /// The condition of an `if` or a loop is a `bool`.
        Error CONDITION_TYPE "condition-type" (Mismatch, premise 1) "
            proc idle(in n: int) if n«⇒ > 0» then skip fi end proc"
    }

    /// The body repeats while the condition holds.
    rule WHILE "While": ["π ⊢ e : bool", "π ⊢ s"] => "π ⊢ while e do s od" {}

    /// The limits are evaluated once, and both are included. `downto` is alike.
    rule FOR "For-To": [
        "i is a new name",
        "i ∉ AV(s)",
        "π ⊢ e₁ : θ and π ⊢ e₂ : θ, and θ is enumerable",
        "π, i: θ ⊢ s",
    ] => "π ⊢ for i := e₁ to e₂ do s od" {
        /// The loop alone moves its variable, so the number of turns is known when it starts.
        Error COUNTER_ASSIGNED "counter-assigned" (NotAssignable, premise 2) "
            proc idle() for i := 1 to 9 do «i := 9⇒skip» od end proc"

        /// A loop counts through `int`, `char` or an enumeration, and both limits are of that type.
        Error LIMIT_TYPE "limit-type" (Mismatch, premise 3) "
            proc idle() for i := 1 to «9.5⇒9» do skip od end proc"
    }

    /// The variable takes each element of an array in turn, the last index fastest.
    rule FOR_IN "For-In": ["i is a new name, and i ∉ AV(s)", "π ⊢ e : array […] of θ", "π, i: θ ⊢ s"] => "π ⊢ for i in e do s od" {
        /// Only an array has elements to go through.
        Error NOT_ITERABLE "not-iterable" (Mismatch, premise 2) "
            proc idle(in a: «⇒array [1..n] of »int) for x in a do skip od end proc"
    }
}
