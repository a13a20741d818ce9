//! On random grammars, steps and memory grow in step with an input whose parts are repeated.

use fastrand::Rng;

use super::growth::Counter;
use super::random::model::Grammar;
use super::random::seeds::seeds;
use super::*;
use crate::runtime::machine::REPORTING;
use crate::runtime::output::Output;
use crate::runtime::program::{Function, MemoOp, Op};

/// Gives the ops and the records of the careful run, to which the rule methods turn when they pass their own budget.
struct Measure<'a>(&'a Interpreter, &'a Checked, &'a str);

impl Job for Measure<'_> {
    type Result = [usize; 2];

    fn run<S: Sort>(self) -> [usize; 2] {
        let Measure(interpreter, grammar, source) = self;
        let language = interpreter.tables.language(grammar);
        let mut engine: Engine<S::Input<'_>, Builder> = language.engine(source, |_| None, usize::MAX);
        let mut machine = Machine::new(&mut engine, language.program, Counter::default(), usize::MAX);
        machine.first_mode = REPORTING;
        machine.run(interpreter.entries[0].careful);
        [machine.observer.0, machine.engine.output.record_count() + machine.memory.memo.entry_count()]
    }
}

/// For inputs of which one is ten times as long.
fn is_in_step(small: [usize; 2], large: [usize; 2]) -> bool {
    small.iter().zip(large).all(|(small, large)| large <= 15 * small + 100)
}

#[test]
fn steps_and_memory_are_linear_or_counted_against_a_limit() {
    let mut grown = 0;
    for seed in seeds(400) {
        let mut random = Rng::with_seed(seed);
        let mut model = Grammar::random(&mut random);
        if seed % 2 == 1 {
            model.add_features(&mut random);
        }
        let grammar = checked(&model.to_string());
        let interpreter = Interpreter::new(&grammar).unwrap();
        // `tests/it/growth.rs` shows that these end at the limit on work.
        let is_counted = |function: &Function| {
            function.cycle.is_some()
                || function.ops.iter().any(|op| matches!(op, Op::Label(_) | Op::Memo(MemoOp::Count(_))))
        };
        if interpreter.tables.program.functions.iter().any(is_counted) {
            continue;
        }
        for _ in 0..30 {
            let pump = model.pump(&mut random);
            let measure = |n| run_job(&grammar, Measure(&interpreter, &grammar, &pump(n)));
            let [small, large] = [24, 240].map(measure);
            // The first rounds can be cheaper than the rest, which a longer input evens out.
            let is_linear = is_in_step(small, large) || is_in_step(large, measure(2400));
            assert!(is_linear, "{small:?} grew to {large:?}: seed {seed}, input {:?}\n{model}", pump(3));
            grown += usize::from(large[0] > 5 * small[0]);
        }
    }
    assert!(grown > 300, "only {grown} inputs were read beyond their start");
}
