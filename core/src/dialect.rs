//! Dialects. A dialect is a set of switches over one syntax tree and one checker, and rules ask
//! about a switch, never about a dialect's name.

/// One edition of a language.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// The name for the command line.
    pub name: &'static str,
    /// What it is, in a few words.
    pub about: &'static str,
    /// One bit for each switch that is on; see [`switches!`](crate::switches).
    pub switches: u64,
}

impl Dialect {
    /// Stands for the dialect of a language that has none.
    pub(crate) const ONLY: Dialect = Dialect { name: "", about: "", switches: 0 };

    /// Whether a switch is on.
    #[inline]
    pub fn has(&self, switch: impl Into<usize>) -> bool {
        self.switches >> switch.into() & 1 == 1
    }
}

/// Declares a language's enum `Switch`. The comment on each variant is also its row in the table of
/// dialects, `Switch::ABOUT`, and `Switch::set` makes a value for [`Dialect::switches`].
#[macro_export]
macro_rules! switches {
    ($($(#[doc = $about:literal])+ $switch:ident,)*) => {
        /// The points on which the dialects differ.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Switch {
            $($(#[doc = $about])+ $switch,)*
        }

        impl Switch {
            pub(crate) const ABOUT: &[&str] = &[$(concat!($($about),+).trim_ascii()),*];

            const fn set(switches: &[Switch]) -> u64 {
                match switches {
                    [] => 0,
                    [first, rest @ ..] => 1 << *first as u32 | Switch::set(rest),
                }
            }
        }

        impl From<Switch> for usize {
            fn from(switch: Switch) -> usize {
                switch as usize
            }
        }
    };
}
