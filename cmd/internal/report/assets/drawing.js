// The drawing shows one view, and marks what is chosen in it.

// A spot is a disc's circle in the scene, and a dot a node's. Marked are the selected node and its neighbours.
const scene = { view: null, discs: [], dots: new Map(), marked: [] };
const firstDrawing = drawing.cloneNode(true);

function svgElement(tag, attributes, ...children) {
  const e = document.createElementNS(drawing.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) e.setAttribute(name, value);
  e.append(...children);
  return e;
}

// circleOf reads a circle, or the diamond of a bridge node. It needs no layout, which a hidden frame lacks.
function circleOf(e) {
  if (e.tagName === "circle") return { x: e.cx.baseVal.value, y: e.cy.baseVal.value, r: e.r.baseVal.value };
  const [x, y, , reach] = e.getAttribute("d").match(/[\d.]+/g).map(Number);
  return { x, y, r: reach / 1.3 };
}

function showView(view) {
  if (view === scene.view) return;
  const svg = view.svg ? new DOMParser().parseFromString(view.svg, "image/svg+xml").documentElement : firstDrawing.cloneNode(true);
  byId("legend").textContent = [...svg.querySelectorAll("#caption text")].map((e) => e.textContent).join(" ");
  for (const text of svg.querySelectorAll("text")) text.remove();
  drawing.replaceChildren(svg.querySelector("#scene"), svgElement("g", { id: "labels", "aria-hidden": true }));
  drawing.removeAttribute("viewBox");
  drawing.setAttribute("role", "group");
  drawing.setAttribute("aria-label", "The drawing");
  drawing.classList.add("live");

  scene.view = view;
  scene.marked = [];
  scene.discs = [...drawing.querySelectorAll(".disc")].map((e, i) => spotOf(e, view.discs[i]));
  scene.dots = new Map();
  const spots = new Map(scene.discs.map((spot) => [spot.disc.id, spot]));
  for (const e of drawing.querySelectorAll("[data-node]")) {
    const spot = spots.get(e.parentNode.dataset.of);
    scene.dots.set(Number(e.dataset.node), { ...circleOf(e), name: e.textContent, ink: spot.disc.ink, spot });
  }
  camera.whole = boxAround(scene.discs.length ? scene.discs : [{ x: 0, y: 0, r: 1 }]);
  showPath(view);
  fit();
}

function spotOf(e, disc) {
  Object.assign(e.dataset, placeOf(disc));
  e.querySelector("title").append(disc.about && `\n${disc.words.join(", ")}`);
  e.setAttribute("role", "button");
  e.setAttribute("tabindex", disc.position ? -1 : 0);
  return { ...circleOf(e.querySelector("circle") ?? e), element: e, disc };
}

// placeOf returns where a click on a disc leads.
function placeOf(disc) {
  if (disc.opens) return { view: disc.key };
  return disc.id ? { community: disc.id } : { view: disc.view.key, disc: disc.position };
}

// showPath names each step by a word that no step before it has, since a part often shares its best with the whole.
function showPath(view) {
  const steps = [];
  for (let disc = view.opener; disc; disc = disc.view.opener) steps.unshift(disc);
  const used = new Set();
  const buttons = steps.map((disc) => {
    const name = disc.words.find((word) => !used.has(word)) ?? counted(disc.size, "node");
    used.add(name);
    return button("link", { view: disc.key }, name);
  });
  byId("path").replaceChildren(button("link", { view: 0 }, "Whole graph"), ...buttons);
  byId("path").lastChild.setAttribute("aria-current", "location");
}

// choose dims all but some discs, and joins a node to its neighbours. Where nodes are drawn, the camera follows.
function choose(discs = [], nodes = []) {
  const wanted = new Set(discs), ids = new Set(discs.map((disc) => disc.id));
  for (const spot of scene.discs) {
    spot.chosen = wanted.has(spot.disc);
    spot.element.classList.toggle("chosen", spot.chosen);
  }
  for (const e of document.querySelectorAll("[data-of], [data-row]")) e.classList.toggle("chosen", ids.has(e.dataset.of ?? e.dataset.row));
  drawing.classList.toggle("focused", discs.length > 0);

  scene.marked = nodes.map((node) => scene.dots.get(node)).filter(Boolean);
  byId("marks").replaceChildren();
  if (scene.marked.length) {
    const [here, ...near] = scene.marked, ring = (dot, width) => svgElement("circle", { cx: dot.x, cy: dot.y, r: 1.4 * dot.r, "stroke-width": width });
    const edges = svgElement("path", { d: near.map((there) => `M${here.x} ${here.y} ${there.x} ${there.y}`).join(""), opacity: 0.45 });
    byId("marks").append(edges, ring(here, 3), ...near.map((dot) => ring(dot, 1)));
    follow(scene.marked);
  } else if (scene.dots.size && discs.length) {
    const spot = scene.discs[discs[0].position];
    lookAt(spot, Math.max(camera.fitScale, Math.min(scaleFor(boxAround([spot]), 30), 8 * camera.fitScale)));
  } else {
    fit();
  }
}

// focusDisc makes a disc the drawing's one stop for Tab, and brings it into sight.
function focusDisc(position) {
  const spot = scene.discs.at(position % scene.discs.length);
  for (const other of scene.discs) other.element.setAttribute("tabindex", other === spot ? 0 : -1);
  spot.element.focus({ preventScroll: true });
  if (!visible([spot]).length) lookAt(spot, scaleNow());
}
