//! From a hunt to its results: the findings in the order to fix them, and what was covered.

use sem_core::diagnostic::count;
use sem_core::rules::Kind;
use sem_core::{Map, Set};
use sem_driver::Question;

use super::Hunter;
use super::bench::Bench;
use super::bug::Bug;
use super::dialects::Comparison;
use super::findings::Finding;
use super::open::Outcome;
use crate::edit::{Draft, Side, Specimen, key};
use crate::generate::Annotator;
use crate::results::{Coverage, Entry, Holes, Neighbour, Problem, Results};

/// What a campaign against a compiler came to.
pub struct Hunt {
    /// The findings, in the order in which to fix them.
    pub witnesses: Vec<Witness>,
    /// All else.
    pub results: Results,
}

/// One finding.
pub struct Witness {
    /// The finding as a report shows it. It has no name until it is saved.
    pub entry: Entry,
    /// As tests that stand alone: its valid program, and its invalid one, as far as it has them.
    pub files: [Option<String>; 2],
}

impl Hunter<'_> {
    pub(super) fn into_report(mut self) -> Hunt {
        self.findings.close(&self.bench.ledger);
        let (bench, mut findings) = (&self.bench, self.findings.all);
        findings.sort_by_cached_key(|finding| urgency(bench, finding));
        let mut results = Results { tested: self.state.cases, ..Results::default() };
        let mut witnesses: Vec<Witness> = Vec::new();
        let comparison = std::cell::LazyCell::new(|| Comparison::new(bench));
        // Trying other dialects takes a second or two, and Ctrl-C asks for an end at once.
        let has_time = || !bench.compiler.is_interrupted();
        for finding in &findings {
            let change = has_time().then(|| comparison.switch_for(&finding.bug)).flatten();
            let set = change.map(|change| bench.referee.dialect().variation.flag(change));
            match witnesses.iter_mut().find(|it| set.is_some() && it.entry.set == set) {
                Some(same) => same.entry.cases += 1 + finding.others.len() as u64,
                None => witnesses.push(witness(bench, finding, set)),
            }
        }
        if findings.len() > 1 && has_time() {
            results.advice = advice(&comparison, &findings);
        }
        results.failed = witnesses.iter().map(|it| it.entry.cases).sum();
        results.tested = results.tested.max(results.failed);
        add_coverage(&mut results, bench, &witnesses);
        add_open_points(&mut results, bench, self.state.open.as_deref());
        Hunt { witnesses, results }
    }
}

/// What refuses valid programs comes first, since it stops users and hides other bugs. Then come
/// the missing checks, in the order of a compiler's stages, and last the generated code.
fn urgency(bench: &Bench<'_>, Finding { bug, .. }: &Finding) -> impl Ord + use<> {
    let stage = match (bug.answer.problem(), bug.specimen.failure()) {
        _ if bug.answer.was_run => 4,
        (_, None) => u8::from(bug.disguise.is_some()),
        (Some(Problem::WronglyAccepted), _) => 3,
        _ => 2,
    };
    let code = bug.specimen.failure().map(|failure| failure.code);
    let place = bench.referee.language().failures().position(|it| Some(it.code) == code);
    let is_syntax = bug.specimen.failure().is_some_and(|failure| failure.kind == Kind::Syntax);
    (!bug.is_shrunk, stage, !is_syntax, place, bug.specimen.text().len())
}

fn advice(comparison: &Comparison<'_>, findings: &[Finding]) -> Option<String> {
    let bugs: Vec<_> = findings.iter().map(|finding| &finding.bug).collect();
    let (dialect, explained) = comparison.better_dialect(&bugs)?;
    Some(format!(
        "The compiler fits the dialect `{0}` better ({1}): there, {2} of what follows would be no \
         faults. If that is your course, run this again with `--dialect {0}`.",
        dialect.name,
        dialect.about,
        count(explained, "finding"),
    ))
}

fn witness(bench: &Bench<'_>, Finding { bug, others }: &Finding, set: Option<String>) -> Witness {
    let (program, fault) = (&bug.answer.program, bug.specimen.fault.as_ref());
    let rule = bug.rule().filter(|_| bug.disguise.is_none());
    let mut entry = Entry::new("").about(rule, bug.specimen.failure());
    entry = entry.with(bug.answer.mismatch.iter().cloned().collect());
    let blamed_line = || bug.blamed_place().map(|place| bug.specimen.valid.line_of(place.start));
    entry.line = fault.map(|fault| fault.line()).or_else(blamed_line);
    entry.mistake = fault.map(|fault| fault.diagnostic.message.to_string());
    (entry.program, entry.neighbour) = (Some(program.clone()), neighbour(bug));
    (entry.cases, entry.set, entry.is_shrunk) = (1 + others.len() as u64, set, Some(bug.is_shrunk));
    let disguise = bug.disguise.map(|disguise| format!("the program has {}", disguise.about));
    entry.note = disguise.or_else(|| other_mistakes(bug, others));
    let annotator = Annotator::new(&bench.referee.cases);
    let files = match fault {
        None => [Some(annotator.valid(program)), None],
        Some(fault) => [
            bug.neighbour.as_ref().map(|original| annotator.valid(original.text())),
            Some(annotator.twin(program, fault.line(), fault.failure, fault.diagnostic.severity)),
        ],
    };
    Witness { entry, files }
}

