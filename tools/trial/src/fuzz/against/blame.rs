//! Testing a blame. A construct is blamed only if the program passes without it, so we look for a
//! *neighbour*: a program one edit away that the compiler gets right.

use std::cmp::Reverse;

use sem_core::generate::Random;
use sem_core::{Map, Set};
use sem_driver::Error;

use super::bench::{Bench, Depth};
use super::bug::Bug;
use super::ledger::Ban;
use crate::edit::shrink::{FEW_LINES, Goal};
use crate::edit::{Draft, Key, Side, Specimen, Trait};

/// How many calls may go to telling the suspects apart.
const MOST_CALLS: usize = 3;
/// How many places of a program are each tried as the only culprit.
const MOST_PLACES: usize = 3;
/// How many random edits are looked at for a neighbour, besides the cuts.
const VARIATIONS: usize = 400;
/// A neighbour that is no cut differs by at most so many bytes.
const NEAR: usize = 40;

/// Finds the neighbour of a valid program that was shrunk from `whole`, and bans what sets it apart.
pub(super) fn blame_valid(
    bench: &mut Bench<'_>,
    bug: &mut Bug,
    whole: &Specimen,
) -> Result<(), Error> {
    let all = bug.specimen.keys().iter().copied();
    bug.suspects = all.clone().filter(|&key| bug.alibis(key, &bench.ledger) == 0).collect();
    // Traits that have each gone right before can only fail together.
    let is_combination = bug.suspects.is_empty();
    if is_combination {
        bug.suspects =
            if bug.needs.is_empty() { all.collect() } else { bug.needs.iter().copied().collect() };
    }
    find_neighbour(bench, bug, if is_combination { 0 } else { MOST_CALLS })?;
    if !is_combination && shed_bystanders(bench, bug)? {
        find_neighbour(bench, bug, 0)?;
    }
    if !is_combination && bug.neighbour.is_none() && leave_room(bench, bug, whole)? {
        find_neighbour(bench, bug, 0)?;
    }
    if !is_combination {
        let is_uncleared = |key: &&Key| bug.alibis(**key, &bench.ledger) == 0;
        bug.suspects = bug.suspects.iter().filter(is_uncleared).copied().collect();
    } else if let Some(neighbour) = &bug.neighbour {
        bug.suspects =
            bug.specimen.keys().difference(neighbour.keys()).chain(&bug.needs).copied().collect();
    }
    let ban = |traits: Vec<Key>| Ban { traits, is_for_runs: bug.answer.was_run };
    match is_combination {
        true => bench.ledger.ban([ban(bug.suspects.iter().copied().collect())]),
        false => bench.ledger.ban(bug.suspects.iter().map(|&key| ban(vec![key]))),
    }
    bug.is_combination = is_combination;
    Ok(())
}

/// Asks about programs nearby until one passes. The `spare` calls go to telling the suspects apart.
fn find_neighbour(bench: &mut Bench<'_>, bug: &mut Bug, spare: usize) -> Result<(), Error> {
    let mut nearby = nearby(bench, &bug.specimen);
    for call in 0..spare.max(2) + 2 {
        if bug.neighbour.is_some() && call >= spare {
            break;
        }
        let is_late = call >= spare.max(2);
        let Some(next) = choose(bench, bug, &mut nearby, is_late) else { break };
        let (keys, answer) = (next.keys(), bench.ask(&next, bug.depth())?);
        if answer.is_right() {
            bug.suspects.retain(|key| !keys.contains(key));
            bug.neighbour = Some(next);
        } else if answer.problem() == bug.answer.problem() && !bug.suspects.is_disjoint(keys) {
            bug.suspects.retain(|key| keys.contains(key));
        }
    }
    Ok(())
}

/// Shrinking may have kept a trait only because the culprit stood in it. Now that the suspects are
/// few, those of each place are tried alone, the most general first. Says whether the program has
/// changed.
fn shed_bystanders(bench: &mut Bench<'_>, bug: &mut Bug) -> Result<bool, Error> {
    let mut by_place = Map::<_, Set<Key>>::default();
    for found in bug.specimen.traits().iter().filter(|it| bug.suspects.contains(&it.key)) {
        by_place.entry((found.weight, found.place.clone())).or_default().insert(found.key);
    }
    by_place.sort_by_cached_key(|(weight, place), _| Reverse((*weight, place.len())));
    for traits in by_place.values().take(MOST_PLACES) {
        let goal = Goal { traits, test: &|it| bug.could_show_in(it, bench), is_thorough: true };
        let smaller = bench.shrink(&bug.specimen, goal);
        let answer = bench.ask(&smaller, bug.depth())?;
        if smaller.text() != bug.specimen.text() && answer.problem() == bug.answer.problem() {
            bug.suspects.retain(|key| smaller.keys().contains(key));
            (bug.specimen, bug.answer, bug.neighbour) = (smaller, answer, None);
            return Ok(true);
        }
    }
    Ok(false)
}

