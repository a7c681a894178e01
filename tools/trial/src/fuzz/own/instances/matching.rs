//! Matching the text of a step against the text of a rule.

use sem_core::Map;
use sem_core::rules::Calculus;
use sem_core::rules::schema::{Piece, Variable, is_balanced};

/// The family of a variable, and which of that family it is.
pub(super) type Key = (String, Option<usize>);

/// What is known of the variables of one application of a rule.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Bindings {
    pub(super) values: Map<Key, String>,
    /// How many items each list has, by the families in it.
    pub(super) lengths: Map<String, usize>,
}

/// Matches one step.
pub(super) struct Matcher<'a> {
    pub(super) calculus: &'a Calculus,
    /// Its subject, which may have been cut short inside a bracket.
    pub(super) subject: &'a str,
    /// Which of several premises of one form it is, counting from 1.
    pub(super) index: usize,
    /// Whether it may have `?` for what an error has left unknown.
    pub(super) has_gaps: bool,
}

/// A variable without its subscript: `τ₁′` and `τᵢ′` are of the family `τ′`.
pub(super) fn family(variable: Variable<'_>) -> String {
    format!("{}{}", variable.stem(), "′".repeat(variable.0.matches('′').count()))
}

/// What is still to be matched.
#[derive(Clone)]
struct Task<'a> {
    pieces: &'a [Piece<'a>],
    text: &'a str,
    /// Inside a list: the pieces from the list on, and the number of the item.
    list: Option<(&'a [Piece<'a>], usize)>,
    bindings: Bindings,
}

impl Matcher<'_> {
    /// Every way in which some text matches, given what is known.
    pub(super) fn matches(
        &self,
        pieces: &[Piece<'_>],
        text: &str,
        known: Bindings,
    ) -> Vec<Bindings> {
        let mut pending = vec![Task { pieces, text, list: None, bindings: known }];
        let mut all = Vec::new();
        while let Some(task) = pending.pop() {
            match (task.pieces, task.list) {
                ([], None) => all.extend(task.text.is_empty().then_some(task.bindings)),
                ([], Some(list)) => pending.extend(after_an_item(task, list)),
                ([Piece::Text(fixed), pieces @ ..], _) => {
                    let text = task.text.strip_prefix(fixed);
                    pending.extend(text.map(|text| Task { pieces, text, ..task }));
                }
                ([Piece::Variable(variable), ..], _) => {
                    self.variable(*variable, &task, &mut pending)
                }
                ([Piece::List(item, _), ..], _) => self.list(item, task, &mut pending),
            }
        }
        all
    }

    fn variable<'a>(&self, variable: Variable<'_>, task: &Task<'a>, all: &mut Vec<Task<'a>>) {
        let item = task.list.map(|(_, item)| item).filter(|_| variable.0.contains('₁'));
        let pieces = &task.pieces[1..];
        for (start, last) in task.text.char_indices() {
            let (value, text) = task.text.split_at(start + last.len_utf8());
            let can_go_on = match pieces.first() {
                Some(Piece::Text(next)) => text.starts_with(next),
                other => other.is_some() || task.list.is_some() || text.is_empty(),
            };
            if can_go_on && (is_balanced(value) || value == self.subject) {
                let bindings = self.bound((variable, item), value, &task.bindings);
                all.extend(bindings.map(|bindings| Task {
                    pieces,
                    text,
                    list: task.list,
                    bindings,
                }));
            }
        }
    }

    fn list<'a>(&self, item: &'a [Piece<'a>], task: Task<'a>, all: &mut Vec<Task<'a>>) {
        let pieces = &task.pieces[1..];
        if let Some(text) = task.text.strip_prefix('…').filter(|_| self.has_gaps) {
            all.push(Task { pieces, text, ..task.clone() });
        }
        // With no items, `τ₁ × … × τₙ` is `()`, and `(t₁, …, tₙ -> t)` is `(-> t)`.
        let none =
            Task { pieces, bindings: with_length(task.bindings.clone(), item, 0), ..task.clone() };
        all.extend(task.text.strip_prefix("()").map(|text| Task { text, ..none.clone() }));
        if let [Piece::Text(next), pieces @ ..] = pieces
            && let Some(text) = next.strip_prefix(' ').and_then(|next| task.text.strip_prefix(next))
        {
            all.push(Task { pieces, text, ..none.clone() });
        }
        all.extend([none, Task { pieces: item, list: Some((task.pieces, 1)), ..task }]);
    }

    /// The bindings with a value for a variable, which may be in an item of a list, unless it has another.
    pub(super) fn bound(
        &self,
        (variable, item): (Variable<'_>, Option<usize>),
        value: &str,
        known: &Bindings,
    ) -> Option<Bindings> {
        let fixed =
            ['₁', '₂'].iter().position(|&digit| variable.0.contains(digit)).map(|it| it + 1);
        let key =
            (family(variable), item.or(variable.is_indexed().then_some(self.index)).or(fixed));
        // A context is the same in parentheses.
        let inside = value.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
        let value = inside.filter(|_| variable.stem() == self.calculus.context).unwrap_or(value);
        let is_left_as_it_is = value == variable.0 && !variable.stem().is_ascii();
        match known.values.get(&key) {
            _ if self.has_gaps && value.contains('?') => Some(known.clone()),
            _ if is_left_as_it_is || value == "?" => None,
            Some(own) => (own == value).then(|| known.clone()),
            None => {
                let mut bindings = known.clone();
                bindings.values.insert_sorted(key, value.into());
                Some(bindings)
            }
        }
    }
}

/// A list goes on with another item, or ends.
fn after_an_item<'a>(
    task: Task<'a>,
    (from_list, items): (&'a [Piece<'a>], usize),
) -> Vec<Task<'a>> {
    let [Piece::List(item, separator), rest @ ..] = from_list else { return Vec::new() };
    let (list, next) = (Some((from_list, items + 1)), task.text.strip_prefix(separator));
    let more = next.map(|text| Task { pieces: item, text, list, ..task.clone() });
    let bindings = with_length(task.bindings, item, items);
    more.into_iter().chain([Task { pieces: rest, text: task.text, list: None, bindings }]).collect()
}

fn with_length(mut bindings: Bindings, item: &[Piece<'_>], length: usize) -> Bindings {
    let own = variables(item).into_iter().filter(|variable| variable.0.contains('₁'));
    bindings.lengths.extend(own.map(|variable| (family(variable), length)));
    bindings
}

pub(super) fn variables<'t>(pieces: &[Piece<'t>]) -> Vec<Variable<'t>> {
    let flat = pieces.iter().flat_map(|piece| match piece {
        Piece::List(item, _) => &item[..],
        other => std::slice::from_ref(other),
    });
    flat.filter_map(|piece| if let Piece::Variable(it) = piece { Some(*it) } else { None })
        .collect()
}
