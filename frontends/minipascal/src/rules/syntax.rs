//! The rule that a text is a program.

sem_core::rules! {
    language "minipascal";

    /// The text is made of tokens, and they are one block.
    rule PARSE "Syntax": ["the text is a sequence of tokens", "the tokens derive from program"] => "t parses" {
        /// Every character outside a comment belongs to a name, a number or a symbol, and a number
        /// has to fit in 64 bits.
        Error BAD_TOKEN "bad-token" (Syntax, premise 1) "begin write(7 «/⇒div» 2) end"

        /// The token cannot continue any program. The slip is often just before it.
        Error SYNTAX "syntax" (Syntax, premise 2) "begin var n: integer; n «=⇒:=» 1 end"
    }
}
