//! Writing expressions with only the parentheses that they need.

/// How tightly an expression binds, loosest first. A language uses the levels that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// `a = b`
    Assignment,
    /// `a or b`
    Or,
    /// `a and b`
    And,
    /// `not a`, where that binds more loosely than a comparison.
    Not,
    /// `a == b`, where that binds more loosely than `a < b`.
    Equality,
    /// `a < b`
    Comparison,
    /// The joining of two strings.
    Join,
    /// `a + b`
    Sum,
    /// `a * b`
    Product,
    /// `-a`
    Unary,
    /// `a ^ b`
    Power,
    /// A literal, where nothing can be selected from one.
    Literal,
    /// A name, a call, or anything in parentheses.
    Primary,
}

impl Level {
    /// The text of an expression of this level, for a place that needs at least `needed`.
    pub fn enclose(self, text: String, needed: Level) -> String {
        if self < needed { format!("({text})") } else { text }
    }
}

/// The text of an expression, with what is needed to put it inside another.
pub struct Code {
    /// The expression.
    pub text: String,
    /// How tightly it binds.
    pub level: Level,
}

impl Code {
    /// An expression that never needs parentheses.
    pub fn atom(text: impl Into<String>) -> Code {
        Code { text: text.into(), level: Level::Primary }
    }

    /// The text, for a place that needs at least this level.
    pub fn at(self, needed: Level) -> String {
        self.level.enclose(self.text, needed)
    }
}
