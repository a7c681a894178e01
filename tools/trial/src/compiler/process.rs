//! Running someone else's program, within limits, and leaving nothing of it behind.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};
use sem_core::source::Source;
use sem_driver::Error;

use super::command::quoted;
use super::pattern::Fixed;
use crate::results::Evidence;

/// How much is kept of each stream. A process that prints more is ended.
const MOST_OUTPUT: usize = 4 << 20;
/// How long to wait for a stream that a process outside the group still holds open.
const LAST_WORDS: Duration = Duration::from_secs(1);

/// One run of a command. Nothing in it names the scratch folder, which differs each time.
#[derive(Clone, Debug)]
pub(super) struct Execution {
    pub(super) command: String,
    ending: Ending,
    pub(super) stdout: String,
    pub(super) stderr: String,
}

#[derive(Clone, Debug)]
enum Ending {
    Exited(ExitStatus),
    TimedOut(Duration),
    Flooded,
    NotStarted(String),
}

impl Execution {
    /// Its exit status, if it ended by itself.
    pub(super) fn code(&self) -> Option<i32> {
        if let Ending::Exited(status) = self.ending { status.code() } else { None }
    }

    /// Whether it has a status by which a wrapping script says that its command could not start or
    /// met a signal, or one by which Windows reports a fault.
    pub(super) fn is_fatal(&self) -> bool {
        self.code()
            .is_some_and(|code| (126..160).contains(&code) || code.cast_unsigned() >> 28 == 0xC)
    }

    pub(super) fn is_timed_out(&self) -> bool {
        matches!(self.ending, Ending::TimedOut(_))
    }

    pub(super) fn did_not_start(&self) -> bool {
        matches!(self.ending, Ending::NotStarted(_)) || matches!(self.code(), Some(126 | 127))
    }

    /// The run as a report shows it, with a remark before its exit status, and what else it wrote.
    pub(super) fn evidence(&self, remark: &str, written: &str) -> Evidence {
        let ending = match &self.ending {
            Ending::TimedOut(limit) => format!("still running after {} s", limit.as_secs_f64()),
            Ending::Flooded => format!("printed more than {} MiB", MOST_OUTPUT >> 20),
            Ending::NotStarted(why) => format!("cannot start: {why}"),
            Ending::Exited(status) => match status.code() {
                None => format!("ended by {}", status.to_string().replace(':', "")),
                Some(code) => format!("{remark}exit status {code}"),
            },
        };
        Evidence::new(&self.command, ending, [&self.stdout, &format!("{}{written}", self.stderr)])
    }
}

/// A text in any of the encodings that a source may have, without a terminal's colours.
pub(super) fn decoded(bytes: &[u8]) -> String {
    static COLOUR: Fixed = Fixed::new(r"\x1b\[[0-9;]*m");
    let text: String = Source::new("", bytes)
        .map_or_else(|_| String::from_utf8_lossy(bytes).into(), |it| it.text().into());
    if text.contains('\x1b') { COLOUR.replace(&text, "") } else { text }
}

/// A program may print a NUL or a lone carriage return, which [`decoded`] would not leave alone.
pub(super) fn printed_by_a_program(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| decoded(bytes), |text| text.replace("\r\n", "\n"))
}

/// Where and for how long a command runs.
pub(super) struct Confinement<'a> {
    pub(super) folder: &'a Path,
    pub(super) timeout: Duration,
    pub(super) deadline: Option<Instant>,
    pub(super) interrupted: &'a AtomicBool,
}

