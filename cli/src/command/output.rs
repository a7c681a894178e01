//! The standard output of a running program. It is written in large blocks, for speed, but nothing
//! waits in the buffer for longer than a moment, and a signal does not lose it.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::interrupt;

#[derive(Clone)]
pub(super) struct Output(Arc<Mutex<BufWriter<Stdout>>>);

impl Output {
    pub(super) fn start() -> Output {
        let output = Output(Arc::new(Mutex::new(BufWriter::with_capacity(1 << 16, io::stdout()))));
        let shared = output.clone();
        if thread::Builder::new().spawn(move || shared.keep_flushing()).is_ok() {
            interrupt::wind_down();
        }
        output
    }

    fn keep_flushing(self) {
        loop {
            thread::sleep(interrupt::TICK);
            let (is_last, mut buffer) = (interrupt::has_come(), self.buffer());
            // What cannot be written stays in the buffer, so the program meets the error in its turn.
            _ = buffer.flush();
            if is_last {
                interrupt::end();
            }
        }
    }

    fn buffer(&self) -> MutexGuard<'_, BufWriter<Stdout>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.buffer().flush()
    }
}
