//! Open points: the questions that a course does not answer, so that sem's answer is only a ruling.
//!
//! Checking and running follow the ruling. But another compiler may answer otherwise and be right.

use super::{Change, Dialect, Switch, Variation};
use crate::Unknown;
use crate::rules::Failure;

/// A question that some course leaves open.
#[derive(Debug)]
pub struct OpenPoint {
    /// The name for `sem.toml`. A point that one switch decides has that switch's name.
    pub name: &'static str,
    /// The question.
    pub question: &'static str,
    /// sem's answer.
    pub ruling: &'static str,
    /// Where the answer comes from, and why it is not the course's.
    pub source: &'static str,
    /// The failures that the answer may cause.
    pub failures: &'static [&'static Failure],
    /// How to tell that a program depends on it.
    pub evidence: Evidence,
}

/// How to tell that a program depends on an open point.
#[derive(Clone, Copy, Debug)]
pub enum Evidence {
    /// It fares differently with another value of the switch that the point is named after.
    Switch,
    /// It fares differently with some of these settings.
    Settings(&'static [&'static str]),
    /// The checker says so, with `Context::rests_on` or `Context::watches`.
    Noted,
    /// It has one of the point's failures, as an error or a warning.
    Failure,
    /// Its run stops with one of these codes.
    Stops(&'static [&'static str]),
}

/// Declares a language's open points as statics, and lists them in `OPEN_POINTS`.
#[macro_export]
macro_rules! open_points {
    ($(
        $(#[doc = $question:literal])+
        $point:ident $name:literal, $evidence:expr, [$($failure:expr),*],
        ruling $ruling:literal,
        source $source:expr;
    )*) => {
        pub(crate) static OPEN_POINTS: &[&$crate::dialect::OpenPoint] = &[$(&$point),*];
        $(
            $(#[doc = $question])+
            pub(crate) static $point: $crate::dialect::OpenPoint = $crate::dialect::OpenPoint {
                name: $name,
                question: concat!($($question),+).trim_ascii(),
                ruling: $ruling,
                source: $source,
                failures: &[$(&$failure),*],
                evidence: $evidence,
            };
        )*
    };
}

impl Variation {
    /// The names that a dialect can leave open: every switch, and the points that are no switch.
    fn questions(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        let points = self.open_points.iter().filter(|it| !matches!(it.evidence, Evidence::Switch));
        self.switches.iter().map(|switch| switch.name).chain(points.map(|point| point.name))
    }

    /// The open point with a name, unless the name is only a switch's.
    pub fn open_point(&self, name: &str) -> Option<&'static OpenPoint> {
        self.open_points.iter().copied().find(|point| point.name == name)
    }
}

impl Dialect {
    /// The names of the points and the switches that it leaves open.
    pub fn open_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let open = self.open;
        let all = self.variation.questions().enumerate();
        all.filter_map(move |(position, name)| open.has(position).then_some(name))
    }

    /// Whether it leaves a point or a switch open.
    pub fn leaves_open(&self, name: &str) -> bool {
        self.open_names().any(|open| open == name)
    }

    /// The other answers to an open point that switches can give, each as some changes.
    pub fn rivals(&self, name: &str) -> Vec<Vec<Change>> {
        let Some(Evidence::Settings(settings)) =
            self.variation.open_point(name).map(|it| it.evidence)
        else {
            let switch = self.variation.find_switch(name);
            let flips = switch.into_iter().flat_map(|own| own.flips(self));
            return flips.map(|flip| vec![flip]).collect();
        };
        let is_news = |change: &Change| self.has(change.feature) != change.on;
        let read = settings.iter().flat_map(|setting| self.variation.read(setting));
        let mut rivals: Vec<Vec<_>> =
            read.map(|(_, changes)| changes.into_iter().filter(is_news).collect()).collect();
        // A program may use several extensions at once.
        rivals.push(rivals.concat());
        rivals.retain(|changes| !changes.is_empty());
        rivals
    }

    /// Whether some open point has another answer in which a switch differs.
    pub fn is_unsure_of(&self, switch: &Switch) -> bool {
        let mut changes = self.open_names().flat_map(|name| self.rivals(name)).flatten();
        changes.any(|change| switch.features().contains(&change.feature))
    }

    pub(super) fn leave_open(&mut self, name: &str, is_open: bool) -> Result<(), Unknown> {
        let position = self.variation.questions().position(|own| own == name);
        let unknown = || Unknown::new("open point or switch", name, self.variation.questions());
        position.ok_or_else(unknown).map(|position| self.open.put(position, is_open))
    }
}
