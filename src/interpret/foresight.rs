//! On random grammars with names and brackets, looking ahead changes no result and hides no error.

use fastrand::Rng;

use super::random::model::Grammar;
use super::random::seeds::seeds;
use super::*;
use crate::check::{check, load, Options};
use crate::plan::model::{Role, StepKind};
use crate::runtime::machine::REPORTING;

/// Compares the fast program with the careful one, which has no foresight. Gives whether they accept the text.
struct Compare<'a>(&'a Interpreter, &'a Checked, &'a str);

impl Job for Compare<'_> {
    type Result = Result<bool, String>;

    fn run<S: Sort>(self) -> Self::Result {
        let Compare(interpreter, grammar, source) = self;
        let language = interpreter.tables.language(grammar);
        let engine = || -> Engine<S::Input<'_>, Builder> { language.engine(source, |_| None, usize::MAX) };
        let (mut hasty, mut thorough, mut careful) = (engine(), engine(), engine());
        thorough.budget.is_thorough = true;
        let mut machine = Machine::new(&mut careful, language.program, (), usize::MAX);
        machine.first_mode = REPORTING;
        let (wanted, farthest) = (machine.run(interpreter.entry), machine.failures.rank);
        for fast in [&mut hasty, &mut thorough] {
            let stop = interpreter.run_fast(fast, TracksReach);
            if std::mem::discriminant(&stop) != std::mem::discriminant(&wanted) {
                return Err("the fast program ends in another way".into());
            }
            if matches!(stop, Stop::Failed) && fast.budget.reach.max(fast.budget.glanced) < farthest {
                return Err(format!("the fast program does not know that a rule came to {farthest}"));
            }
        }
        if !matches!(wanted, Stop::Matched(_)) {
            return Ok(false);
        }
        let [found, wanted] = [hasty, careful]
            .map(|engine| Tree::new(source, language.names, engine.input.into_reading(), engine.output).to_string());
        (found == wanted).then_some(true).ok_or(format!("{found} is not {wanted}"))
    }
}

#[test]
fn the_fast_program_agrees_with_the_careful_one() {
    let (mut accepted, mut glances, mut seconds, mut ways) = (0, 0, 0, 0);
    for seed in seeds(400) {
        let mut random = Rng::with_seed(seed);
        let model = Grammar::random_with_names(&mut random);
        let grammar = check(load::from_text("g.gram", &model.to_string()).unwrap(), &Options::default()).unwrap();
        for function in Plans::new(&grammar, false).fast.functions {
            let has = |is_wanted: fn(&StepKind) -> bool| function.steps().iter().any(|step| is_wanted(&step.kind));
            glances += usize::from(has(|kind| matches!(kind, StepKind::Glance(..))));
            seconds += usize::from(has(|kind| matches!(kind, StepKind::Second(..))));
            ways += usize::from(function.role == Role::LeafOr && has(|kind| matches!(kind, StepKind::Next(_))));
        }
        let interpreter = Interpreter::new(&grammar).unwrap();
        for input in (0..40).map(|_| model.random_input(&mut random)) {
            let outcome = run_job(&grammar, Compare(&interpreter, &grammar, &input));
            accepted += usize::from(outcome.unwrap_or_else(|fault| panic!("{fault}: {input:?}\n{model}")));
        }
    }
    assert!(accepted > 2000 && glances.min(seconds).min(ways) > 40, "{accepted}, {glances}, {seconds}, {ways}");
}

#[test]
fn a_later_alternative_that_reads_the_name_allows_a_test_whatever_it_does_next() {
    let text = "statement: label | call\nlabel: NAME ':' statement\ncall: NAME (';' | LINE_BREAK)\n";
    let grammar = check(load::from_text("g.gram", text).unwrap(), &Options::default()).unwrap();
    let statement = &Plans::new(&grammar, false).fast.functions[0];
    assert!(statement.steps().iter().any(|step| matches!(step.kind, StepKind::Second(..))));
}
