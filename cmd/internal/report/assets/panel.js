// What each kind of place shows. Each function returns the panel's title and content, and may name
// a view for the drawing, the discs to choose in it, and the nodes to mark.

const heading = (text) => element("h4", "", text);
const inCommunity = (index) => (i) => `in community ${index.communityOf(i)}`;

function members(index, { first, end, size }) {
  const entries = index.where((i) => first <= index.parts[i] && index.parts[i] < end);
  const partial = entries.length < size ? [note(`This report lists ${number(entries.length)} of them. The node table has them all.`)] : [];
  return element("div", "members", heading("Members"), ...partial, nodeList(index, entries));
}

const titleOf = (disc) => `${disc.title}: ${counted(disc.size, "node")}`;
const wordsOf = (disc) => element("p", "words", disc.about && disc.words.join(", "));

async function ofView(view) {
  if (!view.opener) return { view, title: "Whole graph", content: [list(view.discs, discRow)] };
  const parts = list(view.discs, discRow, 6);
  return { view, title: titleOf(view.opener), content: [wordsOf(view.opener), heading("Parts"), parts, members(await loadIndex(), view.opener)] };
}

async function ofDisc(disc) {
  return { view: disc.view, discs: [disc], title: titleOf(disc), content: [wordsOf(disc), members(await loadIndex(), disc)] };
}

async function ofCommunity(id) {
  const index = await loadIndex(), community = index.community(id);
  const disc = community ? discOf(community.first) : findDiscs(`#${id}`)[0];
  if (disc?.id === id) return ofDisc(disc);
  if (!community) return { title: `Community ${id}`, content: [note("This report lists none of its nodes.")] };
  const title = titleOf({ title: `Community ${id}`, size: community.size });
  return { view: disc.view, discs: [disc], title, content: [note(`It lies in the marked disc. ${titleOf(disc)}.`), members(index, community)] };
}

function facts(index, i, explanation) {
  const rows = [], add = (name, ...value) => rows.push(element("dt", "", name), element("dd", "", ...value));
  if (index.captions[i]) add("Key", index.keys[i]);
  add("In", chip(index, index.communityOf(i)));
  if (index.previous[i] === "new") add("Change", "New since the previous run");
  else if (index.previous[i]) add("Moved from", chip(index, index.previous[i]));
  if (explanation?.levels) add("Levels", `communities ${explanation.levels.join(", ")}, finest first`);
  if (index.bridgeTo(i).length) add("Bridge to", list(index.bridgeTo(i), (id) => [chip(index, id)], 5));
  else add("Bridge", index.bridges[i] ? "yes" : "no");
  if (index.bridges[i]) add("Bridge score", number(index.score(i)));
  if (explanation?.ties) add("Inner share", `${explanation.inside}%`);
  return element("dl", "facts", ...rows);
}

function ties(index, { ties = [], allTies }) {
  const heaviest = Math.max(...ties.map(([, edges]) => edges));
  const rows = ties.map(([id, edges, weight, strength, strongest]) => {
    const bar = element("div", "meter"), name = chip(index, id);
    bar.style.cssText = `width:${(100 * edges) / heaviest}%;background:${name.firstChild.style.background}`;
    const sums = [counted(edges, "edge"), ...(weight === number(edges) ? [] : [`weight ${weight}`]), `strength ${strength}`];
    const names = index.entriesOf(strongest).map((i) => member(index, i));
    return element("div", "tie", name, bar, note(sums.join(", ")), element("div", "strongest", ...names));
  });
  if (allTies > ties.length) rows.push(note(`And ${number(allTies - ties.length)} more with less weight.`));
  return rows.length ? [heading("Ties, with the strongest neighbours"), ...rows] : [];
}

function neighbors(index, i, explanation, nodes) {
  const entries = index.entriesOf(nodes), degree = index.degrees[i];
  const parts = [heading(counted(degree, "neighbour")), nodeList(index, entries, inCommunity(index))];
  if (!explanation) parts.push(note("To stay small, this report leaves out this node's neighbours and ties. commtag explain gives its ties."));
  else if (entries.length < degree) parts.push(note(`To stay small, this report leaves out ${number(degree - entries.length)} of them.`));
  return element("div", "neighbours", ...parts);
}

async function ofNode(node) {
  const index = await loadIndex(), i = index.entryOf(node);
  if (i < 0) return { title: "Unknown node", content: [note("This report does not list it.")] };
  const explanation = await explanationOf(node), near = addUp(explanation?.steps ?? []);
  const home = discOf(index.parts[i]);
  const others = index.bridgeTo(i).map((id) => index.community(id)).filter(Boolean).map(({ first }) => discOf(first));
  const why = explanation ? [element("p", "reason", explanation.reason), ...ties(index, explanation)] : [];
  const content = [facts(index, i, explanation), ...why, neighbors(index, i, explanation, near)];
  return { view: home.view, discs: [home, ...others], nodes: [node, ...near], title: index.name(i), content };
}

// coverage warns that a list may be incomplete.
function coverage(index) {
  const all = views.get(0).discs.reduce((sum, disc) => sum + disc.size, 0);
  return index.nodes.length < all ? [note(`This report covers only ${number(index.nodes.length)} of the ${counted(all, "node")}.`)] : [];
}

async function ofSearch(query) {
  const index = await loadIndex(), found = findNodes(index, query), discs = findDiscs(query);
  const content = [...coverage(index), nodeList(index, found, inCommunity(index))];
  if (discs.length) content.unshift(heading("Communities"), list(discs, discRow, 5), heading("Nodes"));
  return { title: `${counted(found.length, "node")} found`, content };
}

async function ofBridges() {
  const index = await loadIndex(), entries = index.where((i) => index.bridges[i]).sort((a, b) => index.score(b) - index.score(a));
  const remark = (i) => `score ${index.score(i)}`;
  return { title: counted(entries.length, "bridge node"), content: [...coverage(index), nodeList(index, entries, remark)] };
}

async function ofMoved() {
  const index = await loadIndex(), entries = index.where((i) => index.previous[i] && index.previous[i] !== "new");
  const remark = (i) => `from #${index.previous[i]} to #${index.communityOf(i)}`;
  return { title: counted(entries.length, "moved node"), content: [...coverage(index), nodeList(index, entries, remark)] };
}

async function ofCommunities() {
  const index = await loadIndex(), size = (id) => index.community(id).size;
  const ids = [...index.ids].sort((a, b) => size(b) - size(a));
  const rowOf = (id) => [chip(index, id), element("small", "", counted(size(id), "node"))];
  return { title: counted(ids.length, "community", "communities"), content: [...coverage(index), list(ids, rowOf)] };
}

// These go on where a table stops.
const wholeLists = new Map([["bridges", ofBridges], ["moved", ofMoved], ["communities", ofCommunities]]);
