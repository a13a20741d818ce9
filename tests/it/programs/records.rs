// Stands after a parser with `@stream` and `Drip`. It prints what `describe_records` says of its standard input,
// which it reads in pieces of the sizes that follow the limit on a record among its arguments.

pub fn main() -> std::process::ExitCode {
    let numbers: Vec<usize> = std::env::args().skip(1).map(|word| word.parse().unwrap()).collect();
    let (mut bytes, sent) = (Vec::new(), Cell::new(0));
    io::Read::read_to_end(&mut io::stdin(), &mut bytes).unwrap();
    let mut records = Records::new(Drip::new(&bytes, &numbers[1..], &sent)).max_record(numbers[0]);
    while let Some(record) = records.next_record().map(|record| record.map(|tree| tree.to_string())) {
        let shown = record.unwrap_or_else(|error| format!("{error} {:?} {}", error.kind(), error.is_incomplete()));
        println!("{} {shown}", records.offset());
    }
    0.into()
}
