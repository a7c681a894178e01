//! Our own way to state expectations: comments that start with `~`.

use sem_core::Stage;
use sem_driver::codes::own_part;
use sem_driver::{Error, Resolved};

use super::{ExpectedRun, Finding, Fixture, Output, markers};

/// The words that show a comment of the other kind to be an expectation.
const TELLING_WORDS: [&str; 4] = ["dialect", "set", "accepted", "error"];

impl Fixture {
    pub(super) fn read_comments(&mut self, resolved: &Resolved) -> Result<(), Error> {
        let ([open, close], program) = (self.marks(resolved), self.source());
        let (marker, text) = (format!("{open}~"), program.text());
        let starts = markers::find(&marker, text, resolved);
        for (&start, &next) in starts.iter().zip(starts.iter().skip(1).chain([&text.len()])) {
            let line = program.position(start as u32).line;
            let Some(comment) = inside(&text[start + marker.len()..next], close) else { continue };
            self.read_comment(line, comment).ok_or_else(|| {
                let message = format!("{}:{line}: `{comment}` is not an expectation", self.name);
                Error::Usage(message, "write one such as `error CODE` or `output TEXT`".into())
            })?;
        }
        Ok(())
    }

    /// What opens and closes an expectation. The language's other kind of comment counts only if
    /// the dialect has no usual one, or the file states its dialect or its verdict in one.
    fn marks(&self, resolved: &Resolved) -> [&'static str; 2] {
        let (language, dialect) = (resolved.language.description(), resolved.dialect());
        let first_words = |[open, _]: [&str; 2]| {
            let marker = format!("{open}~");
            let starts = markers::find(&marker, &self.text, resolved).into_iter();
            starts.filter_map(move |start| {
                self.text[start + marker.len()..].split_whitespace().next()
            })
        };
        match dialect.variation.other_comment {
            None => language.comment,
            _ if first_words(language.comment).next().is_some() => language.comment,
            Some((_, other)) if first_words(other).any(|word| TELLING_WORDS.contains(&word)) => {
                other
            }
            _ => language.comment_in(dialect),
        }
    }

    fn read_comment(&mut self, line: u32, comment: &str) -> Option<()> {
        let rest = comment.trim_start_matches('^');
        let line = line.checked_sub((comment.len() - rest.len()) as u32)?;
        let rest = rest.trim_start();
        let (word, text) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let value = text.trim_start();
        match word {
            "dialect" => self.options.dialect = Some(value.into()),
            "set" => self.options.set.push(value.split_whitespace().collect()),
            "stage" => self.options.stage = self.options.stage.min(Stage::named(value)?),
            "with" => self.options.with.push(value.into()),
            "deny" => self.options.deny.push(value.into()),
            "allow" => self.options.allow.push(value.into()),
            _ => self.expect(line, word, text)?,
        }
        Some(())
    }

    fn expect(&mut self, line: u32, word: &str, text: &str) -> Option<()> {
        let value = text.trim_start();
        let finding = || Finding { line, what: word.into(), code: own_part(value).into() };
        match word {
            "error" | "warning" => self.diagnostics.push(finding()),
            "accepted" => {}
            "type" => self.ty = Some(Vec::from_iter(value.split_whitespace()).join(" ")),
            "run" => _ = self.start_run(),
            "call" => self.start_run().call = Some(value.into()),
            "input" => self.last_run()?.input += &format!("{text}\n"),
            "output" => self.expect_output([text, value].map(|line| format!("{line}\n")))?,
            "prints" => {
                let text: String = serde_json::from_str(value).ok()?;
                self.expect_output([text.clone(), text])?;
            }
            "stops" | "ends-with" => self.last_run()?.findings.push(finding()),
            _ => return None,
        }
        self.is_annotated = true;
        Some(())
    }

    /// The white space after the word `output` may start the line or only part the words, so a run
    /// has a text for each reading.
    fn expect_output(&mut self, readings: [String; 2]) -> Option<()> {
        let Output::Texts(texts) = &mut self.last_run()?.output else { return None };
        texts.iter_mut().zip(readings).for_each(|(text, more)| *text += &more);
        Some(())
    }

    fn start_run(&mut self) -> &mut ExpectedRun {
        self.runs.push_mut(ExpectedRun::giving(Output::Texts(vec![String::new(); 2])))
    }

    fn last_run(&mut self) -> Option<&mut ExpectedRun> {
        if self.runs.is_empty() {
            self.start_run();
        }
        self.runs.last_mut()
    }
}

/// An expectation, from the text that follows its marker. A rule of tildes is decoration.
fn inside<'a>(rest: &'a str, close: &str) -> Option<&'a str> {
    let line = rest.lines().next().unwrap_or_default();
    let closed = line.split_once(close).filter(|_| !close.is_empty());
    Some(closed.map_or(line, |(inside, _)| inside).trim_end()).filter(|it| !it.starts_with('~'))
}
