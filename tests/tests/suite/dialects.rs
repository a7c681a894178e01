//! The data of the dialects is sound: switches, conflicts, samples, probes and open points.

use sem::Source;
use sem::internals::{Probe, Subject};
use sem_core::dialect::{Change, Evidence, TABLE_KEYS, Variation};
use sem_core::{Description, Dialect, Set};
use sem_tests::options;

/// Each of these has loaded its `dialects.toml`, or it would have no dialect.
fn languages() -> impl Iterator<Item = (&'static Description, &'static Variation)> {
    sem::LANGUAGES.iter().map(|language| language.description()).map(|language| {
        assert!(!language.dialects.is_empty(), "the dialects of {} do not load", language.name);
        (language, language.default_dialect().variation)
    })
}

#[test]
fn switches_have_distinct_names_and_fit_in_a_dialect() {
    for (language, variation) in languages() {
        let features: usize = language.switches.iter().map(|own| own.features().len()).sum();
        assert!(features <= 256 && language.switches.len() + variation.open_points.len() <= 256);
        let mut names = Set::from_iter(TABLE_KEYS);
        let points =
            variation.open_points.iter().filter(|it| !matches!(it.evidence, Evidence::Switch));
        for name in language.switches.iter().map(|own| own.name).chain(points.map(|it| it.name)) {
            assert!(names.insert(name), "{} has the name `{name}` twice", language.name);
        }
    }
}

#[test]
fn a_built_in_dialect_has_one_value_of_each_choice() {
    for dialect in languages().flat_map(|(language, _)| language.dialects) {
        let switches = dialect.variation.switches.iter();
        for switch in switches.filter(|own| own.kind == sem_core::dialect::Kind::Choice) {
            assert_eq!(switch.chosen(dialect).len(), 1, "`{}` in {dialect}", switch.name);
        }
    }
}

#[test]
fn every_condition_names_switches_and_their_values() {
    for (language, variation) in languages() {
        let conditions = (variation.conflicts.iter().map(|&(condition, _)| condition))
            .chain(variation.other_comment.map(|(condition, _)| condition))
            .chain(variation.samples().flat_map(|sample| [sample.condition, sample.needs]))
            .chain(Probe::all(language).map(|probe| probe.condition));
        for condition in conditions {
            let checked = variation.check_condition(condition);
            assert!(checked.is_ok(), "{}: `{condition}`: {checked:?}", language.name);
        }
    }
}

#[test]
fn every_code_of_a_sample_exists() {
    for (language, variation) in languages() {
        for sample in variation.samples().filter(|sample| !sample.code.is_empty()) {
            let code = format!("{}::{}", language.name, sample.code);
            assert!(language.failures().any(|failure| failure.code == code), "there is no {code}");
        }
    }
}

#[test]
fn every_open_point_is_open_somewhere_and_has_its_evidence() {
    for (language, variation) in languages() {
        for point in variation.open_points {
            let name = point.name;
            assert!(
                language.dialects.iter().any(|own| own.leaves_open(name)),
                "`{name}` is never open"
            );
            match point.evidence {
                Evidence::Switch => {
                    assert!(variation.switch(name).is_ok(), "`{name}` is no switch")
                }
                Evidence::Settings(all) => {
                    all.iter().for_each(|it| _ = variation.read(it).unwrap())
                }
                Evidence::Failure => assert!(!point.failures.is_empty(), "`{name}` has no failure"),
                Evidence::Noted | Evidence::Stops(_) => {}
            }
        }
    }
}

/// `sem dialect infer` can learn only what a sample shows.
#[test]
fn a_sample_shows_each_flip_that_has_an_effect() {
    let mut unshown = Vec::new();
    for (language, variation) in languages() {
        let blank = Subject::new(Source::default(), &options(language.name)).unwrap();
        for dialect in language.dialects {
            for flip in dialect.flips() {
                let Some(other) = dialect.with(&[flip]) else { continue };
                if !has_no_effect(flip, dialect) && !is_shown(&blank, dialect, other) {
                    unshown.push(format!("{}/{dialect} {}", language.name, variation.write(flip)));
                }
            }
        }
    }
    assert!(
        unshown.is_empty(),
        "add a sample, or a line to no-effect.txt:\n{}",
        unshown.join("\n")
    );
}

fn has_no_effect(flip: Change, dialect: &Dialect) -> bool {
    let setting = dialect.variation.write(flip);
    let lines = include_str!("no-effect.txt").lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| line.split_once(' ').unwrap_or((line, ""))).any(|(name, condition)| {
        let Some(start) = name.strip_prefix(&format!("{}/", dialect.variation.language)) else {
            return false;
        };
        dialect.variation.check_condition(condition).unwrap();
        let is_named = setting.strip_prefix(start).is_some_and(|rest| {
            rest.is_empty() || ["=", "+=", "-="].iter().any(|sign| rest.starts_with(sign))
        });
        is_named && dialect.meets(condition)
    })
}

fn is_shown(blank: &Subject, one: &'static Dialect, other: &'static Dialect) -> bool {
    let mut samples: Vec<_> = one.variation.samples().collect();
    samples.sort_by_cached_key(|it| !one.differences(other).any(|own| it.is_about(own, one)));
    samples.iter().flat_map(|sample| [one, other].map(|it| sample.program(it))).any(|text| {
        let program = blank.sibling(&text);
        let runs = || program.run_in(one, &[]).zip(program.run_in(other, &[]));
        program.is_valid_in(one) != program.is_valid_in(other)
            || runs().is_some_and(|(own, other)| own.differs_from(&other))
    })
}
