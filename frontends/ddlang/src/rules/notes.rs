//! The rule for a file that has prose around its code.

sem_core::rules! {
    language "ddlang";

    /// With the switch `notes`, the declarations of a file are checked and the prose around them is
    /// passed over. That is so for a file whose extension is not `.dd`, for one that is given with
    /// `--lang`, and for one that has a `/* … */` between its declarations.
    rule NOTES "Notes": [] where [
        "there is a declaration",
        "each routine outside a spec has a body",
        "no declaration is an earlier attempt at a later one",
    ] => "t can be read as notes" {
        /// No line starts a routine, a type, a `spec` or an `implement`, so nothing was checked.
        Error NO_CODE "no-code" (Declaration, premise 1, dialect "course") "
            /* Exercise 1: do nothing. */
            «I have not done this one yet.⇒proc nothing() skip end proc»"

        /// A heading stands by itself only in a `spec`, or if the routine is written further on.
        Error MISSING_BODY "missing-body" (Declaration, premise 2, dialect "course") "
            /* Exercise 2: give one. */
            fun one() ret r: int«⇒ r := 1 end fun»"

        /// Notes often have one attempt after another. Calls go to the last, and an earlier one is
        /// checked only if some call before the last can mean no other.
        Warning REPLACED "replaced" (Duplicate, premise 3, dialect "course") "
            /* Exercise 3: double a number. */
            fun «twice⇒square»(n: int) ret r: int r := n * n end fun
            fun twice(n: int) ret r: int r := n + n end fun"
    }
}
