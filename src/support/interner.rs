//! Numbers for distinct values, in the order of their first use.

use std::collections::HashMap;
use std::hash::Hash;

#[derive(Clone)]
pub(crate) struct Interner<T> {
    numbers: HashMap<T, usize>,
    pub(crate) values: Vec<T>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { numbers: HashMap::new(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub(crate) fn intern(&mut self, value: T) -> usize {
        self.get(&value).unwrap_or_else(|| {
            self.numbers.insert(value.clone(), self.values.len());
            self.values.push(value);
            self.values.len() - 1
        })
    }

    pub(crate) fn get(&self, value: &T) -> Option<usize> {
        self.numbers.get(value).copied()
    }
}
