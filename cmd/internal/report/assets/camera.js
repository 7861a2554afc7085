// The camera moves and zooms the scene. It maps the scene's units to pixels of the screen.

const drawing = byId("drawing");
const camera = { matrix: new DOMMatrix(), whole: null, turned: false, fitScale: 1, width: 0, height: 0 };
const mostZoom = 60;

const scaleNow = () => Math.hypot(camera.matrix.a, camera.matrix.b);
const onScreen = ({ x, y }) => camera.matrix.transformPoint({ x, y });

function boxAround(circles) {
  const left = Math.min(...circles.map((c) => c.x - c.r)), right = Math.max(...circles.map((c) => c.x + c.r));
  const top = Math.min(...circles.map((c) => c.y - c.r)), bottom = Math.max(...circles.map((c) => c.y + c.r));
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

function scaleFor(box, margin) {
  const [across, down] = camera.turned ? [box.height, box.width] : [box.width, box.height];
  return Math.min((camera.width - 2 * margin) / across, (camera.height - 2 * margin) / down);
}

function lookAt(point, scale) {
  const centred = new DOMMatrix().translate(camera.width / 2, camera.height / 2);
  move(centred.rotate(camera.turned ? 90 : 0).scale(scale).translate(-point.x, -point.y));
}

// fit shows the whole scene, turned on its side if the screen is upright.
function fit() {
  const { width, height } = drawing.getBoundingClientRect();
  // A frame in a hidden part of a notebook has no size yet.
  Object.assign(camera, { width: Math.max(width, 100), height: Math.max(height, 100), turned: height > width });
  camera.fitScale = scaleFor(camera.whole, 16);
  lookAt(camera.whole, camera.fitScale);
}

// follow zooms in on some circles, though not so far that their surroundings are lost.
function follow(circles) {
  const box = boxAround(circles), closest = 24 / circles[0].r;
  lookAt(box, Math.max(camera.fitScale, Math.min(scaleFor(box, 44), closest)));
}

function move(matrix) {
  camera.matrix = matrix;
  const zoom = scaleNow() / camera.fitScale;
  byId("scene").setAttribute("transform", matrix.toString());
  drawing.classList.toggle("zoomed", zoom > 1.01);
  // The dots grow less than the scene does, which makes room for their names.
  camera.dotScale = zoom ** -0.4;
  drawing.style.setProperty("--dot", camera.dotScale);
  writeLabels();
}

function zoomAbout(factor, { x, y }) {
  const zoom = scaleNow() / camera.fitScale, change = Math.min(factor, mostZoom / zoom);
  if (zoom * change <= 1.01) fit();
  else move(new DOMMatrix().scale(change, change, 1, x, y).multiply(camera.matrix));
}

const pan = (x, y) => move(new DOMMatrix().translate(x, y).multiply(camera.matrix));

function pointOf(event) {
  const { left, top } = drawing.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

// dragged says that the last press moved the scene, and so was no click.
let dragged = false;

function listenToPointers() {
  const grips = new Map();
  drawing.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) grips.clear();
    grips.set(event.pointerId, pointOf(event));
    dragged = false;
  });
  drawing.addEventListener("pointermove", (event) => {
    const from = grips.get(event.pointerId), to = pointOf(event);
    if (!from || !event.buttons) return;
    dragged ||= distance(from, to) > 4;
    if (!dragged) return;
    const other = [...grips.values()].find((grip) => grip !== from);
    grips.set(event.pointerId, to);
    if (other) zoomAbout(distance(to, other) / Math.max(distance(from, other), 1), other);
    else pan(to.x - from.x, to.y - from.y);
  });
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, (event) => grips.delete(event.pointerId));
  drawing.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomAbout(Math.exp(-event.deltaY / 300), pointOf(event));
  }, { passive: false });
}
