//! The sequence of choices behind a program: drawn at random or replayed, and always recorded.

use std::ops::Range;

/// SplitMix64. It is ours so that a published seed means the same in every release.
#[derive(Clone)]
pub(super) struct Random(u64);

impl Random {
    /// An unrelated stream for each list of numbers.
    pub(super) fn new(keys: &[u64]) -> Random {
        keys.iter().fold(Random(0), |mut random, key| Random(random.next() ^ key))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub(super) fn below(&mut self, limit: usize) -> usize {
        ((u128::from(self.next()) * limit as u128) >> 64) as usize
    }
}

pub(super) enum Origin {
    Random(Random),
    /// Past their end, every choice is 0.
    Replayed(Vec<u32>),
}

/// The choices that were made, and which of them belong together.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub(super) values: Vec<u32>,
    /// Each part comes before those inside it.
    pub(super) parts: Vec<Range<usize>>,
}

pub(super) struct Choices {
    origin: Origin,
    pub(super) record: Record,
}

impl Choices {
    pub(super) fn new(origin: Origin) -> Choices {
        Choices { origin, record: Record::default() }
    }

    /// A choice below `limit`. `at_random` makes it, unless it is being replayed.
    #[inline]
    pub(super) fn draw(
        &mut self,
        limit: usize,
        at_random: impl FnOnce(&mut Random) -> usize,
    ) -> usize {
        let value = match &mut self.origin {
            Origin::Random(random) => at_random(random),
            Origin::Replayed(values) => {
                values.get(self.record.values.len()).map_or(0, |&value| value as usize)
            }
        };
        let value = value.min(limit.saturating_sub(1));
        self.record.values.push(value as u32);
        value
    }

    pub(super) fn begin_part(&mut self) -> usize {
        let start = self.record.values.len();
        self.record.parts.push(start..start);
        self.record.parts.len() - 1
    }

    pub(super) fn end_part(&mut self, part: usize) {
        self.record.parts[part].end = self.record.values.len();
    }
}
