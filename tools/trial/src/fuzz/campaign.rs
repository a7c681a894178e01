//! Which cases a run of the fuzzer tests.

use std::time::Duration;

use sem_driver::Backend;

/// Which cases to test, and how.
#[derive(Clone, Debug)]
pub struct Campaign {
    /// The seed, which with a case's number decides the case.
    pub seed: u64,
    /// The numbers of the cases, in all the shards together.
    pub numbers: std::ops::Range<u64>,
    /// This shard, counting from 0, and how many there are.
    pub shard: (u64, u64),
    /// How long to go on at most.
    pub time: Option<Duration>,
    /// How many threads to use.
    pub jobs: usize,
    /// The back ends are compared on the cases whose numbers are multiples of this.
    pub native_every: Option<u64>,
    /// Whether another compiler is also asked about the questions that the course leaves open.
    pub tries_open_points: bool,
}

impl Campaign {
    /// The first `count` cases of a seed, on one thread.
    pub fn new(seed: u64, count: u64) -> Campaign {
        let native_every = Backend::AVAILABLE.contains(&Backend::Native).then_some(250);
        let (numbers, shard, tries_open_points) = (0..count, (0, 1), false);
        Campaign { seed, numbers, shard, time: None, jobs: 1, native_every, tries_open_points }
    }

    /// The number of the case at a position in this shard, if it has so many.
    pub(crate) fn number(&self, position: u64) -> Option<u64> {
        let offset = position.checked_mul(self.shard.1)?.checked_add(self.shard.0)?;
        self.numbers.start.checked_add(offset).filter(|number| self.numbers.contains(number))
    }
}
