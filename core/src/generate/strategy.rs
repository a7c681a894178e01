//! Cases as a proptest strategy, whose shrinking keeps their labels true.

use proptest::prelude::{Strategy, any};
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

use super::{Case, CaseTree, Cases};

impl Strategy for Cases {
    type Tree = CaseTree;
    type Value = Case;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<u64>().new_tree(runner)?.current();
        self.case(seed, 0)
            .map(CaseTree::new)
            .ok_or_else(|| "no program has a place for the fault".into())
    }
}

impl ValueTree for CaseTree {
    type Value = Case;

    fn current(&self) -> Case {
        CaseTree::current(self).clone()
    }

    fn simplify(&mut self) -> bool {
        CaseTree::simplify(self)
    }

    fn complicate(&mut self) -> bool {
        CaseTree::complicate(self)
    }
}
