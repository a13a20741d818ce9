//! An editor's text can hold what a `String` cannot: half of a surrogate pair, or bytes that are not UTF-8.
//!
//! Each gets a stand-in of the same width, so that all columns stay right. No edit may write a stand-in back.

/// Like a surrogate, it is one unit of UTF-16 and three of UTF-8.
const FOR_SURROGATE: char = '\u{fffd}';
/// It is one unit in each encoding.
pub(super) const FOR_UNIT: char = '\u{1a}';
pub(crate) const STAND_INS: [char; 2] = [FOR_SURROGATE, FOR_UNIT];

/// The length of `\uXXXX`.
const ESCAPE: usize = 6;

pub(super) fn put_into_json(body: &[u8]) -> String {
    without_lone_surrogates(&without_bad_bytes(body))
}

fn without_bad_bytes(mut bytes: &[u8]) -> String {
    let mut json = String::new();
    while let Some(chunk) = bytes.utf8_chunks().next() {
        json += chunk.valid();
        bytes = match &bytes[chunk.valid().len()..] {
            [] => break,
            [0xed, 0xa0..=0xbf, 0x80..=0xbf, rest @ ..] => {
                json.push(FOR_SURROGATE);
                rest
            }
            [_, rest @ ..] => {
                json += &format!("\\u{:04x}", u32::from(FOR_UNIT));
                rest
            }
        };
    }
    json
}

fn without_lone_surrogates(mut rest: &str) -> String {
    let mut json = String::new();
    while let Some(backslash) = rest.find('\\') {
        json += &rest[..backslash];
        rest = &rest[backslash..];
        let kept = match escaped_unit(rest) {
            Some(0xd800..=0xdbff) if matches!(escaped_unit(&rest[ESCAPE..]), Some(0xdc00..=0xdfff)) => 2 * ESCAPE,
            Some(0xd800..=0xdfff) => {
                json.push(FOR_SURROGATE);
                rest = &rest[ESCAPE..];
                continue;
            }
            _ if rest.starts_with(r"\\") => 2,
            _ => 1,
        };
        json += &rest[..kept];
        rest = &rest[kept..];
    }
    json + rest
}

fn escaped_unit(json: &str) -> Option<u16> {
    u16::from_str_radix(json.strip_prefix(r"\u")?.get(..4)?, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_not_unicode_is_replaced() {
        let read = |json: &[u8]| serde_json::from_str::<String>(&put_into_json(json)).unwrap();
        assert_eq!(
            read(br#""\ud83d\ud83d\ude00\uDE00 \\ud800 \\\ud800\u0041""#),
            "\u{fffd}😀\u{fffd} \\ud800 \\\u{fffd}A"
        );
        assert_eq!(read(b"\"\xc3\xa9\xed\xa0\x80\xff\xe2\x82\""), "é\u{fffd}\u{1a}\u{1a}\u{1a}");
    }
}
