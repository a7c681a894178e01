//! Finding a rule by our name for it, or by the course's.

use sem_core::Description;
use sem_core::rules::Rule;

/// The rule that we call so, or else those that the course does.
pub(super) fn rules_called(
    language: &Description,
    name: &str,
) -> impl Iterator<Item = &'static Rule> {
    let ours = language.all_rules().find(|rule| rule.name.eq_ignore_ascii_case(name));
    let name = plain(name.strip_prefix("Regla ").unwrap_or(name));
    let is_called_so = move |rule: &&'static Rule| match ours {
        Some(ours) => rule.name == ours.name,
        None => {
            let all = rule.every_form().flat_map(|form| form.course_names);
            all.flat_map(|own| spellings(own)).any(|own| plain(own) == name)
        }
    };
    language.all_rules().filter(is_called_so)
}

/// `B: Asignación` is also `Asignación`, and `§3.3.3 while` is in `§3.3.3`.
fn spellings(name: &str) -> impl Iterator<Item = &str> {
    let title = name.split_once(": ").map(|(_, title)| title);
    let section = name.split_once(' ').filter(|_| name.starts_with('§')).map(|(number, _)| number);
    [Some(name), title, section].into_iter().flatten()
}

/// A name without what is hard to type: its accents, capitals and blanks.
fn plain(name: &str) -> String {
    let unaccented = |letter| "áéíóú".chars().zip("aeiou".chars()).find(|it| it.0 == letter);
    let letters = name.chars().flat_map(char::to_lowercase).filter(|it| !" :§".contains(*it));
    letters.map(|letter| unaccented(letter).map_or(letter, |it| it.1)).collect()
}
