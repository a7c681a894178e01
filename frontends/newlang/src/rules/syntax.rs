//! The rule that a text is a program.

sem_core::rules! {
    language "newlang";

    /// The text is made of tokens, and they follow the grammar.
    rule PARSE "Syntax": ["the text is a sequence of tokens", "the tokens derive from program"] => "t parses" {
        /// Every character outside a comment belongs to a name, a literal or a symbol, and an
        /// integer has to fit in 32 bits.
        Error BAD_TOKEN "bad-token" (Syntax, premise 1) "
            start: def main(): void { (7 «%⇒/» 2) -->!; }"

        /// The token cannot continue any program. The slip is often just before it.
        Error SYNTAX "syntax" (Syntax, premise 2) "
            start: def main(): void { integer n; n «=⇒<<» 1; }"
    }
}
