//! How many cases a second the fuzzer tests on one core, at the default size, with every property.

use sem::internals::{Campaign, fuzz, title};

fn main() -> Result<(), sem::Error> {
    println!("| Dialect | Cases a second |\n|---|--:|");
    for cases in sem_tests::all_cases() {
        let summary = fuzz(&cases, &Campaign::new(1, 5_000), &())?;
        println!(
            "| `{}` | {:.0} |",
            title(&cases),
            summary.tested as f64 / summary.elapsed.as_secs_f64()
        );
    }
    Ok(())
}
