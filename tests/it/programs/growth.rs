// Compiled and run by `tests/it/growth.rs`.

mod chain;
mod counted;
mod direct;
mod indirect;
mod lists;

use std::sync::atomic::Ordering;

fn main() {
    let job = || {
        depth();
        chains();
        steps();
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(job).unwrap().join().unwrap();
    println!("done");
}

fn depth() {
    let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
    assert!(lists::parse(&nested(9_999)).is_ok());
    assert!(lists::parse(&nested(10_001)).unwrap_err().message().contains("limit of 10000 rule calls"));
    assert!(lists::Parser::new(&nested(49)).max_depth(50).parse().is_ok());
    assert_eq!(lists::Parser::new(&nested(51)).max_depth(50).parse().unwrap_err().column(), 51);
    let text = nested(200_000);
    let tree = lists::Parser::new(&text).max_depth(1_000_000).parse().unwrap();
    assert_eq!(tree.to_string().matches("(list").count(), 200_000);
    assert_eq!(tree.root().descendants().count(), 600_000);
}

fn chains() {
    let text = "1+".repeat(299_999) + "1";
    assert_eq!((direct::parse(&text), indirect::parse(&text)), (Ok(300_000), Ok(300_000)));
    assert_eq!(chain::parse(&text).unwrap().to_string().matches("(sum").count(), 299_999);
}

fn steps() {
    let ticks = |is_valid: bool, parse: &dyn Fn() -> bool| {
        counted::TICKS.store(0, Ordering::Relaxed);
        assert_eq!(parse(), is_valid);
        counted::TICKS.load(Ordering::Relaxed)
    };
    for (depth, closed) in [(500, 500), (500, 499), (4_000, 4_000), (4_000, 3_999)] {
        let text = format!("{}x{}", "(".repeat(depth), ")".repeat(closed));
        let count = ticks(depth == closed, &|| counted::parse(&text).is_ok());
        assert!((depth..10 * depth).contains(&count), "{count} at {depth}");
    }
    let text = "x ".repeat(20_000);
    let count = ticks(true, &|| counted::Parser::new(&text).parse_rescanned().is_ok());
    assert!((20_000..100 * 20_000).contains(&count), "{count}");
}
