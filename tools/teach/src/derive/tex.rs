//! Any text as LaTeX that needs no package for its characters.

/// The characters of judgments, rules and programs that have a command in mathematics.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('Γ', r"\Gamma"), ('Δ', r"\Delta"), ('π', r"\pi"), ('σ', r"\sigma"), ('τ', r"\tau"), ('θ', r"\theta"),
    ('⊢', r"\vdash"), ('→', r"\to"), ('⇒', r"\Rightarrow"), ('↦', r"\mapsto"), ('…', r"\ldots"),
    ('∈', r"\in"), ('∉', r"\notin"), ('⊆', r"\subseteq"), ('∩', r"\cap"), ('∪', r"\cup"), ('∅', r"\emptyset"),
    ('≤', r"\leq"), ('≥', r"\geq"), ('≠', r"\neq"), ('−', "-"), ('∧', r"\land"), ('∨', r"\lor"),
    ('¬', r"\lnot"), ('∞', r"\infty"), ('÷', r"\div"), ('≔', ":="), ('′', "'"), ('✗', r"\boxtimes"),
    ('×', r"\times"), ('«', r"\langle\!\langle"), ('»', r"\rangle\!\rangle"), ('§', r"\S"),
    ('<', "<"), ('>', ">"),
];

/// Each lowered character, and the one that it stands for.
const SUBSCRIPTS: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉ₑᵢⱼₘₙᵣₛₜ", "0123456789eijmnrst"];

/// The letters outside ASCII that LaTeX's default fonts can make.
const ACCENTED: &str = "áàâäãéèêëíìîïóòôöõúùûüñçÁÀÂÄÃÉÈÊËÍÌÎÏÓÒÔÖÕÚÙÛÜÑÇß";

/// Text in the typewriter font.
pub(super) fn escape(text: &str) -> String {
    format!("\\texttt{{{}}}", written(text, true))
}

/// Text in the current font.
pub(super) fn escaped(text: &str) -> String {
    written(text, false)
}

fn written(mut text: &str, is_typewriter: bool) -> String {
    let mut all = String::new();
    while let Some(first) = text.chars().next() {
        text = &text[first.len_utf8()..];
        all += &character(first, is_typewriter);
        // Unicode cannot lower every letter, so `⊢_sb` and `π_var` are written as TeX would have them.
        if let Some(word) = text.strip_prefix('_').filter(|_| !first.is_ascii()) {
            text = word.trim_start_matches(|it: char| it.is_ascii_lowercase());
            all += &format!("$_{{\\mathit{{{}}}}}$", &word[..word.len() - text.len()]);
        }
    }
    all
}

/// A character that LaTeX lacks is shown as its code point.
fn character(character: char, is_typewriter: bool) -> String {
    let lowered = SUBSCRIPTS[0].chars().zip(SUBSCRIPTS[1].chars()).find(|it| it.0 == character);
    match character {
        '\\' | '{' | '}' | '$' | '&' | '#' | '%' | '_' | '^' | '~' | '`' => {
            format!("\\texttt{{\\symbol{{{}}}}}", u32::from(character))
        }
        ' ' => "\\ ".into(),
        '<' | '>' if is_typewriter => character.into(),
        _ if let Some((_, plain)) = lowered => format!("$_{plain}$"),
        _ if let Some((_, command)) = SYMBOLS.iter().find(|(own, _)| *own == character) => {
            format!("${command}$")
        }
        _ if character.is_ascii_graphic() || ACCENTED.contains(character) => character.into(),
        _ => format!("{{\\tiny U+{:04X}}}", u32::from(character)),
    }
}
