// The text that is parsed, and its places. With recovery, that is the input with its repairs made.

/**
 * @typedef {object} Repair Its offsets are in the repaired text.
 * @property {string} description
 * @property {number[]} place The line and column in the input.
 * @property {number[]} placeAfter Those after the removed text.
 * @property {string} removed
 * @property {boolean} removesTokens
 * @property {number} start Of the inserted text.
 * @property {number} end
 * @property {[number, number, string][]} standIns The made-up tokens in it, each with what it stands for.
 */

/**
 * @typedef {object} Run A stretch of text that is the user's, or inserted, or removed.
 * @property {string} kind "written", "inserted" or "removed".
 * @property {string} text
 * @property {Repair} [repair]
 */

const QUOTED_BYTES = 28;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const source = encoder.encode(data.input.text);
/** @type {?number[][]} Start, end and kind. */
const tokens = data.input.tokens;
/** @type {Map<number, number>} With scannerless rules: the tokens that a terminal was tried on, by their starts. */
const tokenEnds = new Map(data.input.tokenEnds);
const textStart = data.input.text.startsWith("\ufeff") ? 3 : 0;
const lineStarts = findLineStarts();
/** @type {Repair[]} */
const repairs = data.mistakes.flatMap((mistake) => mistake.repair ?? []);

/** @returns {number[]} */
function findLineStarts() {
  const starts = [textStart];
  source.forEach((byte, at) => {
    if (byte === 10 || (byte === 13 && source[at + 1] !== 10)) starts.push(at + 1);
  });
  return starts;
}

/**
 * The start of the character that holds this byte.
 * @param {number} offset
 * @returns {number}
 */
function characterStart(offset) {
  while ((source[offset] & 0xc0) === 0x80) offset--;
  return offset;
}

/**
 * @param {number} position
 * @returns {number} The position after the token or character there.
 */
function after(position) {
  do position++;
  while (!tokens && (source[position] & 0xc0) === 0x80);
  return position;
}

/**
 * @param {number} position
 * @returns {number} Like `after`, but past a whole token also where positions are byte offsets.
 */
function afterToken(position) {
  return tokenEnds.get(position) ?? after(position);
}

/**
 * @param {number} position
 * @returns {number} The start of the token that holds it: the last one that was matched there, or else tried.
 */
function tokenStart(position) {
  const holds = (start, end) => start <= position && position < end;
  const matched = data.nodes.findLast(([kind, start, end]) => kind === TOKEN_NODE && holds(start, end));
  return matched?.[1] ?? data.input.tokenEnds.findLast(([start, end]) => holds(start, end))?.[0] ?? position;
}

/**
 * @param {number} from A byte offset.
 * @param {number} to
 * @returns {string}
 */
function textBetween(from, to) {
  return decoder.decode(source.subarray(from, to));
}

/**
 * @param {number} start A position.
 * @param {number} end
 * @returns {number[]} The same as byte offsets.
 */
function bytesOf(start, end) {
  if (!tokens) return [start, end];
  return [tokens[start][0], end > start ? tokens[end - 1][1] : tokens[start][0]];
}

/**
 * @param {number} offset
 * @returns {number} Its line in the text that is parsed, from 1.
 */
function lineOf(offset) {
  return Math.max(1, countLeading(lineStarts, (start) => start <= offset));
}

/**
 * @param {number} position
 * @returns {string} `LINE:COLUMN` in the input. Inserted text is at the place of its repair.
 */
function placeOf(position) {
  const [offset] = bytesOf(position, position);
  const repair = repairs.findLast(({ start }) => start <= offset);
  if (repair && offset < repair.end) return repair.place.join(":");
  let [at, line, column] = repair ? [repair.end, ...repair.placeAfter] : [textStart, 1, 1];
  const linesOn = lineOf(offset) - lineOf(at);
  if (linesOn > 0) [at, line, column] = [lineStarts[lineOf(offset) - 1], line + linesOn, 1];
  for (; at < offset; at++) column += (source[at] & 0xc0) === 0x80 ? 0 : 1;
  return `${line}:${column}`;
}

/**
 * @param {number} from A byte offset.
 * @param {number} to
 * @returns {Run[]} With what is removed between these bytes, but not what is removed before the first.
 */
function runsBetween(from, to) {
  const runs = [];
  let at = from;
  const takeUpTo = (end, kind, repair) => {
    if (Math.min(end, to) > at) runs.push({ kind, repair, text: textBetween(at, Math.min(end, to)) });
    at = Math.max(at, end);
  };
  for (const repair of repairs.filter(({ start, end }) => start < to && end > from)) {
    takeUpTo(repair.start, "written");
    if (repair.removed && repair.start > from) runs.push({ kind: "removed", repair, text: repair.removed });
    for (const [start, end, name] of repair.standIns) {
      takeUpTo(start, "inserted", repair);
      if (start === at && start < to) runs.push({ kind: "inserted", repair, text: name });
      at = Math.max(at, end);
    }
    takeUpTo(repair.end, "inserted", repair);
  }
  takeUpTo(to, "written");
  return runs;
}

/**
 * @param {number} from A byte offset.
 * @param {number} to
 * @returns {Repair|undefined} The repair that has inserted all of these bytes.
 */
function inserterOf(from, to) {
  return repairs.find(({ start, end }) => start <= from && from < to && to <= end);
}

/**
 * @param {number} from A byte offset.
 * @param {number} to
 * @returns {string} What the parser reads there, with ‹ and › around what is inserted.
 */
function parsedText(from, to) {
  const kept = runsBetween(from, to).filter(({ kind }) => kind !== "removed");
  return kept.map(({ kind, text }) => (kind === "inserted" && text.trim() ? `‹${text.trim()}›` : text)).join("");
}

/**
 * Escapes the characters that cannot be seen or that reorder text, but not tabs and line ends.
 * @param {string} text
 * @returns {string}
 */
function visible(text) {
  const hidden = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff]/g;
  return text.replace(hidden, (character) => "\\u{" + character.charCodeAt(0).toString(16) + "}");
}

/**
 * The name of the token at a position, if it is one that has no text to show.
 * @param {number} position
 * @returns {?string}
 */
function layoutName(position) {
  if (!tokens) return position >= source.length ? "END" : null;
  const [start, end, kind] = tokens[position];
  const name = data.input.tokenNames[kind];
  const isBlank = source.subarray(start, end).every((byte) => byte <= 32);
  return start === end || (isBlank && ["NEWLINE", "INDENT"].includes(name)) ? name : null;
}

/**
 * A match on one line. A long one loses its middle.
 * @param {number} start
 * @param {number} end
 * @returns {string}
 */
function excerpt(start, end) {
  if (end <= start) return "";
  const name = end === after(start) && layoutName(start);
  const [from, to] = bytesOf(start, end);
  if (name) return inserterOf(from, to) ? `‹${name}›` : name;
  const [head, tail] = [from + QUOTED_BYTES, to - QUOTED_BYTES].map(characterStart);
  const text = head < tail ? `${parsedText(from, head)} … ${parsedText(tail, to)}` : parsedText(from, to);
  return onOneLine(text);
}

/**
 * @param {string} text
 * @returns {string}
 */
function onOneLine(text) {
  return visible(text).replace(/\r\n?|\n/g, "↵").replace(/\t/g, "⇥");
}
