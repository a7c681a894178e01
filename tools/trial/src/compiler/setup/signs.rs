//! Learning how a compiler gives its verdict, from its answers to some probes.
//!
//! Each way that the answers suggest is scored by how many probes it gets right, so one probe may
//! meet a bug. Of those that tie, the simplest wins, and the exit status is the simplest of all.

use std::cmp::Reverse;

use sem_core::Set;

use super::wording;
use crate::compiler::answer::Answer;
use crate::compiler::exception::{self, Kind};
use crate::compiler::pattern::Pattern;
use crate::compiler::tone;
use crate::compiler::verdict::{Protocol, Signs, Verdict};

/// How many lines of an answer, and how many of its files, may hold the verdict.
const MOST_LINES: usize = 8;
const MOST_FILES: usize = 6;

/// A compiler's answers to the probes.
pub(super) struct Answers<'a> {
    /// The one that is taken to be an acceptance.
    pub(super) accepted: &'a Answer,
    /// Those to other valid programs, but for plain refusals.
    pub(super) valid: Vec<&'a Answer>,
    pub(super) malformed: Vec<&'a Answer>,
    pub(super) ill_typed: Vec<&'a Answer>,
}

impl Answers<'_> {
    /// The signs that explain the answers best, if any tell some of them apart.
    pub(super) fn best_signs(&self) -> Option<Signs> {
        let status = Signs::of(Protocol::Exit);
        if self.mistakes(&status) == Some(0) {
            return Some(status);
        }
        let places = [None].into_iter().chain(self.files().into_iter().map(Some));
        let places: Vec<_> =
            places.map(|verdict_file| Signs { verdict_file, ..Signs::default() }).collect();
        let usual = [Signs::of(Protocol::Uns), status].into_iter();
        let usual = usual.chain(places.iter().flat_map(|place| self.usual_ways(place)));
        // These could explain any one answer, so they have to do better than that.
        let last_resorts = places.iter().flat_map(|place| self.last_resorts(place));
        let ways = usual.map(|way| (0, way)).chain(last_resorts.map(|way| (1, way)));
        let ways =
            ways.flat_map(|(cost, way)| self.variants(way).into_iter().map(move |it| (cost, it)));
        let scored = ways.filter_map(|(cost, way)| Some((cost + self.mistakes(&way)?, way)));
        let telling = scored.filter(|(_, way)| self.let_through(way) < self.invalid().count());
        telling.min_by_key(|&(cost, _)| cost).map(|(_, way)| way)
    }

    fn invalid(&self) -> impl Iterator<Item = &Answer> {
        self.malformed.iter().chain(&self.ill_typed).copied()
    }

    /// How many invalid probes are accepted, going by some signs.
    pub(super) fn let_through(&self, signs: &Signs) -> usize {
        self.invalid().filter(|answer| signs.verdict(answer) == Verdict::Accepted).count()
    }

    fn mistakes(&self, signs: &Signs) -> Option<usize> {
        let refused = self.valid.iter().filter(|it| signs.verdict(it) != Verdict::Accepted);
        let unrejected = self.invalid().filter(|it| signs.verdict(it) != Verdict::Rejected);
        (signs.verdict(self.accepted) == Verdict::Accepted)
            .then(|| refused.count() + unrejected.count())
    }

    /// A way, with the exit status and without it, and then with the exceptions that were seen.
    fn variants(&self, way: Signs) -> Vec<Signs> {
        let mut ways = vec![way.clone()];
        if !way.heed_the_status() && !way.has(Protocol::Uns) {
            ways.insert(0, Signs { protocols: vec![Protocol::Exit], ..way });
        }
        let throwing: Vec<_> = ways.iter().filter_map(|way| self.throwing(way.clone())).collect();
        ways.extend(throwing);
        ways
    }

    /// Adds the exceptions by which the probes were rejected. A generated lexer or parser often
    /// throws where the rest of the compiler does not. One that only a single type error met is
    /// more likely a bug.
    fn throwing(&self, mut way: Signs) -> Option<Signs> {
        let thrown = |answers: &[&Answer]| {
            let all = answers.iter().filter_map(|answer| answer.thrown.clone());
            all.filter(|thrown| thrown.kind != Kind::Fault).collect::<Vec<_>>()
        };
        let (mut seen, by_checker) = (thrown(&self.malformed), thrown(&self.ill_typed));
        let checker_accepts = |it: &&&Answer| way.verdict(it) == Verdict::Accepted;
        let judged = self.ill_typed.len() - self.ill_typed.iter().filter(checker_accepts).count();
        if by_checker.len() >= judged.clamp(1, 2) {
            seen.extend(by_checker);
            seen.retain(|thrown| thrown.kind != Kind::Deliberate);
            if way.are_only_the_status() {
                way.protocols.clear();
            }
            way.protocols.push(Protocol::Exception);
        } else if seen.is_empty() {
            return None;
        }
        way.throws = Vec::from_iter(seen.into_iter().map(|thrown| thrown.name).collect::<Set<_>>());
        Some(way)
    }

    /// Patterns for the files that were written. One that is named after the program may have any name.
    fn files(&self) -> Vec<String> {
        let pattern = |file: &String| {
            let (folder, name) = file.split_at(file.rfind('/').map_or(0, |slash| slash + 1));
            let varies = name.contains(wording::STEM) || name.starts_with(char::is_uppercase);
            let ending = name.rfind('.').map_or("", |dot| &name[dot..]);
            if varies { format!("{folder}*{ending}") } else { file.clone() }
        };
        let files = [self.accepted].into_iter().chain(self.invalid()).flat_map(|it| &it.files);
        files.map(pattern).collect::<Set<_>>().into_iter().take(MOST_FILES).collect()
    }

    /// The common ways of giving a verdict in some place: on the streams, or in one file.
    fn usual_ways(&self, place: &Signs) -> Vec<Signs> {
        let by = |protocol| Signs { protocols: vec![protocol], ..place.clone() };
        let saying = |accepts, rejects| Signs { accepts, rejects, ..place.clone() };
        let (successes, failure) = (self.successes(place), self.failure(place));
        let error: Option<Pattern> = tone::ERROR.0.parse().ok();
        let mut ways = Vec::new();
        if let Some(file) = &place.verdict_file {
            ways.push(Signs { creates: Some(file.clone()), ..Signs::default() });
            ways.extend([saying(r"\S".parse().ok(), None), by(Protocol::Uns)]);
        }
        // A success that some errors follow is an earlier phase's, and says nothing of the others.
        let texts = self.invalid_texts(place);
        let is_final = |it: &&Pattern| texts.iter().filter(|text| it.is_in(text)).count() <= 1;
        let finals = successes.iter().filter(is_final);
        ways.extend(finals.map(|it| saying(Some(it.clone()), failure.clone())));
        ways.extend(successes.iter().map(|it| saying(Some(it.clone()), None)));
        ways.push(by(Protocol::Silence));
        ways.extend(place.verdict_file.is_none().then(|| by(Protocol::Stderr)));
        ways.push(saying(None, error.clone()));
        ways.extend(successes.iter().map(|it| saying(Some(it.clone()), error.clone())));
        ways
    }

    /// The ways of a compiler that has no word for success, and many for failure.
    fn last_resorts(&self, place: &Signs) -> Vec<Signs> {
        let text = place.text(self.accepted);
        let is_short = (1..=MOST_LINES).contains(&text.lines().count()) && !tone::has_error(&text);
        let nothing_else = is_short.then(|| format!(r"\A\s*{}\s*\z", wording::banner(&text)));
        let accepts = nothing_else.and_then(|pattern| pattern.parse().ok());
        let ways = [(accepts, None), (None, self.telling_words(place))];
        let ways =
            ways.into_iter().filter(|(accepts, rejects)| accepts.is_some() || rejects.is_some());
        ways.map(|(accepts, rejects)| Signs { accepts, rejects, ..place.clone() }).collect()
    }

    /// The lines that may mean success: those that sound like it, and the latest phase first.
    fn successes(&self, place: &Signs) -> Vec<Pattern> {
        let mut lines = last_lines(&place.text(self.accepted));
        lines.retain(|line| !tone::has_error(line));
        lines.sort_by_key(|line| !tone::is_success(line));
        lines.iter().flat_map(|line| wording::sentence(line)).flat_map(|it| it.parse()).collect()
    }

    /// The line that several rejections have, and no acceptance.
    fn failure(&self, place: &Signs) -> Option<Pattern> {
        let (texts, accepted) = (self.invalid_texts(place), place.text(self.accepted));
        let lines: Set<_> = texts.iter().flat_map(|text| last_lines(text)).collect();
        let scored = lines.iter().filter_map(|line| {
            let pattern: Pattern = wording::sentence(line).first()?.parse().ok()?;
            let count = texts.iter().filter(|text| pattern.is_in(text)).count();
            let least = if tone::is_complaint(line) { 2 } else { texts.len() - 1 };
            (count >= least && !pattern.is_in(&accepted)).then_some((count, pattern))
        });
        scored.min_by_key(|&(count, _)| Reverse(count)).map(|(_, pattern)| pattern)
    }

    /// A few words of which each rejection has one, and no valid probe any.
    fn telling_words(&self, place: &Signs) -> Option<Pattern> {
        let valid: String =
            self.valid.iter().chain([&self.accepted]).map(|it| place.text(it)).collect();
        let (mut texts, mut chosen) = (self.invalid_texts(place), Vec::new());
        loop {
            let words = texts.iter().flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
            let words: Set<_> =
                words.filter(|it| it.len() > 2 && !valid.contains(it)).take(200).collect();
            let count = |word: &str| texts.iter().filter(|text| text.contains(word)).count();
            let best =
                words.into_iter().min_by_key(|it| Reverse((count(it), tone::is_complaint(it))));
            let Some(word) = best.map(String::from) else { break };
            texts.retain(|text| !text.contains(&word));
            chosen.push(word);
        }
        chosen.join("|").parse().ok().filter(|_| !chosen.is_empty())
    }

    fn invalid_texts(&self, place: &Signs) -> Vec<String> {
        self.invalid().map(|answer| exception::without_traces(&place.text(answer))).collect()
    }
}

/// The last few lines that the compiler's author wrote, the last first.
fn last_lines(text: &str) -> Vec<String> {
    let text = exception::without_traces(text);
    let lines = text.lines().rev().filter(|line| !line.is_empty() && line.len() < 300);
    lines.take(MOST_LINES).map(String::from).collect()
}
