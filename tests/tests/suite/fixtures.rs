//! Every fixture does as its comments say.

use sem::internals::Fixture;
use sem::{Backend, Options, Source};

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
    assert!(failures.is_empty(), "{:?}\n{}\n", options.backend, failures.join("\n"));
}

fn on(backend: Backend) -> Options {
    let mut options = Options::default();
    options.backend = backend;
    options
}

macro_rules! folders {
    ($($folder:ident)*) => {$(
        #[test]
        fn $folder() {
            for &backend in Backend::AVAILABLE {
                hold_to_their_comments(stringify!($folder), &on(backend));
            }
        }
    )*};
}

folders!(examples minijava newlang ddlang minipascal eopl);

#[test]
fn with_the_collector_run_at_every_allocation() {
    for mut options in Backend::AVAILABLE.iter().copied().map(on) {
        options.limits.collect_always = true;
        hold_to_their_comments("", &options);
    }
}

/// The runner counts steps and a plain run does not, so their code differs.
#[test]
fn each_back_end_ends_a_run_in_the_same_words_whether_or_not_it_counts_steps() {
    let mut stopped = 0;
    for source in sem_tests::fixtures("") {
        let mut options = Fixture::new(&source, &Options::default()).unwrap().options().clone();
        let ending = |options: &Options| {
            let (source, mut output) = (Source::new(source.name(), source.text()).unwrap(), vec![]);
            let run = sem::run(source, options, &mut "1 2".as_bytes(), &mut output).ok()?;
            Some((output, run.draw_ending(Default::default())))
        };
        let Some(counted) = ending(&options).filter(|(_, end)| !end.contains("limit::steps"))
        else {
            continue;
        };
        options.limits.steps = u64::MAX;
        for &backend in Backend::AVAILABLE {
            options.backend = backend;
            assert_eq!(ending(&options).as_ref(), Some(&counted), "{}, {backend:?}", source.name());
        }
        stopped += usize::from(counted.1.contains("call stack"));
    }
    assert!(stopped >= 30, "only {stopped} fixtures stop with an error");
}

#[test]
fn every_run_time_error_has_a_fixture() {
    let sources = sem_tests::fixtures("");
    let fixtures: Vec<_> =
        sources.iter().map(|s| Fixture::new(s, &Options::default()).unwrap()).collect();
    for own in
        sem::internals::RUNTIME_CODES.iter().filter_map(|(code, _)| code.strip_prefix("runtime::"))
    {
        assert!(
            fixtures.iter().flat_map(Fixture::codes).any(|code| code == own),
            "no fixture stops with {own}"
        );
    }
}

#[test]
fn recording_changes_no_verdict() {
    let mut options = Options::default();
    options.record = true;
    hold_to_their_comments("", &options);
}

fn mismatches(text: &str) -> Vec<String> {
    let source = sem::Source::new("program.eopl", text).unwrap();
    let found = Fixture::new(&source, &Options::default()).unwrap().test().unwrap();
    found.iter().map(ToString::to_string).collect()
}

#[test]
fn the_runner_notices_every_kind_of_mismatch() {
    assert!(mismatches("y")[0].contains("line 1: unexpected error eopl::unknown-name"));
    assert!(mismatches("1 %~ error unknown-name")[0].contains("line 1: missing error"));
    assert_eq!(mismatches("y\n%~ error unknown-name").len(), 2, "the line matters");
    assert_eq!(mismatches("y %~ error argument-type").len(), 2, "the code matters");
    assert!(mismatches("1 %~ output 2")[0].contains("expected the output"));
    assert!(mismatches("1 %~ type bool")[0].contains("expected the type"));
    assert!(
        mismatches("add1(9223372036854775807) %~ run")[0]
            .contains("unexpected stops runtime::overflow")
    );
    let misspelt = sem::Source::new("program.eopl", "1 %~ outptu 1").unwrap();
    assert!(Fixture::new(&misspelt, &Options::default()).is_err());
}
