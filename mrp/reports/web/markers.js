// Robots on the floor. Shape and filling tell them apart as well as colour does.

const BOLT = [[0.2, -0.75], [-0.45, 0.12], [-0.05, 0.12], [-0.2, 0.75], [0.45, -0.12], [0.05, -0.12]];

function drawMarker(pen, x, y, radius, { isWorker, activity }) {
  if (isWorker) {
    circle(pen, x, y, radius);
  } else {
    pen.beginPath();
    pen.rect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius);
  }
  fill(pen, activity === "wait" ? "card" : activity);
  stroke(pen, activity === "wait" ? "wait" : "card", Math.max(1, radius / 7));
  if (activity === "charge") {
    polyline(pen, BOLT.map(([dx, dy]) => [x + dx * radius, y + dy * radius]));
    pen.fillStyle = "#1b2430";
    pen.fill();
  }
}

function drawEnergyRing(pen, x, y, radius, share) {
  circle(pen, x, y, 1.25 * radius);
  stroke(pen, "line", radius / 5);
  circle(pen, x, y, 1.25 * radius, clamp(share, 0, 1));
  stroke(pen, "ink", radius / 5);
}

function drawHome(pen, x, y, radius, colourName) {
  circle(pen, x, y, radius);
  fill(pen, colourName);
}

function drawCross(pen, x, y, reach) {
  for (const [colourName, width] of [["card", 5], ["fault", 2.5]]) {
    for (const side of [-1, 1]) {
      polyline(pen, [[x - reach, y - side * reach], [x + reach, y + side * reach]]);
      stroke(pen, colourName, width);
    }
  }
}

function drawName(pen, name, x, y, colourName) {
  Object.assign(pen, { strokeStyle: colour("ground"), lineWidth: 3, textAlign: "center" });
  pen.strokeText(name, x, y);
  write(pen, name, x, y, colourName, "center");
}

function fillFloorLegend() {
  const marker = (isWorker, activity) => (pen) => drawMarker(pen, 10, 10, 7, { isWorker, activity });
  const items = [
    { label: "worker", draw: marker(true, "work") },
    { label: "recharger", draw: marker(false, "drive") },
    { label: "charges", draw: marker(true, "charge") },
    { label: "waits", draw: marker(true, "wait") },
    { label: "home", draw: (pen) => drawHome(pen, 10, 10, 4, "loop") },
    { label: "energy", draw: (pen) => drawEnergyRing(pen, 10, 10, 6, 0.7) },
  ];
  if (scene.violations.length) {
    items.push({ label: "violation", draw: (pen) => drawCross(pen, 10, 10, 5) });
  }
  fillLegend(byId("floor-legend"), items, (pen, item) => item.draw(pen));
}
