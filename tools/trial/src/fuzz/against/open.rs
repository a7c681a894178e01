//! `--open`: trying the questions that the course leaves open. Either answer is right, so each
//! point gets a small program or two of its own, and a difference is only listed.

use std::sync::Arc;

use rayon::prelude::*;
use sem_core::{Map, Set};
use sem_driver::{Affects, Error};

use super::bench::{Bench, Depth};
use super::ledger::Answer;
use crate::edit::shrink::Goal;
use crate::edit::{Draft, Specimen};

/// How many generated cases are searched for programs that depend on open points.
const CASES: u64 = 200;

/// A program that depends on one open point, and on no other.
pub(super) struct Question {
    pub(super) point: &'static str,
    program: String,
    is_valid: bool,
}

/// A point that was tried, with the answer if it was not sem's.
pub(super) type Outcome = (&'static str, Option<Arc<Answer>>);

/// For each point that some program at hand depends on, a valid program and an invalid one.
pub(super) fn questions(bench: &Bench<'_>, seed: u64) -> Vec<Question> {
    let (cases, dialect) = (&bench.referee.cases, bench.referee.dialect());
    let samples = dialect.variation.samples().filter(|sample| dialect.meets(sample.needs));
    let mut sources: Vec<_> = samples.map(|sample| (sample.program(dialect), None)).collect();
    for case in (0..CASES).filter_map(|number| cases.case(seed, number)) {
        sources.extend([(case.valid(), None), (case.twin().text, Some(case.valid()))]);
    }
    sources.sort_by_key(|(program, _)| program.len());
    let points: Vec<_> =
        sources.par_iter().map(|(program, _)| visible_points(bench, program)).collect();
    let mut by_point = Map::<_, Vec<_>>::default();
    for (source, points) in sources.iter().zip(points) {
        for point in points {
            by_point.entry((point, bench.referee.is_clean(&source.0))).or_default().push(source);
        }
    }
    let question = |((point, is_valid), sources): ((&'static str, bool), Vec<_>)| {
        let program = sources.into_iter().take(3).find_map(|it| only_about(bench, point, it))?;
        Some(Question { point, program, is_valid })
    };
    Vec::from_iter(by_point).into_par_iter().filter_map(question).collect()
}

/// The points of a program that the trial can see the answer to.
fn visible_points(bench: &Bench<'_>, program: &str) -> Vec<&'static str> {
    if bench.compiler.is_spent() {
        return Vec::new();
    }
    let points = bench.referee.open_points(program).into_iter();
    let visible =
        points.filter(|it| it.affects != Affects::Output || bench.compiler.run_with.is_some());
    visible.map(|it| it.question.name).collect()
}

fn only_about(
    bench: &Bench<'_>,
    point: &str,
    (program, original): &(String, Option<String>),
) -> Option<String> {
    let referee = &bench.referee;
    let draft =
        original.as_ref().map_or_else(|| Draft::valid(program), |it| Draft::pair(it, program));
    let has_it = |it: &Specimen| visible_points(bench, it.text()).contains(&point);
    let goal = Goal { traits: &Set::default(), test: &has_it, is_thorough: true };
    let small = referee.read(draft).map(|whole| bench.editor().shrink(&whole, goal));
    if small.as_ref().is_some_and(|it| !bench.ledger.banned_places(it).is_empty()) {
        return None;
    }
    let program = small.as_ref().map_or(program.as_str(), |it| it.text());
    let (dialect, subject) = (referee.dialect(), referee.subject(program)?);
    let is_its_doing = match subject.first_errors_in(dialect).first() {
        // An error that a switch would lift may only share a line with the point.
        Some(error) => {
            error.lifted_by.is_none_or(|it| dialect.rivals(point).concat().contains(&it))
        }
        None => referee.is_clean(program),
    };
    (is_its_doing && referee.open_points(program).len() == 1).then(|| program.into())
}

impl Question {
    pub(super) fn ask(&self, bench: &Bench<'_>) -> Result<Outcome, Error> {
        let tree = bench.referee.tree(&self.program);
        let answer = bench.put((&self.program, &tree), self.is_valid, Depth::Run)?;
        Ok((self.point, Some(answer).filter(|answer| !answer.is_right())))
    }
}
