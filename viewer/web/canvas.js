// What surrounds the picture that viser draws: the years, the charts, the labels and the camera.
// All of it follows the extras of the GLB's node `stage`, so it always agrees with the picture.

const YEARS_PER_S = 8;
const FIELD_OF_VIEW_DEG = 28;
const REFRAMED_BELOW = 0.55; // a smaller subject keeps the frame, so that it is seen to be smaller
const ANSWER_WITHIN_MS = 10000;
const HEARTBEAT_MS = 2000;
const IS_LIVE = !window.__VISER_EMBED_DATA__;

const overlay = document.createElement("div");
overlay.id = "tg";
overlay.innerHTML = `
  <div id="tg-over">
    <div id="tg-labels"></div>
    <header><div id="tg-titles"></div><div id="tg-status" role="status"></div></header>
    <div id="tg-card"></div>
    <div id="tg-legend"></div>
    <button id="tg-compass" title="Reset the view" aria-label="Reset the view"><b>N</b></button>
    <p id="tg-hint">Drag to turn, scroll to zoom${IS_LIVE ? ", click a tree for its figures or to cut a limb" : ""}.</p>
  </div>
  <footer hidden>
    <div id="tg-years">
      <button id="tg-play">Play</button>
      <input id="tg-year" type="range" min="0" step="1" aria-label="Year shown">
      <output id="tg-caption"></output>
    </div>
    <div id="tg-charts"></div>
  </footer>`;
const part = (name) => overlay.querySelector(`#tg-${name}`);
const written = new Map();

// Only our own Python writes this HTML, and it escapes every user's text.
function fill(name, html) {
  if (written.get(name) !== html) part(name).innerHTML = html;
  written.set(name, html);
}

function alarm(text) {
  document.querySelector("#tg-alarm")?.remove();
  if (!text) return;
  const entries = { id: "tg-alarm", role: "alert", textContent: text };
  document.body.append(Object.assign(document.createElement("div"), entries));
}

let viewer = null; // viser's
let stage = null;
let toWorld = null; // from east, north and up. A stage forgets it while the next one loads
let frame = null; // the child of the stage that is on screen

// The years

const years = { wanted: null, askedAt: null, playing: false, timer: null };

function setControl(uuid, value) {
  viewer.sendMessage({ type: "GuiUpdateMessage", uuid, updates: { value } });
}

// The server is asked for one year at a time, so that a slow one is never behind the slider.
function want(year) {
  years.wanted = year;
  if (years.askedAt !== null && performance.now() < years.askedAt + ANSWER_WITHIN_MS) return;
  if (year !== frame.userData.year && IS_LIVE) {
    years.askedAt = performance.now();
    setControl(stage.userData.yearControl, year);
  } else if (year === frame.userData.year) {
    years.wanted = null;
  }
  viewer.requestRender();
}

function play(playing) {
  years.playing = playing;
  part("play").textContent = playing ? "Pause" : "Play";
  clearTimeout(years.timer);
}

function playOn() {
  const all = stage.userData.years;
  const next = all.find((year) => year > frame.userData.year);
  if (next === undefined) return play(false);
  const pauseMs = (1000 / YEARS_PER_S) * Math.min(next - frame.userData.year, 3);
  const spentMs = performance.now() - years.steppedAt;
  clearTimeout(years.timer);
  years.timer = setTimeout(() => step(next), pauseMs - spentMs);
}

function step(year) {
  years.steppedAt = performance.now();
  want(year);
}

part("play").onclick = () => {
  const all = stage.userData.years;
  play(!years.playing);
  if (years.playing) step(all.find((year) => year > frame.userData.year) ?? all[0]);
};
part("year").oninput = (event) => {
  play(false);
  want(stage.userData.years[event.target.valueAsNumber]);
};
overlay.onclick = (event) => {
  const uuid = event.target.closest("[data-press]")?.dataset.press;
  if (uuid) setControl(uuid, true);
};

function showFrame() {
  const { year, html } = frame.userData;
  const all = stage.userData.years;
  for (const [name, content] of Object.entries(html)) fill(name, content);
  overlay.querySelector("footer").hidden = false;
  part("years").hidden = all.length < 2;
  part("caption").textContent = `${stage.userData.unit} ${year}`;
  part("year").max = all.length - 1;
  years.askedAt = null;
  if (!all.includes(years.wanted) || years.wanted === year) years.wanted = null;
  if (years.wanted !== null) return want(years.wanted);
  part("year").value = all.indexOf(year);
  if (years.playing) playOn();
}

// The camera

const camera = { box: null, isMoved: false };
const vector = (...xyz) => viewer.camera.position.clone().set(...xyz);
const inWorld = (point) => vector(...point).applyMatrix4(toWorld);
const size = ([low, high]) => Math.hypot(...low.map((at, axis) => high[axis] - at));

function firstDirection() {
  const [from, up] = ["fromDeg", "elevationDeg"].map((key) => (stage.userData[key] * Math.PI) / 180);
  const eye = [Math.sin(from) * Math.cos(up), Math.cos(from) * Math.cos(up), Math.sin(up)];
  return inWorld(eye).sub(inWorld([0, 0, 0]));
}

