//! A program's input and output.

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use sem_core::limits::SOURCE_BYTES;
use sem_core::source::Decoder;

use crate::Trap;

pub(crate) struct Console<'a> {
    input: &'a mut dyn Read,
    /// A program reads UTF-8. Line ends stay as they are, since one that reads bytes may count on a CR.
    decoder: Decoder,
    unread: VecDeque<u8>,
    output: &'a mut dyn Write,
    pub(crate) bytes_written: usize,
}

impl<'a> Console<'a> {
    pub(crate) fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Console<'a> {
        let (decoder, unread) = Default::default();
        Console { input, decoder, unread, output, bytes_written: 0 }
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<(), Trap> {
        self.bytes_written = self.bytes_written.saturating_add(bytes.len());
        self.output.write_all(bytes).map_err(|error| Trap::Output(error.kind()))
    }

    pub(crate) fn flush(&mut self) -> Result<(), Trap> {
        self.output.flush().map_err(|error| Trap::Output(error.kind()))
    }

    /// The next byte, left unread.
    fn peek(&mut self) -> Result<Option<u8>, Trap> {
        while self.unread.is_empty() && self.read_more()? {}
        Ok(self.unread.front().copied())
    }

    /// Says whether more may follow. Input that cannot be read has ended.
    fn read_more(&mut self) -> Result<bool, Trap> {
        // The program may be about to wait, so its prompt has to be seen.
        self.flush()?;
        let mut piece = [0; 8 << 10];
        let length = match self.input.read(&mut piece) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(true),
            outcome => outcome.unwrap_or(0),
        };
        self.unread.extend(self.decoder.decode(&piece[..length], length == 0).bytes());
        if length == 0 {
            // A terminal may give more after the end of its input.
            self.decoder = Decoder::default();
        }
        Ok(length > 0)
    }

    pub(crate) fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Trap> {
        let byte = self.peek()?.filter(|&byte| wanted(byte));
        Ok(byte.and_then(|_| self.unread.pop_front()))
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
