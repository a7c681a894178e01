//! No text makes a front end, the reports or a bounded run panic, hang or contradict the verifier.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use sem::internals::Fixture;
use sem::{Options, Source};
use sem_tests::survives;

/// `PROPTEST_CASES` asks for a longer search.
fn config() -> Config {
    let cases = Config::default().cases.max(1_500);
    Config { cases, rng_seed: RngSeed::Fixed(2016), failure_persistence: None, ..Config::default() }
}

/// The tokens of each fixture, roughly, each with the space before it, and its options.
static FIXTURES: LazyLock<Vec<(String, Options, Vec<String>)>> = LazyLock::new(|| {
    let split = |source: Source| {
        let options = Fixture::new(&source, &Options::default()).unwrap().options().clone();
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let characters: Vec<char> = source.text().chars().collect();
        let joins = |a: &char, b: &char| {
            a.is_whitespace()
                || is_word(*a) && is_word(*b)
                || "<>=:&|-".contains(*a) && "<>=&|-".contains(*b)
        };
        (
            source.name().to_string(),
            options,
            characters.chunk_by(joins).map(String::from_iter).collect(),
        )
    };
    sem_tests::fixtures("").into_iter().map(split).collect()
});

#[derive(Clone, Debug)]
enum Edit {
    Drop,
    Repeat,
    SwapWithNext,
    SwapWith(Index),
    ReplaceBy(Index),
}

fn edits() -> impl Strategy<Value = Vec<(Index, Edit)>> {
    let edit = prop_oneof![
        Just(Edit::Drop),
        Just(Edit::Repeat),
        Just(Edit::SwapWithNext),
        any::<Index>().prop_map(Edit::SwapWith),
        any::<Index>().prop_map(Edit::ReplaceBy),
    ];
    prop::collection::vec((any::<Index>(), edit), 1..4)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn arbitrary_bytes(dialect in select(sem_tests::dialects()), bytes in any::<Vec<u8>>()) {
        survives("program", &bytes, &sem_tests::options(&dialect));
    }

    #[test]
    fn arbitrary_text(dialect in select(sem_tests::dialects()), text in "(?s)([ -~]|\n|.){0,80}") {
        survives("program", text.as_bytes(), &sem_tests::options(&dialect));
    }

    #[test]
    fn tokens_in_any_order(fixture: Index, picks in prop::collection::vec(any::<Index>(), 0..40)) {
        let (name, options, tokens) = fixture.get(&FIXTURES);
        let text: String = picks.iter().map(|pick| format!(" {}", pick.get(tokens))).collect();
        survives(name, text.as_bytes(), options);
    }

    #[test]
    fn fixtures_with_tokens_dropped_swapped_or_repeated(fixture: Index, edits in edits()) {
        let (name, options, tokens) = fixture.get(&FIXTURES);
        let mut tokens = tokens.clone();
        for (at, edit) in edits {
            let (at, length) = (at.index(tokens.len()), tokens.len());
            match edit {
                Edit::Drop => _ = tokens.remove(at),
                Edit::Repeat => tokens.insert(at, format!(" {}", tokens[at])),
                Edit::SwapWithNext => tokens.swap(at, (at + 1) % length),
                Edit::SwapWith(other) => tokens.swap(at, other.index(length)),
                Edit::ReplaceBy(other) => tokens[at] = format!(" {}", other.get(&tokens)),
            }
        }
        survives(name, tokens.concat().as_bytes(), options);
    }

    #[test]
    fn fixtures_cut_short(fixture: Index, end: Index) {
        let (name, options, tokens) = fixture.get(&FIXTURES);
        survives(name, tokens[..end.index(tokens.len())].concat().as_bytes(), options);
    }
}
