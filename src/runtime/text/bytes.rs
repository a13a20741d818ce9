//! Lets bytes stand for a text, in which the byte `NN` is the character U+00NN. It takes the place of `utf8`.

use alloc::borrow::Cow;

pub(crate) trait BytesAsText {
    fn as_bytes(&self) -> &[u8];
    fn chars(&self) -> impl Iterator<Item = char>;
    fn is_char_boundary(&self, offset: usize) -> bool;
}

impl BytesAsText for [u8] {
    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn chars(&self) -> impl Iterator<Item = char> {
        self.iter().map(|&byte| char::from(byte))
    }

    #[inline(always)]
    fn is_char_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }
}

pub(crate) fn bom_length(_source: &[u8]) -> usize {
    0
}

pub(crate) const fn char_length(_c: char) -> usize {
    1
}

pub(crate) fn readable(text: &[u8]) -> Cow<'_, str> {
    text.chars().collect()
}

pub(crate) fn from_readable(text: String) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

#[inline]
pub(crate) fn length_of_characters(text: &[u8], count: usize) -> Option<usize> {
    (count <= text.len()).then_some(count)
}

pub(crate) fn append_decoded(read: &[u8], _is_last: bool, text: &mut Vec<u8>, _faults: &mut Vec<(usize, u8)>) -> usize {
    text.extend_from_slice(read);
    read.len()
}
