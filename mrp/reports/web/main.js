// Puts the page together.

function applyTheme() {
  colours.clear();
  paintWalls();
  fillFloorLegend();
  fillTimelineLegend();
  update();
}

scene.robots.forEach((robot, i) => {
  robot.violations = scene.violations.filter((violation) => violation.robots.includes(i));
  byId("robot").add(new Option(robot.name, i));
});
byId("time").max = lastState;
renderers.push(drawFloor, ...charts.map((chart) => () => chart.draw()), showStatus);
listenToControls();
listenToFloor();
const resizing = new ResizeObserver(() => update());
for (const canvas of [floor, ...charts.map((chart) => chart.canvas)]) resizing.observe(canvas);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", applyTheme);
applyTheme();
showStatus();
