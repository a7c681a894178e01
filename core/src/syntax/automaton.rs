//! The generated parser without its actions, one token at a time.
//!
//! Its stacks share their lower parts, and equal stacks are one value. So it can be taken up again
//! at any token for nothing, and two trials that come to the same stack are known to end alike.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

/// The tables of an LR parser. The build script gives them to each parser, as `TABLES`.
pub struct Tables<T> {
    /// The terminals, as the grammar writes them.
    pub terminals: &'static [&'static str],
    /// The column of a token, unless the grammar never takes it.
    pub column: fn(T) -> Option<usize>,
    /// What a state does on a column, or at the end. It fails for 0, shifts to the state `n - 1`
    /// for a positive `n`, and reduces by the rule `n - 1` for `-n`.
    pub action: fn(i32, Option<usize>) -> i32,
    /// How many states a rule pops and which nonterminal it makes, unless it ends the parse.
    pub reduction: fn(i32) -> Option<(usize, usize)>,
    /// The state that follows a state and a nonterminal.
    pub goto: fn(i32, usize) -> i32,
}

/// A stack of states, which stands for all that the parser knows of the tokens so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Stack(usize);

impl Stack {
    pub(super) const START: Stack = Stack(0);
}

pub(super) struct Automaton<T: 'static> {
    pub(super) tables: &'static Tables<T>,
    known: RefCell<Known>,
}

#[derive(Default)]
struct Known {
    /// For each stack, its top state and what is under that.
    stacks: Vec<(i32, Stack)>,
    ids: FxHashMap<(i32, Stack), Stack>,
    /// What a stack becomes on a column, or at the end.
    steps: FxHashMap<(Stack, Option<usize>), Option<Stack>>,
}

impl<T> Automaton<T> {
    pub(super) fn new(tables: &'static Tables<T>) -> Self {
        let known = Known { stacks: vec![(0, Stack::START)], ..Known::default() };
        Automaton { tables, known: RefCell::new(known) }
    }

    /// The stack after a token, if that can come next.
    pub(super) fn after(&self, stack: Stack, token: T) -> Option<Stack> {
        self.step(stack, Some((self.tables.column)(token)?))
    }

    /// Whether the text can end here.
    pub(super) fn accepts(&self, stack: Stack) -> bool {
        self.step(stack, None).is_some()
    }

    /// Every stack on the way is remembered, since a long list unwinds again for each trial.
    fn step(&self, mut stack: Stack, column: Option<usize>) -> Option<Stack> {
        let (known, mut passed) = (&mut *self.known.borrow_mut(), Vec::new());
        let outcome = loop {
            if let Some(&outcome) = known.steps.get(&(stack, column)) {
                break outcome;
            }
            passed.push(stack);
            let action = (self.tables.action)(known.stacks[stack.0].0, column);
            if action >= 0 {
                break (action > 0).then(|| known.push(stack, action - 1));
            }
            let Some((popped, made)) = (self.tables.reduction)(-action - 1) else {
                break column.is_none().then_some(stack);
            };
            let under = (0..popped).fold(stack, |stack, _| known.stacks[stack.0].1);
            stack = known.push(under, (self.tables.goto)(known.stacks[under.0].0, made));
        };
        known.steps.extend(passed.into_iter().map(|stack| ((stack, column), outcome)));
        outcome
    }
}

impl Known {
    fn push(&mut self, under: Stack, state: i32) -> Stack {
        *self.ids.entry((state, under)).or_insert_with(|| {
            self.stacks.push((state, under));
            Stack(self.stacks.len() - 1)
        })
    }
}
