// The input, with its tokens and the cursor.

/** How many tokens, or bytes without a lexer, are shown around the cursor. */
const INPUT_WINDOW = 900;
/** A longer token or stretch of skipped text loses its middle. */
const LONGEST_PIECE = 2000;

/** @param {Step} step */
function showInput(step) {
  const cursor = step.end ?? step.start;
  const count = tokens ? tokens.length : source.length + (data.input.isCut ? 0 : 1);
  const [first, last] = windowAround(cursor, INPUT_WINDOW, count);
  const parts = first > 0 ? [element("span", "faint", "… ")] : [];
  const origin = tokens ? first : Math.max(textStart, characterStart(first));
  for (let position = origin; position < last; position = after(position)) {
    if (tokens) parts.push(element("span", "faint", skippedBefore(position)));
    if (position === cursor) parts.push(Object.assign(element("span", ""), { id: "cursor" }));
    parts.push(piece(position, step));
    if (tokens && layoutName(position)) parts.push(shownText(tokens[position][0], tokens[position][1]));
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
  const isHalfOfLineEnd = !tokens && source[from] === 13 && source[to] === 10;
  const made = element("span", "piece", name ?? (isHalfOfLineEnd ? "" : shownText(from, to)));
  const isMarked = position >= step.start && position < (step.end ?? afterToken(step.start));
  if (tokens) made.title = data.input.tokenNames[kind];
  if (tokens || name) made.classList.add("token");
  if (name) made.classList.add("layout");
  if (isMarked) made.classList.add("marked", outcomeOf(step));
  else if (position < step.start) made.classList.add("read");
  if (position === data.farthest?.position && byId("verdict").matches(".failed")) made.classList.add("farthest");
  made.dataset.position = position;
  return made;
}

/**
 * @param {number} position A token's index.
 * @returns {string}
 */
function skippedBefore(position) {
  const isDedent = (index) => layoutName(index) === "DEDENT";
  if (position > 0 && isDedent(position - 1)) return "";
  // A DEDENT stands at the start of its line, where it would hide the line's indentation.
  let next = position;
  while (next + 1 < tokens.length && isDedent(next)) next++;
  return shownText(position > 0 ? tokens[position - 1][1] : textStart, tokens[next][0]);
}

/**
 * @param {number} from A byte offset.
 * @param {number} to
 * @returns {string}
 */
function shownText(from, to) {
  if (to - from <= LONGEST_PIECE) return visible(textBetween(from, to)).replace(/\r\n?/g, "\n");
  const kept = LONGEST_PIECE / 4;
  return `${shownText(from, characterStart(from + kept))} … ${shownText(characterStart(to - kept), to)}`;
}
