//! What every target does with its bytes.

#[path = "../tests/src/survival.rs"]
mod survival;

/// Holds some bytes to all that must hold of any. Their length picks the dialect, and whether the
/// derivation is recorded, so that a fixture is a seed as it stands.
pub fn exercise(language: &str, bytes: &[u8]) {
    let mut all = sem::LANGUAGES.iter().map(|own| own.description());
    let dialects = all.find(|own| own.name == language).map_or(&[][..], |own| own.dialects);
    let dialect = bytes.len().checked_rem(dialects.len()).map(|position| &dialects[position]);
    let mut options = sem::Options::default();
    options.language = Some(language.into());
    options.dialect = dialect.map(|dialect| dialect.name.into());
    options.record = bytes.len().is_multiple_of(3);
    survival::survives("program", bytes, &options);
}
