//! The inputs that the benchmark makes for itself. They are the same in every run.

use fastrand::Rng;
use serde_json::{json, Value};

/// About 2 MB of messages: mostly text, some of it escaped or beyond ASCII.
pub fn string_heavy_json() -> String {
    const RARE: [&str; 6] = ["\"quoted\"", "two\nlines", "C:\\folder", "größe", "東京", "🙂"];
    let mut random = Rng::with_seed(1);
    let mut sentence = |most_words: usize| {
        let count = random.usize(1..=most_words);
        let word = |_| match random.usize(..200) {
            rare @ ..6 => RARE[rare].to_string(),
            _ => (0..random.usize(2..10)).map(|_| random.lowercase()).collect(),
        };
        (0..count).map(word).collect::<Vec<String>>().join(" ")
    };
    let message = |id: usize| json!({ "id": id, "author": sentence(2), "title": sentence(10), "body": sentence(120), "tags": [sentence(1), sentence(2)] });
    Value::Array((0..4000).map(message).collect()).to_string()
}

/// About 1 MB of arithmetic, in chains of two to six operands nested seven deep.
pub fn arithmetic() -> String {
    fn chain(random: &mut Rng, depth: u32, out: &mut String) {
        for index in 0..random.usize(2..=6) {
            out.push_str(if index == 0 { "" } else { [" + ", " - ", " * ", " / "][random.usize(..4)] });
            out.push_str(if random.u8(..10) == 0 { "-" } else { "" });
            if depth == 0 || random.u8(..4) == 0 {
                out.push_str(&random.u32(..10_000).to_string());
            } else {
                out.push('(');
                chain(random, depth - 1, out);
                out.push(')');
            }
        }
    }
    let (mut random, mut text) = (Rng::with_seed(1), String::from("0"));
    while text.len() < 1_000_000 {
        text.push_str("\n+ ");
        chain(&mut random, 6, &mut text);
    }
    text
}