/// A shrunk program may be invalid without its culprit, if only that assigns a result, say. This
/// shrinks the whole again, only so far that the culprit can be cut. Says whether that still fails.
fn leave_room(bench: &mut Bench<'_>, bug: &mut Bug, whole: &Specimen) -> Result<bool, Error> {
    let traits = &(&bug.suspects & whole.keys());
    if traits.is_empty() {
        return Ok(false);
    }
    let can_lose_them =
        |it: &Specimen| bench.editor().simpler(it).any(|cut| traits.is_disjoint(cut.keys()));
    let test = &|it: &Specimen| bug.could_show_in(it, bench) && can_lose_them(it);
    let roomy = bench.shrink(whole, Goal { traits, test, is_thorough: true });
    if roomy.text().lines().count() > FEW_LINES {
        return Ok(false);
    }
    let answer = bench.ask(&roomy, bug.depth())?;
    let still_fails = answer.problem() == bug.answer.problem() && answer.gist == bug.answer.gist;
    if still_fails {
        (bug.specimen, bug.answer, bug.suspects) = (roomy, answer, traits.clone());
    }
    Ok(still_fails)
}

/// The valid programs that are one edit away, the nearest first.
fn nearby(bench: &Bench<'_>, specimen: &Specimen) -> Vec<Specimen> {
    let (mut random, editor) = (Random::new(&[specimen.text().len() as u64]), bench.editor());
    let distance = |it: &Specimen| Draft::pair(it.text(), specimen.text()).size_of_difference();
    let varied = (0..VARIATIONS).filter_map(|_| editor.vary(specimen, &mut random));
    let all = editor.simpler(specimen).chain(varied.filter(|it| distance(it) <= NEAR));
    let mut seen = Set::default();
    let mut all: Vec<_> = all.filter(|it| seen.insert(it.text().to_string())).collect();
    all.sort_by_cached_key(distance);
    all
}

/// Takes the program that lacks about half of the suspects, or late in the search most of them. It
/// should bring no new suspect of its own.
fn choose(
    bench: &Bench<'_>,
    bug: &Bug,
    nearby: &mut Vec<Specimen>,
    is_late: bool,
) -> Option<Specimen> {
    let (own, suspects) = (bug.specimen.keys(), &bug.suspects);
    let rank = |specimen: &Specimen| {
        let keys = specimen.keys();
        let lost = suspects.difference(keys).count();
        let is_news = lost > 0 && (lost < suspects.len() || bug.neighbour.is_none());
        let is_risk = |it: &&Trait| {
            it.weight >= Trait::CONSTRUCT && !own.contains(&it.key) && bench.ledger.suspects(it.key)
        };
        let aim = if is_late { suspects.len() } else { suspects.len().div_ceil(2) };
        let risk = specimen.traits().iter().any(|it| is_risk(&it));
        let is_longer = specimen.text().len() >= bug.specimen.text().len();
        is_news.then(|| (is_late && is_longer, risk, lost.abs_diff(aim) * 4 / (suspects.len() + 1)))
    };
    let mut ranked: Vec<_> =
        (0..nearby.len()).filter_map(|it| Some((rank(&nearby[it])?, it))).collect();
    ranked.sort_unstable();
    let (_, best) = ranked
        .into_iter()
        .find(|&(_, it)| bug.could_show_in(&nearby[it], bench) && bench.is_fit(&nearby[it]))?;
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
        let tree = &self.specimen.valid;
        let changed =
            tree.trimmed(Draft::pair(neighbour.text(), &tree.text).difference(Side::Twin));
        let is_blamed = |it: &&Trait| self.suspects.contains(&it.key) && !self.is_combination;
        let blamed = self.specimen.traits().iter().filter(is_blamed);
        let with_change = |Trait { place, weight, .. }: &Trait| {
            let is_beside = tree.line_of(place.start) == tree.line_of(changed.start);
            let both = place.start.min(changed.start)..place.end.max(changed.end);
            (Reverse(*weight), !is_beside, if is_beside { both } else { place.clone() })
        };
        let best =
            blamed.map(with_change).min_by_key(|(weight, is_far, it)| (*weight, *is_far, it.len()));
        Some(best.map_or(changed.clone(), |(.., place)| place))
    }
}
