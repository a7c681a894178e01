//! Reading the premises and conclusions of rules.
//!
//! They are text, in which the words that the language's [`Calculus`] lists are variables. A variable
//! may have a subscript and primes, as `τ₁` and `Γ′` do.
//!
//! - A premise with `ᵢ`, `ⱼ` or `ₖ` stands for any number of premises.
//! - One that ends in a remark such as `(if any)` may be absent.
//! - `τ₁, …, τₙ` is a list, whose items are the `τᵢ`.

use super::Calculus;

const INDICES: [char; 3] = ['ᵢ', 'ⱼ', 'ₖ'];
const SUBSCRIPTS: [char; 7] = ['₀', '₁', '₂', 'ₙ', 'ᵢ', 'ⱼ', 'ₖ'];
const SEPARATORS: [&str; 2] = [", ", " × "];

/// A part of a premise or a conclusion.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece<'t> {
    /// Text that every instance has.
    Text(&'t str),
    /// A variable.
    Variable(Variable<'t>),
    /// The first item of a list, and what separates the items.
    List(Vec<Piece<'t>>, &'static str),
}

/// A variable as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable<'t>(pub &'t str);

impl<'t> Variable<'t> {
    /// Its letters, with no subscript or prime.
    pub fn stem(self) -> &'t str {
        self.0.trim_end_matches('′').trim_end_matches(SUBSCRIPTS)
    }

    /// Whether it has another value in each of several premises.
    pub fn is_indexed(self) -> bool {
        self.0.contains(INDICES)
    }
}

/// A premise without its remark that it may be absent.
pub fn bare(premise: &str) -> &str {
    premise.strip_suffix(')').and_then(|it| it.rsplit_once(" (if ")).map_or(premise, |it| it.0)
}

/// Whether a premise stands for any number of premises. An index in its context does not make it so.
pub fn is_repeated(premise: &str, calculus: &Calculus) -> bool {
    match Form::of(bare(premise), calculus).and_then(|form| form.text_of("subject")) {
        Some(subject) => subject.contains(INDICES),
        None => premise.contains(INDICES),
    }
}

/// Whether every instance of the rule has a premise exactly once.
pub fn is_single(premise: &str, calculus: &Calculus) -> bool {
    bare(premise) == premise && !is_repeated(premise, calculus)
}

/// The pieces of some text of a rule.
pub fn pieces<'t>(mut text: &'t str, calculus: &Calculus) -> Vec<Piece<'t>> {
    let mut all = Vec::new();
    while let Some([before, item, separator, after]) = first_list(text) {
        let separator = SEPARATORS.into_iter().find(|&own| own == separator).unwrap_or_default();
        all.extend(words(before, calculus));
        all.push(Piece::List(words(item, calculus), separator));
        text = after;
    }
    all.extend(words(text, calculus));
    all
}

/// The text before the first list, its first item, its separator, and the text after it.
fn first_list(text: &str) -> Option<[&str; 4]> {
    SEPARATORS.into_iter().find_map(|separator| {
        let (left, right) = text.split_once(&format!("{separator}…{separator}"))?;
        let last_item = |start: usize| left[start..].replace('₁', "ₙ");
        let is_item =
            |&start: &usize| left[start..].contains('₁') && right.starts_with(&last_item(start));
        let start = left.char_indices().map(|(start, _)| start).find(is_item)?;
        Some([&left[..start], &left[start..], separator, &right[last_item(start).len()..]])
    })
}

fn words<'t>(text: &'t str, calculus: &Calculus) -> Vec<Piece<'t>> {
    let is_in_word = |c: char| c.is_alphanumeric() || ['_', '′', '\''].contains(&c);
    let (mut all, mut done, mut start) = (Vec::new(), 0, 0);
    for part in text.split_inclusive(|c| !is_in_word(c)) {
        let word = Variable(part.trim_end_matches(|c| !is_in_word(c)));
        if calculus.is_variable(word.stem()) {
            all.extend((done < start).then(|| Piece::Text(&text[done..start])));
            all.push(Piece::Variable(word));
            done = start + word.0.len();
        }
        start += part.len();
    }
    all.extend((done < text.len()).then(|| Piece::Text(&text[done..])));
    all
}

/// A premise or a conclusion as one of its language's judgments: each stretch of fixed text, with
/// the name of the hole that follows and what the rule has in that hole.
pub struct Form<'t>(pub Vec<(&'static str, &'static str, &'t str)>);

impl<'t> Form<'t> {
    /// The first of the language's judgments that fits.
    pub fn of(text: &'t str, calculus: &Calculus) -> Option<Form<'t>> {
        calculus.judgments.iter().find_map(|judgment| Form::fit(judgment, text))
    }

    /// A conclusion in words starts with its subject.
    pub fn of_conclusion(text: &'static str, calculus: &Calculus) -> Form<'static> {
        let (subject, words) = text.split_at(text.find(' ').unwrap_or(text.len()));
        Form::of(text, calculus)
            .unwrap_or_else(|| Form(vec![("", "subject", subject), (words, "", "")]))
    }

    /// A subject may have any text in it, so it ends as late as it can. Other holes end as early
    /// as their brackets let them.
    fn fit(judgment: &'static str, text: &'t str) -> Option<Form<'t>> {
        let mut parts = judgment.split(['{', '}']);
        let mut fixed = parts.next()?;
        let (mut rest, mut all) = (text.strip_prefix(fixed)?, Vec::new());
        while let Some((hole, next)) = parts.next().zip(parts.next()) {
            let (own, after) = match hole {
                _ if next.is_empty() => (rest, ""),
                "subject" => rest.rsplit_once(next)?,
                _ => {
                    let mut ends = rest.match_indices(next).map(|(end, _)| end);
                    let end = ends.find(|&end| is_balanced(&rest[..end]))?;
                    (&rest[..end], &rest[end + next.len()..])
                }
            };
            all.push((std::mem::replace(&mut fixed, next), hole, own));
            rest = after;
        }
        all.push((fixed, "", ""));
        rest.is_empty().then_some(Form(all))
    }

    /// What the rule has in a hole.
    pub fn text_of(&self, hole: &str) -> Option<&'t str> {
        self.0.iter().find(|own| own.1 == hole).map(|own| own.2)
    }
}

/// Whether some text closes each bracket that it opens, and no other.
pub fn is_balanced(text: &str) -> bool {
    let step = |depth: usize, character| match character {
        '(' | '[' | '{' => Some(depth + 1),
        ')' | ']' | '}' => depth.checked_sub(1),
        _ => Some(depth),
    };
    text.chars().try_fold(0, step) == Some(0)
}
