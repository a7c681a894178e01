//! The equations on how a body uses its names.
//!
//! FV is the set of the names that the body mentions, AV of those that it assigns, in whole or in
//! part, and RV of those that it reads. Where they appear does not matter.

sem_core::rules! {
    language "ddlang";

    /// Every parameter and local is mentioned. So is each bound of a parameter, unless the dialect
    /// has `unused-bounds`.
    rule EFFECTIVE "Use-Effective" as "Gamma: Uso efectivo de variables":
        [] where ["x ∈ FV(sblock)"] => "x is used" {
        /// A name that is never used is a leftover, or a sign that another was used in its place.
        /// It is an error without `usage-warns`.
        Warning UNUSED_NAME "unused-name" (Flow, premise 1) "
            fun add(a, b: int) ret r: int r := a + «a⇒b» end fun"
    }

    /// A local is both read and assigned.
    rule LOCALS "Use-Locals" as "Gamma: Uso de variables":
        [] where ["x ∈ RV(sblock)", "x ∈ AV(sblock)"] => "x is used as a local must be" {
        /// What is stored in the local makes no difference. It is an error without `usage-warns`.
        Warning LOCAL_NEVER_READ "local-never-read" (Flow, premise 1) "
            fun one() ret r: int var n: int n := 1 r := «1⇒n» end fun"

        /// The local has no value to be read. It is an error without `usage-warns`.
        Warning LOCAL_NEVER_ASSIGNED "local-never-assigned" (Flow, premise 2) "
            fun one() ret r: int var n: int «⇒n := 1 »r := n end fun"
    }

    /// The bounds of the prototype are read-only.
    rule BOUNDS "Use-Bounds" as "Gamma: Evitar modificación de límites":
        [] where ["x ∉ AV(sblock)"] => "x is not changed" {
        /// A bound describes an array that already exists, so changing it would make it false.
        Error BOUND_ASSIGNED "bound-assigned" (NotAssignable, premise 1) "
            fun last(a: array [1..n] of int) ret r: int «n := n - 1 ⇒»r := a[n] end fun"
    }

    /// A function does not change its arguments.
    rule ARGUMENTS "Use-Arguments" as "Gamma: Evitar modificación de argumentos":
        [] where ["x ∉ AV(sblock)"] => "x is not changed" {
        /// A function only computes a result. To work on an argument, copy it to a local.
        Error ARGUMENT_ASSIGNED "argument-assigned" (NotAssignable, premise 1) "
            fun next(n: int) ret r: int «n := n + 1 r := n⇒r := n + 1» end fun"
    }

    /// A function assigns its result somewhere.
    rule RESULT "Use-Result" as "Gamma: Asignar valor al retorno":
        [] where ["x ∈ AV(sblock)"] => "x is given a value" {
        /// A function's value is whatever its result variable holds at the end.
        Error RESULT_NEVER_ASSIGNED "result-never-assigned" (Flow, premise 1) "
            fun one() ret r: int «skip⇒r := 1» end fun"
    }

    /// An `in` parameter is not assigned. It is mentioned, as every parameter is, and so it is read.
    rule INPUTS "Use-In" as "Gamma: Etiquetas in respetadas":
        [] where ["x ∉ AV(sblock)"] => "x is used as its label in says" {
        /// The caller would not see the change. Declare the parameter `in/out`, or use a local.
        Error IN_ASSIGNED "in-assigned" (NotAssignable, premise 1) "
            proc double(in«⇒/out» n: int) n := 2 * n end proc"
    }

    /// An `out` parameter is assigned and not read.
    rule OUTPUTS "Use-Out" as "Gamma: Etiquetas out respetadas":
        [] where ["x ∈ AV(sblock)", "x ∉ RV(sblock)" if "!readable-out"] => "x is used as its label out says" {
        /// The caller would get nothing back. It is an error without `usage-warns`.
        Warning OUT_NEVER_ASSIGNED "out-never-assigned" (Flow, premise 1, dialect "course") "
            proc copy(«out⇒in» a: int, out b: int) b := a end proc"

        /// An `out` parameter brings no value in. `readable-out` lets it be read, and leaves
        /// a read that comes too early to be found when the program runs.
        Error OUT_READ "out-read" (Flow, premise 2) "
            proc double(«⇒in/»out n: int) n := 2 * n end proc"
    }

    /// An `in/out` parameter is both read and assigned.
    rule IN_OUTS "Use-In-Out" as "Gamma: Etiquetas in/out respetadas":
        [] where ["x ∈ RV(sblock)", "x ∈ AV(sblock)"] => "x is used as its label in/out says" {
        /// The value that comes in is not used, so `out` says more. It is an error without
        /// `usage-warns`.
        Warning IN_OUT_NEVER_READ "in-out-never-read" (Flow, premise 1) "
            proc reset(«in/⇒»out n: int) n := 0 end proc"

        /// Nothing new goes back, so `in` says more. It is an error without `usage-warns`.
        Warning IN_OUT_NEVER_ASSIGNED "in-out-never-assigned" (Flow, premise 2) "
            proc copy(in«/out⇒» a: int, out b: int) b := a end proc"
    }
}
