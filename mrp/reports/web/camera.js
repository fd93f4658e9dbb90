// Which part of the floor is in sight.

const AXIS_MARGIN = 28;
const LARGEST_CELL = 96;
const CLOSE_UP_CELL = 22;

class Camera {
  constructor(canvas) {
    this.canvas = canvas;
    this.fit();
  }

  get size() {
    return [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  get fittingScale() {
    const [width, height] = this.size.map((side) => Math.max(side - 2 * AXIS_MARGIN, 1));
    return Math.min(width / scene.rows[0].length, height / scene.rows.length, LARGEST_CELL);
  }

  // Pixels per cell.
  get scale() {
    return this.fittingScale * this.zoom;
  }

  fit() {
    this.zoom = 1;
    this.centre = [(scene.rows[0].length - 1) / 2, (scene.rows.length - 1) / 2];
    update();
  }

  toPixel(cell) {
    return this.size.map((side, axis) => side / 2 + (cell[axis] - this.centre[axis]) * this.scale);
  }

  toCell(pixel) {
    return this.size.map((side, axis) => this.centre[axis] + (pixel[axis] - side / 2) / this.scale);
  }

  sees(cell) {
    const pixel = this.toPixel(cell);
    return this.size.every((side, axis) => pixel[axis] >= 0 && pixel[axis] <= side);
  }

  lookAt([x, y]) {
    this.centre = [clamp(x, 0, scene.rows[0].length - 1), clamp(y, 0, scene.rows.length - 1)];
    update();
  }

  pan(pixels) {
    this.lookAt(this.centre.map((value, axis) => value - pixels[axis] / this.scale));
  }

  // The cell under `pixel` stays there.
  zoomBy(factor, pixel = this.size.map((side) => side / 2)) {
    const cell = this.toCell(pixel);
    this.zoom = clamp(this.zoom * factor, 1, (2 * LARGEST_CELL) / this.fittingScale);
    if (this.zoom === 1) this.fit();
    else this.pan(this.toPixel(cell).map((value, axis) => pixel[axis] - value));
  }

  // Comes close enough to read the names around a cell.
  reveal(cell) {
    if (this.scale >= CLOSE_UP_CELL / 2 && this.sees(cell)) return;
    this.zoom = Math.max(this.zoom, CLOSE_UP_CELL / this.fittingScale);
    this.lookAt(cell);
  }
}
