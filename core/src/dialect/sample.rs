//! Samples: small programs that turn on one switch each. They tell two dialects apart, they are
//! what another compiler is asked to learn its dialect, and generated suites include them.
//!
//! ```text
//! == lone-if: not-in-dialect; needs while
//! while (b) if (b) n = 1;«⇒ else n = 2;»
//! ```
//!
//! The first version of the program is valid if the condition `lone-if` holds, and otherwise has
//! that code. The second version is valid either way. Both claims are made only of dialects that
//! meet what follows `needs`. A sample with no code is always valid, and shows in its output.

use super::{Dialect, Switch, Variation};
use crate::generate::Template;

/// A small program that turns on a switch.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// When its first version is valid.
    pub condition: &'static str,
    /// The code, without its prefix, that the first version has otherwise.
    pub code: &'static str,
    /// What else a dialect must be like for the two claims to hold.
    pub needs: &'static str,
    /// Whether its first version is `odd`: one that the tools of the language's relatives refuse,
    /// or that cannot be run. A suite has it as a valid program only if a teacher has asked for it.
    pub is_odd: bool,
    text: &'static str,
}

impl Variation {
    /// Its samples, in order.
    pub fn samples(&self) -> impl Iterator<Item = Sample> + use<> {
        self.samples.split("\n== ").skip(1).map(|entry| {
            let (heading, text) = entry.split_once('\n').unwrap_or((entry, ""));
            let mut parts = heading.split(';').map(str::trim);
            let claim = parts.next().unwrap_or_default();
            let (condition, code) = claim.split_once(": ").unwrap_or((claim, ""));
            let needs = parts.clone().find_map(|part| part.strip_prefix("needs "));
            let is_odd = parts.any(|part| part == "odd");
            Sample { condition, code, needs: needs.unwrap_or_default(), is_odd, text }
        })
    }
}

impl Sample {
    /// Whether it turns on a switch.
    pub fn is_about(&self, switch: &Switch, dialect: &Dialect) -> bool {
        dialect.switches_in(self.condition).any(|own| own.name == switch.name)
    }

    /// Its first version, in the frame that a dialect needs.
    pub fn program(&self, dialect: &Dialect) -> String {
        self.template(dialect).render(true, "").text
    }

    pub(crate) fn template(&self, dialect: &Dialect) -> Template {
        Template((dialect.variation.frame)(dialect, self.text.replace('\r', "").trim_end()))
    }
}
