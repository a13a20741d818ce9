// Parses the files that are named after the first argument. With `wrong` for that, each has a mistake at its end.
// With `lines`, each line is a text.

mod parser;

fn main() {
    let mode = std::env::args().nth(1).unwrap();
    let is_wrong = mode == "wrong";
    let read = |path| std::fs::read_to_string(path).unwrap() + if is_wrong { "\n)" } else { "" };
    let mut texts: Vec<String> = std::env::args().skip(2).map(read).collect();
    if mode == "lines" {
        texts = texts.concat().lines().map(String::from).collect();
    }
    assert_eq!(counted_work(&texts), if is_wrong { 0 } else { texts.len() });
}

/// Callgrind knows it by its name.
#[inline(never)]
fn counted_work(texts: &[String]) -> usize {
    texts.iter().filter(|text| std::hint::black_box(parser::parse(text.as_ref())).is_ok()).count()
}
