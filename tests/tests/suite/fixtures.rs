//! Every fixture does as its comments say.

use sem::Options;
use sem::fixture::Fixture;

fn hold_to_their_comments(folder: &str, options: &Options) {
    let (sources, mut failures) = (sem_tests::fixtures(folder), Vec::new());
    assert!(!sources.is_empty(), "no fixtures in {folder}");
    for source in &sources {
        match Fixture::new(source, options).and_then(|fixture| fixture.test()) {
            Ok(mismatches) => {
                failures.extend(mismatches.iter().map(|m| format!("{}: {m}", source.name())))
            }
            Err(error) => failures.push(format!("{}: {error}", source.name())),
        }
    }
    assert!(failures.is_empty(), "\n{}\n", failures.join("\n"));
}

macro_rules! folders {
    ($($folder:ident)*) => {$(
        #[test]
        fn $folder() {
            hold_to_their_comments(stringify!($folder), &Options::default());
        }
    )*};
}

folders!(examples minijava newlang ddlang minipascal eopl);

#[test]
fn with_the_collector_run_at_every_allocation() {
    let mut options = Options::default();
    options.limits.collect_always = true;
    hold_to_their_comments("", &options);
}
