//! The rule that a text is a program.

sem_core::rules! {
    language "ddlang";

    /// The text is made of tokens, and they follow the grammar.
    rule PARSE "Syntax": ["the text is a sequence of tokens", "the tokens derive from program"] => "t parses" {
        /// Every character outside a comment belongs to a name, a literal or a symbol, and an
        /// integer has to be below `inf`.
        Error BAD_TOKEN "bad-token" (Syntax, premise 1) "
            fun square(n: int) ret r: int r := «n ^ 2⇒n * n» end fun"

        /// The token cannot continue any program. The slip is often just before it.
        Error SYNTAX "syntax" (Syntax, premise 2) "
            fun one() ret r: int r «=⇒:=» 1 end fun"

        /// Nothing stands between two declarations. Without `stray-semicolons` this is a syntax error.
        Warning STRAY_SEMICOLON "stray-semicolon" (Syntax, premise 2, dialect "course") "
            type point = tuple x, y: int end tuple«;⇒»"
    }
}
