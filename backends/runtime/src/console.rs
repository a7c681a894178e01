//! A program's input and output.

use std::io::{self, BufRead, BufReader, Read, Write};

use sem_core::limits::SOURCE_BYTES;

use crate::Trap;

pub(crate) struct Console<'a> {
    input: BufReader<&'a mut dyn Read>,
    output: &'a mut dyn Write,
    pub(crate) bytes_written: usize,
}

impl<'a> Console<'a> {
    pub(crate) fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Console<'a> {
        Console { input: BufReader::new(input), output, bytes_written: 0 }
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<(), Trap> {
        self.bytes_written = self.bytes_written.saturating_add(bytes.len());
        self.output.write_all(bytes).map_err(|error| Trap::Output(error.kind()))
    }

    pub(crate) fn flush(&mut self) -> Result<(), Trap> {
        self.output.flush().map_err(|error| Trap::Output(error.kind()))
    }

    /// The next byte, left unread. Input that cannot be read has ended.
    fn peek(&mut self) -> Result<Option<u8>, Trap> {
        if self.input.buffer().is_empty() {
            // The program may be about to wait, so its prompt has to be seen.
            self.flush()?;
        }
        loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                filled => return Ok(filled.ok().and_then(|bytes| bytes.first().copied())),
            }
        }
    }

    pub(crate) fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Trap> {
        let byte = self.peek()?.filter(|&byte| wanted(byte));
        self.input.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    /// Moves bytes to `text` for as long as they are wanted.
    pub(crate) fn take_while(
        &mut self,
        text: &mut Vec<u8>,
        wanted: impl Fn(u8) -> bool,
    ) -> Result<(), Trap> {
        while let Some(byte) = self.next_if(&wanted)? {
            if text.len() == SOURCE_BYTES {
                return Err(Trap::BadInput);
            }
            text.push(byte);
        }
        Ok(())
    }

    /// Skips white space, and fails if nothing follows it.
    pub(crate) fn find_value(&mut self) -> Result<(), Trap> {
        while self.next_if(|byte| byte.is_ascii_whitespace())?.is_some() {}
        self.peek()?.map(drop).ok_or(Trap::EndOfInput)
    }
}
