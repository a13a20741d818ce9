//! Turns a run of guards, which all test the same token, into one look at a table.

use crate::runtime::program::{FastOp, GuardSets, Op, Program};

/// A grammar with very many kinds or choices keeps the rest of its guards.
const MOST_WAYS: usize = 1 << 19;
const MOST_KINDS: usize = 1 << 10;

/// The guards after the first of a run stay, since a failed alternative comes back to them.
pub(super) fn add(program: &mut Program) {
    let (sets, ways) = (&program.first_sets, &mut program.fast.ways);
    for function in &mut program.functions {
        let plain = function.ops.clone();
        let mut is_inside_run = vec![false; plain.len() + 1];
        for (index, op) in plain.iter().enumerate() {
            let Op::Guard(set, otherwise) = *op else { continue };
            let kinds = 64 * sets.all[set as usize].len();
            if !is_inside_run[index] && kinds <= MOST_KINDS && ways.len() < MOST_WAYS {
                function.ops[index] = Op::Fast(FastOp::Branch(ways.len() as u32));
                ways.extend((0..kinds).map(|kind| first_to_act(&plain, sets, index, kind) as u32));
            }
            is_inside_run[otherwise as usize] = matches!(plain[otherwise as usize - 1], Op::Return | Op::Progress(_));
        }
    }
}

/// The first op from `index` on that does more than to choose a way, when `kind` comes next.
fn first_to_act(ops: &[Op], sets: &GuardSets, mut index: usize, kind: usize) -> usize {
    loop {
        index = match ops[index..] {
            [Op::Guard(set, _), ..] if sets.lets_pass(set, kind) => index + 1,
            [Op::Guard(_, place) | Op::Fast(FastOp::Jump(place)), ..] => place as usize,
            // A cut at the start of an alternative.
            [Op::Try(_), Op::Commit(place), ..] => place as usize,
            _ => return index,
        };
    }
}
