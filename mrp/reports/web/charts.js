// The timeline and the battery curves.

// A bar's height names its activity, for readers who cannot rely on its colour.
function drawBar(pen, activity, left, width, { top, height }) {
  const tall = Math.max(1.5, scene.barHeights[activity] * Math.min(height, 30));
  box(pen, activity, left, top + (height - tall) / 2, Math.max(width, 0.6), tall);
}

function drawActivity(pen, robot, lane) {
  for (const run of robot.activity.slice(lane.first, lane.last).matchAll(/(.)\1*/g)) {
    const start = lane.first + run.index;
    const width = lane.x(start + run[0].length) - lane.x(start);
    drawBar(pen, activityAt(robot, start), lane.x(start), width, lane);
  }
}

function drawBattery(pen, { battery }, lane) {
  const { energy, capacity, reserve } = battery;
  const [full, empty] = [lane.top + 4, lane.top + lane.height - 4];
  const y = (level) => clamp(empty + ((full - empty) * level) / capacity, full - 3, empty + 3);
  const levels = energy.slice(lane.first, lane.last + 1);
  const curve = levels.map((level, i) => [lane.x(lane.first + i), y(level)]);
  if (!curve.length) return;
  polyline(pen, [[curve[0][0], empty], ...curve, [curve.at(-1)[0], empty]]);
  pen.globalAlpha = 0.3;
  fill(pen, "loop");
  pen.globalAlpha = 1;
  polyline(pen, [[lane.left, y(reserve)], [lane.x(lane.last), y(reserve)]]);
  stroke(pen, reserve ? "ink" : "line", 1, reserve ? [4, 3] : []);
  polyline(pen, curve);
  stroke(pen, "work", 1.6);
}

function fillTimelineLegend() {
  const items = Object.values(scene.activities).map((label) => ({ label }));
  const square = { top: 0, height: 20 };
  fillLegend(byId("timeline-legend"), items, (pen, { label }) => drawBar(pen, label, 2, 16, square));
}

const charts = [
  new Lanes(byId("timeline"), scene.robots, {
    lowest: 17,
    tallest: 44,
    drawLane: drawActivity,
    note: (robot) => scene.activities[robot.activity[currentStep()]] ?? "",
  }),
  new Lanes(byId("batteries"), workers, {
    lowest: 30,
    tallest: 110,
    drawLane: drawBattery,
    note: ({ battery }) => energyNote(battery.energy[currentStep()], battery),
  }),
];
