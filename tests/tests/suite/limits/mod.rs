//! Each limit, from both sides, and inputs whose cost would explode if it were not linear.
//!
//! Nothing here is timed. The inputs are large enough that a quadratic cost would never finish.

mod checking;
mod running;

use sem::{Backend, Options};
use sem_tests::{options, run};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

/// The code of the error that stops a valid program, and its output, on which the back ends agree.
fn outcome(options: &Options, text: &str) -> (Option<&'static str>, String) {
    let mut outcomes = Backend::AVAILABLE.iter().map(|&backend| {
        let mut options = options.clone();
        options.backend = backend;
        let (run, output) = run(&options, text);
        assert!(run.report.is_accepted(), "{}", run.report.to_short());
        (run.draw_ending(Default::default()), run.error.map(|error| error.diagnostic.code), output)
    });
    let first = outcomes.next().unwrap();
    outcomes.for_each(|other| assert_eq!(first, other, "{:.300}", text));
    (first.1, first.2)
}

fn prints(language: &str, text: &str, expected: &str) {
    let (stop, output) = outcome(&options(language), text);
    assert_eq!((stop, output.trim_end()), (None, expected), "{language}");
}

/// For programs of so many routines that compiling them is slow, though linear.
fn interprets(language: &str, text: &str, expected: &str) {
    let (run, output) = run(&options(language), text);
    assert!(run.report.is_accepted(), "{language}: {}", run.report.to_short());
    assert_eq!((run.has_failed(), output.trim_end()), (false, expected), "{language}");
}

fn stop_of(options: &Options, text: &str) -> Option<&'static str> {
    outcome(options, text).0
}
