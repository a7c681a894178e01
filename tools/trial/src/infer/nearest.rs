//! Saying a dialect in the fewest words: the built-in one that needs the fewest changes to fit the
//! examples as well.
//!
//! Trying each change on every example would be slow. So changes are tried on a few *witnesses*, and
//! only the result on all examples. An example that objects becomes a witness, and that is repeated.

use rayon::prelude::*;
use sem_core::Dialect;
use sem_core::dialect::Change;

use super::example::{Example, Fit};
use super::moves;

/// One of the `bases`, with changes that each explain some example. The first wins a tie.
pub(super) fn simplest(
    found: &'static Dialect,
    bases: &[&'static Dialect],
    examples: &[Example],
) -> &'static Dialect {
    let fits = examples.par_iter().map(|example| (example, example.fit(found)));
    let standard = fits.filter(|&(_, fit)| fit != Fit::OtherVerdict).collect();
    let mut judge = Judge { standard, witnesses: Vec::new() };
    let mut bases: Vec<_> = bases.iter().copied().enumerate().collect();
    bases.sort_by_key(|(_, base)| moves::changes(base, found).len());
    let mut best = ((usize::MAX, 0), found);
    for (position, base) in bases {
        if best.0.0 == 0 {
            break;
        }
        let size = |dialect: &Dialect| (moves::changes(base, dialect).len(), position);
        while let Some(dialect) = judge.trimmed(found, base).filter(|it| size(it) < best.0) {
            if judge.confirms(dialect) {
                best = (size(dialect), dialect);
                break;
            }
        }
    }
    best.1
}

struct Judge<'a> {
    /// The examples that are no witnesses yet, each with the fit that must be kept.
    standard: Vec<(&'a Example, Fit)>,
    witnesses: Vec<(&'a Example, Fit)>,
}

impl Judge<'_> {
    /// `found` as changes to `base`, less those that the witnesses can do without.
    fn trimmed(&self, found: &Dialect, base: &'static Dialect) -> Option<&'static Dialect> {
        let mut dialect = base.with(&moves::changes(base, found))?;
        loop {
            let before = dialect;
            for undo in undoings(dialect, base) {
                let simpler = dialect.with(&undo).filter(|&simpler| simpler != dialect);
                dialect = simpler.filter(|simpler| self.allows(simpler)).unwrap_or(dialect);
            }
            if dialect == before {
                return Some(dialect);
            }
        }
    }

    fn allows(&self, dialect: &'static Dialect) -> bool {
        let objects = |(example, fit): &(&Example, Fit)| example.fit(dialect) > *fit;
        self.witnesses.par_iter().find_any(|witness| objects(witness)).is_none()
    }

    /// Whether every example agrees. If not, one that objects becomes a witness.
    fn confirms(&mut self, dialect: &'static Dialect) -> bool {
        let objects = |(example, fit): &(&Example, Fit)| example.fit(dialect) > *fit;
        let all = self.standard.par_iter().enumerate().by_exponential_blocks();
        let objector =
            all.find_first(|(_, example)| objects(example)).map(|(position, _)| position);
        self.witnesses.extend(objector.map(|position| self.standard.remove(position)));
        objector.is_none()
    }
}

/// Ways back to a base, the largest first: all changes, those of one switch, and each alone. Last
/// come the pairs that a conflict ties together.
fn undoings(dialect: &'static Dialect, base: &Dialect) -> Vec<Vec<Change>> {
    let all = moves::changes(dialect, base);
    let by_switch = dialect.differences(base).map(|it| moves::changes_of(it, dialect, base));
    let tied = all.iter().filter(|&&change| dialect.with(&[change]).is_none());
    let pairs = tied.flat_map(|&one| all.iter().map(move |&other| vec![one, other]));
    let singles = all.iter().map(|&change| vec![change]);
    let ways: sem_core::Set<_> =
        [all.clone()].into_iter().chain(by_switch).chain(singles).chain(pairs).collect();
    ways.into_iter().collect()
}
