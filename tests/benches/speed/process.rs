//! Measuring one process.

use std::io::read_to_string;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Fallible;

/// A command is run at least so often, and again until its runs have taken so long in all.
const LEAST_RUNS: usize = 3;
const LEAST_SECONDS: f64 = 1.5;

pub(crate) struct Measured {
    /// From its start to its exit, by the clock.
    pub(crate) seconds: f64,
    /// Its peak resident memory.
    pub(crate) mebibytes: f64,
    pub(crate) output: String,
}

/// The fastest of several runs, since whatever else the machine does can only add time.
pub(crate) fn best(command: &mut Command) -> Fallible<Measured> {
    let (start, mut best, mut runs) = (Instant::now(), once(command)?, 1);
    while runs < LEAST_RUNS || start.elapsed().as_secs_f64() < LEAST_SECONDS {
        best = std::cmp::min_by(best, once(command)?, |a, b| a.seconds.total_cmp(&b.seconds));
        runs += 1;
    }
    Ok(best)
}

/// Runs a command, which must succeed.
pub(crate) fn once(command: &mut Command) -> Fallible<Measured> {
    let start = Instant::now();
    let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.map_err(|why| format!("cannot start {command:?}: {why}"))?;
    let output = read_to_string(child.stdout.take().ok_or("no pipe")?)?.replace('\r', "");
    let ended = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    if !ended.status.success() {
        return Err(format!("{command:?} failed:\n{output}").into());
    }
    Ok(Measured { seconds, mebibytes: ended.rusage.maxrss as f64 / f64::from(1 << 20), output })
}
