//! The switches of NewLang. `dialects.toml` has the dialects that are built in.

use sem_core::dialect::Variation;

pub(crate) static VARIATION: Variation =
    Variation { language: "newlang", switches: SWITCHES, ..Variation::NONE };

sem_core::switches! {
    /// To be replaced.
    "placeholder" => Placeholder;
}
