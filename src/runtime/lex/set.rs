//! Sets of token kinds or bytes, built at compile time.

/// In a set of up to this size each member has a byte, which is quicker to test than a bit.
pub(crate) const MOST_UNSHARED: usize = 512;

/// `N` is a power of two, so a remainder is a mask that saves the bounds check.
pub(crate) struct Set<const N: usize>([u8; N]);

impl<const N: usize> Set<N> {
    const SHARING: usize = if N <= MOST_UNSHARED { 1 } else { 8 };

    pub(crate) const fn of(members: &[u16]) -> Self {
        let (mut bytes, mut index) = ([0; N], 0);
        while index < members.len() {
            bytes[members[index] as usize / Self::SHARING] |= 1 << (members[index] as usize % Self::SHARING);
            index += 1;
        }
        Set(bytes)
    }

    pub(crate) const fn of_bits(words: &[u64]) -> Self {
        let (mut bytes, mut index) = ([0; N], 0);
        while index < N && index * Self::SHARING / 64 < words.len() {
            let bits = words[index * Self::SHARING / 64] >> (index * Self::SHARING % 64);
            bytes[index] = (bits & ((1 << Self::SHARING) - 1)) as u8;
            index += 1;
        }
        Set(bytes)
    }

    pub(crate) const fn of_ranges(ranges: &[(usize, usize)]) -> Self {
        let (mut bytes, mut index) = ([0; N], 0);
        while index < ranges.len() {
            let (mut member, last) = ranges[index];
            while member <= last {
                (bytes[member], member) = (1, member + 1);
            }
            index += 1;
        }
        Set(bytes)
    }

    #[inline(always)]
    pub(crate) fn has(&self, member: u16) -> bool {
        self.0[member as usize / Self::SHARING % N] >> (member as usize % Self::SHARING) & 1 == 1
    }
}
