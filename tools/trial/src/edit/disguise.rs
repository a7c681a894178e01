//! Writing the same program as people do: with comments, tabs, CR LF, and all sorts of names.

use sem_core::syntax::TokenClass;

use super::draft::{Draft, Edit, Side};
use super::referee::Referee;
use super::tree::Tree;

/// One habit of writing.
pub(crate) struct Disguise {
    /// What the disguised program has, to follow "it has".
    pub(crate) about: &'static str,
    /// What it needs of a lexer, its own demand last. Once one is known to fail, all the disguises
    /// that need it would only show the same bug.
    pub(crate) needs: &'static [&'static str],
    write: fn(&Tree) -> Vec<Edit>,
}

/// The comments of all languages are tried, and those that the dialect takes are used.
const LINE_COMMENTS: [&str; 3] = ["//", "||", "%"];
const BLOCK_COMMENTS: [[&str; 2]; 5] =
    [["/*", "*/"], ["(*", "*)"], ["{-", "-}"], ["|*", "*|"], ["{", "}"]];

const fn disguise(
    about: &'static str,
    needs: &'static [&'static str],
    write: fn(&Tree) -> Vec<Edit>,
) -> Disguise {
    Disguise { about, needs, write }
}

/// Each comes after the simpler ones that it needs.
pub(crate) static DISGUISES: [Disguise; 15] = [
    disguise("no line break at its end", &["end"], |tree| vec![ending(tree, "")]),
    disguise("a comment on a line", &["line"], |tree| {
        line_comments(|open| {
            Edit::inserting(first_line_end(tree), format!(" {open} it's \"1\" (a;"))
        })
    }),
    disguise("a block comment", &["block"], |tree| block_comments(tree, " one\n   two ")),
    disguise("a comment at its very end, with no line break", &["end", "line", "last"], |tree| {
        line_comments(|open| ending(tree, &format!("\n{open} the end")))
    }),
    disguise("a block comment at its very end", &["end", "block", "last block"], |tree| {
        BLOCK_COMMENTS.map(|[open, close]| ending(tree, &format!(" {open} end {close}"))).into()
    }),
    disguise("an empty comment on a line", &["line", "empty"], |tree| {
        line_comments(|open| Edit::inserting(first_line_end(tree), format!(" {open}")))
    }),
    disguise("a block comment with stars in it", &["block", "stars"], |tree| {
        block_comments(tree, "* a * b / c *")
    }),
    disguise("tabs", &["tab"], |tree| vec![each(tree, " ", "\t")]),
    disguise("CR LF at the ends of its lines", &["return"], |tree| vec![each(tree, "\n", "\r\n")]),
    disguise("blank lines at its start and its end", &["blank"], |tree| {
        vec![Edit::inserting(0, "\n  \n").and(ending(tree, "\n\n  \n"))]
    }),
    disguise("no spaces where none are needed", &["dense"], |tree| vec![dense(tree)]),
    disguise("names with `_` in them", &["_"], |tree| renamed(tree, |name| format!("{name}_a"))),
    disguise("names with digits", &["digit"], |tree| renamed(tree, |name| format!("{name}20b"))),
    disguise("names with capitals inside", &["capital"], |tree| {
        renamed(tree, |name| format!("{name}OfTheLongestKind"))
    }),
    disguise("names that start with a keyword", &["keyword"], |tree| {
        let keywords = tree.words.iter().filter(|word| word.class == TokenClass::Keyword);
        let mut keywords = keywords.map(|word| tree.slice(&word.range));
        let keyword = keywords.rfind(|it| it.chars().all(char::is_alphabetic)).unwrap_or("if");
        let is_lower = |name: &str| name.starts_with(char::is_lowercase);
        renamed(tree, |name| [if is_lower(name) { keyword } else { "" }, name].concat())
    }),
];

impl Disguise {
    /// The same program in this disguise, if the dialect allows it and it changes anything.
    pub(crate) fn of(&self, tree: &Tree, referee: &Referee) -> Option<String> {
        let draft = Draft::valid(&tree.text);
        let edits = (self.write)(tree).into_iter();
        let texts =
            edits.filter_map(|edit| Some(draft.edited(Side::Valid, &edit)?.text(Side::Valid)));
        let is_same_program = |text: &String| {
            referee.is_clean(text) && referee.tree(text).words.len() == tree.words.len()
        };
        texts
            .filter(|text| *text != tree.text)
            .find(|it| is_same_program(it) && referee.is_fair(it))
    }
}

fn first_line_end(tree: &Tree) -> usize {
    tree.text.find('\n').unwrap_or(tree.text.len())
}

fn ending(tree: &Tree, text: &str) -> Edit {
    Edit::replacing(tree.text.trim_end().len()..tree.text.len(), text)
}

fn each(tree: &Tree, old: &str, new: &str) -> Edit {
    let gaps = tree.text.match_indices(old).map(|(at, _)| at..at + old.len());
    let is_outside = |at: usize| tree.words.iter().all(|word| !word.range.contains(&at));
    gaps.filter(|gap| is_outside(gap.start)).map(|gap| Edit::replacing(gap, new)).collect()
}

fn line_comments(write: impl Fn(&str) -> Edit) -> Vec<Edit> {
    LINE_COMMENTS.map(write).into()
}

fn block_comments(tree: &Tree, text: &str) -> Vec<Edit> {
    let comment = |[open, close]: [&str; 2]| format!(" {open}{text}{close}");
    BLOCK_COMMENTS.map(|marks| Edit::inserting(first_line_end(tree), comment(marks))).into()
}

/// Closes the gap wherever a symbol meets a name or a number.
fn dense(tree: &Tree) -> Edit {
    let is_symbol = |word: &super::tree::Word| word.class == TokenClass::Symbol;
    let pairs = tree.words.array_windows().filter(|[a, b]| is_symbol(a) != is_symbol(b));
    let gaps = pairs.map(|[left, right]| left.range.end..right.range.start);
    gaps.filter(|gap| tree.slice(gap) == " ").map(|gap| Edit::replacing(gap, "")).collect()
}

/// Renames all that the program declares, apart from where it starts.
fn renamed(tree: &Tree, rename: impl Fn(&str) -> String) -> Vec<Edit> {
    let is_own = |name: &str| tree.own_declarations().any(|own| own.name == name);
    let names = tree.words.iter().filter(|word| word.class == TokenClass::Name);
    let names = names.map(|word| (word.range.clone(), tree.slice(&word.range)));
    let free = names.filter(|&(_, name)| is_own(name) && !name.eq_ignore_ascii_case("main"));
    vec![free.map(|(range, name)| Edit::replacing(range, rename(name))).collect()]
}
