//! The ways of writing that every generator has: parts, lists, budgets and faults.

use super::template::{blamed, commas, either};
use super::{Gen, Work};
use crate::rules::Failure;

/// A front end's generator at work.
pub trait Writer: Sized {
    /// The state that it shares with every generator.
    fn g(&mut self) -> &mut Gen;

    /// Writes one thing, such as an expression, whose choices shrinking should treat as a unit.
    fn part<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.g().choices.begin_part();
        let written = crate::limits::descend(|| write(self));
        self.g().choices.end_part();
        written
    }

    /// Up to `most` things, usually about half as many, any of which shrinking can drop.
    fn several<T>(&mut self, most: usize, mut write: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        self.g().choices.begin_part();
        while items.len() < most {
            let percent = 100 - 100 / (most - items.len() + 1);
            let Some(item) = self.part(|w| w.g().chance(percent).then(|| write(w))) else { break };
            items.push(item);
        }
        self.g().choices.end_part();
        items
    }

    /// Writes something with at most `fuel` of the size, so that what follows gets its share.
    fn rationed<T>(&mut self, fuel: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.g().fuel.saturating_sub(fuel);
        self.g().fuel -= kept;
        let written = write(self);
        self.g().fuel += kept;
        written
    }

    /// Writes code that runs up to `times` times.
    fn repeated<T>(&mut self, times: u32, write: impl FnOnce(&mut Self) -> T) -> T {
        let repeats = self.g().work.repeats.saturating_mul(times);
        let charged = |w: &mut Self| {
            w.g().charge(1);
            write(w)
        };
        self.with(|w| &mut w.g().work.repeats, repeats, charged)
    }

    /// Writes the body of a routine, and returns what one call of it costs too.
    fn costed<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (T, u32) {
        let outer = std::mem::replace(&mut self.g().work, Work { done: 1, repeats: 1 });
        let written = write(self);
        (written, std::mem::replace(&mut self.g().work, outer).done)
    }

    /// A list with its last item missing, or with an `extra` one.
    fn miscounted(&mut self, items: &[String], extra: impl FnOnce(&mut Self) -> String) -> String {
        match items.split_last() {
            Some((_, fewer)) if self.g().chance(50) => commas(fewer),
            _ => commas(items.iter().chain([&extra(self)])),
        }
    }

    /// From one thing up to `most`.
    fn one_or_more<T>(&mut self, most: usize, mut write: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![self.part(&mut write)];
        items.extend(self.several(most - 1, write));
        items
    }

    /// Writes something while a field of the generator has another value.
    fn with<V, T>(
        &mut self,
        field: fn(&mut Self) -> &mut V,
        value: V,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(field(self), value);
        let written = write(self);
        *field(self) = outer;
        written
    }

    /// Writes text that has no place for a fault, and so can safely be repeated.
    fn faultless<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.with(|w| &mut w.g().fault.wanted, None, write)
    }

    /// Offers to replace some text, and returns it in one version or in both.
    fn or_fault(
        &mut self,
        failure: &'static Failure,
        right: String,
        wrong: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        if self.g().offer(failure) { either(&wrong(self, &right), &right) } else { right }
    }

    /// Like [`Writer::or_fault`], but it blames the line, since `wrong` may add declarations above it.
    fn or_blame(
        &mut self,
        failure: &'static Failure,
        right: impl Into<String>,
        wrong: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        let right = right.into();
        if self.g().offer(failure) { blamed(&wrong(self, &right), &right) } else { right }
    }

    /// Like [`Writer::or_fault`], for a fault that the names in scope may give no way to write.
    fn try_fault(
        &mut self,
        failure: &'static Failure,
        right: String,
        wrong: impl FnOnce(&mut Self) -> Option<String>,
    ) -> String {
        match self.g().offer(failure).then(|| wrong(self)).flatten() {
            Some(wrong) => either(&wrong, &right),
            None => right,
        }
    }
}
