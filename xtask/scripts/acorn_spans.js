// Reads paths on standard input. For each file it prints `TYPE START END` for every statement, function, call and
// operator that acorn finds, with offsets in bytes, and then an empty line.

const acorn = require("acorn");
const fs = require("fs");

const COMPARED = /Statement$|Declaration$|Expression$|^MethodDefinition$/;

function parse(source, isModule) {
  const options = { ecmaVersion: 2025, preserveParens: true };
  try {
    return acorn.parse(source, { ...options, sourceType: isModule ? "module" : "script" });
  } catch {
    return acorn.parse(source, { ...options, sourceType: "module" });
  }
}

// acorn counts in UTF-16.
function byteOffsets(source) {
  const offsets = new Uint32Array(source.length + 1);
  let index = 0;
  for (const character of source) {
    offsets[index + character.length] = offsets[index] + Buffer.byteLength(character);
    index += character.length;
  }
  return offsets;
}

const isMethod = (node) => node.type === "MethodDefinition" || (node.type === "Property" && (node.method || node.kind !== "init"));

// The type under which a node is compared, where the two trees differ by design.
function typeOf(node, parent, isTarget) {
  // A method is compared as a whole: only ESTree makes a function of its parameters and body.
  if (isMethod(node)) return "MethodDefinition";
  if (isMethod(parent) && parent.value === node) return "";
  if (node.type === "ChainExpression") return "";
  // `export default function () {}`
  if (node.type.endsWith("Declaration") && node.id === null) return node.type.replace("Declaration", "Expression");
  // The default in `[a = 1] = b`.
  if (node.type === "AssignmentPattern" && isTarget && !parent.shorthand) return "AssignmentExpression";
  return node.type;
}

function holdsTarget(node, key, isTarget) {
  if (/^(AssignmentExpression|ForInStatement|ForOfStatement)$/.test(node.type)) return key === "left";
  return isTarget && /Pattern$|^Property$|^RestElement$/.test(node.type);
}

function spans(path) {
  const source = fs.readFileSync(path, "utf8");
  const offsets = byteOffsets(source);
  const lines = [];
  const pending = [[parse(source, path.endsWith(".module.js")), {}, false]];
  while (pending.length > 0) {
    const [node, parent, isTarget] = pending.pop();
    const type = typeOf(node, parent, isTarget);
    if (COMPARED.test(type)) lines.push(`${type} ${offsets[node.start]} ${offsets[node.end]}\n`);
    for (const [key, value] of Object.entries(node)) {
      for (const child of [value].flat()) {
        if (child instanceof acorn.Node) pending.push([child, node, holdsTarget(node, key, isTarget)]);
      }
    }
  }
  return lines.join("");
}

for (const path of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  console.log(spans(path));
}
