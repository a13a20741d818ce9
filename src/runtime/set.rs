//! Sets of token kinds or bytes, built at compile time.

pub(crate) struct Set<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Set<WORDS> {
    pub(crate) const fn of(members: &[u16]) -> Self {
        let mut words = [0; WORDS];
        let mut index = 0;
        while index < members.len() {
            words[members[index] as usize / 64] |= 1 << (members[index] % 64);
            index += 1;
        }
        Set(words)
    }

    pub(crate) const fn of_ranges(ranges: &[(u16, u16)]) -> Self {
        let mut words = [0; WORDS];
        let mut index = 0;
        while index < ranges.len() {
            let (mut member, last) = ranges[index];
            while member <= last {
                words[member as usize / 64] |= 1 << (member % 64);
                member += 1;
            }
            index += 1;
        }
        Set(words)
    }

    /// `WORDS` is a power of two, so the remainder is a mask that saves the bounds check.
    #[inline(always)]
    pub(crate) fn has(&self, member: u16) -> bool {
        self.0[member as usize / 64 % WORDS] >> (member % 64) & 1 == 1
    }
}
