//! Matching the premises of one step against those of its rule, in order, with one value for each
//! variable. A step that does not hold may lack premises, but has no others.

use sem_core::Map;
use sem_core::rules::schema::Variable;
use sem_core::rules::{Calculus, Line, Sort, Status};

use super::contexts::Contexts;
use super::matching::{Bindings, Matcher, family, variables};
use super::pattern::Pattern;
use super::require;
use super::template::{Premise, Template, without_substitution};

/// How many readings of the premises so far are followed up.
const MOST_READINGS: usize = 200;

/// A step, and the rule that it should be an instance of.
pub(super) struct Application<'a> {
    calculus: &'a Calculus,
    contexts: &'a Contexts<'a>,
    line: &'a Line<'a>,
    above: &'a [&'a Line<'a>],
    /// Whether it holds, with no warning.
    is_whole: bool,
    conclusion: &'a Pattern,
    premises: &'a [Premise],
}

/// One way to read the premises so far.
#[derive(Clone, PartialEq)]
struct Reading {
    bindings: Bindings,
    /// The position of the first premise of the rule that may still come.
    next: usize,
    /// How many times each has come, if it is linked.
    counts: Vec<usize>,
}

impl<'a> Application<'a> {
    pub(super) fn new(
        Template { conclusion, premises }: &'a Template,
        calculus: &'a Calculus,
        contexts: &'a Contexts<'a>,
        line: &'a Line<'a>,
        above: &'a [&'a Line<'a>],
    ) -> Application<'a> {
        let is_whole = [line].iter().chain(above).all(|it| it.status == Status::Holds);
        Application { calculus, contexts, line, above, is_whole, conclusion, premises }
    }

    pub(super) fn check(&self) -> Result<(), String> {
        let mut first = self.matches(self.conclusion, self.line, 0, &Bindings::default());
        // What a failed rule would have concluded is not known.
        first.extend(
            (self.line.status == Status::Blocked && first.is_empty()).then(Bindings::default),
        );
        let start = |bindings| Reading { bindings, next: 0, counts: vec![0; self.premises.len()] };
        let mut readings: Vec<_> = first.into_iter().map(start).collect();
        require(!readings.is_empty(), "the conclusion does not match")?;
        for premise in self.above {
            let mut next = Vec::new();
            for reading in readings.iter().flat_map(|reading| self.read(reading, premise)) {
                if next.len() < MOST_READINGS && !next.contains(&reading) {
                    next.push(reading);
                }
            }
            readings = next;
            require(!readings.is_empty(), &format!("`{}` is no premise here", premise.claim))?;
        }
        readings.retain(|reading| !self.is_whole || self.is_complete(reading));
        require(!readings.is_empty(), "a premise is missing")?;
        let is_right = |reading: &Reading| !self.is_whole || is_substituted(&reading.bindings);
        require(readings.iter().any(is_right), "a substitution is misapplied")
    }

    fn matches(
        &self,
        pattern: &Pattern,
        line: &Line<'_>,
        index: usize,
        known: &Bindings,
    ) -> Vec<Bindings> {
        let (calculus, subject, has_gaps) = (self.calculus, &line.claim.subject, !self.is_whole);
        let matcher = Matcher { calculus, subject, index, has_gaps };
        pattern.matches(&matcher, (&line.claim, self.contexts.text(line)), known)
    }

    /// The ways to go on from a reading with one more step.
    fn read(&self, from: &Reading, line: &Line<'_>) -> Vec<Reading> {
        let (mut all, most) = (Vec::new(), from.counts.iter().copied().max().unwrap_or(0));
        for (position, premise) in self.premises.iter().enumerate().skip(from.next) {
            let is_apt = match line.sort {
                Sort::Failure(_, number) => number == premise.number,
                Sort::Rule => premise.pattern.is_a_judgment || line.claim.before.is_empty(),
                _ => !premise.pattern.is_a_judgment,
            };
            let next = from.counts[position] + 1;
            let last = if self.is_whole { next } else { next.max(most) };
            for index in (next..=last).filter(|_| is_apt) {
                let mut found = self.matches(&premise.pattern, line, index, &from.bindings);
                if found.is_empty() && premise.pattern.is_a_judgment && self.was_not_compared(line)
                {
                    found.push(from.bindings.clone());
                }
                let real =
                    found.into_iter().filter(|it| self.has_its_context(&premise.pattern, it, line));
                all.extend(real.map(|found| self.after(from, (position, index), found)));
            }
            if premise.is_single && self.is_whole {
                break;
            }
        }
        all
    }

    /// Whether an error has kept a part's type from being compared with what the rule asks for.
    fn was_not_compared(&self, line: &Line<'_>) -> bool {
        let is_a_typing =
            |number| self.premises.iter().any(|it| it.number == number && it.pattern.is_a_judgment);
        let is_a_mismatch = |it: &&Line<'_>| it.failure().is_some_and(|it| is_a_typing(it.1));
        let is_abandoned =
            self.line.status == Status::Blocked && !self.above.iter().any(is_a_mismatch);
        line.status == Status::Blocked || line.status == Status::Holds && is_abandoned
    }

    /// Premises that repeat and stand together may take turns. One that fails may fail again.
    fn after(
        &self,
        from: &Reading,
        (position, index): (usize, usize),
        mut found: Bindings,
    ) -> Reading {
        let (premise, mut counts) = (&self.premises[position], from.counts.clone());
        if !premise.linked.is_empty() {
            counts[position] = index;
        } else if premise.is_repeated {
            found.values.retain(|key, _| key.1.is_none() || from.bindings.values.contains_key(key));
        }
        let run = self.premises[..=position].iter().rev().take_while(|it| it.is_repeated).count();
        let again = !self.is_whole
            && self.above.iter().any(|it| it.failure().is_some_and(|it| it.1 == premise.number));
        let bindings = if again && run == 0 { from.bindings.clone() } else { found };
        Reading { bindings, next: position + 1 - run.max(again.into()), counts }
    }

    /// A premise's context extends its conclusion's. If the rule says with which types, it has those.
    fn has_its_context(&self, pattern: &Pattern, found: &Bindings, line: &Line<'_>) -> bool {
        let Some(added) = self.contexts.added(self.line, line) else { return false };
        let is_a_type =
            |it: &Variable<'_>| self.calculus.variables.split(' ').any(|own| own == it.stem());
        let [only] = Vec::from_iter(variables(&pattern.context).into_iter().filter(is_a_type))[..]
        else {
            return true;
        };
        let is_own = |key: &(String, Option<usize>)| {
            key.0 == family(only) && key.1.is_some() == only.is_indexed()
        };
        let types: Vec<_> = found.values.iter().filter(|it| is_own(it.0)).map(|it| it.1).collect();
        !self.is_whole || types.is_empty() || added.iter().all(|it| types.contains(&&it.meaning))
    }

    /// Every premise has come, and those that repeat have come once for each item of their lists.
    fn is_complete(&self, reading: &Reading) -> bool {
        let mut lengths = reading.bindings.lengths.clone();
        let agree = self.premises.iter().zip(&reading.counts).all(|(premise, &count)| {
            premise.linked.iter().all(|own| *lengths.entry(own.clone()).or_insert(count) == count)
        });
        agree && self.premises[reading.next..].iter().all(|premise| !premise.is_single)
    }
}

/// Whether each `Sθ` is its `θ` with the type variables replaced, as `S = [T₁ ↦ θ₁′, …]` says.
fn is_substituted(bindings: &Bindings) -> bool {
    let value = |family: &str, index| bindings.values.get(&(family.to_string(), index));
    let pairs = (1..).map_while(|index| value("T", Some(index)).zip(value("θ′", Some(index))));
    let pairs: Map<_, _> = pairs.map(|(variable, ty)| (variable.as_str(), ty.as_str())).collect();
    let apply = |ty: &str| -> String {
        let is_in_a_name = |it: char| it.is_alphanumeric() || it == '_';
        let replaced = |part: &str| {
            let name = part.trim_end_matches(|it| !is_in_a_name(it));
            format!("{}{}", pairs.get(name).unwrap_or(&name), &part[name.len()..])
        };
        ty.split_inclusive(|it| !is_in_a_name(it)).map(replaced).collect()
    };
    bindings.values.iter().all(|((family, index), substituted)| {
        let plain = Some(without_substitution(family)).filter(|plain| plain != family);
        plain.and_then(|plain| value(plain, *index)).is_none_or(|ty| apply(ty) == *substituted)
    })
}
