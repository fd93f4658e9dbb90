// Drawing in CSS pixels and in the style sheet's colours.

const FONT = "12px system-ui, sans-serif";
const colours = new Map();

function colour(name) {
  if (!colours.has(name)) {
    colours.set(name, getComputedStyle(document.body).getPropertyValue(`--${name}`));
  }
  return colours.get(name);
}

// Clears the canvas and sizes it to its box, sharp on any screen.
function freshPen(canvas) {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, canvas.clientWidth + 1, canvas.clientHeight + 1);
  return Object.assign(pen, { font: FONT, textBaseline: "middle", lineJoin: "round" });
}

function stroke(pen, colourName, width, dashes = []) {
  Object.assign(pen, { strokeStyle: colour(colourName), lineWidth: width });
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

function fill(pen, colourName) {
  pen.fillStyle = colour(colourName);
  pen.fill();
}

function box(pen, colourName, x, y, width, height) {
  pen.fillStyle = colour(colourName);
  pen.fillRect(x, y, width, height);
}

function polyline(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function circle(pen, x, y, radius, share = 1) {
  pen.beginPath();
  pen.arc(x, y, radius, -Math.PI / 2, (2 * share - 0.5) * Math.PI);
}

function write(pen, text, x, y, colourName, align = "left") {
  Object.assign(pen, { fillStyle: colour(colourName), textAlign: align });
  pen.fillText(text, x, y);
}

// The least of 1, 2, 5, 10, 20, ... that keeps an axis's numbers apart.
function tickEvery(pixelsPerUnit) {
  const least = Math.max(1, 40 / pixelsPerUnit);
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((tick) => tick >= least);
}

// `draw(pen, item)` paints each item's symbol on a square of 20 pixels.
function fillLegend(list, items, draw) {
  list.replaceChildren();
  for (const item of items) {
    const entry = list.appendChild(document.createElement("li"));
    const symbol = document.createElement("canvas");
    entry.append(symbol, item.label);
    draw(freshPen(symbol), item);
  }
}
