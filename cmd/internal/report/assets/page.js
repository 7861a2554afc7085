// The page is always at one place, which the address holds after "#", so that Back and reloading work.
// A place is a view, a disc in a view, a community, a node, a search or a list. Whatever can be
// clicked has the place that it leads to in its data attributes.

const placeKeys = ["view", "disc", "community", "node", "search", "list"];
const details = byId("details"), searchBox = byId("search");
let place = {};

function contentOf({ view: key = 0, disc, community, node, search, list }) {
  if (node) return ofNode(Number(node));
  if (community) return ofCommunity(community);
  if (search) return ofSearch(search);
  if (wholeLists.has(list)) return wholeLists.get(list)();
  const view = views.get(Number(key)) ?? views.get(0), chosen = disc && view.discs[Number(disc)];
  return chosen ? ofDisc(chosen) : ofView(view);
}

async function show(next) {
  place = next;
  const { view, discs, nodes, title, content } = await contentOf(next);
  if (place !== next) return; // The reader has moved on meanwhile.
  const focused = document.activeElement, left = scene.view, wasInDrawing = drawing.contains(focused);
  showView(view ?? scene.view ?? views.get(0));
  choose(discs, nodes);
  const head = element("h3", "", title);
  head.tabIndex = -1;
  details.replaceChildren(head, ...content);
  details.scrollTop = 0;
  if (focused !== searchBox) searchBox.value = next.search ?? "";

  // The focus must not be lost with an element that is gone, nor stay in a table far below.
  if (focused === document.body || (focused.isConnected && byId("explore").contains(focused))) return;
  if (wasInDrawing) focusDisc(left.opener?.view === scene.view ? left.opener.position : 0);
  else head.focus({ preventScroll: true });
}

function go(next, { replace = false } = {}) {
  const address = `#${new URLSearchParams(next)}`;
  try {
    if (address !== location.hash) history[replace ? "replaceState" : "pushState"](null, "", address);
  } catch {
    // A notebook's frame has no address of its own. All else works there.
  }
  return show(next);
}

const showAddress = () => show(Object.fromEntries(new URLSearchParams(location.hash.slice(1))));

// goUp lets go of what is chosen, or else leaves the view.
function goUp() {
  const chosen = placeKeys.some((key) => key !== "view" && place[key]);
  if (chosen || scene.view.opener) go({ view: chosen ? scene.view.key : scene.view.parent });
}

async function activate(target) {
  const next = Object.fromEntries(placeKeys.filter((key) => key in target.dataset).map((key) => [key, target.dataset[key]]));
  const fromBelow = !byId("explore").contains(target);
  await go(next);
  if (fromBelow) byId(next.list ? "details" : "explore").scrollIntoView({ block: "nearest" });
}

function onClick({ target }) {
  if (drawing.contains(target) && dragged) return;
  const zoom = target.dataset.zoom, leading = target.closest(placeKeys.map((key) => `[data-${key}]`).join());
  if (zoom) zoomAbout(Number(zoom), { x: camera.width / 2, y: camera.height / 2 });
  else if (leading) activate(leading);
  else if (target === drawing && drawing.classList.contains("focused")) goUp();
}

function onKeyInDrawing(event) {
  const position = scene.discs.findIndex((spot) => spot.element === event.target);
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (position < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
  if (step) focusDisc(position + step);
  else if (event.key === "Enter" || event.key === " ") activate(event.target);
  else return;
  event.preventDefault();
}

function search() {
  const text = searchBox.value.trim();
  return go(text ? { search: text } : { view: scene.view.key }, { replace: "search" in place });
}

async function onKeyInSearch(event) {
  if (event.key !== "Enter") return;
  await search();
  if (place.search) (details.querySelector(".member") ?? details.querySelector(".chip"))?.click();
}

loadViews().then(async () => {
  showView(views.get(0));
  listenToPointers();
  document.addEventListener("click", onClick);
  document.addEventListener("keydown", (event) => event.key === "Escape" && event.target !== searchBox && goUp());
  drawing.addEventListener("keydown", onKeyInDrawing);
  searchBox.addEventListener("input", search);
  searchBox.addEventListener("keydown", onKeyInSearch);
  addEventListener("popstate", showAddress);
  new ResizeObserver(() => {
    const { width, height } = drawing.getBoundingClientRect();
    if (width !== camera.width || height !== camera.height) fit();
  }).observe(byId("picture"));
  await (searchBox.value ? search() : showAddress());
});
