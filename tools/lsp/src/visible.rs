//! The names that can be used at a place, and the members of a value there.
//!
//! The statement that is being typed is seldom one that the parser keeps. So only the scopes and
//! the declarations come from the check, and what stands before a selector is read from the tokens.

use sem_core::Map;
use sem_core::source::Span;
use sem_core::symbols::{Declaration, Home, Meaning};
use sem_core::syntax::{Token, TokenClass};
use sem_core::types::{Type, TypeId};

use super::document::Analysis;
use super::kinds::Kind;

/// How many selections in a row are followed.
const LONGEST_CHAIN: usize = 50;

pub(super) struct Cursor<'a> {
    analysis: &'a Analysis,
    /// The word that is being typed.
    word: Span,
    declared: Map<Home, Vec<&'a Declaration>>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(analysis: &'a Analysis, word: Span) -> Cursor<'a> {
        let mut declared: Map<_, Vec<_>> = Map::default();
        let others = analysis.symbols().declarations.iter().filter(|own| own.symbol.span != word);
        for declaration in others.filter(|own| !own.name.is_empty()) {
            declared.entry(declaration.home).or_default().push(declaration);
        }
        Cursor { analysis, word, declared }
    }

    /// What a name could stand for after some tokens.
    pub(super) fn names_after(&self, before: &[&Token]) -> Vec<&'a Declaration> {
        self.candidates(before, LONGEST_CHAIN)
    }

    /// What a word stands for after some tokens, even if the check did not get to it.
    pub(super) fn meaning_of(&self, word: &Token, before: &[&Token]) -> Option<&'a Declaration> {
        self.find(word, before, LONGEST_CHAIN)
    }

    fn find(&self, word: &Token, before: &[&Token], budget: usize) -> Option<&'a Declaration> {
        self.analysis.declaration_of(word).or_else(|| {
            let mut candidates = self.candidates(before, budget).into_iter();
            candidates.find(|own| own.name == self.analysis.text(word.span))
        })
    }

    fn candidates(&self, before: &[&Token], budget: usize) -> Vec<&'a Declaration> {
        let selectors = self.analysis.report.language.selectors;
        let selected = before.split_last().and_then(|(last, value)| {
            selectors.contains(&self.analysis.text(last.span)).then_some(value)
        });
        let mut visible: Map<_, _> = Map::default();
        for home in selected.map_or_else(|| self.scopes(), |value| self.owners(value, budget)) {
            let all = self.declared.get(&home).into_iter().flatten();
            for &declaration in all.filter(|own| self.is_usable_yet(own)) {
                visible.entry((declaration.noun, &declaration.name)).or_insert(declaration);
            }
        }
        visible.into_values().filter(|own| self.has_access(own, selected.is_some())).collect()
    }

    fn has_access(&self, member: &Declaration, is_selected: bool) -> bool {
        let (symbols, span) = (self.analysis.symbols(), member.symbol.span);
        symbols.is_private.get(&span) != Some(&true)
            || self.own_class().map(Home::Type) == Some(member.home)
                && !(is_selected && symbols.bare_only.contains(&span))
    }

    /// What holds the names that are in scope, innermost first.
    fn scopes(&self) -> Vec<Home> {
        let scopes = self.analysis.symbols().scopes.iter_enumerated().rev();
        let around = scopes.filter(|(_, scope)| self.is_in(scope.span));
        let around = around.map(|(id, scope)| scope.opens.map_or(Home::Scope(id), Home::Type));
        let members = self.own_class().into_iter().flat_map(|class| self.with_ancestors(class));
        around.chain(members).chain([Home::Global]).collect()
    }

    fn is_in(&self, span: Span) -> bool {
        span.start <= self.word.start && self.word.start <= span.end
    }

    /// The class of the method that the cursor is in.
    fn own_class(&self) -> Option<TypeId> {
        let program = self.analysis.program();
        let mut functions = program.functions.iter().filter(|own| !own.span.is_built_in());
        let around =
            functions.find(|own| own.body.is_some_and(|body| self.is_in(program[body].span)));
        Some(program.types.classes[around?.class?].ty)
    }

    /// A variable that is declared further on can be used only if it is a global or a member.
    fn is_usable_yet(&self, declaration: &Declaration) -> bool {
        let span = declaration.symbol.span;
        let is_outermost = match declaration.home {
            Home::Scope(scope) => {
                self.analysis.symbols().scopes[scope].span.start
                    <= self.analysis.tokens().first().map_or(0, |first| first.span.start)
            }
            Home::Global | Home::Type(_) => true,
        };
        span.is_built_in()
            || span.start < self.word.start
            || Kind::of(declaration, self.analysis.program()) == Kind::Function
            || is_outermost && !declaration.was_pending
    }

    /// What holds the members of the value that some tokens end with.
    fn owners(&self, value: &[&Token], budget: usize) -> Vec<Home> {
        let types = &self.analysis.program().types;
        // Indexing and following a pointer have one possible result, so they need not be read.
        let inside = |ty: &TypeId| match *types.structure(*ty) {
            Type::Pointer(part) | Type::Vector(part) | Type::Array { element: part, .. } => {
                Some(part)
            }
            _ => None,
        };
        let ty = budget.checked_sub(1).and_then(|budget| self.type_of(value, budget));
        let innermost = std::iter::successors(ty, inside).take(LONGEST_CHAIN).last();
        innermost.map(|ty| self.with_ancestors(ty)).unwrap_or_default()
    }

    fn with_ancestors(&self, ty: TypeId) -> Vec<Home> {
        let types = &self.analysis.program().types;
        if let Some(class) = types.class(ty) {
            return types
                .classes
                .ancestors(class)
                .map(|id| Home::Type(types.classes[id].ty))
                .collect();
        }
        let generic = types.record_fields(ty).and_then(<[_]>::first);
        generic.map(|&field| Home::Type(types.fields[field].owner)).into_iter().collect()
    }

    /// The type that the last name in a value has, gives or stands for.
    fn type_of(&self, value: &[&Token], budget: usize) -> Option<TypeId> {
        let (program, position) = (self.analysis.program(), self.last_word(value)?);
        let (word, before) = (value[position], &value[..position]);
        match self.find(word, before, budget).map(|found| found.symbol.meaning) {
            Some(Meaning::Variable(variable)) => Some(program.variables[variable].ty),
            Some(Meaning::Function(function)) => Some(program.functions[function].result),
            Some(Meaning::Field(field)) => Some(program.types.fields[field].ty),
            Some(Meaning::Term(term)) => Some(program[term].ty),
            Some(Meaning::Type(ty)) => Some(ty),
            // The one keyword that has members is the receiver.
            _ => self.own_class().filter(|_| word.class == TokenClass::Keyword),
        }
    }

    /// Where the last word of a value is, outside its arguments and indices.
    fn last_word(&self, value: &[&Token]) -> Option<usize> {
        let (text, mut end) = (|at: usize| self.analysis.text(value[at].span), value.len());
        loop {
            end = end.checked_sub(1)?;
            match value[end].class {
                TokenClass::Name | TokenClass::Keyword => return Some(end),
                TokenClass::Symbol if matches!(text(end), ")" | "]") => {
                    let start = self.opening(&value[..=end])?;
                    let follows_a_name = start > 0 && value[start - 1].class == TokenClass::Name;
                    // Parentheses that only group are looked into.
                    if follows_a_name || text(end) == "]" {
                        end = start;
                    }
                }
                TokenClass::Symbol => {}
                _ => return None,
            }
        }
    }

    /// Where the bracket is that the last of some tokens closes.
    fn opening(&self, tokens: &[&Token]) -> Option<usize> {
        let mut depth = 0;
        tokens.iter().rposition(|token| {
            let text = self.analysis.text(token.span);
            depth += i32::from(matches!(text, ")" | "]")) - i32::from(matches!(text, "(" | "["));
            depth == 0
        })
    }
}
