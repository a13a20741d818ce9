// The input, with its tokens and the cursor.

/** How many tokens, or bytes without a lexer, are shown around the cursor. */
const INPUT_WINDOW = 900;
/** A longer token or stretch of skipped text loses its middle. */
const LONGEST_PIECE = 2000;

const errorPositions = findErrorPositions();

/** @returns {Set<number>} An error in removed text has no position. */
function findErrorPositions() {
  if (mistakes.length === 0) return new Set(byId("verdict").matches(".failed") ? [data.farthest?.position] : []);
  const offsets = mistakes.flatMap(({ error }) => (error && !error.isRemoved ? error.offset : []));
  if (!tokens) return new Set(offsets);
  return new Set(offsets.map((offset) => countLeading(tokens, ([start, end]) => start < offset && end <= offset)));
}

/** @param {Step} step */
function showInput(step) {
  const cursor = step.end ?? step.start;
  const count = tokens ? tokens.length : source.length + (data.input.isCut ? 0 : 1);
  const [first, last] = windowAround(cursor, INPUT_WINDOW, count);
  const parts = first > 0 ? [element("span", "faint", "… ")] : [];
  if (first === 0 && textStart > 0) parts.push(...removedAt(0));
  const origin = tokens ? first : Math.max(textStart, characterStart(first));
  for (let position = origin; position < last; position = after(position)) {
    const [from, to] = bytesOf(position, after(position));
    if (tokens) parts.push(element("span", "faint", ...skippedBefore(position)));
    if (from < to || (position === count - 1 && !data.input.isCut)) parts.push(...removedAt(from));
    if (position === cursor) parts.push(Object.assign(element("span", ""), { id: "cursor" }));
    parts.push(piece(position, step));
    if (tokens && layoutName(position)) parts.push(...shownText(from, to));
  }
  if (last < count || data.input.isCut) parts.push(element("span", "faint", " …"));
  byId("input").replaceChildren(...parts);
  byId("cursor-place").textContent = `cursor at ${placeOf(cursor)}`;
  reveal(byId("input"), byId("cursor"));
}

/**
 * A token, or a character.
 * @param {number} position
 * @param {Step} step
 * @returns {HTMLElement}
 */
function piece(position, step) {
  const [from, to, kind] = tokens ? tokens[position] : [position, after(position)];
  const name = layoutName(position);
  const isHalfOfLineEnd = !tokens && source[from] === 13 && source[to] === 10 && removedAt(to).length === 0;
  const made = element("span", "piece");
  const inserter = inserterOf(from, to);
  if (name) made.append(inserter ? repairMark("ins", inserter, name) : name);
  else if (!isHalfOfLineEnd) made.append(...shownText(from, to));
  const isMarked = position >= step.start && position < (step.end ?? afterToken(step.start));
  if (tokens) made.title = data.input.tokenNames[kind];
  if (tokens || name) made.classList.add("token");
  if (name) made.classList.add("layout");
  if (isMarked) made.classList.add("marked", outcomeOf(step));
  else if (position < step.start) made.classList.add("read");
  if (errorPositions.has(position)) made.classList.add("farthest");
  made.dataset.position = position;
  return made;
}

/**
 * @param {number} position A token's index.
 * @returns {(Node|string)[]}
 */
function skippedBefore(position) {
  const isDedent = (index) => layoutName(index) === "DEDENT";
  if (position > 0 && isDedent(position - 1)) return [];
  // A DEDENT stands at the start of its line, where it would hide the line's indentation.
  let next = position;
  while (next + 1 < tokens.length && isDedent(next)) next++;
  const [from, to] = [position > 0 ? tokens[position - 1][1] : textStart, tokens[next][0]];
  return from < to ? [...removedAt(from), ...shownText(from, to)] : [];
}

/**
 * @param {number} offset
 * @returns {HTMLElement[]} What repairs have removed right before this byte.
 */
function removedAt(offset) {
  const found = repairs.filter(({ start, removed }) => start === offset && removed);
  return found.map((repair) => shownRun({ kind: "removed", repair, text: repair.removed }));
}

/**
 * @param {number} from A byte offset.
 * @param {number} to
 * @returns {(Node|string)[]}
 */
function shownText(from, to) {
  if (to - from <= LONGEST_PIECE) return runsBetween(from, to).map(shownRun);
  const kept = LONGEST_PIECE / 4;
  return [...shownText(from, characterStart(from + kept)), " … ", ...shownText(characterStart(to - kept), to)];
}

/**
 * @param {Run} run
 * @returns {Node|string}
 */
function shownRun({ kind, repair, text }) {
  const shown = visible(text).replace(/\r\n?/g, "\n");
  if (kind === "written") return shown;
  const mark = repairMark(kind === "inserted" ? "ins" : "del", repair, shown);
  mark.classList.toggle("line-end", /^[ \t]*\n/.test(shown));
  return mark;
}
