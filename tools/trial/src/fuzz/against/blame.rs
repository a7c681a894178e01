//! Testing a blame. A construct is blamed only if the program passes without it, so we look for a
//! *neighbour*: a program one edit away that the compiler gets right.

use std::cmp::Reverse;

use sem_core::Set;
use sem_core::generate::Random;
use sem_driver::Error;

use super::bench::{Bench, Depth};
use super::bug::Bug;
use super::ledger::Ban;
use crate::edit::{Draft, Key, Side, Specimen, Trait};

/// How many calls may go to telling the suspects apart.
const MOST_CALLS: usize = 4;
/// How many random edits are looked at for a neighbour, besides the cuts.
const VARIATIONS: usize = 400;

/// Finds the neighbour of a shrunk valid program, and bans what sets the two apart.
pub(super) fn blame_valid(bench: &mut Bench<'_>, bug: &mut Bug) -> Result<(), Error> {
    let all = bug.specimen.keys();
    let mut suspects: Set<_> =
        all.iter().copied().filter(|&it| bench.ledger.suspects(it)).collect();
    let is_one_trait = !suspects.is_empty();
    if !is_one_trait {
        suspects =
            if bug.needs.is_empty() { all.clone() } else { bug.needs.iter().copied().collect() };
    }
    let mut nearby = nearby(bench, &bug.specimen);
    for call in 0..=MOST_CALLS {
        let is_last = call == MOST_CALLS || !is_one_trait && call > 1;
        if bug.neighbour.is_some() && (is_last || !is_one_trait) {
            break;
        }
        let Some(next) = choose(bench, bug, &mut nearby, &suspects, is_last) else { break };
        let (keys, answer) = (next.keys(), bench.ask(&next, bug.depth())?);
        if answer.is_right() {
            suspects.retain(|key| !keys.contains(key));
            bug.neighbour = Some(next);
        } else if answer.problem() == bug.answer.problem() && !suspects.is_disjoint(keys) {
            suspects.retain(|key| keys.contains(key));
        }
    }
    bug.neighbour = bug.neighbour.take().or(bug.near_miss.take());
    bug.suspects = suspects;
    bench.ledger.ban(bans(bug, is_one_trait));
    Ok(())
}

/// Each trait that has never gone right; or else the combination that the failure needs.
fn bans(bug: &Bug, is_one_trait: bool) -> Vec<Ban> {
    let ban = |traits: Vec<Key>| Ban { traits, is_for_runs: bug.answer.was_run };
    match is_one_trait {
        true => bug.suspects.iter().map(|&key| ban(vec![key])).collect(),
        false => vec![ban(bug.specimen.keys().iter().copied().collect())],
    }
}

/// The valid programs that are one edit away, the nearest first.
fn nearby(bench: &Bench<'_>, specimen: &Specimen) -> Vec<Specimen> {
    let mut random = Random::new(&[specimen.text().len() as u64]);
    let varied = (0..VARIATIONS).filter_map(|_| bench.editor().vary(specimen, &mut random));
    let (mut seen, editor) = (Set::default(), bench.editor());
    let all =
        editor.simpler(specimen).chain(varied).filter(|it| seen.insert(it.text().to_string()));
    let mut all: Vec<_> = all.collect();
    all.sort_by_cached_key(|it| Draft::pair(it.text(), specimen.text()).size_of_difference());
    all
}

/// Takes the program that lacks about half of the suspects, or at the last try most of them. It
/// should bring no new suspect of its own.
fn choose(
    bench: &Bench<'_>,
    bug: &Bug,
    nearby: &mut Vec<Specimen>,
    suspects: &Set<Key>,
    is_last: bool,
) -> Option<Specimen> {
    let own = bug.specimen.keys();
    let rank = |specimen: &Specimen| {
        let keys = specimen.keys();
        let lost = suspects.difference(keys).count();
        let is_news = lost > 0 && (lost < suspects.len() || bug.neighbour.is_none());
        let is_risk = |it: &&Trait| {
            it.weight == Trait::CONSTRUCT && !own.contains(&it.key) && bench.ledger.suspects(it.key)
        };
        let aim = if is_last { suspects.len() } else { suspects.len().div_ceil(2) };
        let risk = specimen.traits().iter().any(|it| is_risk(&it));
        is_news.then(|| (risk, lost.abs_diff(aim) * 4 / (suspects.len() + 1)))
    };
    let mut ranked: Vec<_> =
        (0..nearby.len()).filter_map(|it| Some((rank(&nearby[it])?, it))).collect();
    ranked.sort_unstable();
    let shows = |it: &Specimen| {
        !bug.answer.was_run || bench.referee.output(it.text()).is_some_and(|it| !it.is_empty())
    };
    let (_, best) =
        ranked.into_iter().find(|&(_, it)| shows(&nearby[it]) && bench.is_fit(&nearby[it]))?;
    Some(nearby.remove(best))
}

/// Asks about a twin's valid side, or a disguised program's plain one. Returns it if it fails too.
pub(super) fn try_original(bench: &mut Bench<'_>, bug: &mut Bug) -> Result<Option<Bug>, Error> {
    let Some(original) = bench.referee.original(&bug.specimen) else {
        return Ok(None);
    };
    let answer = bench.ask(&original, Depth::Verdict)?;
    if answer.is_right() || answer.was_run {
        bug.neighbour = Some(original);
        return Ok(None);
    }
    Ok(Some(Bug::new(original, answer)))
}

impl Bug {
    /// The part of a valid program that its neighbour shows to be at fault.
    pub(super) fn blamed_place(&self) -> Option<std::ops::Range<usize>> {
        let neighbour = self.neighbour.as_ref().filter(|_| self.is_plain_valid())?;
        let changed = Draft::pair(neighbour.text(), self.specimen.text()).difference(Side::Twin);
        let kept = neighbour.keys();
        let is_blamed = |it: &&Trait| self.suspects.contains(&it.key) && !kept.contains(&it.key);
        let blamed = self.specimen.traits().iter().filter(is_blamed);
        let best = blamed.min_by_key(|it| (Reverse(it.weight), it.place.len()));
        Some(best.map_or(changed, |it| it.place.clone()))
    }
}
