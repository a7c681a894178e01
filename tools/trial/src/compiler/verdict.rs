//! Reading a compiler's verdict from its answer.

use clap::ValueEnum;

use super::answer::Answer;
use super::exception::{self, Thrown};
use super::pattern::Pattern;
use super::tone;
use crate::results::{Evidence, Problem};

/// A way in which a compiler says what it thinks of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Protocol {
    /// An exit status other than 0 rejects
    Exit,
    /// `[SinErrores]` or `[Error:LEXEME|LINE]` on standard output, whatever the exit status
    Uns,
    /// An exception of its own, or a plain one with a message, rejects
    Exception,
    /// Any output but a warning rejects
    Silence,
    /// Anything but a warning on standard error rejects
    Stderr,
}

/// The signs by which a compiler gives its verdict. Any one of them can reject a program. With
/// none, the exit status decides.
#[derive(Clone, Debug, Default)]
pub struct Signs {
    /// The ways that have a name.
    pub protocols: Vec<Protocol>,
    /// What it says of a program that it accepts.
    pub accepts: Option<Pattern>,
    /// What it says of one that it rejects.
    pub rejects: Option<Pattern>,
    /// The types of exception by which it rejects.
    pub throws: Vec<String>,
    /// The file that it writes only for a program that it accepts.
    pub creates: Option<String>,
    /// The file in which it says these things, if it does not print them.
    pub verdict_file: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Accepted,
    Rejected,
    Crashed,
    TimedOut,
}

impl Verdict {
    /// What is wrong with this verdict on a valid, or on an invalid, program.
    pub(super) fn problem(self, is_valid: bool) -> Option<Problem> {
        match self {
            Verdict::Accepted => (!is_valid).then_some(Problem::WronglyAccepted),
            Verdict::Rejected => is_valid.then_some(Problem::WronglyRejected),
            Verdict::Crashed => Some(Problem::Crashed),
            Verdict::TimedOut => Some(Problem::TimedOut),
        }
    }
}

impl Signs {
    pub(super) fn of(protocol: Protocol) -> Signs {
        Signs { protocols: vec![protocol], ..Signs::default() }
    }

    pub(super) fn has(&self, protocol: Protocol) -> bool {
        self.protocols.contains(&protocol)
    }

    /// The flags that state them, word by word.
    pub fn flags(&self) -> Vec<String> {
        let names = self.protocols.iter().filter_map(ValueEnum::to_possible_value);
        let names: Vec<_> = names.map(|name| name.get_name().to_string()).collect();
        let text = |pattern: &Option<Pattern>| pattern.as_ref().map(|it| it.as_str().to_string());
        let list = |items: &[String]| (!items.is_empty()).then(|| items.join(","));
        let flags = [
            ("--protocol", list(&names)),
            ("--throws", list(&self.throws)),
            ("--creates", self.creates.clone()),
            ("--verdict-file", self.verdict_file.clone()),
            ("--accepts", text(&self.accepts)),
            ("--rejects", text(&self.rejects)),
        ];
        flags
            .into_iter()
            .filter_map(|(flag, value)| Some([flag.into(), value?]))
            .flatten()
            .collect()
    }

    /// Whether they say how to read a verdict. If not, that is to be learned.
    pub(super) fn are_given(&self) -> bool {
        !self.protocols.is_empty() || !self.throws.is_empty() || self.replace_the_status()
    }

    fn replace_the_status(&self) -> bool {
        let has_pattern = self.accepts.is_some() || self.rejects.is_some();
        self.has(Protocol::Uns) || has_pattern || self.creates.is_some()
    }

    pub(super) fn heed_the_status(&self) -> bool {
        self.has(Protocol::Exit) || !self.replace_the_status()
    }

    pub(super) fn are_only_the_status(&self) -> bool {
        let is_exit = self.protocols.iter().all(|&protocol| protocol == Protocol::Exit);
        is_exit && self.throws.is_empty() && !self.replace_the_status()
    }

