//! Switches: how a language declares them, and how their values are written and read.

use std::ops::Range;

use super::Dialect;
use crate::Unknown;

/// One point on which the dialects of a language differ.
#[derive(Debug)]
pub struct Switch {
    /// The name for `sem.toml` and `--set`.
    pub name: &'static str,
    /// What it means.
    pub about: &'static str,
    /// What sort of value it has.
    pub kind: Kind,
    /// The values of a choice or a set, each with its meaning.
    pub values: &'static [(&'static str, &'static str)],
    /// The number of its first feature. Those of its other values follow.
    pub first: usize,
}

/// The sorts of switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `true` or `false`.
    Truth,
    /// Exactly one of its values.
    Choice,
    /// Any number of its values.
    Set,
}

/// Giving a dialect one feature, or taking one away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Change {
    /// The feature.
    pub feature: usize,
    /// Whether the dialect is to have it.
    pub on: bool,
}

impl Change {
    /// Gives a feature. For a choice, that takes the earlier value away.
    pub fn on(feature: impl Into<usize>) -> Change {
        Change { feature: feature.into(), on: true }
    }

    /// Takes a feature away, which is not one of a choice.
    pub fn off(feature: impl Into<usize>) -> Change {
        Change { feature: feature.into(), on: false }
    }
}

impl Switch {
    /// The numbers of its features.
    pub fn features(&self) -> Range<usize> {
        self.first..self.first + self.values.len().max(1)
    }

    /// The changes of one feature that a dialect allows for.
    pub fn flips(&self, dialect: &Dialect) -> impl Iterator<Item = Change> {
        let all = self.features().map(|feature| Change { feature, on: !dialect.has(feature) });
        all.filter(|change| change.on || self.kind != Kind::Choice)
    }

    fn names(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.values.iter().map(|&(name, _)| name)
    }

    /// The values that it has in a dialect, if it is a choice or a set.
    pub fn chosen(&self, dialect: &Dialect) -> Vec<&'static str> {
        let values = self.names().zip(self.features());
        values.filter_map(|(name, feature)| dialect.has(feature).then_some(name)).collect()
    }

    /// Its value in a dialect, as `--set` takes it.
    pub fn value(&self, dialect: &Dialect) -> String {
        match (self.kind, &self.chosen(dialect)[..]) {
            (Kind::Truth, _) => dialect.has(self.first).to_string(),
            (_, []) => "none".into(),
            (_, values) => values.join(","),
        }
    }

    /// `switch=value`.
    pub fn setting(&self, dialect: &Dialect) -> String {
        format!("{}={}", self.name, self.value(dialect))
    }

    /// Its line in a dialect's table in `sem.toml`.
    pub fn toml(&self, dialect: &Dialect) -> String {
        let quoted: Vec<_> = self.chosen(dialect).iter().map(|it| format!("\"{it}\"")).collect();
        match self.kind {
            Kind::Truth => format!("{} = {}", self.name, self.value(dialect)),
            Kind::Choice => format!("{} = {}", self.name, quoted.concat()),
            Kind::Set => format!("{} = [{}]", self.name, quoted.join(", ")),
        }
    }

    /// The feature that one of its values names.
    pub(super) fn feature(&self, value: &str) -> Result<usize, Unknown> {
        let exact = self.names().position(|name| name == value);
        let found =
            exact.or_else(|| self.names().position(|name| name.eq_ignore_ascii_case(value)));
        found.map(|position| self.first + position).ok_or_else(|| {
            let mut unknown = Unknown::new("value", value, self.names());
            unknown.message += &format!(" for `{}`", self.name);
            unknown
        })
    }

    /// The changes that give it a value. A set's is a list, `none` or `all`.
    pub(super) fn changes(&self, value: &str) -> Result<Vec<Change>, Unknown> {
        let every = |on| self.features().map(move |feature| Change { feature, on });
        let truth = match value.trim_matches(['"', '\'', ' ']) {
            "true" | "yes" | "on" => Some(true),
            "false" | "no" | "off" => Some(false),
            "all" if self.kind == Kind::Set && self.feature("all").is_err() => Some(true),
            "none" if self.kind == Kind::Set => Some(false),
            _ => None,
        };
        match (self.kind, truth) {
            (Kind::Truth | Kind::Set, Some(on)) => Ok(every(on).collect()),
            (Kind::Truth, None) => Err(Unknown {
                message: format!(
                    "there is no value `{}` for `{}`",
                    crate::source::Excerpt(value),
                    self.name
                ),
                help: "choose `true` or `false`".into(),
            }),
            (Kind::Choice, _) => {
                Ok(vec![Change::on(self.feature(value.trim_matches(['"', '\'', ' ']))?)])
            }
            (Kind::Set, None) => Ok(every(false).chain(self.members(value, true)?).collect()),
        }
    }

    /// The changes that add some values to a set, or remove them.
    fn members(&self, list: &str, on: bool) -> Result<Vec<Change>, Unknown> {
        let values = list.split([',', ' ', '[', ']', '"', '\'']).filter(|value| !value.is_empty());
        values.map(|value| self.feature(value).map(|feature| Change { feature, on })).collect()
    }
}