// Stand back, in the direction `toEye`, until every corner of the box is in view.
function fit(toEye = viewer.camera.getWorldDirection(vector(0, 0, 0)).negate()) {
  const [low, high] = camera.box;
  const middle = inWorld(low.map((at, axis) => (at + high[axis]) / 2));
  const right = viewer.camera.up.clone().cross(toEye).normalize();
  const up = toEye.clone().cross(right);
  const slope = Math.tan((FIELD_OF_VIEW_DEG * Math.PI) / 360);
  const { clientWidth, clientHeight } = viewer.canvas;
  const across = (slope * Math.max(clientWidth - 90, 50)) / clientHeight; // with room for the pole
  let distance = 0;
  for (let corner = 0; corner < 8; corner++) {
    const out = inWorld([0, 1, 2].map((axis) => camera.box[(corner >> axis) & 1][axis])).sub(middle);
    const back = Math.max(Math.abs(out.dot(right)) / across, Math.abs(out.dot(up)) / slope);
    distance = Math.max(distance, out.dot(toEye) + 1.04 * back);
  }
  Object.assign(viewer.camera, { fov: FIELD_OF_VIEW_DEG, near: distance / 200, far: distance * 40 });
  viewer.camera.updateProjectionMatrix();
  viewer.cameraControl.setLookAt(...middle.clone().addScaledVector(toEye, distance), ...middle);
  viewer.cameraControl.update(0);
  viewer.camera.updateMatrixWorld();
  viewer.requestRender();
}

function reset() {
  Object.assign(camera, { box: stage.userData.box, isMoved: false });
  fit(firstDirection());
}

function frameSubject() {
  const { box } = stage.userData;
  const slack = camera.box && 0.03 * size(camera.box);
  const isInside = (corner) =>
    corner.every((at, axis) => camera.box[0][axis] - slack < at && at < camera.box[1][axis] + slack);
  if (camera.box && box.every(isInside) && size(box) > REFRAMED_BELOW * size(camera.box)) return;
  camera.box = box;
  fit(camera.isMoved ? undefined : firstDirection());
}

part("compass").onclick = () => stage && reset();

function placeLabels() {
  const labels = frame.userData.labels.flatMap(({ kind, text, at }) => {
    const { x, y, z } = inWorld(at).project(viewer.camera);
    const label = Object.assign(document.createElement("span"), { className: kind, textContent: text });
    Object.assign(label.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
    return z < 1 ? [label] : [];
  });
  part("labels").replaceChildren(...labels);
  const right = vector(1, 0, 0).transformDirection(viewer.camera.matrixWorld);
  const [east, north] = right.transformDirection(toWorld.clone().invert());
  part("compass").style.rotate = `${Math.atan2(north, east)}rad`;
}

// Drawing

const compiled = new Set();

function adopt(newStage) {
  // viser frees the meshes of a GLB that it drops, but not its lines.
  stage?.traverse((node) => node.isLine && [node.geometry, node.material].map((it) => it.dispose()));
  stage = newStage;
  stage.traverse(({ material, type }) => {
    // One material of each kind is never freed, or its shader would be compiled for every year.
    if (material && !compiled.has(type + material.name)) material.dispose = () => {};
    if (material) compiled.add(type + material.name);
  });
  stage.updateWorldMatrix(true, false);
  toWorld = stage.matrixWorld.clone();
  frameSubject();
}

// While a new stage loads the old picture stays, and a picture that has not changed is not drawn.
function takeOver(renderer) {
  const { render, setSize } = renderer;
  let drawn = "";
  const forget = () => (drawn = "");
  viewer.canvas.addEventListener("webglcontextrestored", forget);
  renderer.setSize = (...sizes) => (forget(), setSize.apply(renderer, sizes));
  renderer.render = (scene, eye) => {
    if (scene !== viewer.scene) return render.call(renderer, scene, eye);
    const found = scene.getObjectByName("stage");
    if (!found) return;
    if (found !== stage) adopt(found);
    const frames = stage.children;
    const chosen =
      frames.find((one) => one.userData.year === (years.wanted ?? frame?.userData.year)) ??
      frames.at(-1);
    eye.updateMatrixWorld();
    const view = [...eye.matrixWorld.elements, ...eye.projectionMatrix.elements];
    const state = `${chosen.id} ${view.map((number) => number.toPrecision(5))}`;
    if (state === drawn) return;
    drawn = state;
    for (const one of frames) one.visible = one === chosen;
    renderer.toneMapping = 0; // none, so that colours match their legend
    render.call(renderer, scene, eye);
    const isNew = chosen !== frame;
    frame = chosen;
    placeLabels();
    if (isNew) showFrame();
  };
}

function start() {
  viewer = window.__viserMutable;
  if (!viewer?.scene || !viewer.cameraControl) return setTimeout(start, 20);
  const picture = viewer.canvas.closest("#root div:has(> div > div > canvas)");
  picture.id = "tg-picture";
  picture.after(overlay);
  new ResizeObserver(() => stage && !camera.isMoved && fit(firstDirection())).observe(viewer.canvas);
  viewer.cameraControl.addEventListener("control", () => (camera.isMoved = true));
  viewer.scene.onBeforeRender = (renderer) => {
    viewer.scene.onBeforeRender = () => {};
    takeOver(renderer);
  };
  viewer.requestRender();
}

// The server writes its status among viser's controls, from where it is copied over the picture.
function followServer() {
  const copy = () => fill("status", document.querySelector(".tg-status")?.innerHTML ?? "");
  new MutationObserver(copy).observe(document.body, { childList: true, subtree: true });
  const lost = "The server has stopped, or cannot be reached. Start treegrowth explore again.";
  const beat = async () => {
    const isThere = await fetch("alive").then((answer) => answer.ok, () => false);
    if (isThere === document.body.classList.contains("tg-lost")) alarm(isThere ? "" : lost);
    document.body.classList.toggle("tg-lost", !isThere);
    if (!isThere) play(false);
    setTimeout(beat, HEARTBEAT_MS);
  };
  beat();
}

document.body.classList.add(IS_LIVE ? "tg-live" : "tg-lone");
if (document.createElement("canvas").getContext("webgl2")) {
  start();
  if (IS_LIVE) followServer();
} else {
  alarm("This browser has no WebGL 2, which the picture needs. Turn it on, or try another browser.");
}
