//! The rule that a text is a program of the dialect.

sem_core::rules! {
    language "eopl";

    /// The text is made of tokens, and they are one expression of the dialect.
    rule PARSE "Syntax": ["the text is a sequence of tokens", "the tokens derive from expr"] => "t parses" {
        /// Every character outside a comment belongs to a name, a number or a symbol, and a number
        /// has to fit in 64 bits.
        Error BAD_TOKEN "bad-token" (Syntax, premise 1) "«/⇒*»(6, 2)"

        /// The token cannot continue any program. The slip is often just before it.
        Error SYNTAX "syntax" (Syntax, premise 2) "let n = 1 in «n + 1⇒+(n, 1)»"

        /// The other edition of the book writes this so, but this one does not.
        Error NOT_IN_DIALECT "not-in-dialect" (Syntax, premise 2) "proc («n : int⇒int n») n"
    }
}