    /// The text in which the compiler gives its verdict.
    pub(super) fn text(&self, answer: &Answer) -> String {
        self.verdict_file.as_ref().map_or_else(|| answer.printed.clone(), |it| answer.text_of(it))
    }

    pub(super) fn verdict(&self, answer: &Answer) -> Verdict {
        let Some(code) = answer.execution.code().filter(|_| !answer.execution.is_fatal()) else {
            return if answer.execution.is_timed_out() {
                Verdict::TimedOut
            } else {
                Verdict::Crashed
            };
        };
        let text = self.text(answer);
        if let Some(verdict) = answer.thrown.as_ref().and_then(|it| self.on(it, answer, &text)) {
            return verdict;
        }
        let stated = self.stated(answer, &text);
        let objects = code != 0 && self.heed_the_status()
            || self.has(Protocol::Silence) && !tone::is_silence(&text)
            || self.has(Protocol::Stderr) && !tone::is_silence(&answer.execution.stderr)
            || self.creates.as_ref().is_some_and(|file| !answer.has_file(file));
        let always_speaks = self.accepts.is_some() && self.rejects.is_some();
        match stated {
            _ if objects => Verdict::Rejected,
            Some(verdict) => verdict,
            None if self.has(Protocol::Uns) => Verdict::Crashed,
            None if always_speaks && (text + &answer.printed).trim().is_empty() => Verdict::Crashed,
            None if self.accepts.is_some() => Verdict::Rejected,
            None => Verdict::Accepted,
        }
    }

    /// The verdict that is given in words. An error outweighs a success, which may be that of an
    /// earlier phase.
    fn stated(&self, answer: &Answer, text: &str) -> Option<Verdict> {
        let graded = if self.verdict_file.is_some() { text } else { &answer.execution.stdout };
        let says = |pattern: &Option<Pattern>, mark| {
            pattern.as_ref().is_some_and(|pattern| pattern.is_in(text))
                || self.has(Protocol::Uns) && graded.contains(mark)
        };
        let rejected = says(&self.rejects, "[Error:").then_some(Verdict::Rejected);
        rejected.or_else(|| says(&self.accepts, "[SinErrores]").then_some(Verdict::Accepted))
    }

    /// What an exception means, unless it leaves the verdict to the other signs.
    fn on(&self, thrown: &Thrown, answer: &Answer, text: &str) -> Option<Verdict> {
        if thrown.is_caught && self.stated(answer, &exception::without_traces(text)).is_some() {
            return None;
        }
        if thrown.kind == exception::Kind::Fault {
            return (thrown.is_trace || !self.are_only_the_status()).then_some(Verdict::Crashed);
        }
        let is_a_verdict = self.throws.iter().any(|it| it.rsplit('.').next() == Some(&thrown.name))
            || self.has(Protocol::Exception) && thrown.kind == exception::Kind::Deliberate
            || self.rejects.as_ref().is_some_and(|pattern| pattern.is_in(text));
        if is_a_verdict {
            Some(Verdict::Rejected)
        } else {
            thrown.is_trace.then_some(Verdict::Crashed)
        }
    }

    /// An answer as a report shows it.
    pub(super) fn evidence(&self, answer: &Answer) -> Evidence {
        let is_crash = self.verdict(answer) == Verdict::Crashed;
        let remark = match &answer.thrown {
            Some(thrown) if !thrown.is_caught => "uncaught exception, ",
            _ if !is_crash || answer.execution.is_fatal() => "",
            Some(_) => "an exception and no verdict, ",
            None if self.has(Protocol::Uns) => "printed neither [SinErrores] nor [Error:…], ",
            None => "gave no verdict, ",
        };
        let written = self.verdict_file.as_ref().map(|file| answer.text_of(file));
        answer.execution.evidence(remark, &written.unwrap_or_default())
    }
}
