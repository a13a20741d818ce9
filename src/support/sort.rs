//! Sorting through one list of numbers. Each call of `sort_by_key` compiles a whole sort of its own,
//! and build scripts wait for that.

/// Keeps the order of items with equal keys.
pub(crate) fn sorted_by<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> [usize; 3]) -> Vec<T> {
    let (mut keys, mut slots) = (Vec::new(), Vec::new());
    for item in items {
        keys.push((key(&item), slots.len()));
        slots.push(Some(item));
    }
    keys.sort_unstable();
    keys.iter().filter_map(|&(_, index)| slots[index].take()).collect()
}
