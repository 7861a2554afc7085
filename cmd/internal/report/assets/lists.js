// The parts of the panel. Users' text reaches the page only as text nodes, or escaped within a drawing.

const number = (n) => n.toLocaleString("en");
const counted = (n, noun, plural = noun + "s") => `${number(n)} ${n === 1 ? noun : plural}`;

function element(tag, className, ...children) {
  const e = document.createElement(tag);
  if (className) e.className = className;
  e.append(...children);
  return e;
}

const note = (...children) => element("p", "note", ...children);

// button leads to a place; see page.js.
function button(className, place, ...children) {
  const e = element("button", className, ...children);
  Object.assign(e.dataset, place);
  return e;
}

function swatch(color) {
  const e = element("i", "");
  e.style.background = color;
  return e;
}

function chip(index, id) {
  const community = index.community(id);
  if (!community) return element("span", "chip", swatch("#a3abb5"), `community ${id}`);
  const disc = discOf(community.first), about = disc.id === id ? disc.about : "";
  return button("chip", { community: id }, swatch(disc.color), element("b", "", `community ${id}`), " ", about);
}

const member = (index, i) => button("member", { node: index.nodes[i] }, index.name(i));

// list shows the first items, and the others on request. It adds them in batches that a browser can take.
function list(items, rowOf, first = 30) {
  const batch = 2000;
  const rows = element("ul", ""), more = element("button", "link more");
  function extend(count) {
    const from = rows.childElementCount;
    rows.append(...items.slice(from, from + count).map((item) => element("li", "", ...rowOf(item))));
    const left = items.length - rows.childElementCount;
    more.textContent = left > batch ? `Show ${number(batch)} more of ${number(left)}` : `Show the other ${number(left)}`;
    more.hidden = left === 0;
    return rows.children[from];
  }
  more.addEventListener("click", () => extend(batch).querySelector("button")?.focus());
  extend(first);
  return element("div", "", rows, more);
}

// nodeList says of each node how many neighbours it has, or whatever else is asked.
function nodeList(index, entries, remark = (i) => counted(index.degrees[i], "neighbour")) {
  return list(entries, (i) => [member(index, i), element("small", "", remark(i))]);
}

function discRow(disc) {
  const name = disc.id ? [element("b", "", `#${disc.id}`), " ", disc.about] : [disc.about || disc.title];
  return [button("chip", placeOf(disc), swatch(disc.color), ...name), element("small", "", counted(disc.size, "node"))];
}
