//! Reading values from a program's input.

use sem_core::ir::Reading;
use sem_core::types::{Type, TypeId};

use super::Runtime;
use crate::Trap;

impl Runtime<'_> {
    pub(super) fn read(&mut self, reading: Reading, ty: TypeId) -> Result<u64, Trap> {
        if reading == Reading::Byte {
            return Ok(self.console.next_if(|_| true)?.map_or(-1, i64::from) as u64);
        }
        let ty = &self.program.types[self.program.types.erase(ty)];
        let bytes = match self.unstored_input.take() {
            Some(word) => word,
            None => self.next_value(reading, ty)?,
        };
        let text = String::from_utf8_lossy(&bytes);
        let value = match *ty {
            Type::Int(integers) => {
                let (smallest, largest) = integers.limits();
                text.parse()
                    .ok()
                    .filter(|value| (smallest..=largest).contains(value))
                    .map(|n: i64| n as u64)
            }
            Type::Float32 => text.parse::<f32>().ok().map(|value| value.to_bits().into()),
            Type::Float64 => text.parse::<f64>().ok().map(f64::to_bits),
            Type::Bool => Some(["y", "1", "true"].contains(&&*text).into()),
            Type::Char => text.chars().next().map(u64::from),
            _ => {
                return self
                    .heap
                    .new_string(&bytes)
                    .inspect_err(|_| self.unstored_input = Some(bytes));
            }
        };
        if value.is_none() {
            // The message shows the whole word, of which a number may have taken nothing.
            self.text = bytes;
            self.console.take_while(&mut self.text, |byte| !byte.is_ascii_whitespace())?;
        }
        value.ok_or(Trap::BadInput)
    }

    fn next_value(&mut self, reading: Reading, ty: &Type) -> Result<Vec<u8>, Trap> {
        let mut text = Vec::new();
        self.console.find_value()?;
        match (reading, ty) {
            (Reading::Prefix, Type::Int(_)) => self.signed_digits(&mut text)?,
            (Reading::Prefix, Type::Float32 | Type::Float64) => self.decimal(&mut text)?,
            (Reading::Prefix, Type::Char) => {
                text.extend(self.console.next_if(|_| true)?);
                if !text.is_ascii() {
                    self.console
                        .take_while(&mut text, |continuation| continuation & 0xc0 == 0x80)?;
                }
            }
            _ => self.console.take_while(&mut text, |byte| !byte.is_ascii_whitespace())?,
        }
        Ok(text)
    }

    fn signed_digits(&mut self, text: &mut Vec<u8>) -> Result<(), Trap> {
        text.extend(self.console.next_if(|byte| matches!(byte, b'+' | b'-'))?);
        self.console.take_while(text, |byte| byte.is_ascii_digit())
    }

    fn decimal(&mut self, text: &mut Vec<u8>) -> Result<(), Trap> {
        self.signed_digits(text)?;
        if let Some(point) = self.console.next_if(|byte| byte == b'.')? {
            text.push(point);
            self.console.take_while(text, |byte| byte.is_ascii_digit())?;
        }
        Ok(())
    }
}
