//! What the generators of programs share: choices, faults, environments, budgets, layout and
//! shrinking.
//!
//! A generator is a function from a sequence of choices to a program that is well typed by
//! construction. It never asks the checker anything, which is what makes it an oracle for it. Every
//! sequence gives a valid program, and zeros give the simplest, so shrinking only edits choices.
//!
//! Wherever it could break one premise of one rule, the generator *offers* that fault. At most one
//! offer is taken, and then it writes both versions with [`either`]. The one template gives the
//! valid program, its twin, and both in disguise.

mod cases;
mod choices;
mod cuts;
mod environment;
mod precedence;
mod samples;
mod shrink;
#[cfg(feature = "proptest")]
mod strategy;
mod template;
mod writer;

pub use cases::{Case, Cases};
pub use choices::Random;
pub use environment::Environment;
pub use precedence::{Code, Level};
pub use shrink::CaseTree;
pub(crate) use template::Template;
pub use template::{
    BLAME, BLANK_LINE, Rendering, blamed, commas, either, has_fault, indented, nested, twin_only,
};
pub use writer::Writer;

use self::choices::Choices;
use crate::Dialect;
use crate::diagnostic::Severity;
use crate::dialect::OpenPoint;
use crate::rules::{Failure, Rule};

/// A language's generator.
pub trait Generator: Sync {
    /// Writes a program, with its fault marked by [`either`]. It has no warning, and runs to its end
    /// with no input.
    fn generate(&self, g: &mut Gen) -> String;

    /// How a failure is reported in a dialect; `None` if it writes no twin with that failure there.
    /// The dialect's [samples](crate::dialect::Sample) may still have it.
    fn severity(&self, _dialect: &Dialect, failure: &Failure) -> Option<Severity> {
        Some(failure.severity)
    }

    /// Whether a valid or an invalid program of a dialect can apply a rule.
    fn has_rule(&self, _dialect: &Dialect, _rule: &Rule) -> bool {
        true
    }

    /// Whether a variable can be read before it has a value, with a result that is left open.
    fn has_open_initial_values(&self) -> bool {
        false
    }

    /// Whether a line break can stand wherever a space can.
    fn has_free_layout(&self) -> bool {
        true
    }
}

/// The state of one run of a generator.
pub struct Gen {
    /// The dialect to write in.
    pub dialect: &'static Dialect,
    /// The optional parts of the language that are on.
    pub options: Vec<&'static str>,
    avoids_open_points: bool,
    choices: Choices,
    size: usize,
    fuel: usize,
    work: Work,
    names: crate::Map<&'static str, usize>,
    fault: Fault,
    answer: Option<i32>,
}

/// The fault that is wanted, and how far the search for a place for it has got.
#[derive(Default)]
struct Fault {
    wanted: Option<&'static Failure>,
    /// Which offer of it to take, when choices are made and not replayed.
    site: Option<usize>,
    offers: usize,
    taken: bool,
}

/// An upper bound on the statements that the code written so far will run.
struct Work {
    done: u32,
    /// How many times the code being written runs, for each run of its routine.
    repeats: u32,
}

/// What one routine may cost, so that nested loops and calls cannot make a program slow.
const MOST_WORK: u32 = 400;

impl Gen {
    /// Whether a switch of the dialect is on.
    pub fn has(&self, switch: impl Into<usize>) -> bool {
        self.dialect.has(switch)
    }

    /// Whether the program may rest on an open point. Nothing relies on a generator's asking.
    pub fn may_rest_on(&self, point: &OpenPoint) -> bool {
        !(self.avoids_open_points && self.dialect.leaves_open(point.name))
    }

    /// A number below `limit`, or 0 if there is none.
    pub fn below(&mut self, limit: usize) -> usize {
        self.choices.draw(limit, |random| random.below(limit))
    }

    /// True this many times in a hundred. False is the simpler outcome.
    pub fn chance(&mut self, percent: usize) -> bool {
        // Shrinking replays choices in other places, where they must not make the impossible happen.
        self.choices.draw(2, |random| usize::from(random.below(100) < percent)) == 1 && percent > 0
    }

    /// Whether this program uses a feature. Leaving features out gives the rest room to combine.
    pub fn feature(&mut self) -> bool {
        self.chance(65)
    }

    /// One of some items, of which the first is the simplest.
    pub fn pick<T: Copy, const N: usize>(&mut self, items: [T; N]) -> T {
        items[self.below(N)]
    }

