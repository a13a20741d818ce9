// The list of what recovery has found and done, and the step for each of its rows.

/**
 * @typedef {object} Mistake
 * @property {?Repair} repair
 * @property {?{message: string, place: number[], offset: number, isRemoved: boolean}} error
 * @property {?Step} step Null if it is beyond the cut.
 */

/** @type {Mistake[]} */
const mistakes = data.mistakes.map(({ repair, error }) => {
  const step = repair ? stepThatReads(firstByteOf(repair)) : (failureAt(error.offset) ?? stepThatReads(error.offset));
  return { repair, error, step };
});

/**
 * @param {Repair} repair
 * @returns {number} Where the first token that it inserts starts, or else what follows it.
 */
function firstByteOf(repair) {
  let at = repair.start;
  while (at < repair.end && source[at] === 32) at++;
  return at;
}

/**
 * @param {number} offset
 * @returns {?Step} The terminal that matches the text there, or the next text. After the last one, the last step.
 */
function stepThatReads(offset) {
  let [best, shortest] = [data.isCut ? null : steps.at(-1), Infinity];
  for (const step of steps) {
    if (step.event !== "terminal" || step.end === null || step.isNegated) continue;
    const [from, to] = bytesOf(step.start, step.end);
    const distance = Math.abs(from - offset);
    if (to > Math.max(from, offset) && distance < shortest) [best, shortest] = [step, distance];
  }
  return best;
}

/**
 * @param {number} offset
 * @returns {Step|undefined} The first terminal that fails there.
 */
function failureAt(offset) {
  const hasFailed = (step) => step.event === "terminal" && step.end === null && !step.isNegated;
  return steps.find((step) => hasFailed(step) && bytesOf(step.start, step.start)[0] === offset);
}

function buildMistakes() {
  for (const { repair, error, step } of mistakes) {
    const place = (repair ?? error).place.join(":");
    const heading = element("b", "", repair?.description ?? "error");
    const row = element("button", "", element("span", "faint", place), heading);
    const errorPlace = error && error.place.join(":") !== place ? `${error.place.join(":")}: ` : "";
    const notes = [...(error ? [errorPlace + error.message] : []), ...(step ? [] : ["beyond the cut"])];
    row.append(element("span", "message faint", notes.join(" · ")));
    row.title = notes.join("\n");
    if (step) row.dataset.step = step.index;
    row.disabled = !step;
    byId("mistakes").append(element("li", "", row));
  }
}

/** @param {Step} step */
function showMistakes(step) {
  const rows = mistakes.map((mistake, index) => {
    const row = byId("mistakes").children[index];
    row.classList.toggle("current", mistake.step === step);
    return row;
  });
  reveal(byId("mistakes"), rows.find((row) => row.matches(".current")));
}

/**
 * @param {Step} step
 * @returns {string} What the status line adds at this step.
 */
function mistakeNote(step) {
  const note = ({ repair, error }) =>
    repair
      ? ` (repair ${repairs.indexOf(repair) + 1} of ${repairs.length}: ${repair.description})`
      : ` (error: ${error.message})`;
  return mistakes.filter((mistake) => mistake.step === step).map(note).join("");
}

/**
 * Inserted or removed text, on which a click leads to the repair's step.
 * @param {string} tag "ins" or "del".
 * @param {Repair} repair
 * @param {string} text
 * @returns {HTMLElement}
 */
function repairMark(tag, repair, text) {
  const mark = Object.assign(element(tag, "", text), { title: `Repair: ${repair.description}` });
  const { step } = mistakes.find((mistake) => mistake.repair === repair);
  if (step) mark.dataset.step = step.index;
  return mark;
}