/// The other mistakes or constructs that a finding stands for, so that a fix can take them in too.
fn other_mistakes(bug: &Bug, others: &[Bug]) -> Option<String> {
    const MOST: usize = 4;
    let describe = |it: &Bug| match &it.specimen.fault {
        Some(fault) => Some((
            key((fault.wording(), fault.types(), &fault.symbol)),
            fault.diagnostic.message.to_string(),
        )),
        None => {
            let text = it.specimen.valid.slice(&it.blamed_place()?);
            (!text.contains('\n') && text.contains(' ')).then(|| (key(text), format!("`{text}`")))
        }
    };
    let own = describe(bug).map(|(identity, _)| identity);
    let others = others.iter().filter_map(describe).filter(|&(identity, _)| Some(identity) != own);
    let more: Vec<_> = Map::from_iter(others).into_values().take(MOST).collect();
    (!more.is_empty())
        .then(|| format!("the same bug seems to be behind these too: {}", more.join("; ")))
}

fn neighbour(bug: &Bug) -> Option<Neighbour> {
    let passing = |specimen: &Specimen, verdict: &str, change: String| Neighbour {
        program: specimen.text().into(),
        about: format!("{verdict} {change}"),
    };
    let mistake =
        |it: &Specimen| it.tree().slice(&it.draft.difference(Side::Twin)).trim().to_string();
    let has_same_mistake =
        |it: &&Specimen| it.fault.is_some() && mistake(it) == mistake(&bug.specimen);
    // Where a twin passes only in some place, the same mistake elsewhere says more than no mistake.
    if let Some(elsewhere) = bug.near_miss.as_ref().filter(has_same_mistake) {
        return Some(passing(elsewhere, "it rightly rejects", "the same mistake here".into()));
    }
    let neighbour = bug.neighbour.as_ref()?;
    let change = match bug.disguise {
        Some(disguise) => format!("without {}", disguise.about),
        None => change_between(bug.specimen.text(), neighbour.text()),
    };
    Some(passing(neighbour, "it passes", change))
}

fn change_between(failing: &str, passing: &str) -> String {
    const LONGEST: usize = 30;
    let draft = Draft::pair(passing, failing);
    let part =
        |text: &str, side| text.get(draft.difference(side)).unwrap_or_default().trim().to_string();
    let [old, new] = [part(failing, Side::Twin), part(passing, Side::Valid)];
    let is_awkward = |it: &String| {
        it.len() > LONGEST
            || it.contains('\n')
            || it.matches('(').count() != it.matches(')').count()
    };
    match (old.as_str(), new.as_str()) {
        _ if is_awkward(&old) || is_awkward(&new) => "like this".into(),
        ("", "") => "like this".into(),
        (_, "") => format!("without `{old}`"),
        ("", _) => format!("with `{new}`"),
        _ => format!("with `{new}` for `{old}`"),
    }
}

fn add_coverage(results: &mut Results, bench: &Bench<'_>, witnesses: &[Witness]) {
    let (cases, ledger) = (&bench.referee.cases, &bench.ledger);
    let twins_of = |code: &str| ledger.tally(key(code));
    for fault in cases.faults() {
        let mut entry = Entry::new(fault.code).about(Some(fault.rule), Some(fault));
        entry.cases = twins_of(fault.code).right.into();
        let is_clean = witnesses.iter().all(|it| it.entry.code != Some(fault.code));
        results.tests.extend((is_clean && entry.cases > 0).then_some(entry));
    }
    let is_tested = |code| twins_of(code).right + twins_of(code).wrong > 0;
    results.holes.push(Holes::among(cases, is_tested));
    let twins = ledger.records.values().filter(|record| record.failure.is_some()).count();
    let rules: Vec<_> = cases.rules().map(|rule| rule.name).collect();
    results.coverage = Some(Coverage {
        valid: ledger.records.len() - twins,
        invalid: twins,
        run: ledger.records.values().filter(|record| record.answer.was_run).count(),
        rules: rules.len(),
        rules_missing: rules.into_iter().filter(|name| ledger.suspects(key(name))).collect(),
        open_points_tried: false,
        open_points_missing: Vec::new(),
    });
}

fn add_open_points(results: &mut Results, bench: &Bench<'_>, outcomes: Option<&[Outcome]>) {
    let (dialect, outcomes) = (bench.referee.dialect(), outcomes.unwrap_or_default());
    let mut listed = Set::default();
    for (point, answer) in outcomes {
        let question = Question::named(point, dialect);
        let Some((question, answer)) = question.zip(answer.as_ref()) else { continue };
        let mut entry = Entry::new(*point)
            .skipped(format!("{} sem's answer: {}", question.question, question.ruling));
        entry.problems.extend(answer.mismatch.clone());
        entry.program = Some(answer.program.clone());
        results.open.extend(listed.insert(point).then_some(entry));
    }
    let is_missing = |name: &&str| outcomes.iter().all(|(point, _)| point != name);
    for coverage in results.coverage.iter_mut() {
        coverage.open_points_tried = !outcomes.is_empty();
        coverage.open_points_missing = dialect.open_names().filter(is_missing).collect();
    }
}
