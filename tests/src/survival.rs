//! What must hold of any bytes at all. The property tests and the targets in `fuzz/` share it.

use sem::{Options, Source};

/// Checks some bytes, writes the report in every format, and runs them if they are a program.
///
/// # Panics
///
/// If a report is garbled, or the checker and the verifier disagree.
pub fn survives(name: &str, bytes: &[u8], options: &Options) {
    let mut options = options.clone();
    (options.limits.steps, options.limits.memory_bytes) = (2_000, 4 << 20);
    let Ok(source) = Source::new(name, bytes) else { return };
    let Ok(report) = sem::check(source, &options) else { return };
    let text = String::from_utf8_lossy(bytes);
    is_legible(&text, &report.to_human(Default::default()));
    is_legible(&text, &(report.to_short() + &report.to_uns()));
    assert!(serde_json::from_str::<serde_json::Value>(&report.to_json()).is_ok(), "{text}");
    assert!(
        !report.diagnostics().iter().any(|found| found.code.starts_with("internal::")),
        "{text}"
    );
    if report.is_accepted()
        && let Ok(run) = sem::run(report.source, &options, &mut &b"1 2 3"[..], &mut std::io::sink())
    {
        assert!(run.report.is_accepted(), "{text}");
        is_legible(&text, &run.draw_ending(Default::default()));
    }
}

fn is_legible(program: &str, drawn: &str) {
    // That is what miette draws for a label outside its excerpt.
    assert!(!drawn.contains("Failed to read") || program.contains("Failed"), "{program}\n{drawn}");
    assert!(!drawn.chars().any(|c| c.is_control() && c != '\n' && c != '\t'), "{drawn:?}");
}
