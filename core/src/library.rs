//! A language's library of types, and the exercise of implementing one of them.

use crate::Checked;
use crate::generate::Random;

/// The types that programs can use without declaring them.
pub trait Library: Sync {
    /// The name of the dialect that has them.
    fn dialect(&self) -> &'static str;

    /// The name of each type, and its source text.
    fn types(&self) -> Vec<(&'static str, &'static str)>;

    /// An exercise for each of those types that an accepted program implements for itself. The check
    /// must have recorded the symbols.
    fn exercises(&self, checked: &Checked) -> Vec<Box<dyn Exercise>>;
}

/// A way to call the same operations on a program's own type and on the library's.
pub trait Exercise {
    /// The name of the type.
    fn name(&self) -> &str;

    /// The names of the operations that can be tried, as the program has them.
    fn tried(&self) -> Vec<&str>;

    /// What is not tried, and why, each as a sentence.
    fn remarks(&self) -> Vec<String>;

    /// A random sequence of about so many operations. Some may break a precondition.
    fn sequence(&self, random: &mut Random, length: usize) -> Vec<Operation>;

    /// Writes a sequence as code for one side, without any operation whose operands do not exist.
    fn script(&self, sequence: &[Operation], side: Side) -> Script;
}

/// Whose type a script is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// The program's own.
    Own,
    /// The library's.
    Library,
}

/// One call in a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operation {
    /// Which routine it calls, as the exercise numbers them.
    pub routine: usize,
    /// The numbers of the variables that it works on, and last of the one that it may make.
    pub variables: [usize; 3],
    /// The element or the count that it is given.
    pub number: usize,
}

/// A sequence of operations as code.
pub struct Script {
    /// The routine to add to the program.
    pub text: String,
    /// The call that runs it. That prints its observations first, with `, ` between them.
    pub call: String,
    /// The lines of the routine that call the type's operations.
    pub lines: Vec<ScriptLine>,
}

/// One call in a script.
pub struct ScriptLine {
    /// The call, as a person would write it.
    pub text: String,
    /// Its line in the script's text, counting from 1.
    pub line: u32,
    /// Its position in the sequence, unless it only cleans up.
    pub position: Option<usize>,
    /// Whether its result is printed.
    pub is_observed: bool,
}
