//! Many short texts to values, sound ones and wrong ones.

use std::fmt::Debug;

use anyhow::{ensure, Result};
use fastrand::Rng;

use crate::ours::{short_filter, short_header, short_version};
use crate::race::{Contender, Race};
use crate::short::rust_peg::small;
use crate::short::{texts, winnow};

pub fn races() -> Result<Vec<Race>> {
    let all = [
        language("filters", texts::filter, short_filter::parse, small::filter, winnow::filter)?,
        language("versions", texts::version, short_version::parse, small::version, winnow::version)?,
        language("headers", texts::header, short_header::parse, small::header, winnow::header)?,
    ];
    let (mut sound, wrong): (Vec<Race>, Vec<Race>) = all.into_iter().unzip();
    sound.extend(wrong);
    Ok(sound)
}

fn language<T: PartialEq + Debug, A, B, C>(
    name: &str,
    make: fn(&mut Rng) -> String,
    ours: impl Fn(&'static str) -> Result<T, A> + Copy + 'static,
    rust_peg: impl Fn(&'static str) -> Result<T, B> + Copy + 'static,
    winnow: impl Fn(&'static str) -> Result<T, C> + Copy + 'static,
) -> Result<(Race, Race)> {
    let sound = texts::sound(make);
    let wrong = texts::wrong(&sound, |text| ours(text.to_string().leak()).is_err());
    let race = |work, texts: Vec<String>, is_sound: bool| {
        let texts = Vec::from_iter(texts.into_iter().map(|text| &*text.leak()));
        for &text in &texts {
            let own = ours(text).ok();
            let agree = own.is_some() == is_sound && own == rust_peg(text).ok() && own == winnow(text).ok();
            ensure!(agree, "the parsers disagree on {text:?}");
        }
        let contenders = vec![
            Contender::in_one_loop("pegen-rs", &texts, ours),
            Contender::in_one_loop("rust-peg", &texts, rust_peg),
            Contender::in_one_loop("winnow", &texts, winnow),
        ];
        Ok(Race { is_in_mean: true, ..Race::new(work, name, contenders) })
    };
    Ok((race("short texts to values", sound, true)?, race("short texts, each with a mistake", wrong, false)?))
}
