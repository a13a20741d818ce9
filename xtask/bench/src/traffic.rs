//! Logs and requests, made from fixed seeds.

use std::io::Write;

use fastrand::Rng;

const AGENTS: [&str; 3] = [
    "curl/8.5.0",
    "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Safari/537.36",
];

/// Records of about `size` bytes in all.
fn records(size: usize, write: impl Fn(&mut Vec<u8>, &mut Rng) -> std::io::Result<()>) -> Vec<u8> {
    let (mut bytes, mut random) = (Vec::new(), Rng::with_seed(1));
    while bytes.len() < size && write(&mut bytes, &mut random).is_ok() {}
    bytes
}

fn word(random: &mut Rng, longest: usize) -> String {
    (0..random.usize(3..=longest)).map(|_| random.lowercase()).collect()
}

fn path(random: &mut Rng) -> String {
    (0..random.usize(1..5)).map(|_| format!("/{}", word(random, 12))).collect()
}

pub fn access_log(size: usize) -> Vec<u8> {
    records(size, |out, random| {
        let (host, minute, second) = (random.u8(..), random.u8(..60), random.u8(..60));
        write!(
            out,
            "192.0.2.{host} - - [10/Oct/2025:13:{minute:02}:{second:02} +0000] \"GET {} HTTP/1.1\" ",
            path(random)
        )?;
        writeln!(out, "200 {} \"-\" \"{}\"", random.u32(..99_999), AGENTS[random.usize(..AGENTS.len())])
    })
}

pub fn settings(size: usize) -> Vec<u8> {
    records(size, |out, random| {
        write!(out, "time={} level=info message=\"{} {}\"", random.u32(1..), word(random, 9), path(random))?;
        (0..random.usize(..8)).try_for_each(|_| write!(out, " x{}={}", word(random, 8), random.u16(1..)))?;
        writeln!(out)
    })
}

/// `GET`, `SET` and `HSET`, with values of up to 100 bytes.
pub fn redis_commands(size: usize) -> Vec<u8> {
    records(size, |out, random| {
        let (name, values) = [("GET", 0), ("SET", 1), ("HSET", 4)][random.usize(..3)];
        let mut words = vec![name.to_string(), format!("key:{:012}", random.u32(..))];
        words.extend((0..values).map(|_| word(random, 100)));
        write!(out, "*{}\r\n", words.len())?;
        words.iter().try_for_each(|word| write!(out, "${}\r\n{word}\r\n", word.len()))
    })
}

/// A browser's fields. One in five has a body of a given length, and one in ten a body in chunks.
pub fn http_requests(size: usize) -> Vec<u8> {
    records(size, |out, random| {
        let sort = random.usize(..10);
        write!(out, "{} {} HTTP/1.1\r\nHost: example.org\r\n", if sort < 3 { "POST" } else { "GET" }, path(random))?;
        write!(out, "User-Agent: {}\r\nAccept: text/html,*/*;q=0.8\r\n", AGENTS[random.usize(..AGENTS.len())])?;
        write!(
            out,
            "Accept-Language: en-US,en;q=0.5\r\nConnection: keep-alive\r\nCookie: id={}\r\n",
            word(random, 60)
        )?;
        let (one, other) = (word(random, 400), word(random, 400));
        match sort {
            0 | 1 => write!(out, "Content-Length: {}\r\nContent-Type: text/plain\r\n\r\n{one}", one.len()),
            2 => {
                let (first, second) = (one.len(), other.len());
                write!(
                    out,
                    "Transfer-Encoding: chunked\r\n\r\n{first:x}\r\n{one}\r\n{second:x}\r\n{other}\r\n0\r\n\r\n"
                )
            }
            _ => write!(out, "\r\n"),
        }
    })
}
