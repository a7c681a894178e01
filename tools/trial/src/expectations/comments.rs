//! Our own way to state expectations: comments that start with `~`.

use sem_driver::codes::own_part;
use sem_driver::{Error, Resolved};

use super::{ExpectedRun, Finding, Fixture, Output};

/// The words that show a comment of the other kind to be an expectation.
const TELLING_WORDS: [&str; 4] = [" dialect ", " set ", " accepted ", " error "];

impl Fixture {
    pub(super) fn read_comments(&mut self, resolved: &Resolved) -> Result<(), Error> {
        let marks = self.marks(resolved);
        for (line, text) in (1..).zip(self.text.clone().lines()) {
            for comment in comments(marks, text) {
                self.read_comment(line, comment).ok_or_else(|| {
                    let message =
                        format!("{}:{line}: `{comment}` is not an expectation", self.name);
                    Error::Usage(message, "write one such as `error CODE` or `output TEXT`".into())
                })?;
            }
        }
        Ok(())
    }

    /// What opens and closes an expectation. The language's other kind of comment counts only if
    /// the dialect has no usual one, or the file states its dialect or its verdict in one.
    fn marks(&self, resolved: &Resolved) -> [&'static str; 2] {
        let (language, dialect) = (resolved.language.description(), resolved.dialect());
        let has = |[open, _]: [&str; 2], word: &str| self.text.contains(&format!("{open}~{word}"));
        match dialect.variation.other_comment {
            _ if has(language.comment, "") => language.comment,
            Some((_, other)) if TELLING_WORDS.iter().any(|word| has(other, word)) => other,
            _ => language.comment_in(dialect),
        }
    }

    fn read_comment(&mut self, line: u32, comment: &str) -> Option<()> {
        let rest = comment.trim_start_matches('^');
        let line = line.checked_sub((comment.len() - rest.len()) as u32)?;
        let (word, value) = rest.trim_start().split_once(' ').unwrap_or((rest.trim_start(), ""));
        match word {
            "dialect" => self.options.dialect = Some(value.into()),
            "set" => self.options.set.push(value.into()),
            "with" => self.options.with.push(value.into()),
            "deny" => self.options.deny.push(value.into()),
            "allow" => self.options.allow.push(value.into()),
            _ => self.expect(line, word, value)?,
        }
        Some(())
    }

    fn expect(&mut self, line: u32, word: &str, value: &str) -> Option<()> {
        let finding = || Finding { line, what: word.into(), code: own_part(value.trim()).into() };
        match word {
            "error" | "warning" => self.diagnostics.push(finding()),
            "accepted" => {}
            "type" => self.ty = Some(value.into()),
            "run" => _ = self.start_run(),
            "call" => self.start_run().call = Some(value.into()),
            "input" => self.last_run()?.input += &format!("{value}\n"),
            "output" => self.expect_output(&format!("{value}\n"))?,
            "prints" => self.expect_output(&serde_json::from_str::<String>(value).ok()?)?,
            "stops" | "ends-with" => self.last_run()?.findings.push(finding()),
            _ => return None,
        }
        self.is_annotated = true;
        Some(())
    }

    fn expect_output(&mut self, more: &str) -> Option<()> {
        let Output::Exactly(text) = &mut self.last_run()?.output else { return None };
        text.push_str(more);
        Some(())
    }

    fn start_run(&mut self) -> &mut ExpectedRun {
        self.runs.push_mut(ExpectedRun::printing(String::new()))
    }

    fn last_run(&mut self) -> Option<&mut ExpectedRun> {
        if self.runs.is_empty() {
            self.start_run();
        }
        self.runs.last_mut()
    }
}

/// The text of each expectation on a line. A rule of tildes is decoration.
fn comments<'a>([open, close]: [&str; 2], line: &'a str) -> Vec<&'a str> {
    let inside = |comment: &'a str| {
        comment
            .split_once(close)
            .filter(|_| !close.is_empty())
            .map_or(comment, |(inside, _)| inside)
    };
    let marker = format!("{open}~");
    let comments = line.split(&marker).skip(1).filter(|comment| !comment.starts_with('~'));
    comments.map(|comment| inside(comment).trim_end()).collect()
}
