//! What a generator knows to be in scope. It shares nothing with the checkers' symbol tables.

/// Names in nested scopes, each with whatever a generator notes about it.
#[derive(Clone)]
pub struct Environment<T> {
    entries: Vec<Entry<T>>,
    /// Where each open scope begins.
    starts: Vec<usize>,
}

#[derive(Clone)]
struct Entry<T> {
    name: String,
    value: T,
    is_hidden: bool,
    hides: Option<usize>,
}

impl<T> Default for Environment<T> {
    fn default() -> Self {
        Environment { entries: Vec::new(), starts: Vec::new() }
    }
}

impl<T> Environment<T> {
    /// Opens a scope.
    pub fn enter(&mut self) {
        self.starts.push(self.entries.len());
    }

    /// Closes the innermost scope.
    pub fn leave(&mut self) {
        for gone in self.entries.split_off(self.starts.pop().unwrap_or(0)) {
            if let Some(hidden) = gone.hides.and_then(|position| self.entries.get_mut(position)) {
                hidden.is_hidden = false;
            }
        }
    }

    /// Declares a name, which hides any other that is spelt the same.
    pub fn declare(&mut self, name: &str, value: T) {
        let hides = self.entries.iter().rposition(|entry| entry.name == name);
        hides.into_iter().for_each(|position| self.entries[position].is_hidden = true);
        self.entries.push(Entry { name: name.into(), value, is_hidden: false, hides });
    }

    /// Every name that is not hidden, the latest first.
    pub fn visible(&self) -> impl Iterator<Item = (&str, &T)> + Clone {
        Self::shown(&self.entries)
    }

    /// Those of the innermost scope.
    pub fn innermost(&self) -> impl Iterator<Item = (&str, &T)> + Clone {
        Self::shown(&self.entries[self.starts.last().copied().unwrap_or(0)..])
    }

    /// Those of the scopes around it, which a new declaration could hide.
    pub fn outer(&self) -> impl Iterator<Item = (&str, &T)> + Clone {
        Self::shown(&self.entries[..self.starts.last().copied().unwrap_or(0)])
    }

    /// The note on a visible name, to change it.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut T> {
        self.entries.iter_mut().rfind(|entry| entry.name == name).map(|entry| &mut entry.value)
    }

    fn shown(entries: &[Entry<T>]) -> impl Iterator<Item = (&str, &T)> + Clone {
        entries
            .iter()
            .rev()
            .filter(|entry| !entry.is_hidden)
            .map(|entry| (entry.name.as_str(), &entry.value))
    }
}
