// Labels are written in pixels of the screen, so they can be read at any width and zoom. The most important come first.

const leastFont = 12;
const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text, size, bold) {
  ruler.font = `${bold ? 700 : 400} ${size}px ${drawing.getAttribute("font-family")}`;
  return ruler.measureText(text).width;
}

// lineOf shortens a text to a width.
function lineOf(text, size, bold, room) {
  const letters = [...text];
  let width = widthOf(text, size, bold), kept = letters.length;
  while (width > room && kept > 1) {
    kept = Math.max(1, Math.min(kept - 1, Math.floor((kept * room) / width)));
    text = letters.slice(0, kept).join("").trimEnd() + "…";
    width = widthOf(text, size, bold);
  }
  return { text, size, bold, width, whole: kept === letters.length, kept };
}

// A Sheet holds the labels so far, and refuses one that would overlap them.
class Sheet {
  lines = [];

  add(line, x, y, ink) {
    x = Math.max(line.width / 2 + 2, Math.min(x, camera.width - line.width / 2 - 2));
    const overlaps = (l) => 2 * Math.abs(l.x - x) < l.width + line.width + 6 && 2 * Math.abs(l.y - y) < l.size + line.size + 2;
    if (y < line.size / 2 || y > camera.height - line.size / 2 || this.lines.some(overlaps)) return false;
    this.lines.push({ ...line, x, y, ink });
    return true;
  }

  elements() {
    return this.lines.map(({ text, x, y, size, bold, ink }) => {
      const paint = ink ? { fill: ink } : { class: "halo" };
      return svgElement("text", { x, y, dy: ".35em", "font-size": size, "font-weight": bold ? 700 : 400, ...paint }, text);
    });
  }
}

// visible returns the circles that are in sight, as they are on the screen.
function visible(circles) {
  const scale = scaleNow();
  return circles.flatMap((circle) => {
    const { x, y } = onScreen(circle);
    return x < 0 || y < 0 || x > camera.width || y > camera.height ? [] : [{ ...circle, x, y, r: circle.r * scale }];
  });
}

// writeInside puts a disc's words and size on it, and reports whether the first could be read there.
function writeInside(sheet, { disc, x, y, r }) {
  const size = Math.max(leastFont, Math.min(r / 4.5, 17)), rows = Math.floor(r / size);
  const texts = disc.words.slice(0, Math.max(1, Math.min(rows - 1, 3)));
  if (rows > texts.length) texts.push(counted(disc.size, "node"));
  for (const [k, text] of texts.entries()) {
    const down = 1.25 * size * (k - (texts.length - 1) / 2), room = 1.9 * Math.sqrt(Math.max(r * r - down * down, 0));
    const line = lineOf(text, k ? Math.max(leastFont, 0.85 * size) : size, k === 0, room);
    const readable = line.width <= room && (line.whole || (line.kept >= 10 && k < disc.words.length));
    if (k === 0 && !readable) return false;
    if (readable) sheet.add(line, x, y + down, disc.ink);
  }
  return true;
}

function labelDiscs(sheet, discs) {
  const tooSmall = discs.filter((spot) => !writeInside(sheet, spot));
  for (const { disc, x, y, r, chosen } of tooSmall) {
    if (r >= 13 || chosen) sheet.add(lineOf(disc.words[0], leastFont, true, 110), x, y);
  }
}

function labelRims(sheet, discs) {
  for (const { disc, x, y, r, chosen } of discs) {
    if (r < 20 && !chosen) continue;
    // Whole keywords are dropped before one is cut.
    const words = `#${disc.id} ${disc.about}`.split(", "), room = Math.max(2.6 * r, 150);
    while (words.length > 1 && widthOf(words.join(", "), 13, true) > room) words.pop();
    sheet.add(lineOf(words.join(", "), 13, true, room), x, Math.max(y - r, 10));
  }
}

function labelDots(sheet, dots, bold) {
  const mostLines = (camera.width * camera.height) / 6000;
  for (const { name, ink, x, y, r: room } of dots) {
    if (sheet.lines.length > mostLines) return;
    const r = room * camera.dotScale, line = lineOf(name, bold ? 14 : leastFont, bold, bold ? 280 : 150), away = 1.4 * r + 0.7 * line.size;
    if (line.width < 1.8 * r) sheet.add(line, x, y, ink);
    else [away, -away].some((down) => sheet.add(line, x, y + down));
  }
}

function writeLabels() {
  const sheet = new Sheet();
  const chosen = scene.discs.filter((spot) => spot.chosen), discs = visible(chosen.length ? chosen : scene.discs);
  if (scene.dots.size) {
    const roomy = 5.5; // the radius of a dot from which names fit between the dots
    labelDots(sheet, visible(scene.marked.slice(0, 1)), true);
    labelDots(sheet, visible(scene.marked.slice(1)));
    labelRims(sheet, discs);
    const named = (dot) => dot.r * scaleNow() >= roomy && (!chosen.length || dot.spot.chosen);
    // Beside a selected node, other names would hide which are its neighbours'.
    if (!scene.marked.length) labelDots(sheet, visible([...scene.dots.values()].filter(named)).sort((a, b) => b.r - a.r));
  } else {
    labelDiscs(sheet, discs);
    if (chosen.length) labelDiscs(sheet, visible(scene.discs.filter((spot) => !spot.chosen)).map(dimmed));
  }
  byId("labels").replaceChildren(...sheet.elements());
}

const dimmed = (spot) => ({ ...spot, disc: { ...spot.disc, ink: "#566070" } });
