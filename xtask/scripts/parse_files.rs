// Parses the files that are named after the first argument. With `wrong` for that, each has a mistake at its end.

mod parser;

fn main() {
    let is_wrong = std::env::args().nth(1).is_some_and(|word| word == "wrong");
    let read = |path| std::fs::read_to_string(path).unwrap() + if is_wrong { "\n)" } else { "" };
    let texts: Vec<String> = std::env::args().skip(2).map(read).collect();
    assert_eq!(counted_work(&texts), if is_wrong { 0 } else { texts.len() });
}

/// Callgrind knows it by its name.
#[inline(never)]
fn counted_work(texts: &[String]) -> usize {
    texts.iter().filter(|text| std::hint::black_box(parser::parse(text)).is_ok()).count()
}
