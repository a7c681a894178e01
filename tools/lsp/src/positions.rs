//! Between offsets and the protocol's positions, which count from 0 and in UTF-16 code units.

use gen_lsp_types::Position;

/// Finds the position of any offset in logarithmic time, even in a text that is one long line.
pub(super) struct Positions {
    line_starts: Vec<u32>,
    /// For each character that is not ASCII: where it ends, and by how much the bytes up to there
    /// outnumber the code units.
    excesses: Vec<(u32, u32)>,
}

impl Positions {
    pub(super) fn of(text: &str) -> Positions {
        let after_breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let wide = text.char_indices().filter(|(_, character)| !character.is_ascii());
        let excesses = wide.scan(0, |excess, (offset, character)| {
            *excess += (character.len_utf8() - character.len_utf16()) as u32;
            Some(((offset + character.len_utf8()) as u32, *excess))
        });
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Positions { line_starts, excesses: excesses.collect() }
    }

    pub(super) fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let character = self.units_before(offset) - self.units_before(self.line_starts[line]);
        Position { line: line as u32, character }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let passed = self.excesses.partition_point(|&(end, _)| end <= offset);
        offset - self.excesses[..passed].last().map_or(0, |&(_, excess)| excess)
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub(super) fn offset(&self, text: &str, position: Position) -> u32 {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return text.len() as u32;
        };
        let line = text[start as usize..].chars().take_while(|&character| character != '\n');
        let before = line.scan(position.character as usize, |left, character| {
            *left = left.checked_sub(character.len_utf16())?;
            Some(character.len_utf8() as u32)
        });
        start + before.sum::<u32>()
    }
}
