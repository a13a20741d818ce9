//! Texts of 3 to 35 bytes in the small languages, from a fixed seed.

use fastrand::Rng;

pub const COUNT: usize = 2_000;
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=35;

pub fn sound(make: fn(&mut Rng) -> String) -> Vec<String> {
    let mut random = Rng::with_seed(1);
    std::iter::repeat_with(|| make(&mut random)).filter(|text| LENGTHS.contains(&text.len())).take(COUNT).collect()
}

/// Each text with a character lost or added, or cut short, so that it is rejected.
pub fn wrong(texts: &[String], is_rejected: impl Fn(&str) -> bool) -> Vec<String> {
    let mut random = Rng::with_seed(2);
    let mut spoil = |text: &str| {
        let (before, after) = text.split_at(random.usize(1..text.len()));
        match random.u8(..3) {
            0 => format!("{before}{}", &after[1..]),
            1 => format!("{before}{}{after}", pick(&mut random, &["(", ")", ".", ";", "=", "/", " ", "\"", "?"])),
            _ => before.into(),
        }
    };
    texts.iter().filter_map(|text| std::iter::repeat_with(|| spoil(text)).find(|it| is_rejected(it))).collect()
}

pub fn filter(random: &mut Rng) -> String {
    let name = pick(random, &["age", "price", "tag", "sold", "in_stock", "rank", "owner"]);
    let comparison = pick(random, &["==", "!=", "<", "<=", ">", ">="]);
    match random.u8(..12) {
        0..3 => format!("{name} {comparison} {}", random.u32(..2_000)),
        3..5 => format!("{name} == \"{}\"", pick(random, &["new", "red", "two words"])),
        5 => name.into(),
        6 => format!("not {}", filter(random)),
        7 => format!("({})", filter(random)),
        _ => format!("{} {} {}", filter(random), pick(random, &["and", "or"]), filter(random)),
    }
}

pub fn version(random: &mut Rng) -> String {
    let pre = pick(random, &["", "", "", "-rc.1", "-beta", "-alpha.12", "-nightly.2024.11"]);
    let build = pick(random, &["", "", "", "", "+linux", "+build.1848", "+sha.5114f85"]);
    format!("{}.{}.{}{pre}{build}", random.u8(..12), random.u8(..40), random.u8(..120))
}

pub fn header(random: &mut Rng) -> String {
    let kinds = ["*/*", "text/html", "text/plain", "image/svg+xml", "image/*", "application/json", "font/woff2"];
    let mut text = pick(random, &kinds).to_string();
    for _ in 0..random.u8(..3) {
        text += pick(random, &["; q=0.9", ";q=0.5", "; charset=utf-8", "; charset=\"utf-8\"", ";v=b3"]);
    }
    text
}

fn pick(random: &mut Rng, options: &[&'static str]) -> &'static str {
    options[random.usize(..options.len())]
}
