// Moves between steps, and says what each one is.

/** In milliseconds. Faster play takes several steps at a time. */
const SHORTEST_TICK = 33;

const failures = findFailures();
let current = steps[0];
/** @type {?number} */
let timer = null;

/** @returns {Step[]} The tests that fail at the farthest failure or, with recovery, the steps of the mistakes. */
function findFailures() {
  if (mistakes.length > 0) return [...new Set(mistakes.flatMap(({ step }) => step ?? []))];
  // A failed `&&` is the last step, and the only last step that marks an item.
  const isTest = (step) => step.event === "terminal" || (step.event === "finish" && step.item);
  const all = steps.filter((step) => isTest(step) && step.end === null && step.start === data.farthest?.position);
  const counted = all.filter((step) => !step.isNegated);
  // A failure inside a `!` is no error, unless the memo has since given it to a call outside.
  return counted.length > 0 ? counted : all;
}

/** @param {number} index Any number: the nearest step is shown. */
function show(index) {
  current = steps[Math.max(0, Math.min(steps.length - 1, index))];
  byId("slider").value = current.index + 1;
  byId("counter").textContent = `${current.index + 1} / ${steps.length}`;
  byId("status").className = outcomeOf(current);
  byId("status").replaceChildren(...describe(current), mistakeNote(current));
  byId("status").title = byId("status").textContent;
  for (const showPanel of [showInput, showMistakes, showRules, showMemo, showTree]) showPanel(current);
  writeAddress(current.index);
}

/**
 * @param {Step} step
 * @returns {(Node|string)[]}
 */
function describe(step) {
  const code = (text) => element("code", "", text);
  const name = code(step.name);
  const at = ` at ${placeOf(step.start)}`;
  const hasMatched = step.end !== null;
  const text = hasMatched && step.end > step.start ? code(excerpt(step.start, step.end)) : "the empty text";
  const result = hasMatched ? [" matched ", text, at] : [" failed", at];
  switch (step.event) {
    case "enter":
      return ["Trying ", name, at];
    case "leave":
      return [name, ...result, step.call.firstSeed ? ": its seed grows no further" : ""];
    case "memo":
      return ["Memo hit: ", name, ...result];
    case "seed":
      return ["Left recursion: ", name, ...(hasMatched ? [" gets its seed ", text, at] : [at, " has no seed yet, and fails"])];
    case "grow":
      return ["The seed of ", name, " grew to ", text, at, ", so the rule runs again"];
    case "terminal":
      if (hasMatched && step.end > step.start && step.name !== layoutName(step.start)) return [name, ...result];
      if (hasMatched) return [name, " matched", at];
      return [name, ...result, ", found ", code(excerpt(step.start, afterToken(step.start))), failureNote(step)];
    default:
      return [`${mistakes.length > 0 ? "With recovery, the" : "The"} parse is ${step.name}`];
  }
}

/**
 * @param {Step} step
 * @returns {string}
 */
function failureNote(step) {
  const rank = failures.indexOf(step) + 1;
  return rank > 0 && mistakes.length === 0 ? ` (farthest failure, ${rank} of ${failures.length} here)` : "";
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  pause();
  if (current === steps.at(-1)) show(0);
  const perSecond = Number(byId("speed").value);
  const tick = Math.max(SHORTEST_TICK, 1000 / perSecond);
  timer = setInterval(() => {
    show(current.index + Math.round((perSecond * tick) / 1000));
    if (current === steps.at(-1)) pause();
  }, tick);
  byId("play").textContent = "Pause";
}

/** @param {number|undefined} index Without one, nothing happens. */
function jump(index) {
  if (index === undefined) return;
  pause();
  show(index);
}

/**
 * @param {?Step} call
 * @returns {number} The step at which it ends, or the last one if it never does.
 */
function endOf(call) {
  return call?.outcome?.index ?? steps.length - 1;
}

/** By the id of their button. */
const COMMANDS = {
  first: () => jump(0),
  back: () => jump(current.index - 1),
  play: () => (timer === null ? play() : pause()),
  forward: () => jump(current.index + 1),
  over: () => jump(current.event === "enter" ? endOf(current) : current.index + 1),
  out: () => jump(endOf(current.event === "leave" ? current.call.caller : current.call)),
  last: () => jump(steps.length - 1),
  failure: () => jump(failures[(failures.indexOf(current) + 1) % failures.length]?.index),
};

const KEYS = {
  Home: COMMANDS.first,
  End: COMMANDS.last,
  ArrowLeft: COMMANDS.back,
  ArrowRight: COMMANDS.forward,
  ArrowDown: COMMANDS.over,
  ArrowUp: COMMANDS.out,
  " ": COMMANDS.play,
  f: COMMANDS.failure,
  F: COMMANDS.failure,
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isShortcut = event.ctrlKey || event.metaKey || event.altKey;
  const isForControl = event.target.matches?.(event.key === " " ? "select, summary, button:focus-visible" : "select");
  if (isShortcut || isForControl || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key]();
}

/** @param {MouseEvent} event A call or a memo cell leads to its step, and a token to the first step there. */
function onPanelClick(event) {
  if (event.detail > 0) event.target.closest("button")?.blur();
  const { step, position } = event.target.closest("[data-step], [data-position]")?.dataset ?? {};
  if (step) jump(Number(step));
  else if (position) jump(firstStepAt(tokenStart(Number(position)))?.index);
}

/**
 * @param {number} position
 * @returns {Step|undefined} In skipped text, the first step at the next place that has one.
 */
function firstStepAt(position) {
  let nearest;
  for (const step of steps) {
    if (step.start >= position && step.start < (nearest?.start ?? Infinity)) nearest = step;
  }
  return nearest;
}

function start() {
  buildGrammar();
  buildMemo();
  buildMistakes();
  for (const [id, command] of Object.entries(COMMANDS)) {
    byId(id).addEventListener("click", (event) => {
      // After a click with the mouse, the space bar plays and does not press this button again.
      if (event.detail > 0) byId(id).blur();
      command();
    });
  }
  if (failures.length === 0) {
    byId("failure").disabled = true;
    const place = data.farthest?.place ?? mistakes.find(({ error }) => error)?.error.place.join(":");
    byId("failure").title = place ? `It is at ${place}, beyond the cut` : "No terminal failed";
  }
  byId("counter").style.minWidth = `${2 * String(steps.length).length + 3}ch`;
  byId("slider").addEventListener("input", () => jump(Number(byId("slider").value) - 1));
  byId("speed").addEventListener("change", () => timer !== null && play());
  document.querySelector("main").addEventListener("click", onPanelClick);
  document.addEventListener("keydown", onKey);
  window.addEventListener("hashchange", () => jump(readAddress()));
  show(readAddress());
}

start();
