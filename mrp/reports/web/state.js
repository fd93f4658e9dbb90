// The plan, and what the reader is looking at. The scripts are joined into one module.

const byId = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const rounded = (value) => String(Number(value.toPrecision(6)));

const scene = JSON.parse(byId("scene").textContent);
const workers = scene.robots.filter((robot) => robot.battery);
const lastState = scene.horizon - 1;

const view = {
  time: 0, // runs between the steps during play
  playing: false,
  picked: null,
  violation: null,
  span: Math.max(lastState, 1), // how many steps the charts show
};

const currentStep = () => Math.floor(view.time);
const cellAt = (robot, state) => robot.cells[Math.min(state, robot.cells.length - 1)];
const activityAt = (robot, step) => scene.activities[robot.activity[step]] ?? "wait";
const isMarked = (robot) => view.violation?.robots.some((i) => scene.robots[i] === robot);
const chargerAt = (robot, step) => scene.robots[robot.chargers[step]];

function positionAt(robot, time) {
  const state = Math.floor(time);
  const [from, to] = [cellAt(robot, state), cellAt(robot, state + 1)];
  return from.map((value, axis) => value + (to[axis] - value) * (time - state));
}

const renderers = [];
let renderIsDue = false;

// However many changes arrive, the page is drawn once per frame.
function update(changes = {}) {
  Object.assign(view, changes);
  if (renderIsDue) return;
  renderIsDue = true;
  requestAnimationFrame(() => {
    renderIsDue = false;
    for (const render of renderers) render();
  });
}

function goTo(step) {
  update({ time: clamp(step, 0, lastState), playing: false });
}
