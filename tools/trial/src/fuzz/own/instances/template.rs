//! A rule, read once for all the steps that apply it.

use sem_core::rules::schema::{self, Variable};
use sem_core::rules::{Calculus, Rule};
use sem_core::{Checked, Map, Set};

use super::matching::family;
use super::pattern::Pattern;

/// The conclusion and the premises of a rule, as the dialect has it.
pub(super) struct Template {
    pub(super) conclusion: Pattern,
    pub(super) premises: Vec<Premise>,
}

/// One premise of a rule.
pub(super) struct Premise {
    pub(super) number: usize,
    pub(super) pattern: Pattern,
    pub(super) is_single: bool,
    pub(super) is_repeated: bool,
    /// If it repeats, its families whose members the rule mentions elsewhere too.
    pub(super) linked: Vec<String>,
}

impl Template {
    pub(super) fn new(rule: &Rule, checked: &Checked) -> Template {
        let calculus = checked.calculus;
        let premise = |number| {
            let text = rule.premise(number);
            let read =
                if rule.condition(number).is_some() { Pattern::in_words } else { Pattern::new };
            Premise {
                number,
                pattern: read(schema::bare(text), calculus),
                is_single: schema::is_single(text, calculus) && rule.asks(number, checked.dialect),
                is_repeated: schema::is_repeated(text, calculus),
                linked: Vec::new(),
            }
        };
        let mut premises: Vec<_> = (1..=rule.premises.len()).map(premise).collect();
        let (conclusion, mut mentions) = (Pattern::new(rule.conclusion, calculus), Map::default());
        for pattern in premises.iter().map(|premise| &premise.pattern).chain([&conclusion]) {
            families(pattern, calculus)
                .into_iter()
                .for_each(|it| *mentions.entry(it).or_insert(0) += 1);
        }
        for premise in premises.iter_mut().filter(|premise| premise.is_repeated) {
            let own = families(&premise.pattern, calculus).into_iter();
            premise.linked = own.filter(|it| mentions.get(it) > Some(&1)).collect();
        }
        Template { conclusion, premises }
    }
}

/// `Sθ` is `θ` under the substitution.
pub(super) fn without_substitution(family: &str) -> &str {
    family.strip_prefix('S').filter(|rest| !rest.is_empty()).unwrap_or(family)
}

/// The families of which a pattern has numbered members, apart from contexts.
fn families(pattern: &Pattern, calculus: &Calculus) -> Set<String> {
    let is_numbered = |it: &Variable<'_>| it.is_indexed() || it.0.contains('₁');
    let all = pattern.variables().into_iter().filter(is_numbered);
    let all = all.filter(|variable| variable.stem() != calculus.context);
    all.map(|variable| without_substitution(&family(variable)).into()).collect()
}
