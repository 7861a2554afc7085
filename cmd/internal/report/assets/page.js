"use strict";
// Search, selection, levels and zoom. Names reach the page only as text nodes, or escaped within a drawing.

const byId = (id) => document.getElementById(id);
const drawing = byId("drawing"), details = byId("details");
const listed = 30;

function element(tag, className, ...children) {
  const e = document.createElement(tag);
  e.className = className;
  e.append(...children);
  return e;
}

const counted = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

async function unzip(id) {
  const packed = atob(byId(id).content.textContent);
  if (!packed) return "";
  const bytes = new Uint8Array(packed.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = packed.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

// The index is described in index.go.
async function unpack() {
  const text = await unzip("index");
  const [steps, names, community, degree, bridge, neighbors, part] = text.split("\n").map((line) => line.split("\t").slice(0, -1));
  const node = new Int32Array(steps.length);
  for (let i = 0; i < node.length; i++) {
    node[i] = (i ? node[i - 1] : -1) + Number(steps[i]);
    names[i] = names[i] ? names[i].slice(1) : String(Number(names[i - 1]) + 1);
  }
  return { node, names, community, degree, bridge, neighbors, part };
}

let unpacked;
const index = () => (unpacked ??= viewsRead.then(unpack));

// The views are described in views.go. A small graph has none.
let views, current = 0;
const homes = new Map();
const viewsRead = unzip("views").then((text) => {
  views = new Map(text.split("\n").filter(Boolean).map((line) => JSON.parse(line)).map((v) => [v.key, v]));
  for (const v of views.values()) for (const [id, color] of Object.entries(v.communities)) homes.set(id, { key: v.key, color });
  dropMissingKeys();
});

function dropMissingKeys() {
  for (const disc of drawing.querySelectorAll("[data-key]")) if (!views.has(Number(disc.dataset.key))) delete disc.dataset.key;
}

// showView replaces the drawing with that of one community's children.
function showView(key) {
  if (key === current) return;
  current = key;
  const svg = new DOMParser().parseFromString(views.get(key).svg, "image/svg+xml").documentElement;
  drawing.replaceChildren(...svg.childNodes);
  dropMissingKeys();
  zoom(0, {});
  const path = [];
  for (let v = views.get(key); v; v = views.get(v.parent)) {
    path.unshift(element("button", "", v.name));
    path[0].dataset.key = v.key;
  }
  byId("path").replaceChildren(...path);
}

function chip(id) {
  const swatch = element("i", "");
  swatch.style.background = homes.get(id)?.color ?? drawing.querySelector(`g[data-community="${id}"]`)?.getAttribute("fill") ?? "#a3abb5";
  const button = element("button", "chip", swatch, id);
  button.dataset.community = id;
  return button;
}

const more = (all) => (all.length > listed ? `and ${(all.length - listed).toLocaleString("en")} more` : "");

// chipList shows the first few of some communities. A hub can bridge to them all.
const chipList = (ids) => [...ids.slice(0, listed).map(chip), " " + more(ids)];

// nodeList shows the first few of some entries of the index.
function nodeList(nodes, entries) {
  const items = entries.slice(0, listed).map((i) => {
    const button = element("button", "member", nodes.names[i]);
    button.dataset.node = nodes.node[i];
    return element("li", "", button, chip(nodes.community[i]));
  });
  return [element("ul", "", ...items), element("p", "note", more(entries))];
}

function where(nodes, test) {
  const entries = [];
  for (let i = 0; i < nodes.node.length; i++) if (test(i)) entries.push(i);
  return entries;
}

// highlight dims all communities but the given ones, or none if there are none.
function highlight(ids) {
  for (const e of document.querySelectorAll(".chosen")) e.classList.remove("chosen");
  byId("marks").replaceChildren();
  const wanted = new Set(ids);
  for (const e of document.querySelectorAll("#drawing [data-community], tr[data-row]")) {
    if (wanted.has(e.dataset.community ?? e.dataset.row)) e.classList.add("chosen");
  }
  drawing.classList.toggle("focused", drawing.querySelector(".chosen") !== null);
}

function mark(tag, attributes) {
  const e = document.createElementNS(drawing.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) e.setAttribute(name, value);
  byId("marks").append(e);
}

function spot(node) {
  const box = drawing.querySelector(`[data-node="${node}"]`)?.getBBox();
  return box && { x: box.x + box.width / 2, y: box.y + box.height / 2, r: box.width / 2 };
}

// listMembers shows the nodes of a community that lie in a range of its parts.
async function listMembers(title, id, first = 0, end = Number.MAX_VALUE) {
  const nodes = await index();
  const members = where(nodes, (i) => nodes.community[i] === id && Number(nodes.part[i]) >= first && Number(nodes.part[i]) < end);
  members.sort((a, b) => nodes.degree[b] - nodes.degree[a]);
  details.replaceChildren(
    element("h3", "", title),
    element("p", "note", members.length ? "Members, by their number of neighbours:" : "The search lists no member of it."),
    ...nodeList(nodes, members),
  );
}

async function selectCommunity(id) {
  await viewsRead;
  showView(homes.get(id)?.key ?? current);
  highlight([id]);
  const title = drawing.querySelector(`circle[data-community="${id}"] title, .disc[data-community="${id}"] title`);
  await listMembers(title?.textContent ?? `Community ${id}`, id);
}

async function listParts(title, parts) {
  const [id, first, end] = parts.split(" ");
  await listMembers(title, id, Number(first), Number(end));
}

// selectDisc is for a disc that has no view, and is not one of the result's communities.
async function selectDisc(disc) {
  const title = disc.querySelector("title").textContent;
  highlight([]);
  disc.classList.add("chosen");
  drawing.classList.add("focused");
  if (disc.dataset.parts) await listParts(title, disc.dataset.parts);
  else details.replaceChildren(element("h3", "", title), element("p", "note", "The report has no room for what is in it."));
}

async function openView(key) {
  await viewsRead;
  if (!views.has(key)) return;
  showView(key);
  clear();
  const { title, parts, top } = views.get(key);
  if (parts) return listParts(title, parts);
  if (!key) return;
  const nodes = await index();
  const entries = top.map((node) => nodes.node.indexOf(node)).filter((i) => i >= 0);
  details.replaceChildren(element("h3", "", title), element("p", "note", entries.length ? "Its best-connected members:" : ""), ...nodeList(nodes, entries));
}

async function selectNode(node) {
  const nodes = await index(), i = nodes.node.indexOf(Number(node));
  if (i < 0) {
    details.replaceChildren(element("p", "note", "This node is not among those that the search covers."));
    return;
  }
  const words = (s) => s.split(" ").filter(Boolean);
  const others = words(nodes.bridge[i].slice(1)), neighbors = words(nodes.neighbors[i]);
  showView(homes.get(nodes.community[i])?.key ?? current);
  highlight([nodes.community[i], ...others]);
  const here = spot(node);
  if (here) {
    const path = neighbors.map(spot).map((there) => `M${here.x} ${here.y} ${there.x} ${there.y}`);
    mark("path", { d: path.join(""), "stroke-width": 1.2 });
    mark("circle", { cx: here.x, cy: here.y, r: here.r + 4, "stroke-width": 2.5 });
  }
  details.replaceChildren(
    element("h3", "", nodes.names[i]),
    element("p", "", "Community ", chip(nodes.community[i])),
    element("p", "", ...(others.length ? ["Bridge to ", ...chipList(others)] : [nodes.bridge[i] ? "A bridge node" : "Not a bridge node"])),
    element("p", "note", counted(Number(nodes.degree[i]), "neighbour")),
    ...nodeList(nodes, neighbors.map((w) => nodes.node.indexOf(Number(w))).filter((j) => j >= 0)),
  );
}

function clear() {
  highlight([]);
  details.replaceChildren();
}

const fold = (s) => (/[^ -~]/.test(s) ? s.normalize("NFD").replace(/\p{M}/gu, "") : s).toLowerCase();

// search lists the nodes whose names hold the text, whatever its case and accents; equal names first.
async function search() {
  const nodes = await index(), text = fold(byId("search").value.trim());
  clear();
  if (!text) return;
  const folded = (nodes.folded ??= nodes.names.map(fold));
  const found = where(nodes, (i) => folded[i] === text).concat(where(nodes, (i) => folded[i] !== text && folded[i].includes(text)));
  details.replaceChildren(element("p", "note", `${counted(found.length, "node")} found`), ...nodeList(nodes, found));
}

byId("search").addEventListener("input", search);
byId("search").addEventListener("keydown", async (event) => {
  if (event.key !== "Enter") return;
  await search();
  details.querySelector(".member")?.click();
});
document.addEventListener("keydown", (event) => event.key === "Escape" && clear());

const view = { x: 0, y: 0, scale: 1 };
const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM().inverse());

function show() {
  byId("scene").setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
  drawing.classList.toggle("zoomed", view.scale > 1);
}

// zoom scales the view about a point. At the smallest scale the drawing fits again.
function zoom(factor, { x, y }) {
  const scale = Math.min(Math.max(view.scale * factor, 1), 40), change = scale / view.scale;
  Object.assign(view, scale === 1 ? { x: 0, y: 0, scale } : { x: x - (x - view.x) * change, y: y - (y - view.y) * change, scale });
  show();
}

let grip = null, dragged = false;
drawing.addEventListener("pointerdown", (event) => {
  grip = pointOf(event);
  dragged = false;
});
drawing.addEventListener("pointermove", (event) => {
  if (!grip || !event.buttons) return;
  const point = pointOf(event);
  dragged ||= Math.hypot(point.x - grip.x, point.y - grip.y) > 4;
  if (!dragged) return;
  view.x += point.x - grip.x;
  view.y += point.y - grip.y;
  grip = point;
  show();
});
drawing.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 300), pointOf(event));
}, { passive: false });

document.addEventListener("click", (event) => {
  const inDrawing = drawing.contains(event.target);
  if (inDrawing && dragged) return;
  const target = event.target.closest("[data-node], [data-community], [data-key], [data-zoom], .disc"), data = target?.dataset;
  if (!data) {
    if (inDrawing) clear();
  } else if (data.zoom) {
    const { width, height } = drawing.viewBox.baseVal;
    zoom(Number(data.zoom), { x: width / 2, y: height / 2 });
  } else {
    if (data.node) selectNode(data.node);
    else if (data.key) openView(Number(data.key));
    else if (data.community) selectCommunity(data.community);
    else selectDisc(target);
    if (!inDrawing) byId("explore").scrollIntoView({ block: "nearest" });
  }
});