impl super::Variation {
    /// The switch that a setting is about, and what it changes. A setting is `switch=value`, or for
    /// a set also `switch+=values` or `switch-=values`.
    pub fn read(&self, setting: &str) -> Result<(&'static Switch, Vec<Change>), Unknown> {
        let Some((left, value)) = setting.split_once('=') else {
            let Switch { name, values, .. } = self.switch(setting.trim())?;
            let value = values.first().map_or("true", |&(value, _)| value);
            let help = format!("write one, as in `{name}={value}`");
            return Err(Unknown { message: format!("`{name}` is given no value"), help });
        };
        let name = left.trim().trim_end_matches(['+', '-']);
        let switch = self.switch(name.trim())?;
        let changes = match (&left.trim()[name.len()..], switch.kind) {
            ("", _) => switch.changes(value)?,
            (sign @ ("+" | "-"), Kind::Set) => switch.members(value, sign == "+")?,
            _ => {
                let help = format!("write `{}=VALUE`", switch.name);
                return Err(Unknown { message: format!("`{}` is not a set", switch.name), help });
            }
        };
        Ok((switch, changes))
    }

    /// The setting that makes a change.
    pub fn write(&self, Change { feature, on }: Change) -> String {
        let Some(switch) = self.switch_of(feature) else { return String::new() };
        let value = switch.names().nth(feature - switch.first).unwrap_or_default();
        match switch.kind {
            Kind::Truth => format!("{}={on}", switch.name),
            Kind::Choice => format!("{}={value}", switch.name),
            Kind::Set => format!("{}{}={value}", switch.name, if on { '+' } else { '-' }),
        }
    }

    /// The flag that makes a change, as it is typed in a shell.
    pub fn flag(&self, change: Change) -> String {
        let setting = self.write(change);
        let is_plain = setting.chars().all(|c| c.is_ascii_alphanumeric() || "+-=_/%".contains(c));
        if is_plain { format!("--set {setting}") } else { format!("--set '{setting}'") }
    }
}

impl Dialect {
    pub(super) fn set(&mut self, setting: &str) -> Result<(), Unknown> {
        let (switch, changes) = self.variation.read(setting)?;
        changes.into_iter().for_each(|change| self.apply(change));
        self.leave_open(switch.name, false)
    }

    pub(super) fn apply(&mut self, Change { feature, on }: Change) {
        let switch = self.variation.switch_of(feature).filter(|own| own.kind == Kind::Choice);
        switch.into_iter().flat_map(Switch::features).for_each(|it| self.features.put(it, false));
        self.features.put(feature, on);
    }
}

/// Declares a language's switches: the list `SWITCHES`, and the enum `Switch` of their features.
///
/// ```
/// sem_core::switches! {
///     /// `else` is optional.
///     "lone-if" => LoneIf;
///     /// Where a local may be declared.
///     "locals": Choice {
///         /// At the top of a body.
///         "top" => TopLocals,
///         /// Anywhere.
///         "anywhere" => FreeLocals,
///     };
/// }
///
/// # fn main() {
/// assert_eq!(SWITCHES[1].features(), 1..3);
/// assert_eq!(usize::from(Switch::FreeLocals), 2);
/// # }
/// ```
#[macro_export]
macro_rules! switches {
    ($(
        $(#[doc = $about:literal])+
        $name:literal
        $(=> $truth:ident)?
        $(: $kind:ident { $($(#[doc = $meaning:literal])+ $value:literal => $feature:ident,)+ })?;
    )*) => {
        /// What a dialect can have: each truth value, and each value of the other switches.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Switch {
            $($($truth,)? $($($feature,)+)?)*
        }

        pub(crate) static SWITCHES: &[$crate::dialect::Switch] = &[$(
            $crate::dialect::Switch {
                name: $name,
                about: concat!($($about),+).trim_ascii(),
                kind: [$($crate::dialect::Kind::$kind,)? $crate::dialect::Kind::Truth][0],
                values: &[$($(($value, concat!($($meaning),+).trim_ascii()),)+)?],
                first: [$(Switch::$truth,)? $($(Switch::$feature,)+)?][0] as usize,
            },
        )*];

        impl From<Switch> for usize {
            fn from(switch: Switch) -> usize {
                switch as usize
            }
        }
    };
}
