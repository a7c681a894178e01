//! How a dialect spells the parts that every program has. The generator writes with these, and the
//! samples and the probes are framed with them.

use sem_core::generate::indented;
use sem_core::prelude::*;

use crate::dialect::Switch::{self, *};

fn has_any(dialect: &Dialect, features: &[Switch]) -> bool {
    features.iter().any(|&feature| dialect.has(feature))
}

pub(crate) fn has_private(dialect: &Dialect) -> bool {
    has_any(dialect, &[OptionalVisibility, FieldVisibility, BareFieldVisibility])
}

/// Whether any expression can be an array.
pub(crate) fn has_arrays(dialect: &Dialect) -> bool {
    has_any(dialect, &[IntArrays, BooleanArrays, LongArrays, ClassArrays, AllArrays])
}

/// What a method has to start with, whatever its kind.
pub(crate) fn method_access(dialect: &Dialect) -> &'static str {
    if has_any(dialect, &[PublicMethods, PublicMembers]) { "public " } else { "" }
}

/// What a method that is not static has next.
pub(crate) fn dynamic(dialect: &Dialect) -> &'static str {
    if dialect.has(DynamicKeyword) { "dynamic " } else { "" }
}

pub(crate) fn field_access(dialect: &Dialect) -> &'static str {
    if has_any(dialect, &[PublicMembers, FieldVisibility, BareFieldVisibility]) {
        "public "
    } else {
        ""
    }
}

pub(crate) fn constructor_access(dialect: &Dialect) -> &'static str {
    if dialect.has(PublicConstructors) { "public " } else { "" }
}

/// What the first class has to start with.
pub(crate) fn first_class_access(dialect: &Dialect) -> &'static str {
    if dialect.has(PublicMainClass) { "public " } else { "" }
}

/// The heading of `main`, with a name for its parameter if it has one.
pub(crate) fn main_heading(dialect: &Dialect, parameter: &str) -> String {
    match dialect.has(PlainMain) {
        true => format!("{}static void main()", method_access(dialect)),
        false => format!("public static void main(String[] {parameter})"),
    }
}

/// A call through a class name.
pub(crate) fn class_call(dialect: &Dialect, call: &str) -> String {
    if dialect.has(StaticCallParentheses) { format!("({call})") } else { call.into() }
}

/// A statement that prints an `int`.
fn print(dialect: &Dialect, value: &str) -> String {
    match () {
        () if !dialect.has(SystemMethods) => format!("System.out.println({value});"),
        () if dialect.has(ClassCalls) => {
            class_call(dialect, &format!("System.printIln({value})")) + ";"
        }
        () => format!("new System().printIln({value});"),
    }
}

/// A declaration with a first value. Where it takes two statements, no declaration may follow it.
fn local(dialect: &Dialect, ty: &str, name: &str, value: &str) -> String {
    match () {
        () if dialect.has(NoTypedLocals) => format!("var {name} = {value};"),
        () if dialect.has(NoInitialisers) => format!("{ty} {name}; {name} = {value};"),
        () => format!("{ty} {name} = {value};"),
    }
}

/// A declaration that is one statement, with a first value only if the dialect insists.
pub(crate) fn declaration(dialect: &Dialect, ty: &str, name: &str, value: &str) -> String {
    match has_any(dialect, &[NoTypedLocals, RequiredInitialisers]) {
        true => local(dialect, ty, name, value),
        false => format!("{ty} {name};"),
    }
}

/// Makes a whole program of a sample or a probe. Its first line says what it is:
///
/// - `statements`: the body of a method of `A`, with the parameters `int n`, `boolean b` and `A a`.
/// - `members`: those of a class `A`.
/// - `classes`: those that follow the main class.
/// - `run`: likewise, and `main` prints what `new A().run()` returns.
/// - `program`: all of it.
///
/// In the text, a word such as `@method` stands for what [`expand`] gives for it.
pub(crate) fn frame(dialect: &Dialect, sample: &str) -> String {
    let (kind, text) = sample.split_once('\n').unwrap_or(("program", sample));
    let class = |members: &str| format!("class A {{{}\n}}", indented([members]));
    let with_main = |body: &str, classes: &str| {
        format!("@class Main {{\n    @main {{ {body} }}\n}}\n{classes}")
    };
    let whole = match kind.trim() {
        "statements" => {
            let body = indented([text, "return n;"]);
            with_main("{ }", &class(&format!("@method int m(int n, boolean b, A a) {{{body}\n}}")))
        }
        "members" => with_main("{ }", &class(text)),
        "classes" => with_main("{ }", text),
        "run" if dialect.has(PathReceivers) => {
            with_main("@local<A|a|new A()> @print<a.run()>", text)
        }
        "run" => with_main("@print<new A().run()>", text),
        _ => text.into(),
    };
    let mut pieces = whole.split('@');
    let mut program = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let (word, rest) =
            piece.split_at(piece.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(piece.len()));
        let (arguments, rest) =
            rest.strip_prefix('<').and_then(|rest| rest.split_once('>')).unwrap_or(("", rest));
        let expansion = expand(dialect, word, &arguments.split('|').collect::<Vec<_>>());
        // A modifier brings its own space, if it is written at all.
        let is_modifier = expansion.is_empty() || expansion.ends_with(' ');
        program += &expansion;
        program += if is_modifier { rest.strip_prefix(' ').unwrap_or(rest) } else { rest };
    }
    program
}

fn expand(dialect: &Dialect, word: &str, arguments: &[&str]) -> String {
    match (word, arguments) {
        ("class", _) => format!("{}class", first_class_access(dialect)),
        ("main", _) => main_heading(dialect, "args"),
        ("access", _) => method_access(dialect).into(),
        ("dynamic", _) => dynamic(dialect).into(),
        ("method", _) => [method_access(dialect), dynamic(dialect)].concat(),
        ("field", _) => field_access(dialect).into(),
        ("constructor", _) => constructor_access(dialect).into(),
        ("print", [value]) => print(dialect, value),
        ("through", [call]) => class_call(dialect, call),
        ("local", [ty, name, value]) => local(dialect, ty, name, value),
        ("declare", [ty, name, value]) => declaration(dialect, ty, name, value),
        _ => format!("@{word}"),
    }
}
