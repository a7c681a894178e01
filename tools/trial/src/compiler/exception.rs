//! Recognising an exception in what a compiler printed, and telling a thrown verdict from a fault.

use super::pattern::Fixed;

/// How much of the end of an output is searched.
const MOST_BYTES: usize = 32 << 10;

/// What the run-time systems of compilers' usual languages print for an exception: how a line
/// starts, and what else it has.
const TRACES: [(&str, &str); 17] = [
    ("Exception in thread ", ""),
    ("java.lang.", "Exception"),
    ("java.lang.", "Error"),
    ("An exception has occurred in the compiler", ""),
    ("Traceback (most recent call last):", ""),
    ("thread '", " panicked at "),
    ("goroutine ", "[running]"),
    ("terminate called ", ""),
    ("==", "Sanitizer"),
    ("Segmentation fault", ""),
    ("Unhandled exception", ""),
    ("Unhandled Exception", ""),
    ("Fatal error: exception ", ""),
    ("uncaught exception ", ""),
    ("CallStack (from HasCallStack):", ""),
    ("Node.js v", ""),
    ("from ", ".rb:"),
];

/// Where those systems put the exception's type. The group is the type and the rest of its line.
static HEADINGS: [Fixed; 6] = [
    Fixed::new(r#"^Exception in thread "[^"]*" (.+)"#),
    Fixed::new(r"^Traceback \(most recent call last\):\n(?:[ \t].*\n)*(\w.*)"),
    Fixed::new(r"^(?:Unhandled [eE]xception[.:]|Fatal error: exception) (.+)"),
    Fixed::new(r"^terminate called after throwing an instance of '(.+)"),
    Fixed::new(r"^((?:[\w$]+\.)*[A-Z][\w$]*(?::.*)?)\n\s+at \S"),
    Fixed::new(r"^\s*((?:[a-z]\w*\.)+\w*(?:Exception|Error)\b.*)"),
];
static CAUSE: Fixed = Fixed::new(r"^Caused by: (.+)");
/// A line of a trace, as opposed to one that the compiler's author wrote.
static TRACE_LINE: Fixed = Fixed::new(
    r#"^(\s+(at |File "|\.\.\. \d+ more)|Exception in thread |Caused by: |Traceback \(|[\w.$]*\w(Exception|Error)(:|$)).*\n?"#,
);

/// What no one throws in order to reject a program.
static FAULT: Fixed = Fixed::new(concat!(
    r"(NullPointer|ClassCast|OutOfBounds|EmptyStack|NoSuchElement|ConcurrentModification",
    r"|NullReference|InvalidCast|OutOfRange|KeyNotFound|StackOverflow|OutOfMemory|NoClassDefFound",
    r"|\.Arithmetic|NegativeArraySize)(Exception|Error)",
    r"|^(Attribute|Key|Index|Recursion|Memory|ZeroDivision|UnboundLocal)Error|'NoneType'",
    r"|std::(out_of_range|bad_)|exception (Stack_overflow|Not_found|Match_failure|Out_of_memory)",
    r"|Cannot read propert|Maximum call stack|index out of (bounds|range)|on a `None` value",
    r"|nil pointer|nil:NilClass|^Segmentation fault|^==.*Sanitizer|occurred in the compiler",
));
/// The types that say nothing but what their message says.
static PLAIN: Fixed = Fixed::new(
    r"^(java\.lang\.|System\.|std::)?(Exception|Error|Throwable|Runtime(Exception|Error)|runtime_error|Failure)$",
);
/// The types that come with a language, and so may be thrown by its library.
static LIBRARY: Fixed = Fixed::new(
    r"^(javax?\.|System\.|std::|panic$|Invalid_argument$|StopIteration$|(Value|Type|Name|Assertion|NotImplemented|OS|FileNotFound|Import|ModuleNotFound|Unicode\w+|Overflow|Range|Reference)Error$)",
);

/// An exception that a compiler has printed.
#[derive(Clone, Debug)]
pub(super) struct Thrown {
    /// Its type, without the package.
    pub(super) name: String,
    pub(super) kind: Kind,
    /// Whether the compiler caught it, and so could go on to a verdict.
    pub(super) is_caught: bool,
    /// Whether it is printed as a run-time system does it, and not merely mentioned.
    pub(super) is_trace: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A class of the compiler's own, or a plain exception with a message.
    Deliberate,
    /// Such as an illegal state: some compilers reject by it, and others meet it by mistake.
    Library,
    /// Such as a null pointer.
    Fault,
}

impl Thrown {
    /// The exception in the output of a process, if there is one.
    pub(super) fn find(output: &str, ended_well: bool) -> Option<Thrown> {
        let traces: Vec<_> = output.lines().map(str::trim_start).filter(is_trace).collect();
        if traces.is_empty()
            && !["Exception", "Error", "\tat ", "  at "].iter().any(|it| output.contains(it))
        {
            return None;
        }
        // Patterns are slow on megabytes, and a trace comes last.
        let output = &output[output.ceil_char_boundary(output.len().saturating_sub(MOST_BYTES))..];
        let texts = || traces.first().copied().into_iter().chain([output]);
        let heading = HEADINGS.iter().find_map(|it| texts().find_map(|text| it.groups(text).pop()));
        let is_fault = texts().any(|text| FAULT.is_in(text));
        if traces.is_empty() && heading.is_none() && !(is_fault && output.contains("java.")) {
            return None;
        }
        let (name, has_message) = innermost(heading.unwrap_or("panic"), output);
        let kind = match PLAIN.is_in(name) {
            _ if is_fault => Kind::Fault,
            true if has_message => Kind::Deliberate,
            false if !LIBRARY.is_in(name) => Kind::Deliberate,
            _ => Kind::Library,
        };
        // Java says when nothing caught it. Elsewhere only the exit status can.
        let is_caught = !traces.iter().any(|line| line.starts_with("Exception in thread "))
            && (ended_well || traces.iter().all(|line| line.starts_with("java.lang.")));
        let name = name.rsplit(['.', ':']).next().unwrap_or(name).into();
        Some(Thrown { name, kind, is_caught, is_trace: !traces.is_empty() })
    }
}

pub(super) fn has_trace(output: &str) -> bool {
    output.lines().any(|line| is_trace(&line.trim_start()))
}

fn is_trace(line: &&str) -> bool {
    TRACES.iter().any(|(start, rest)| line.starts_with(start) && line.contains(rest))
}

/// The type that a heading names, or its cause if it is only a plain wrapper; and whether it has a
/// message.
fn innermost<'a>(heading: &'a str, output: &'a str) -> (&'a str, bool) {
    let parts = |line: &'a str| {
        let end = line.find(|c: char| !c.is_alphanumeric() && !"._$:".contains(c));
        let name = line[..end.unwrap_or(line.len())].trim_end_matches(':');
        (name, name.len() < line.len())
    };
    let mut causes = CAUSE.groups(output).into_iter().map(parts);
    let own = parts(heading);
    if PLAIN.is_in(own.0) { causes.find(|it| !PLAIN.is_in(it.0)).unwrap_or(own) } else { own }
}

/// An output without the lines of its traces.
pub(super) fn without_traces(output: &str) -> String {
    let lines = output.lines().filter(|line| !FAULT.is_in(line) && !TRACE_LINE.is_in(line));
    lines.flat_map(|line| [line, "\n"]).collect()
}
