//! Whether a message sounds like a complaint or like a success. These are everyday words of a few
//! languages. They guide the search for a compiler's habits, and the probes have the last word.

use super::pattern::Fixed;

/// The word "error".
pub(super) static ERROR: Fixed = Fixed::new(r"(?i)\b(erro|erreur|fehler)");
static NO_ERROR: Fixed = Fixed::new(
    r"(?i)\b(0|no|zero|without|sin|senza|nessun|sem|sans|keine) ?(\w+ )?(erro|erreur|fehler)\w*|error\w*\W+0\b",
);
static TROUBLE: Fixed = Fixed::new(
    r"(?i)\b(fail|unexpected|expect|in[vc]\w*(lid|rrect)|illegal|unknown|reject|refus|can.?not|can't|could not|unable|not\b|no such|must|missing|usage|uso\b|falta|debe|no se\b|non\b)|exce[pz]",
);
static SUCCESS: Fixed = Fixed::new(
    r"(?i)\b(ok\b|succe|[eé]xito|corre[ct]t|accept|valid|pass(ed)?\b|well.typed|erfolg)",
);
static WARNING: Fixed = Fixed::new(r"(?i)\b(warn|advertencia|avviso|avertissement|aviso)");

pub(super) fn has_error(text: &str) -> bool {
    ERROR.is_in(&NO_ERROR.replace(text, ""))
}

pub(super) fn is_complaint(text: &str) -> bool {
    has_error(text) || TROUBLE.is_in(text) && !WARNING.is_in(text)
}

pub(super) fn is_success(text: &str) -> bool {
    (SUCCESS.is_in(text) || NO_ERROR.is_in(text)) && !is_complaint(text)
}

/// Whether there is nothing but warnings.
pub(super) fn is_silence(text: &str) -> bool {
    text.trim().is_empty() || WARNING.is_in(text) && !has_error(text)
}
