//! Subtyping, the hierarchy and the dependency graph, against naive searches on random inputs.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sem_core::graph::Dependencies;
use sem_core::hierarchy::{ClassId, Inherited};
use sem_core::source::Name;
use sem_core::types::{Relation, Subtyping, Type, TypeId, Types};

const SUBTYPING: Subtyping = Subtyping(&[
    Relation::Inheritance,
    Relation::Null,
    Relation::Widening(TypeId::INT32, TypeId::FLOAT32),
    Relation::Widening(TypeId::FLOAT32, TypeId::STRING),
    Relation::Widening(TypeId::CHAR, TypeId::STRING),
]);

/// The parent of each class, cycles allowed.
fn parents() -> impl Strategy<Value = Vec<Option<usize>>> {
    let choices = prop::collection::vec(prop::option::weighted(0.85, any::<usize>()), 1..12);
    choices.prop_map(|all| all.iter().map(|parent| parent.map(|n| n % all.len())).collect())
}

/// Likewise with no cycle, and with parents declared both before and after their children.
fn forests() -> impl Strategy<Value = Vec<Option<usize>>> {
    parents().prop_map(|mut parents| {
        for class in 0..parents.len() {
            parents[class] = parents[class].filter(|_| !is_on_cycle(&parents, class));
        }
        parents
    })
}

fn ancestors(parents: &[Option<usize>], class: usize) -> Vec<usize> {
    std::iter::successors(Some(class), |&class| parents[class]).take(parents.len() + 1).collect()
}

fn is_on_cycle(parents: &[Option<usize>], class: usize) -> bool {
    ancestors(parents, class)[1..].contains(&class)
}

fn sealed(parents: &[Option<usize>]) -> (Types, Vec<Vec<ClassId>>) {
    let mut types = Types::default();
    for parent in parents {
        let class = types.add_class(Name::built_in("C"));
        types.classes[class].parent = parent.map(ClassId::new);
    }
    let cycles = types.classes.seal();
    (types, cycles)
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(2016), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_cycle_is_reported_once_with_its_path(parents in parents()) {
        let (types, cycles) = sealed(&parents);
        let mut reported: Vec<_> = cycles.iter().flatten().map(|class| class.index()).collect();
        reported.sort();
        prop_assert_eq!(reported, (0..parents.len()).filter(|&class| is_on_cycle(&parents, class)).collect::<Vec<_>>());
        for cycle in &cycles {
            prop_assert_eq!(cycle.first(), cycle.iter().min());
            for (at, class) in cycle.iter().enumerate() {
                prop_assert_eq!(parents[class.index()], Some(cycle[(at + 1) % cycle.len()].index()));
            }
        }
        for class in 0..parents.len() {
            let reaches_a_cycle = ancestors(&parents, class).len() > parents.len();
            prop_assert_eq!(types.classes[ClassId::new(class)].incomplete, reaches_a_cycle);
        }
    }

    #[test]
    fn the_subclass_test_agrees_with_walking_up(parents in forests()) {
        let (types, _) = sealed(&parents);
        for (class, other) in (0..parents.len()).flat_map(|a| (0..parents.len()).map(move |b| (a, b))) {
            let found = types.classes.is_subclass(ClassId::new(class), ClassId::new(other));
            prop_assert_eq!(found, ancestors(&parents, class).contains(&other));
        }
    }

    #[test]
    fn a_member_is_inherited_from_the_nearest_class_that_has_it(parents in forests(), has: [bool; 12]) {
        let (classes, mut member) = (sealed(&parents).0.classes, Inherited::default());
        for &class in classes.preorder().iter().filter(|class| has[class.index()]) {
            member.define(classes.descendants(class), class.index());
        }
        for class in 0..parents.len() {
            let nearest = ancestors(&parents, class).into_iter().find(|&class| has[class]);
            prop_assert_eq!(member.at(classes.descendants(ClassId::new(class)).start), nearest);
        }
    }

    #[test]
    fn subtyping_is_a_partial_order(parents in forests()) {
        let (mut types, _) = sealed(&parents);
        let mut all = vec![TypeId::NULL, TypeId::BOOL, TypeId::CHAR, TypeId::INT32, TypeId::FLOAT32, TypeId::STRING];
        all.extend([Type::Vector(TypeId::INT32), Type::Pointer(TypeId::CHAR)].map(|ty| types.intern(ty)));
        all.extend(types.classes.preorder().iter().map(|&class| types.classes[class].ty));
        let below = |a, b| SUBTYPING.holds(&types, a, b);
        for (a, b) in all.iter().flat_map(|&a| all.iter().map(move |&b| (a, b))) {
            prop_assert_eq!(below(a, b) && below(b, a), a == b);
            prop_assert!(all.iter().all(|&c| !(below(a, b) && below(b, c)) || below(a, c)));
            prop_assert_eq!(below(TypeId::NULL, a), types.is_nullable(a));
            prop_assert!(below(TypeId::ERROR, a) && below(a, TypeId::ERROR));
        }
    }

    #[test]
    fn dependencies_come_first_unless_they_are_mutual(edges in prop::collection::vec((0..8usize, 0..8usize), 0..14)) {
        let mut reaches = [[false; 8]; 8];
        edges.iter().for_each(|&(from, to)| reaches[from][to] = true);
        for (via, from, to) in (0..512).map(|n| (n / 64, n / 8 % 8, n % 8)) {
            reaches[from][to] |= reaches[from][via] && reaches[via][to];
        }
        let graph = Dependencies::new(8, edges.iter().copied());
        let position = |node| graph.order().iter().position(|&own| own == node).unwrap();
        prop_assert!(edges.iter().all(|&(from, to)| reaches[to][from] || position(to) < position(from)));
        prop_assert_eq!(graph.cycles().is_empty(), (0..8).all(|node| !reaches[node][node]));
    }
}
