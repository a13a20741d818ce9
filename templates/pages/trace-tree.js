// The tree so far: the rules that are running, each with the nodes that it has matched.

/** Stands for its children. */
const BUNDLE = 65535;
/** The tokens that a repair has removed, which the parser never sees. */
const REMOVED = -1;
/** How many rows are unfolded at a step, the newest first. A click unfolds more. */
const TREE_ROWS = 120;
const TREE_LEVELS = 12;
const TREE_CALLS = 100;
const LISTED_CHILDREN = 100;
/** How many nodes that each hold only the next one share a row. */
const CHAIN_LENGTH = 40;
/** A longer chain shows only its ends. */
const NAMED_IN_CHAIN = 3;

/**
 * @typedef {object} TreeNode
 * @property {number} kind
 * @property {number} start
 * @property {number} end
 * @property {number} from Like `start`, in bytes.
 * @property {number} to
 * @property {number} lastChild
 * @property {number} beforeChildren
 * @property {Repair} [repair] Set in a node of the kind REMOVED, which has only `from` and `to` besides.
 */

/**
 * @typedef {object} Budget
 * @property {number} rows How many more may be unfolded.
 */

/**
 * The nodes from the one after `before` up to `last`.
 * @param {number} last
 * @param {number} before
 * @returns {TreeNode[]}
 */
function nodesBetween(last, before) {
  const found = [];
  const pending = [[last, before]];
  while (pending.length > 0) {
    const [index, stop] = pending.pop();
    if (index === stop || index === 0) continue;
    const [kind, start, end, previous, lastChild, beforeChildren] = data.nodes[index];
    pending.push([previous, stop]);
    if (kind === BUNDLE) {
      pending.push([lastChild, beforeChildren]);
    } else {
      const [from, to] = bytesOf(start, end);
      found.push({ kind, start, end, from, to, lastChild, beforeChildren });
    }
  }
  return found.reverse();
}

/**
 * Adds what is removed between two offsets, unless it lies inside one of the nodes.
 * @param {TreeNode[]} nodes
 * @param {number} from Exclusive, like `to`.
 * @param {number} to
 * @returns {TreeNode[]}
 */
function withRemovals(nodes, from, to) {
  for (const repair of repairs.filter(({ start, removesTokens }) => removesTokens && from < start && start < to)) {
    if (nodes.some((node) => node.kind !== TOKEN_NODE && node.from < repair.start && repair.start < node.to)) continue;
    const next = nodes.findIndex((node) => node.from >= repair.start && node.to > node.from);
    nodes.splice(next < 0 ? nodes.length : next, 0, { kind: REMOVED, from: repair.start, to: repair.start, repair });
  }
  return nodes;
}

/** @param {Step} step */
function showTree(step) {
  const stack = stackAt(step);
  // A rule that has just matched is shown as its node.
  if (step.end !== null && ["leave", "grow"].includes(step.event)) stack.pop();
  const calls = stack.slice(-TREE_CALLS);
  const budget = { rows: TREE_ROWS };
  let rows = [];
  let last = step.tree;
  // What is removed shows once the parser has come to the text after it.
  let reach = Math.max(bytesOf(step.start, step.start)[0] + 1, bytesOf(step.start, step.end ?? step.start)[1]);
  while (calls.length > 0) {
    const chain = [calls.pop()];
    const nodes = nodesBetween(last, chain[0].tree);
    last = chain[0].tree;
    while (calls.at(-1)?.tree === last) chain.unshift(calls.pop());
    const start = chain[0] === stack[0] ? -1 : bytesOf(chain[0].start, chain[0].start)[0];
    const children = nodeRows(withRemovals(nodes, start, reach), budget, 0);
    reach = start + 1;
    // Levels add no nodes.
    const named = chain.filter((call, index) => index === 0 || call.name === call.rule.block.name);
    const label = element("div", "label", chainLabel(named.map((call) => call.rule.block.name)));
    rows = [element("div", "open", label, element("div", "children", ...children, ...rows))];
  }
  if (stack.length === 0) {
    const roots = nodesBetween(last, 0);
    if (roots.length === 1 && roots[0].kind !== TOKEN_NODE) Object.assign(roots[0], { from: -1, to: reach });
    rows = nodeRows(withRemovals(roots, -1, reach), budget, 0);
  }
  if (stack.length > TREE_CALLS) rows.unshift(element("div", "faint", `… ${stack.length - TREE_CALLS} outer calls`));
  byId("tree").replaceChildren(...rows);
  reveal(byId("tree"), [...byId("tree").querySelectorAll(".label")].at(stack.length > 0 ? -1 : 0));
}

