//! `sem check` beside javac, and beside itself on ten times the input.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::process::{Measured, best};
use crate::{Bench, Fallible};

const TEXTBOOK: usize = 300;
const LARGE: usize = 100_000;

pub(crate) fn report(bench: &Bench) -> Fallible<()> {
    println!("| MiniJava lines | `sem check` | javac | Times as fast | Share of javac's memory |");
    println!("|--:|--:|--:|--:|--:|");
    for lines in [TEXTBOOK, LARGE] {
        let file = grow(bench, &bench.inputs.join("bulk/Bulk.java"), lines)?;
        let (sem, javac) = (check(bench, &file)?, best(&mut bench.javac(&file))?);
        let (speed, memory) = (javac.seconds / sem.seconds, sem.mebibytes / javac.mebibytes);
        println!("| {lines} | {} | {} | {speed:.0} | {memory:.2} |", cost(&sem), cost(&javac));
    }
    println!(
        "\n| Program | {LARGE} lines | Million lines a second | Ten times the lines: time | memory |"
    );
    println!("|---|--:|--:|--:|--:|");
    for template in bench.files("bulk")? {
        let large = check(bench, &grow(bench, &template, LARGE)?)?;
        let tenfold = check(bench, &grow(bench, &template, 10 * LARGE)?)?;
        println!(
            "| `{}` | {} | {:.2} | {:.1} | {:.1} |",
            template.file_name().unwrap_or_default().display(),
            cost(&large),
            LARGE as f64 / large.seconds / 1e6,
            tenfold.seconds / large.seconds,
            tenfold.mebibytes / large.mebibytes,
        );
    }
    println!();
    Ok(())
}

fn check(bench: &Bench, file: &Path) -> Fallible<Measured> {
    best(Command::new(&bench.sem).arg("check").arg(file))
}

fn cost(measured: &Measured) -> String {
    format!("{:.1} ms, {:.0} MiB", measured.seconds * 1e3, measured.mebibytes)
}

/// Writes a program of at least so many lines, by repeating each part of a template that is between
/// comments with `REPEAT` and `END`. A copy has its number in place of each `__`.
fn grow(bench: &Bench, template: &Path, length: usize) -> Fallible<PathBuf> {
    let text = std::fs::read_to_string(template)?;
    let lines: Vec<_> = text.lines().collect();
    let parts = lines.split(|line| line.contains("REPEAT") || line.contains("END"));
    let copies = length.div_ceil(parts.clone().skip(1).step_by(2).map(<[_]>::len).sum());
    let path = bench.scratch.path().join(template.file_name().unwrap_or_default());
    // The text is never held whole, because a child's peak memory starts from its parent's.
    let mut file = BufWriter::new(File::create(&path)?);
    for (part, copies) in parts.zip([1, copies].into_iter().cycle()) {
        for copy in 0..copies {
            writeln!(file, "{}", part.join("\n").replace("__", &copy.to_string()))?;
        }
    }
    file.flush()?;
    Ok(path)
}
