// Recovers from stray brackets in the files that are named after the first argument. `Parser` is imported after this.

mod parser;

const BYTES_FOR_EACH: usize = 10_000;
const MOST: usize = 90;

fn main() {
    let read = |path| damaged(std::fs::read_to_string(path).unwrap());
    let texts: Vec<String> = std::env::args().skip(2).map(read).collect();
    assert!(counted_work(&texts) > 0);
}

fn damaged(mut text: String) -> String {
    let (length, count) = (text.len(), (text.len() / BYTES_FOR_EACH).clamp(1, MOST));
    for index in (1..=count).rev() {
        text.insert_str(text.floor_char_boundary(length * index / (count + 1)), " ) ");
    }
    text
}

/// Callgrind knows it by its name.
#[inline(never)]
fn counted_work(texts: &[String]) -> usize {
    texts.iter().map(|text| std::hint::black_box(Parser::new(text).recover()).1.len()).sum()
}
