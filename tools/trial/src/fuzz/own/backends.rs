//! Holding the back ends to one another, on runs that fail too.
//!
//! A generated program runs to its end. So it is also damaged in ways that a checker cannot see, and
//! run within limits that it passes.

use sem_core::generate::Random;
use sem_core::ir::{ExprKind, Op};
use sem_core::source::Span;
use sem_core::syntax::TokenClass;
use sem_driver::text::Style;
use sem_driver::{Backend, Options, Report};
use sem_runtime::Limits;

use crate::generate::source;

/// What takes the place of a number, to divide by, to index with, or to overflow.
const EXTREMES: [&str; 6] = ["0", "0", "1", "99", "999999999", "4611686018427387904"];

/// Fails with the two endings if the back ends differ on a program or on its damaged forms. Notes
/// the code of each error that either meets.
pub(super) fn compare(
    text: &str,
    options: &Options,
    reached: &mut impl Extend<&'static str>,
) -> Result<(), String> {
    // The choices follow from the program, so that a finding can be replayed.
    let mut dice = Random::new(&text.bytes().map(u64::from).collect::<Vec<_>>());
    let mut limits = Limits::default();
    let mut agree = |text: &str, limits| agree(text, options, limits, reached);
    limits.collect_always = dice.below(2) == 0;
    let mut tight = limits;
    match dice.below(4) {
        0 => tight.steps = dice.below(12) as u64,
        1 => tight.calls = dice.below(3),
        2 => tight.memory_bytes = 8 * dice.below(80) as u64,
        _ => {}
    }
    // Code that counts no steps is other code, but is not tried until it is known to end.
    let mut counted = tight;
    counted.steps = tight.steps.min(options.limits.steps);
    agree(text, counted)?;
    if tight.steps == limits.steps {
        agree(text, tight)?;
    }
    (limits.steps, limits.calls, limits.memory_bytes) = (5_000, 300, 1 << 20);
    damaged(text, options, &mut dice).map_or(Ok(()), |text| agree(&text, limits))
}

fn agree(
    text: &str,
    options: &Options,
    limits: Limits,
    reached: &mut impl Extend<&'static str>,
) -> Result<(), String> {
    let run_on = |backend| {
        let mut options = options.clone();
        (options.backend, options.limits) = (backend, limits);
        sem_driver::capture(source("program", text), &options, "")
    };
    let mut ending = |backend| match run_on(backend) {
        Ok((run, output)) => {
            reached.extend(
                run.error
                    .iter()
                    .map(|error| &error.diagnostic)
                    .chain(&run.findings)
                    .map(|found| found.code),
            );
            output + &run.draw_ending(Style::default())
        }
        Err(error) => error.to_string(),
    };
    let (interpreted, native) = (ending(Backend::Interpreter), ending(Backend::Native));
    if interpreted == native {
        return Ok(());
    }
    Err(format!(
        "with {limits:?}, this\n{text}\nis interpreted as\n{interpreted}\nbut natively as\n{native}"
    ))
}

/// The program with some numbers changed and some assignments gone, if it is still valid so.
fn damaged(text: &str, options: &Options, dice: &mut Random) -> Option<String> {
    let check = |text: &str, record| {
        let mut options = options.clone();
        options.record = record;
        sem_driver::check(source("program", text), &options).ok()
    };
    let edits = possible_edits(&check(text, true)?, dice);
    let attempt = |share: usize| {
        let (mut damaged, mut end) = (String::new(), 0);
        for &(span, replacement) in edits.iter().filter(|_| dice.below(share) == 0) {
            if let Some(between) = text.get(end..span.start as usize) {
                (damaged, end) = (damaged + between + replacement, span.end as usize);
            }
        }
        damaged += &text[end..];
        (end > 0 && check(&damaged, false)?.is_accepted()).then_some(damaged)
    };
    [2, 3, 4, 6, 8, 12, 16, 24].into_iter().find_map(attempt)
}

fn possible_edits(report: &Report, dice: &mut Random) -> Vec<(Span, &'static str)> {
    let (source, program) = (&report.source, report.checked.runnable());
    let tokens = report.checked.syntax.iter().flat_map(|outline| &outline.tokens);
    let numbers = tokens.filter(|token| token.class == TokenClass::Number);
    let mut edits: Vec<_> =
        numbers.map(|token| (token.span, EXTREMES[dice.below(EXTREMES.len())])).collect();
    // An assignment that has its line to itself goes with the line, and so with its separator.
    let assignments = program
        .exprs
        .iter()
        .filter(|expr| matches!(expr.kind, ExprKind::Assign(..) | ExprKind::Op(Op::Free, _)));
    let lines = assignments
        .filter(|expr| !expr.span.is_built_in())
        .map(|expr| (expr.span, source.line_at(expr.span.start)));
    let alone = lines.filter(|&(own, line)| {
        source.slice(line).trim().trim_end_matches(';') == source.slice(own).trim_end_matches(';')
    });
    edits.extend(alone.filter(|_| dice.below(2) == 0).map(|(_, line)| (line, "")));
    edits.sort();
    edits
}
