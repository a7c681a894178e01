//! The failures so far, in groups that each show one bug.

use sem_driver::Error;

use super::bench::Bench;
use super::blame::{blame_valid, try_original};
use super::bug::Bug;
use super::dialects::try_switches;
use super::isolate::isolate;
use super::ledger::{Ban, Ledger};
use crate::edit::Key;
use crate::results::Problem;

/// One bug: the program that shows it best, and the others that seem to show it too.
pub(super) struct Finding {
    pub(super) bug: Bug,
    pub(super) others: Vec<Bug>,
}

#[derive(Default)]
pub(super) struct Findings {
    pub(super) all: Vec<Finding>,
    /// The failures that have not been looked into.
    pub(super) pending: Vec<Bug>,
}

impl Finding {
    fn explains(&self, bug: &Bug, ledger: &Ledger) -> bool {
        let shrunk = self.others.iter().filter(|other| other.is_shrunk);
        shrunk.chain([&self.bug]).any(|known| known.explains(bug, ledger))
    }

    fn is_group_of(&self, bug: &Bug, ledger: &Ledger) -> bool {
        self.explains(bug, ledger) || bug.is_shrunk && bug.explains(&self.bug, ledger)
    }
}

impl Findings {
    /// Looks into each pending failure, the smallest first, unless a known bug explains it.
    pub(super) fn investigate(&mut self, bench: &mut Bench<'_>) -> Result<(), Error> {
        self.reconsider(&bench.ledger);
        self.pending.sort_by_key(|bug| std::cmp::Reverse(bug.specimen.text().len()));
        while let Some(mut bug) = self.pending.pop() {
            if bug.is_moot(&bench.ledger) {
                continue;
            }
            let is_repeat = bug.is_shrunk;
            let is_known = self.all.iter().any(|known| known.explains(&bug, &bench.ledger));
            let done = if is_known || is_repeat { Ok(true) } else { self.examine(bench, &mut bug) };
            if !matches!(done, Ok(false)) {
                if !is_repeat {
                    self.widen_ban(&bug, &mut bench.ledger);
                }
                self.file(bug, &bench.ledger);
            }
            done?;
        }
        Ok(())
    }

    /// Shrinks a failure and tests its blame. Says whether it stands.
    fn examine(&mut self, bench: &mut Bench<'_>, bug: &mut Bug) -> Result<bool, Error> {
        let whole = bug.specimen.clone();
        isolate(bench, bug)?;
        bug.is_shrunk = true;
        try_switches(bench, bug)?;
        if bug.is_plain_valid() {
            return blame_valid(bench, bug, &whole).map(|()| true);
        }
        let Some(original) = try_original(bench, bug)? else { return Ok(true) };
        // To accept a twin is wrong in any case. But a crash may be the valid side's doing.
        let stands = bug.answer.problem() == Some(Problem::WronglyAccepted)
            || bug.disguise.is_none() && original.answer.gist != bug.answer.gist;
        self.pending.push(original);
        Ok(stands)
    }

    /// If a known bug has come again, its ban was too narrow. All that both programs have is banned
    /// together; and if that has not helped, each bond that they share.
    fn widen_ban(&self, bug: &Bug, ledger: &mut Ledger) {
        let is_new_case = bug.is_shrunk && bug.is_plain_valid();
        let is_repeat =
            |known: &&Finding| known.bug.is_plain_valid() && known.explains(bug, ledger);
        let Some(known) = self.all.iter().filter(|_| is_new_case).find(is_repeat) else { return };
        let ban = |traits: Vec<Key>| Ban { traits, is_for_runs: bug.answer.was_run };
        let mut shared = bug.specimen.keys() & known.bug.specimen.keys();
        shared.sort_by_cached_key(|&key| ledger.tally(key).right);
        if known.others.iter().any(|other| other.is_shrunk) {
            ledger.ban(bug.bonds_shared_with(&known.bug).into_iter().map(|key| ban(vec![key])));
        } else if !ledger.has_cleared(&shared) {
            ledger.ban([ban(shared.into_iter().collect())]);
        }
    }

    /// Takes back each failure whose likeness to its group a later answer has disproved.
    fn reconsider(&mut self, ledger: &Ledger) {
        for finding in &mut self.all {
            for other in std::mem::take(&mut finding.others) {
                let is_settled = other.specimen.fault.is_none() && !other.is_shrunk;
                let stays = is_settled || finding.is_group_of(&other, ledger);
                (if stays { &mut finding.others } else { &mut self.pending }).push(other);
            }
        }
    }

    /// Adds a failure to the group that explains it, and says which that is. If several do, they
    /// were one all along.
    fn file(&mut self, bug: Bug, ledger: &Ledger) -> usize {
        let is_its_group = |known: &Finding| known.is_group_of(&bug, ledger);
        let Some(first) = self.all.iter().position(is_its_group) else {
            self.all.push(Finding { bug, others: Vec::new() });
            return self.all.len() - 1;
        };
        let linked = self.all.extract_if(first + 1.., |known| bug.is_shrunk && is_its_group(known));
        let linked: Vec<_> = linked.flat_map(|it| [it.bug].into_iter().chain(it.others)).collect();
        self.all[first].others.extend([bug].into_iter().chain(linked));
        first
    }

    /// Files what is still pending when the calls have run out. A program that is not shrunk may
    /// show a known bug in a new way, so what the compiler said decides.
    pub(super) fn close(&mut self, ledger: &Ledger) {
        self.pending.retain(|bug| !bug.is_moot(ledger));
        self.all.retain(|it| !it.others.iter().chain([&it.bug]).all(|bug| bug.is_moot(ledger)));
        let unshrunk = self.all.extract_if(.., |finding| !finding.bug.is_shrunk);
        let unshrunk: Vec<_> =
            unshrunk.flat_map(|it| [it.bug].into_iter().chain(it.others)).collect();
        // Later answers may have shown two groups to be one.
        for Finding { bug, others } in std::mem::take(&mut self.all) {
            let group = self.file(bug, ledger);
            self.all[group].others.extend(others);
        }
        for bug in unshrunk.into_iter().chain(std::mem::take(&mut self.pending)) {
            let is_alike = |it: &Bug| {
                let code = |it: &Bug| it.specimen.failure().map(|failure| failure.code);
                let says =
                    |it: &Bug| it.answer.was_run || ledger.sound_alike(&it.answer, &bug.answer);
                (it.answer.problem(), code(it)) == (bug.answer.problem(), code(&bug)) && says(it)
            };
            match self
                .all
                .iter_mut()
                .find(|known| known.others.iter().chain([&known.bug]).any(is_alike))
            {
                Some(known) => known.others.push(bug),
                None => _ = self.file(bug, ledger),
            }
        }
    }
}