    /// One of any number of items, if there is one.
    pub fn pick_from<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items: Vec<T> = items.into_iter().collect();
        let position = self.below(items.len());
        (position < items.len()).then(|| items.swap_remove(position))
    }

    /// One of the items whose condition holds.
    pub fn pick_allowed<T>(&mut self, items: impl IntoIterator<Item = (bool, T)>) -> Option<T> {
        self.pick_from(items.into_iter().filter_map(|(holds, item)| holds.then_some(item)))
    }

    /// Puts some items in any order. The order that they have is the simplest.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, last - self.below(last + 1));
        }
    }

    /// One of some items, as often as its weight says. The first is the simplest, and its weight
    /// must not be 0; any other with a weight of 0 is never chosen.
    pub fn weighted<T: Copy, const N: usize>(&mut self, items: [(usize, T); N]) -> T {
        let position = self.choices.draw(N, |random| {
            let mut rest = random.below(items.iter().map(|(weight, _)| weight).sum());
            items
                .iter()
                .position(|(weight, _)| rest.checked_sub(*weight).map(|less| rest = less).is_none())
                .unwrap_or(0)
        });
        if items[position].0 == 0 { items[0].1 } else { items[position].1 }
    }

    /// How large a program is asked for: about how many statements and operators it should have.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Spends one unit of the size on a statement or an operator, if any is left.
    pub fn spend(&mut self) -> bool {
        self.fuel.checked_sub(1).map(|less| self.fuel = less).is_some()
    }

    /// Spends several units, and says whether there were that many.
    pub fn spend_all(&mut self, units: usize) -> bool {
        (0..units).all(|_| self.spend())
    }

    /// Whether the code being written can afford to run something of a cost.
    pub fn can_afford(&self, cost: u32) -> bool {
        self.work.done.saturating_add(cost.saturating_mul(self.work.repeats)) <= MOST_WORK
    }

    /// Notes that it does.
    pub fn charge(&mut self, cost: u32) {
        self.work.done = self.work.done.saturating_add(cost.saturating_mul(self.work.repeats));
    }

    /// A name that is new in the program, made from one of some words. Disguise renames it.
    pub fn name(&mut self, words: &[&'static str]) -> String {
        self.lasting_name(words) + template::RENAMED
    }

    /// A new name that disguise leaves alone, because the program may print it.
    pub fn lasting_name(&mut self, words: &[&'static str]) -> String {
        // Names take no choice, since no change of name makes a program simpler.
        let uses = |word: &&'static str| self.names.get(word).copied().unwrap_or(0);
        let word = words.iter().copied().min_by_key(uses).unwrap_or("x");
        let count = self.names.entry(word).or_default();
        *count += 1;
        if *count == 1 { word.into() } else { format!("{word}{count}") }
    }

    /// Now and then, some arithmetic whose value the generator knows, for the program to print on a
    /// line of its own. It is the one output that does not come from running the program. Unless it
    /// may `rely_on_precedence`, every operation inside another has parentheses.
    pub fn sum_to_print(&mut self, rely_on_precedence: bool) -> Option<String> {
        if !self.chance(30) {
            return None;
        }
        let [a, b, c, d] = [40, 9, 7, 3].map(|least| least + self.below(20) as i32);
        let [open, close] = if rely_on_precedence { ["", ""] } else { ["(", ")"] };
        let (text, value) = match self.below(3) {
            0 => (format!("{open}{open}{a} * {b}{close} - {c}{close} - {d}"), a * b - c - d),
            1 => (format!("{d} + {open}{a} * ({b} + {c}){close}"), d + a * (b + c)),
            _ => (format!("{d} - ({c} - {open}{a} * {b}{close})"), d - (c - a * b)),
        };
        self.answer = Some(value);
        Some(text)
    }

    /// Whether the twin is to have this fault.
    pub fn is_after(&self, failure: &'static Failure) -> bool {
        self.fault.wanted.is_some_and(|wanted| std::ptr::eq(wanted, failure))
    }

    /// Offers a fault here. If it is taken, write [`either`] version, and keep the text.
    ///
    /// The wrong version must have this failure and no other, whatever is around it.
    #[inline]
    pub fn offer(&mut self, failure: &'static Failure) -> bool {
        if self.fault.taken || !self.is_after(failure) {
            return false;
        }
        let is_site = self.fault.site == Some(self.fault.offers);
        self.fault.offers += 1;
        self.fault.taken = self.choices.takes_offer(is_site);
        self.fault.taken
    }
}

/// The weight of a choice that has a condition.
pub fn when(holds: bool, weight: usize) -> usize {
    if holds { weight } else { 0 }
}
