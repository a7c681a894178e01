//! The sequence of choices behind a program: drawn at random or replayed, and always recorded.

/// SplitMix64. It is ours so that a published seed means the same in every release.
#[derive(Clone)]
pub struct Random(u64);

impl Random {
    /// An unrelated stream for each list of numbers.
    pub fn new(keys: &[u64]) -> Random {
        keys.iter().fold(Random(0), |mut random, key| Random(random.next() ^ key))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// A number below `limit`, or 0 if there is none.
    pub fn below(&mut self, limit: usize) -> usize {
        ((u128::from(self.next()) * limit as u128) >> 64) as usize
    }
}

/// One event in a run of a generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Event {
    /// The offer of the fault is taken.
    Fault,
    Choice(u32),
    /// A part begins.
    Open,
    Close,
}

pub(super) enum Origin {
    Random(Random),
    Replayed(Replay),
}

/// An edited record being read back. A part never reads the events of another, however many it
/// needs now, so an edit in one place leaves the rest of the program as it was.
pub(super) struct Replay {
    /// The events to come, the next one last.
    events: Vec<Event>,
    /// How many of the open parts are not in the record. All their choices are 0.
    unrecorded: usize,
    /// Whether the fault has been passed with no offer, so that the next one is to be taken.
    is_fault_due: bool,
}

impl Replay {
    pub(super) fn of(mut events: Vec<Event>) -> Origin {
        events.reverse();
        Origin::Replayed(Replay { events, unrecorded: 0, is_fault_due: false })
    }

    fn next_if(&mut self, is_wanted: impl FnOnce(Event) -> bool) -> Option<Event> {
        let event = self.events.pop_if(|event| self.unrecorded == 0 && is_wanted(*event));
        self.is_fault_due |= event == Some(Event::Fault);
        event
    }

    fn choice(&mut self) -> usize {
        match self.next_if(|event| matches!(event, Event::Choice(_))) {
            Some(Event::Choice(value)) => value as usize,
            _ => 0,
        }
    }

    fn open(&mut self) {
        while self.next_if(|event| !matches!(event, Event::Open | Event::Close)).is_some() {}
        if self.next_if(|event| event == Event::Open).is_none() {
            self.unrecorded += 1;
        }
    }

    fn close(&mut self) {
        let mut depth = 1;
        while depth > 0
            && let Some(event) = self.next_if(|_| true)
        {
            depth += i32::from(event == Event::Open) - i32::from(event == Event::Close);
        }
        self.unrecorded = self.unrecorded.saturating_sub(1);
    }
}

pub(super) struct Choices {
    origin: Origin,
    pub(super) record: Vec<Event>,
}

impl Choices {
    pub(super) fn new(origin: Origin) -> Choices {
        Choices { origin, record: Vec::with_capacity(1024) }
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
            Origin::Replayed(replay) => replay.choice(),
        };
        let value = value.min(limit.saturating_sub(1));
        self.record.push(Event::Choice(value as u32));
        value
    }

    /// Whether to take an offer of the fault. `is_site` says so, unless it is being replayed.
    pub(super) fn takes_offer(&mut self, is_site: bool) -> bool {
        let takes = match &mut self.origin {
            Origin::Random(_) => is_site,
            Origin::Replayed(replay) => {
                replay.next_if(|event| event == Event::Fault).is_some() || replay.is_fault_due
            }
        };
        self.record.extend(takes.then_some(Event::Fault));
        takes
    }

    pub(super) fn begin_part(&mut self) {
        self.record.push(Event::Open);
        if let Origin::Replayed(replay) = &mut self.origin {
            replay.open();
        }
    }

    pub(super) fn end_part(&mut self) {
        self.record.push(Event::Close);
        if let Origin::Replayed(replay) = &mut self.origin {
            replay.close();
        }
    }
}
