//! The switches of mini-Pascal. `dialects.toml` has the dialects that are built in.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation =
    Variation { language: "minipascal", switches: SWITCHES, ..Variation::NONE };

sem_core::switches! {
    /// To be replaced.
    "placeholder" => Placeholder;
}
