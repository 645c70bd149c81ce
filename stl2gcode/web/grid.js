// A view along one axis of the aircraft, on a grid of millimetres, in which a place can be picked.

class Grid extends Camera {
  // Pixels of the page: for the figures at the left and the foot, and between two numbered lines at least.
  static MARGIN = [44, 22];
  static PITCH = 46;
  // The millimetres that two such lines may be apart.
  static PITCHES = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000];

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
    return this.shown.map(
      (axis, i) => (pixel[i] * [width, height][i] - this.rows[i][3]) / this.rows[i][axis],
    );
  }

  // Draws all but the cursor. Each of `layers` is an opacity, and what paints it through a camera.
  show([low, high], layers, marks) {
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight].map(
      (own) => Math.max(100, own) * this.samples,
    );
    const [right, up] = this.shown.map((axis) => [0, 1, 2].map((i) => Number(i === axis)));
    const [left, foot] = Grid.MARGIN.map((pixels) => pixels * this.samples);
    const room = [width - left, height - foot];
    const scale =
      0.92 * Math.min(...this.shown.map((axis, i) => room[i] / Math.max(high[axis] - low[axis], 10)));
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

  // The lines of the grid along the picture's width (0) or height (1), from one pixel to another.
  lines(way, ends) {
    const [rate, zero] = [this.rows[way][this.shown[way]], this.rows[way][3]];
    const least = (Grid.PITCH * this.samples) / this.scale;
    const pitch = Grid.PITCHES.find((mm) => mm >= least) ?? least;
    const parts = String(pitch).startsWith("2") ? 2 : 5;
    const [first, last] = ends.map((pixel) => ((pixel - zero) / rate / pitch) * parts);
    return Array.from({ length: Math.floor(last) - Math.ceil(first) + 1 }, (_, k) => {
      const line = Math.ceil(first) + k;
      const [mm, isMain] = [(line * pitch) / parts, line % parts === 0];
      return { mm, isMain, pixel: zero + mm * rate, opacity: line === 0 ? 0.7 : isMain ? 0.3 : 0.1 };
    });
  }

  rule(context) {
    const { width, height } = this.shot;
    const [left, foot] = Grid.MARGIN.map((pixels) => pixels * this.samples);
    const [floor, letter] = [height - foot, 12 * this.samples];
    const fill = (fillStyle, ...box) => Object.assign(context, { fillStyle }).fillRect(...box);
    const write = (text, textAlign, x, y) => {
      const font = `${letter}px sans-serif`;
      Object.assign(context, { font, textAlign, textBaseline: "middle", fillStyle: "#47515e" });
      context.fillText(text, x, y);
    };
    fill("#fff", 0, 0, left, height);
    fill("#fff", 0, floor, width, foot);
    for (const { mm, isMain, pixel, opacity } of this.lines(0, [left, width])) {
      fill(`rgb(40 80 130 / ${opacity})`, pixel - 1, 0, 2, floor);
      if (isMain && pixel < width - 3 * letter) write(mm, "center", pixel, floor + foot / 2);
    }
    for (const { mm, isMain, pixel, opacity } of this.lines(1, [floor, 0])) {
      fill(`rgb(40 80 130 / ${opacity})`, left, pixel - 1, width, 2);
      if (isMain && pixel > 2 * letter) write(mm, "right", left - letter / 3, pixel);
    }
    write("xyz"[this.shown[0]], "right", width - letter / 3, floor + foot / 2);
    write("xyz"[this.shown[1]], "right", left - letter / 3, letter * 0.7);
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
