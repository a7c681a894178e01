//! The rule that a text is a program of the dialect.

sem_core::rules! {
    language "minijava";

    /// The text is made of tokens, and they follow the grammar of the dialect.
    rule PARSE "Syntax": ["the text is a sequence of tokens", "the tokens derive from Program"] => "t parses" {
        /// Every character outside a comment belongs to a name, a literal or a symbol, and a
        /// number has to fit in an `int`.
        Error BAD_TOKEN "bad-token" (Syntax, premise 1) "
            class Main { static void main() { (System.printBln(true «&⇒&&» false)); } }"

        /// The token cannot continue any program. The slip is often just before it.
        Error SYNTAX "syntax" (Syntax, premise 2) "
            class Main { static void main() { int x; x = 1«⇒;» } }"

        /// Java or another edition of MiniJava has this construct, but this dialect does not. Where a
        /// switch would add it, the message names that switch.
        Error NOT_IN_DIALECT "not-in-dialect" (Syntax, premise 2) "
            class Main { static void main() { int x«⇒; x» = 1; } }"

        /// A statement that starts with a class name is a declaration. So that one token can tell
        /// the two apart, the 2016 grammar wraps each call through a class name in parentheses.
        Error STATIC_CALL_PARENTHESES "static-call-parentheses" (Syntax, premise 2) "
            class Main { static void main() { «⇒(»System.printIln(1)«⇒)»; } }"
    }
}