/**
 * @param {TreeNode[]} nodes
 * @param {Budget} budget
 * @param {number} level
 * @returns {HTMLElement[]}
 */
function nodeRows(nodes, budget, level) {
  const listed = nodes.slice(-LISTED_CHILDREN);
  budget.rows -= listed.length;
  const rows = listed.reverse().map((node) => nodeRow(node, budget, level));
  if (nodes.length > listed.length) {
    const earlier = nodes.slice(0, -LISTED_CHILDREN);
    const sign = repairSign(earlier[0].from - 1, earlier.at(-1).to + 1);
    rows.push(folded([element("span", "faint", `${earlier.length} earlier`), ...sign], earlier));
  }
  return rows.reverse();
}

/**
 * @param {TreeNode} node
 * @param {Budget} budget
 * @param {number} level
 * @returns {HTMLElement}
 */
function nodeRow(node, budget, level) {
  const names = [];
  let children = [node];
  const isLeaf = ({ kind }) => kind === TOKEN_NODE || kind === REMOVED;
  while (children.length === 1 && !isLeaf(children[0]) && names.length < CHAIN_LENGTH) {
    const [{ kind, from, to, lastChild, beforeChildren }] = children;
    names.push(data.nodeNames[kind]);
    children = withRemovals(nodesBetween(lastChild, beforeChildren), from, to);
  }
  const label = chainLabel(names);
  label.classList.toggle("skipped", names.at(-1) === data.nodeNames[ERROR_NODE]);
  if (children.length === 0) return element("div", "label", label);
  if (children.length === 1 && isLeaf(children[0])) {
    return element("div", "label", label, names.length > 0 ? " " : "", ...leaf(children[0]));
  }
  const text = element("span", "excerpt faint", ` ${excerpt(node.start, node.end)}`);
  const summary = [label, ...repairSign(node.from, node.to), text];
  if (budget.rows < children.length || level >= TREE_LEVELS) return folded(summary, children);
  const inside = element("div", "children", ...nodeRows(children, budget, level + 1));
  return Object.assign(element("details", "", element("summary", "label", ...summary), inside), { open: true });
}

/**
 * @param {TreeNode} node
 * @returns {(Node|string)[]} With the names that `parse` gives to what is inserted or removed.
 */
function leaf({ kind, start, end, from, to, repair }) {
  const named = (name, ...marks) => [element("span", "repaired", name), " ", ...marks];
  if (kind === REMOVED) return named("ERROR", repairMark("del", repair, onOneLine(repair.removed)));
  const runs = runsBetween(from, to).filter((run) => run.kind !== "removed");
  if (runs.every((run) => run.kind === "written")) return [element("span", "leaf", excerpt(start, end))];
  const parts = runs.map(({ kind, repair, text }) => {
    const shown = layoutName(start) ?? onOneLine(text);
    return kind === "inserted" ? repairMark("ins", repair, shown) : element("span", "part", shown);
  });
  return inserterOf(from, to) ? named("MISSING", ...parts) : [element("span", "leaf", ...parts)];
}

/**
 * @param {number} from A byte offset.
 * @param {number} to
 * @returns {HTMLElement[]} A sign, if there is a repair between them.
 */
function repairSign(from, to) {
  const count = repairs.filter(({ start, end }) => start < to && end > from).length;
  return count > 0 ? [Object.assign(element("span", "sign"), { title: `Repairs in it: ${count}` })] : [];
}

/**
 * @param {string[]} names Outermost first.
 * @returns {HTMLElement}
 */
function chainLabel(names) {
  const shown = names.length > NAMED_IN_CHAIN ? [names[0], "…", names.at(-1)] : names;
  return Object.assign(element("span", "", shown.join(" › ")), { title: names.join(" › ") });
}

/**
 * A row whose nodes are drawn only once it is opened.
 * @param {HTMLElement[]} summary
 * @param {TreeNode[]} nodes
 * @returns {HTMLElement}
 */
function folded(summary, nodes) {
  const row = element("details", "", element("summary", "label", ...summary));
  const unfold = () => row.append(element("div", "children", ...nodeRows(nodes, { rows: TREE_ROWS }, 0)));
  row.addEventListener("toggle", unfold, { once: true });
  return row;
}
