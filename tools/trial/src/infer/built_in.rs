//! Choosing among the built-in dialects with a few questions, for a user who has named none.

use std::cmp::Reverse;

use rayon::prelude::*;
use sem_core::generate::Cases;
use sem_core::{Dialect, Set};
use sem_driver::{Error, Subject};

use super::example::Example;
use super::interview::Interview;
use crate::compiler::Compiler;
use crate::generate::{options_for, source};

const MOST_QUESTIONS: u64 = 14;
/// A dialect is out once it costs this much more than the best: one program that it refuses and
/// the compiler accepts, or three the other way round.
const MARGIN: u32 = 5;

/// A sample, and what each dialect makes of it.
struct Telling {
    program: String,
    is_valid: Vec<bool>,
    /// Whether that is only sem's ruling on an open point.
    is_open: Vec<bool>,
}

/// The built-in dialect that fits a compiler best. That of the cases stays, unless the compiler
/// refuses some of its programs and another fits clearly better. It is known to have `accepted` one.
pub(crate) fn best_built_in(
    compiler: &Compiler,
    cases: &Cases,
    accepted: &str,
) -> Result<&'static Dialect, Error> {
    let own = cases.dialect();
    let dialects =
        Vec::from_iter([own].into_iter().chain(cases.language().dialects).collect::<Set<_>>());
    let blank = Subject::new(source("the compiler", ""), &options_for(cases))?;
    let mut samples = telling_samples(&blank, &dialects);
    let mut interview = Interview::new(compiler, &blank, MOST_QUESTIONS, &|| ());
    let answer = |text: &str, is_valid| Example {
        program: blank.sibling(text),
        is_valid,
        errors: Vec::new(),
        runs: Vec::new(),
    };
    interview.answers.push(answer(accepted, true));
    // Other programs are tried only after the simplest has been refused.
    interview
        .answers
        .extend((accepted != cases.simplest()).then(|| answer(&cases.simplest(), false)));
    while interview.calls_left > 0 {
        let costs: Vec<_> = dialects.iter().map(|dialect| interview.cost(dialect)).collect();
        let Some(next) = most_telling(&samples, &costs) else { break };
        let (program, known) = (samples.remove(next).program, interview.answers.len());
        interview.ask_verdict(program.clone())?;
        // Some compilers crash on whatever they cannot parse.
        if interview.answers.len() == known {
            interview.answers.push(answer(&program, false));
        }
    }
    let best =
        dialects.iter().copied().min_by_key(|dialect| interview.cost(dialect)).unwrap_or(own);
    let refuses_own =
        interview.answers.iter().any(|it| !it.is_valid && it.program.is_valid_in(own));
    let is_clear = interview.cost(own) >= interview.cost(best) + MARGIN - 1;
    Ok(if refuses_own && is_clear { best } else { own })
}

fn telling_samples(blank: &Subject, dialects: &[&'static Dialect]) -> Vec<Telling> {
    let samples =
        blank.dialect().variation.samples().filter(|it| !it.is_odd && !it.code.is_empty());
    let framed = samples.flat_map(|sample| {
        let programs: Set<_> = dialects.iter().map(|dialect| sample.program(dialect)).collect();
        programs.into_iter().map(move |program| (sample, program))
    });
    let judged = framed.collect::<Vec<_>>().into_par_iter().map(|(sample, program)| {
        let subject = blank.sibling(&program);
        let is_open =
            |it: &&Dialect| it.switches_in(sample.condition).any(|own| it.is_unsure_of(own));
        Telling {
            is_valid: dialects.iter().map(|dialect| subject.is_valid_in(dialect)).collect(),
            is_open: dialects.iter().map(is_open).collect(),
            program,
        }
    });
    judged.collect()
}

/// The sample to ask about next: one that the leading dialect accepts if there is one, and that as
/// many as possible of the dialects still in the running disagree with it on.
fn most_telling(samples: &[Telling], costs: &[u32]) -> Option<usize> {
    let (leader, least) = costs.iter().enumerate().min_by_key(|&(_, cost)| cost)?;
    let running: Vec<_> = (0..costs.len()).filter(|&it| costs[it] < least + MARGIN).collect();
    let worth = |sample: &Telling| {
        let differs =
            |&&it: &&usize| sample.is_valid[it] != sample.is_valid[leader] && !sample.is_open[it];
        let rivals = running.iter().filter(differs).count();
        (rivals > 0 && !sample.is_open[leader]).then_some((sample.is_valid[leader], rivals))
    };
    let worths = samples.iter().enumerate().filter_map(|(at, sample)| Some((at, worth(sample)?)));
    worths.min_by_key(|&(_, worth)| Reverse(worth)).map(|(at, _)| at)
}
