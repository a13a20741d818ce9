//! Graph walks without recursion: a grammar can be a chain of many thousands of rules.

use std::collections::BTreeSet;

/// For each node, the nodes that it points to.
pub(crate) type Graph = [Vec<usize>];

/// The nodes that `roots` reach, each after those it points to, except along a cycle's back edge.
pub(crate) fn postorder(graph: &Graph, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut seen = vec![false; graph.len()];
    let mut order = Vec::new();
    roots.into_iter().for_each(|root| visit(graph, root, &mut seen, &mut order));
    order
}

/// Whether `roots` reach each node.
pub(crate) fn reachable(graph: &Graph, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; graph.len()];
    roots.into_iter().for_each(|root| visit(graph, root, &mut seen, &mut Vec::new()));
    seen
}

/// The strongly connected components, each after those it points to.
pub(crate) fn components(graph: &Graph) -> Vec<Vec<usize>> {
    let mut seen = vec![false; graph.len()];
    let mut found = Vec::new();
    for root in postorder(&reversed(graph), 0..graph.len()).into_iter().rev() {
        let mut members = Vec::new();
        visit(graph, root, &mut seen, &mut members);
        if !members.is_empty() {
            found.push(members);
        }
    }
    found
}

pub(crate) fn is_cycle(graph: &Graph, component: &[usize]) -> bool {
    component.len() > 1 || graph[component[0]].contains(&component[0])
}

/// For each node, the number of the cycle that it is in. Of a graph of `leading` calls, these are left recursion.
pub(crate) fn cycles(graph: &Graph) -> Vec<Option<u32>> {
    let mut cycles = vec![None; graph.len()];
    for (number, component) in (0..).zip(components(graph)).filter(|(_, component)| is_cycle(graph, component)) {
        component.into_iter().for_each(|node| cycles[node] = Some(number));
    }
    cycles
}

/// The items that a sequence can come to before it consumes anything: up to the first that cannot be empty.
pub(crate) fn leading<T: Copy>(
    items: impl IntoIterator<Item = T>,
    can_be_empty: impl Fn(T) -> bool,
) -> impl Iterator<Item = T> {
    let mut is_reached = true;
    items.into_iter().take_while(move |&item| {
        let is_leading = is_reached;
        is_reached = is_leading && can_be_empty(item);
        is_leading
    })
}

/// Calls `update` on each node, and again whenever it said `true` for a node that this one points to.
pub(crate) fn fixpoint(graph: &Graph, mut update: impl FnMut(usize) -> bool) {
    let order: Vec<usize> = components(graph).concat();
    let mut rank = vec![0; graph.len()];
    order.iter().enumerate().for_each(|(index, &node)| rank[node] = index);
    let dependents = reversed(graph);
    let mut pending: BTreeSet<usize> = (0..order.len()).collect();
    let mut cursor = 0;
    // Sweeping in order takes a few passes; always restarting from the front can take quadratic time.
    while let Some(&next) = pending.range(cursor..).next().or(pending.first()) {
        pending.remove(&next);
        cursor = next + 1;
        if update(order[next]) {
            pending.extend(dependents[order[next]].iter().map(|&dependent| rank[dependent]));
        }
    }
}

/// Stores `value`, and gives whether it is new, as `fixpoint` wants to know.
pub(crate) fn update<T: PartialEq>(known: &mut T, value: T) -> bool {
    let is_new = *known != value;
    *known = value;
    is_new
}

pub(crate) fn reversed(graph: &Graph) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); graph.len()];
    for (node, targets) in graph.iter().enumerate() {
        targets.iter().for_each(|&target| sources[target].push(node));
    }
    sources
}

fn visit(graph: &Graph, root: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    if std::mem::replace(&mut seen[root], true) {
        return;
    }
    let mut path = vec![(root, graph[root].iter())];
    while let Some((node, targets)) = path.last_mut() {
        if let Some(&next) = targets.find(|&&target| !seen[target]) {
            seen[next] = true;
            path.push((next, graph[next].iter()));
        } else {
            order.push(*node);
            path.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_after_what_they_point_to() {
        let mut found = components(&[vec![1], vec![2], vec![1, 3], vec![]]);
        found.iter_mut().for_each(|members| members.sort());
        assert_eq!(found, [vec![3], vec![1, 2], vec![0]]);
    }
}
