//! Runs of neighbouring numbers.

/// Sorted numbers as inclusive ranges.
pub(crate) fn ranges(members: impl IntoIterator<Item = usize>) -> Vec<(usize, usize)> {
    let mut ranges: Vec<(usize, usize)> = Vec::new();
    for member in members {
        match ranges.last_mut().filter(|range| range.1 + 1 == member) {
            Some(range) => range.1 = member,
            None => ranges.push((member, member)),
        }
    }
    ranges
}

pub(crate) fn byte_ranges(bytes: &[u8]) -> Vec<(u8, u8)> {
    ranges(bytes.iter().map(|&byte| byte.into())).into_iter().map(|(first, last)| (first as u8, last as u8)).collect()
}
