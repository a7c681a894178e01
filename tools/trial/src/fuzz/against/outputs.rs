//! Choosing programs for `--run-with`: small ones whose output shows what none before has shown.

use sem_core::Set;
use sem_core::generate::Random;

use super::bench::Bench;
use super::valid::Seeds;
use crate::edit::shrink::Goal;
use crate::edit::{Key, Showing, Specimen};

/// How many seeds are looked at for one program, and how many mistakes it may show.
const SEEDS: usize = 4;
const MOST_SHOWINGS: usize = 5;

/// The mistakes that some program has been written to show.
#[derive(Default)]
pub(super) struct Outputs(Set<Key>);

impl Outputs {
    pub(super) fn next(
        &mut self,
        bench: &Bench<'_>,
        seeds: &Seeds,
        random: &mut Random,
    ) -> Option<Specimen> {
        let with_showings = |seed: Specimen| {
            let mut showings = bench.editor().showings(&seed, |key| !self.0.contains(&key));
            showings.truncate(MOST_SHOWINGS);
            (showings, seed)
        };
        let fit = (0..SEEDS).filter_map(|_| bench.made_fit(seeds.any(random)?));
        let (showings, seed) = fit.map(with_showings).max_by_key(|(showings, _)| showings.len())?;
        showings.first()?;
        self.0.extend(showings.iter().map(|showing| showing.key));
        let test = |it: &Specimen| {
            let output = bench.referee.output(it.text()).unwrap_or_default();
            let shows = |Showing { text, line, .. }: &Showing| {
                it.text().contains(text) && output.lines().any(|own| own == line)
            };
            showings.iter().all(shows)
        };
        Some(bench.shrink(&seed, Goal { traits: &Set::default(), test: &test, is_thorough: false }))
    }
}
