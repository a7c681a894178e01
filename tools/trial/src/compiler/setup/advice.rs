//! What the set-up tells the user: what it has learned, or what to try next.

use sem_core::Dialect;
use sem_driver::Error;

use super::probes::Probes;
use super::search::Contact;
use crate::compiler::process::Execution;
use crate::compiler::{Compiled, Compiler, Protocol, Signs, quoted};
use crate::generate::title;
use crate::results::listing;

/// How many of the files that a compiler wrote are named.
const MOST_FILES: usize = 8;

/// How the compiler answers and what it is given, in one line, as far as the user has not said it.
pub(super) fn answers(
    compiler: &Compiler,
    Contact { delivery, signs, .. }: &Contact<'_>,
) -> Option<String> {
    const UNTOLD: &str = "Nothing tells the compiler's answers to valid and invalid programs apart, \
                          so sem goes by its exit status (--protocol exit).";
    let mut sentences = Vec::new();
    if !compiler.signs.are_given() {
        sentences.push(signs.as_ref().map_or_else(|| UNTOLD.into(), describe));
    }
    let mut phrases = delivery.phrases();
    phrases.extend(compiler.is_piped(delivery).then(|| "each program on standard input".into()));
    let subject = if sentences.is_empty() { "The compiler" } else { "It" };
    sentences.extend(
        (!phrases.is_empty()).then(|| format!("{subject} gets {}.", phrases.join(", and "))),
    );
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

fn describe(signs: &Signs) -> String {
    let place = if signs.verdict_file.is_some() { "a sentence in a file" } else { "a sentence" };
    let ways = [
        (signs.has(Protocol::Uns), "[SinErrores] or [Error:…]"),
        (signs.accepts.is_some() || signs.rejects.is_some(), place),
        (signs.has(Protocol::Silence), "saying nothing of a valid program"),
        (signs.has(Protocol::Stderr), "a message on standard error"),
        (signs.creates.is_some(), "writing a file"),
        (signs.has(Protocol::Exception) || !signs.throws.is_empty(), "an exception"),
    ];
    let mut ways: Vec<_> =
        ways.into_iter().filter_map(|(is_used, way)| is_used.then_some(way)).collect();
    ways.extend(ways.is_empty().then_some("its exit status"));
    format!("The compiler answers by {} ({}).", ways.join(" or "), quoted(signs.flags()))
}

pub(super) fn changed_dialect(asked: &Dialect, found: &Dialect) -> String {
    format!(
        "It refuses ordinary programs of `{asked}`, so sem goes on in the dialect that fits it best \
         (--dialect {found})."
    )
}

pub(super) fn ran_out(compiler: &Compiler) -> Error {
    let (what, flag) = if compiler.is_late() { ("time", "--time") } else { ("calls", "--calls") };
    Error::Usage(
        format!("the {what} ran out while sem was still learning how the compiler answers"),
        format!("raise `{flag}`: that usually takes about ten calls, and fewer with `--protocol`"),
    )
}

/// The error for a compiler that accepts no program of a dialect, though it may fit another.
pub(super) fn refusal(
    probes: &Probes,
    simplest: &Compiled<'_>,
    fitting: Option<&Dialect>,
) -> Error {
    let advice = match fitting {
        Some(dialect) => {
            format!("it accepts programs of `{dialect}`, so try `--dialect {dialect}`")
        }
        None => "try the command by hand on this program, and check `--lang` and `--dialect`\n\
                 if the compiler does accept it, say how with `--protocol` or `--accepts`"
            .into(),
    };
    Error::Usage(
        format!(
            "the `--against` command fails on the simplest valid program of {}",
            title(&probes.cases)
        ),
        format!("{advice}\n{}{}", listing(&probes.simplest(), None), simplest.evidence()),
    )
}

pub(super) fn cannot_run(contact: &Contact<'_>, compiled: &Compiled<'_>, run: &Execution) -> Error {
    let files = compiled.answer.files.iter().take(MOST_FILES).map(|file| format!("`{file}`"));
    let files = Some(Vec::from_iter(files).join(", ")).filter(|files| !files.is_empty());
    let dialect = title(&contact.probes.cases);
    Error::Usage(
        format!("the `--run-with` command fails on the simplest valid program of {dialect}"),
        format!(
            "it runs in the same folder as the compiler, which wrote {}\n{}{}",
            files.as_deref().unwrap_or("no file"),
            listing(&contact.program, None),
            run.evidence("", "")
        ),
    )
}
