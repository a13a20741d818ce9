//! On random grammars of every sort, no optimization changes a result or hides an error.

use super::random::seeds::seeds;
use super::random::sorts::any_grammar;
use super::*;
use crate::plan::print::print;
use crate::runtime::machine::REPORTING;

/// The others act on generated code alone, or on the lexer.
const OF_PLANS: [Switch; 11] = [
    Switch::InlinedRecursion,
    Switch::SplitHeads,
    Switch::Loops,
    Switch::LeftFactoring,
    Switch::TokenRules,
    Switch::Ladders,
    Switch::EarlyExits,
    Switch::SharedOperands,
    Switch::Glances,
    Switch::MemoFreeGrammars,
    Switch::MemoFreeCalls,
];

/// Compares the fast program with the careful one. Gives whether they accept the text.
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
        let (wanted, farthest) = (machine.run(interpreter.entries[0].careful), machine.failures.rank);
        for fast in [&mut hasty, &mut thorough] {
            let stop = interpreter.run_fast(interpreter.entries[0], fast, TracksReach);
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

fn outcomes(grammar: &Checked, inputs: &[String]) -> Vec<(Result<bool, String>, String)> {
    let interpreter = Interpreter::new(grammar).unwrap();
    let outcome = |input: &String| {
        let (tree, errors) = interpreter.parse(grammar, input, usize::MAX, false);
        let error = errors.first().map(|error| (error.span(), error.expected(), error.is_incomplete()));
        let parsed = format!("{input:?}: {tree:?} {error:?}");
        (run_job(grammar, Compare(&interpreter, grammar, input)), parsed)
    };
    inputs.iter().map(outcome).collect()
}

#[test]
fn the_fast_plan_agrees_with_the_careful_one_whichever_pass_is_off() {
    let (mut accepted, mut changed) = (0, OF_PLANS.map(|switch| (switch, 0)));
    let printed = |grammar: &Checked| print(&Plans::new(grammar, false), grammar);
    // Every second grammar is of the sorts that glances and shared operands need.
    for seed in seeds(200).flat_map(|seed| [seed, 16 * seed + 4 + 4 * (seed % 2)]) {
        let (model, mut random) = any_grammar(seed, false);
        let inputs = Vec::from_iter((0..20).map(|_| model.random_input(&mut random)));
        let mut grammar = checked(&model.to_string());
        let (plans, wanted) = (printed(&grammar), outcomes(&grammar, &inputs));
        for (verdict, input) in &wanted {
            accepted += usize::from(verdict.clone().unwrap_or_else(|fault| panic!("{fault}: {input}\n{model}")));
        }
        for (switch, count) in changed.iter_mut().filter(|(_, count)| *count < 10 || is_thorough()) {
            grammar.settings.switches = Switches::without(&[*switch]);
            if printed(&grammar) != plans {
                *count += 1;
                assert_eq!(outcomes(&grammar, &inputs), wanted, "without {switch:?}\n{model}");
            }
        }
    }
    assert!(accepted > 1000 && changed.iter().all(|(_, count)| *count > 0), "{accepted}, {changed:?}");
}

/// All that recovery gives, for each input with a limit on depth and without.
fn recovered(off: &[Switch], grammar: &str, inputs: &[String]) -> Vec<String> {
    let grammar = checked_without(off, &format!("@recover\n{grammar}"));
    let interpreter = Interpreter::new(&grammar).unwrap();
    let outcome = |input: &String, depth| format!("{input:?}: {:?}", interpreter.parse(&grammar, input, depth, true));
    inputs.iter().flat_map(|input| [outcome(input, 6), outcome(input, 1_000)]).collect()
}

#[test]
fn guards_before_an_error_change_neither_it_nor_its_repair() {
    for seed in seeds(if is_thorough() { 400 } else { 100 }) {
        let (mut model, mut random) = any_grammar(seed, false);
        let inputs = Vec::from_iter((0..8).map(|_| model.random_input(&mut random)));
        if seed % 3 == 0 {
            model.add_errors(&mut random);
        }
        let grammar = model.to_string();
        let wanted = recovered(&[Switch::EarlyGuards], &grammar, &inputs);
        for (found, wanted) in recovered(&[], &grammar, &inputs).iter().zip(&wanted) {
            assert_eq!(found, wanted, "{model}");
        }
    }
}

#[test]
fn fused_ops_change_no_tree_and_no_repair() {
    for seed in seeds(if is_thorough() { 150 } else { 50 }) {
        let (model, mut random) = any_grammar(seed, false);
        let inputs = Vec::from_iter((0..8).map(|_| model.random_input(&mut random)));
        let grammar = model.to_string();
        assert_eq!(recovered(&[], &grammar, &inputs), recovered(&[Switch::FusedOps], &grammar, &inputs), "{model}");
    }
}

#[test]
fn no_guard_passes_an_invalid_rule() {
    let grammar = "s: (invalid_pair | NAME '=' NUMBER ';' | '.')* $\ninvalid_pair: NUMBER '=' NUMBER { \"no name\" }";
    let inputs = ["a = 1; 2 = 3;".to_string(), "a = 1; 2".to_string()];
    assert_eq!(recovered(&[], grammar, &inputs), recovered(&[Switch::EarlyGuards], grammar, &inputs));
    let grammar = "s: (pair ';')* $\npair: name '=' NAME\nname: invalid_name | NAME | '(' NAME ')'\ninvalid_name: NAME '.' { \"no path\" }";
    assert!(recovered(&[], grammar, &["a = b; c. = d;".to_string()])[1].contains("no path"));
}

fn is_thorough() -> bool {
    std::env::var_os("COMPILE_ALL").is_some()
}

#[test]
fn a_plan_can_be_printed() {
    let grammar = checked("sum: sum '+' NAME | sum '-' NAME | NAME");
    let printed = print(&Plans::new(&grammar, false), &grammar);
    let fast = "# The fast plan\n\
                sum (Rule, left recursion: Loop)\n    | NAME <sum 2> loop:\n        | '+' NAME <sum 0>\n";
    assert!(printed.starts_with(fast) && printed.contains("# The careful plan\n"), "{printed}");
}

#[test]
#[should_panic = "the fast plan has rejected a valid input"]
fn a_second_chance_can_be_forbidden() {
    let grammar = checked_without(&[Switch::SecondChance], "s: 'a' | 'b'");
    let mut interpreter = Interpreter::new(&grammar).unwrap();
    interpreter.fast.as_mut().unwrap().functions[0].ops = vec![crate::runtime::program::Op::Fail];
    interpreter.parse(&grammar, "a", 100, false);
}
