// A view along one axis of the aircraft, on a grid of millimetres, in which a place can be picked.

class Grid extends Camera {
  // Pixels of the page: for the figures at the left and the foot, and between two numbered lines at least.
  static MARGIN = [44, 22];
  static PITCH = 46;

  // `shown` are the axes that run to the right and up. `pick` gets those two coordinates of a place.
  constructor(figure, shown, pick) {
    super(figure.querySelector("canvas"));
    Object.assign(this, { shown, spare: new Camera(), paper: new Camera() });
    this.canvas.addEventListener("click", (event) => pick(this.placeAt(event).map(Math.round)));
    this.canvas.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      pick(shown.map((axis, i) => this.point[axis] + step[i] * (event.shiftKey ? 10 : 1)));
    });
  }

  placeAt({ offsetX, offsetY }) {
    const pixel = [offsetX / this.canvas.clientWidth, offsetY / this.canvas.clientHeight];
    const { width, height } = this.shot;
    return this.shown.map((axis, i) => (pixel[i] * [width, height][i] - this.rows[i][3]) / this.rows[i][axis]);
  }

  // Draws all but the cursor. Each of `layers` is an opacity, and what paints it through a camera.
  show([low, high], layers, marks) {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map((own) => Math.max(100, own) * this.samples);
    const [right, up] = this.shown.map((axis) => [0, 1, 2].map((i) => Number(i === axis)));
    const [left, foot] = Grid.MARGIN.map((pixels) => pixels * this.samples);
    const room = [width - left, height - foot];
    const scale = 0.92 * Math.min(...this.shown.map((axis, i) => room[i] / Math.max(high[axis] - low[axis], 10)));
    const centre = sum(mix(low, high, 0.5), 1, sum(right, left, up, foot), -0.5 / scale);
    const shot = { axes: [right, up, cross(right, up)], centre, scale, width, height };
    [this, this.paper].forEach((camera) => camera.aim(shot));
    const { context } = this.paper.raster;
    context.fillStyle = "#fff";
    context.fillRect(0, 0, width, height);
    for (const [alpha, paint] of layers) {
      this.spare.aim(shot);
      paint(this.spare);
      context.globalAlpha = alpha;
      context.drawImage(this.spare.canvas, 0, 0);
    }
    context.globalAlpha = 1;
    this.rule(context);
    marks.forEach((mark) => drawMark(this.paper, mark));
  }

  rule(context) {
    const { width, height, scale } = this.shot;
    const [left, foot] = Grid.MARGIN.map((pixels) => pixels * this.samples);
    const pitch = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3].find((mm) => mm * scale >= Grid.PITCH * this.samples) ?? 1e4;
    const parts = String(pitch)[0] === "2" ? 2 : 5;
    Object.assign(context, { font: `${12 * this.samples}px sans-serif`, textBaseline: "middle" });
    this.shown.forEach((axis, i) => {
      const [{ [axis]: rate, 3: zero }, ends] = [this.rows[i], i ? [height - foot, 0] : [left, width]];
      const [first, last] = ends.map((pixel) => ((pixel - zero) / rate / pitch) * parts);
      context.textAlign = i ? "right" : "center";
      for (let line = Math.ceil(first); line <= last; line++) {
        const [mm, isNumbered] = [(line * pitch) / parts, line % parts === 0];
        const pixel = zero + mm * rate;
        context.fillStyle = `rgb(40 80 130 / ${line ? (isNumbered ? 0.3 : 0.1) : 0.7})`;
        context.fillRect(...(i ? [left, pixel - 1, width, 2] : [pixel - 1, 0, 2, height - foot]));
        context.fillStyle = "#47515e";
        const isClear = Math.abs(pixel - ends[1]) > (i ? 24 : 36) * this.samples;
        if (isNumbered && isClear) context.fillText(mm + 0, ...(i ? [left - 8, pixel] : [pixel, height - foot / 2]));
      }
      context.fillStyle = "#111";
      context.fillText("xyz"[axis], ...(i ? [left - 8, 8 * this.samples] : [width - 7 * this.samples, height - foot / 2]));
    });
  }

  // Draws the cursor over what was shown.
  pointAt(point) {
    const { context, width, height } = this.raster;
    const [x, y] = this.project((this.point = point));
    context.drawImage(this.paper.canvas, 0, 0);
    context.fillStyle = "rgb(226 72 28 / 0.8)";
    context.fillRect(x - 1, 0, 2, height - Grid.MARGIN[1] * this.samples);
    context.fillRect(Grid.MARGIN[0] * this.samples, y - 1, width, 2);
  }
}
