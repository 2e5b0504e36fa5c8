import load, { parse } from "./parser.js";

const [grammar, status, tree] = ["grammar", "status", "tree"].map((id) => document.getElementById(id));

// Strings that are appended become text nodes, so nothing that is typed is ever read as HTML.
function element(tag, ...contents) {
  const made = document.createElement(tag);
  made.append(...contents);
  return made;
}

// Draws a match. Those inside it are drawn when it is first opened, since there may be many.
function draw({ rule, text, inside }, isOpen) {
  const label = [element("span", rule), element("code", text.slice(0, 200).replaceAll("\r\n", "↵"))];
  if (inside.length === 0) return Object.assign(element("div", ...label), { className: "leaf" });
  const details = element("details", element("summary", ...label));
  const fill = () => inside.forEach((match) => details.append(draw(match, false)));
  details.open = isOpen;
  if (isOpen) fill();
  else details.addEventListener("toggle", fill, { once: true });
  return details;
}

// Puts each match inside the last one that is less deep.
function nest(matches, text) {
  const path = [];
  for (const match of matches) {
    const node = { rule: match.rule, text: text.slice(match.start, match.end), inside: [] };
    path[match.depth - 1]?.inside.push(node);
    path[match.depth] = node;
    match.free();
  }
  return path[0];
}

function update() {
  // ABNF ends every line, the last one too, with CRLF.
  const text = grammar.value.replace(/\n?$/, "\n").replaceAll("\n", "\r\n");
  tree.replaceChildren();
  try {
    const matches = parse(text);
    status.textContent = matches ? "Accepted." : "Refused: this is not an ABNF grammar.";
    if (matches) tree.append(draw(nest(matches, text), true));
  } catch (error) {
    status.textContent = `No answer: ${error.message}`;
  }
}

try {
  await load();
  grammar.addEventListener("input", update);
  update();
} catch (error) {
  status.textContent = `The parser did not load: ${error.message}`;
}