impl Confinement<'_> {
    /// Runs a command to its end. Only an interruption, or the deadline, is an error.
    pub(super) fn run(
        &self,
        words: &[OsString],
        input: &[u8],
        decode: fn(&[u8]) -> String,
    ) -> Result<Execution, Error> {
        let (stdout, stderr) = (Capture::default(), Capture::default());
        let ending = match self.supervise(words, input, [&stdout, &stderr]) {
            Ok(ending) => ending.ok_or(Error::Interrupted)?,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Ending::NotStarted("there is no such program".into())
            }
            Err(error) => Ending::NotStarted(error.to_string()),
        };
        let command = quoted(words.iter().map(|word| self.without_folder(&word.to_string_lossy())));
        let [stdout, stderr] = [stdout, stderr].map(|it| self.without_folder(&it.text(decode)));
        Ok(Execution { command, ending, stdout, stderr })
    }

    fn without_folder(&self, text: &str) -> String {
        // A process that asks where it is gets the path with no symbolic links.
        let real = self.folder.canonicalize().unwrap_or_else(|_| self.folder.into());
        [&real, self.folder].map(Path::to_string_lossy).iter().fold(text.into(), |text, folder| {
            text.replace(&format!("{folder}{}", std::path::MAIN_SEPARATOR), "")
                .replace(&**folder, ".")
        })
    }

    fn supervise(
        &self,
        words: &[OsString],
        input: &[u8],
        captures: [&Capture; 2],
    ) -> io::Result<Option<Ending>> {
        let mut group = self.spawn(words)?;
        if let Some(mut stdin) = group.0.stdin().take().filter(|_| !input.is_empty()) {
            let input = input.to_vec();
            thread::Builder::new().spawn(move || stdin.write_all(&input))?;
        }
        let readers = [
            captures[0].fill_from(group.0.stdout().take())?,
            captures[1].fill_from(group.0.stderr().take())?,
        ];
        let is_flooded = || captures.iter().any(|capture| capture.is_full());
        let is_late = || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let is_cut_short = || is_flooded() || is_late() || self.interrupted.load(Ordering::Relaxed);
        let mut status = None;
        wait_until(self.timeout, || {
            status = group.0.try_wait().ok().flatten();
            status.is_some() || is_cut_short()
        });
        drop(group);
        let is_read = || readers.iter().all(JoinHandle::is_finished);
        wait_until(LAST_WORDS, || is_read() || status.is_none() && is_cut_short());
        Ok(match status {
            _ if is_flooded() => Some(Ending::Flooded),
            Some(status) => Some(Ending::Exited(status)),
            None if is_cut_short() => None,
            None => Some(Ending::TimedOut(self.timeout)),
        })
    }

    fn spawn(&self, words: &[OsString]) -> io::Result<Group> {
        let (program, arguments) = words.split_first().ok_or(io::ErrorKind::NotFound)?;
        let mut command = CommandWrap::with_new(program, |command| {
            command.args(arguments).current_dir(self.folder);
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        });
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());

        // A program that was just copied is busy while another job's new process still has it open.
        let mut child = command.spawn();
        wait_until(LAST_WORDS, || {
            let is_busy =
                matches!(&child, Err(it) if it.kind() == io::ErrorKind::ExecutableFileBusy);
            if is_busy {
                child = command.spawn();
            }
            !is_busy
        });
        child.map(Group)
    }
}

/// A process and all that it started, which end when this is dropped.
struct Group(Box<dyn ChildWrapper>);

impl Drop for Group {
    fn drop(&mut self) {
        // Both fail if nothing is left to end.
        _ = self.0.start_kill();
        _ = self.0.wait();
    }
}

/// Looks often at first, so that a quick command is not kept waiting.
fn wait_until(limit: Duration, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() && start.elapsed() < limit {
        let pause = start.elapsed() / 16;
        thread::sleep(pause.clamp(Duration::from_micros(200), Duration::from_millis(20)));
    }
}

/// What has come of a stream so far.
#[derive(Clone, Default)]
struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    fn fill_from(&self, stream: Option<impl Read + Send + 'static>) -> io::Result<JoinHandle<()>> {
        let mut stream = stream.ok_or(io::ErrorKind::BrokenPipe)?.take(MOST_OUTPUT as u64 + 1);
        let mut capture = self.clone();
        thread::Builder::new().spawn(move || _ = io::copy(&mut stream, &mut capture))
    }

    fn is_full(&self) -> bool {
        self.0.lock().is_ok_and(|bytes| bytes.len() > MOST_OUTPUT)
    }

    fn text(&self, decode: fn(&[u8]) -> String) -> String {
        self.0.lock().map(|bytes| decode(&bytes)).unwrap_or_default()
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().map_err(|_| io::ErrorKind::Other)?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
