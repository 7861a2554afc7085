// The data that the page holds: its views (views.go), its index of nodes (index.go) and their explanations (explanations.go).

const byId = (id) => document.getElementById(id);

async function linesOf(id) {
  const packed = atob(byId(id).content.textContent);
  const bytes = new Uint8Array(packed.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = packed.charCodeAt(i);
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  return text.split("\n").slice(0, -1);
}

function once(make) {
  let value;
  return () => (value ??= make());
}

const addUp = (steps, sum = 0) => Array.from(steps, (step) => (sum += Number(step)));

// lastUpTo returns the last position in an ascending list whose value is at most x.
function lastUpTo(list, x) {
  let low = -1, high = list.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (list[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

const views = new Map();

// loadViews gives each disc its view and its position there, and each view the disc that opens it.
async function loadViews() {
  for (const view of (await linesOf("views")).map((line) => JSON.parse(line))) views.set(view.key, view);
  for (const view of views.values()) {
    view.discs ??= [];
    view.discs.forEach((disc, position) => {
      Object.assign(disc, { view, position, opens: views.get(disc.key) });
      if (disc.opens) disc.opens.opener = disc;
    });
  }
}

// discOf returns the disc of the community that has a part, or else the smallest that holds it.
function discOf(part) {
  for (let view = views.get(0); ; ) {
    const disc = view.discs.find((d) => d.first <= part && part < d.end);
    if (disc.id || !disc.opens) return disc;
    view = disc.opens;
  }
}

// An Index lists nodes. An entry is a position in it, which is the node's number only if all are listed.
class Index {
  constructor(lines) {
    const columns = lines.map((line) => line.split("\t").slice(0, -1));
    const [steps, keys, captions, parts, degrees, bridges, previous, partSteps, ids, sizes] = columns;
    keys.forEach((key, i) => (keys[i] = key ? key.slice(1) : String(Number(keys[i - 1]) + 1)));
    Object.assign(this, { keys, captions, bridges, previous, ids, sizes });
    this.nodes = addUp(steps, -1);
    this.parts = parts.map(Number);
    this.degrees = degrees.map(Number);
    this.firstParts = addUp(partSteps);
  }

  // entryOf returns -1 for a node that is not listed.
  entryOf(node) {
    const i = lastUpTo(this.nodes, node);
    return this.nodes[i] === node ? i : -1;
  }

  entriesOf(nodes) { return nodes.map((node) => this.entryOf(node)).filter((i) => i >= 0); }
  name(i) { return this.captions[i] || this.keys[i]; }
  communityOf(i) { return this.ids[lastUpTo(this.firstParts, this.parts[i])]; }
  score(i) { return parseFloat(this.bridges[i]) || 0; }
  bridgeTo(i) { return this.bridges[i].split(" ").slice(1).filter(Boolean); }

  // community returns nothing for an id that is gone, or none of whose nodes is listed.
  community(id) {
    this.positions ??= new Map(this.ids.map((id, k) => [id, k]));
    const k = this.positions.get(id);
    if (k === undefined) return;
    return { size: Number(this.sizes[k]), first: this.firstParts[k], end: this.firstParts[k + 1] ?? Infinity };
  }

  // where returns the entries that pass a test, those with the most neighbours first.
  where(test) {
    const entries = [];
    for (let i = 0; i < this.nodes.length; i++) if (test(i)) entries.push(i);
    return entries.sort((a, b) => this.degrees[b] - this.degrees[a]);
  }
}

const loadIndex = once(async () => new Index(await linesOf("index")));
const loadExplanations = once(() => linesOf("explanations"));

async function explanationOf(node) {
  const line = (await loadExplanations()).find((line) => line.startsWith(`{"node":${node},`));
  return line && JSON.parse(line);
}
