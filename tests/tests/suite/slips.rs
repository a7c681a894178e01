//! One slip in a valid program should get one error, where the slip is. `docs/architecture.md` has
//! the method and the figures. Set `SEM_SLIPS` to the number of slips for each language to measure
//! with more than the test does, and to see the misses.

use std::collections::BTreeMap;

use sem::{Diagnostic, Options, Report, Source};
use sem_core::source::Span;
use sem_core::syntax::{Token, TokenClass};
use sem_tests::{dialects, options};

const KINDS: [&str; 5] = ["dropped", "doubled", "swapped", "replaced", "misspelt"];
const SLIPS_IN_A_PROGRAM: usize = 10;

struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }
}

fn check(text: &str, options: &Options) -> Report {
    sem::check(Source::new("program", text).unwrap(), options).unwrap()
}

fn tokens(text: &str, options: &Options) -> Vec<Token> {
    let mut options = options.clone();
    options.record = true;
    let mut tokens = check(text, &options).checked.syntax.unwrap().tokens;
    tokens.retain(|token| token.class != TokenClass::Comment);
    tokens
}

fn misspelt(name: &str, dice: &mut Dice) -> String {
    let mut letters: Vec<_> = name.chars().collect();
    let at = dice.below(letters.len());
    match dice.below(4) {
        0 if letters.len() > 1 => _ = letters.remove(at),
        1 if at > 0 => letters.swap(at - 1, at),
        2 => letters[at] = char::from(b'a' + dice.below(26) as u8),
        _ => letters.insert(at, letters[at]),
    }
    letters.into_iter().collect()
}

/// A text with a slip, which keeps its lines, and the tokens on whose lines the error may be.
fn slipped(
    text: &str,
    tokens: &[Token],
    kind: &str,
    dice: &mut Dice,
) -> Option<(String, Vec<Span>)> {
    let fits = |&at: &usize| match kind {
        "misspelt" => tokens[at].class == TokenClass::Name,
        "swapped" => at + 1 < tokens.len(),
        _ => true,
    };
    let places: Vec<_> = (0..tokens.len()).filter(fits).collect();
    let at = *places.get(dice.below(places.len().max(1)))?;
    let (word, mut span) = (|at: usize| &text[tokens[at].span.range()], tokens[at].span);
    let new = match kind {
        "dropped" => String::new(),
        "doubled" => format!("{0} {0}", word(at)),
        "replaced" => word(dice.below(tokens.len())).into(),
        "misspelt" => misspelt(word(at), dice),
        _ => {
            let gap = &text[span.end as usize..tokens[at + 1].span.start as usize];
            span = span.to(tokens[at + 1].span);
            format!("{} {gap}{}", word(at + 1), word(at))
        }
    };
    let around = tokens[at..].iter().take(if kind == "swapped" { 3 } else { 2 });
    let text = format!("{} {new} {}", &text[..span.start as usize], &text[span.end as usize..]);
    Some((text, around.map(|token| token.span).collect()))
}

/// An edit has to remove its error, and add none before it.
fn assert_helps(error: &Diagnostic, report: &Report, options: &Options) {
    let Some(edit) = &error.edit else { return };
    let mut text = report.source.text().to_string();
    text.replace_range(edit.span.range(), &edit.text);
    let last = error.span.start.min(edit.span.start);
    let after = check(&text, options);
    let is_new = |it: &&Diagnostic| it.is_error() && it.span.start <= last;
    assert!(
        !after.diagnostics().iter().any(|it| is_new(&it)),
        "{}",
        report.to_human(Default::default())
    );
}

/// For each kind of slip, how many programs were rejected, and how many of those as they should be.
fn measure(dialect: &str, slips: usize, shows_misses: bool) -> BTreeMap<&'static str, [usize; 2]> {
    let (options, mut dice, mut counts) = (options(dialect), Dice(20), BTreeMap::new());
    let cases = sem::cases(&options).unwrap();
    for case in (0..).filter_map(|number| cases.case(20, number)).take(slips / SLIPS_IN_A_PROGRAM) {
        let valid = Source::new("valid", case.valid()).unwrap();
        let tokens = tokens(valid.text(), &options);
        for kind in KINDS.into_iter().cycle().take(SLIPS_IN_A_PROGRAM) {
            let Some((text, around)) = slipped(valid.text(), &tokens, kind, &mut dice) else {
                continue;
            };
            let report = check(&text, &options);
            let errors: Vec<_> = report.diagnostics().iter().filter(|it| it.is_error()).collect();
            let Some(first) = errors.first() else { continue };
            assert_helps(first, &report, &options);
            let line = report.source.position(first.span.start).line;
            let is_right = errors.len() == 1
                && around.iter().any(|token| valid.position(token.start).line == line);
            let [rejected, right] = counts.entry(kind).or_insert([0, 0]);
            (*rejected, *right) = (*rejected + 1, *right + usize::from(is_right));
            if shows_misses && !is_right {
                let (place, old) = (valid.position(around[0].start).line, valid.slice(around[0]));
                let now = text.lines().nth(place as usize - 1).unwrap_or_default().trim();
                println!("MISS {dialect} {kind} `{old}` on {place}: {now}\n{}", report.to_short());
            }
        }
    }
    counts
}

#[test]
fn one_slip_gets_one_error_where_it_is() {
    let asked = std::env::var("SEM_SLIPS").ok().map(|number| number.parse().unwrap());
    let mut totals: BTreeMap<String, [usize; 2]> = BTreeMap::new();
    for dialect in dialects().into_iter().filter(|name| name != "tiny") {
        let language = dialect.split('/').next().unwrap();
        let own = dialects().iter().filter(|name| name.split('/').next() == Some(language)).count();
        for (kind, counts) in measure(&dialect, asked.unwrap_or(2_000) / own, asked.is_some()) {
            for heading in ["all", language, kind] {
                let total = totals.entry(heading.into()).or_default();
                *total = [total[0] + counts[0], total[1] + counts[1]];
            }
        }
    }
    let share = |[rejected, right]: [usize; 2]| 100.0 * right as f64 / rejected as f64;
    for (heading, &counts) in &totals {
        println!("{heading}: {} of {}, {:.1}%", counts[1], counts[0], share(counts));
    }
    assert!(share(totals["all"]) >= 95.0, "{totals:?}");
}
