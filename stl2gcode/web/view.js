// A camera that turns about a model, by pointer, keyboard and buttons.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const mix = (a, b, share) => a.map((value, i) => value + (b[i] - value) * share);
const sum = (a, p, b, q) => a.map((value, i) => value * p + b[i] * q);
const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

// Quads that share an owner, as x, y, z and a value at each of four corners.
class Surface {
  corners = [];
  normals = [];

  add(a, b, c, d) {
    const normal = cross(minus(c, a), minus(d, b));
    const length = Math.hypot(...normal) || 1;
    this.corners.push(...a, ...b, ...c, ...d);
    this.normals.push(...normal.map((value) => value / length));
  }

  get count() {
    return this.normals.length / 3;
  }
}

class View {
  // Angles of turn and pitch, in radians.
  static POSES = {
    home: [0.5, 0.38],
    side: [0, 0],
    top: [0, Math.PI / 2],
    end: [Math.PI / 2, 0],
  };

  // `scene` has `along` and `up`, two unit vectors; `points()`, which the view must hold; and
  // `draw(view)`.
  constructor(figure, scene) {
    this.canvas = figure.querySelector("canvas");
    this.raster = new Raster(this.canvas);
    this.scene = scene;
    this.up = scene.up;
    this.listen();
    for (const button of figure.querySelectorAll("[data-view]")) {
      button.addEventListener("click", () => this.command(button.dataset.view));
    }
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    this.command("home");
  }

  command(name) {
    if (name === "in" || name === "out") {
      this.zoomBy(name === "in" ? 1.25 : 0.8);
      return;
    }
    if (name === "roll") this.up = cross(this.scene.along, this.up);
    else [this.turn, this.pitch] = View.POSES[name];
    this.zoom = 1;
    this.fit();
  }

  // Rightwards, upwards and towards the eye.
  axes() {
    const { along } = this.scene;
    const away = cross(this.up, along);
    const right = sum(along, Math.cos(this.turn), away, -Math.sin(this.turn));
    const level = cross(right, this.up);
    const eye = sum(level, Math.cos(this.pitch), this.up, Math.sin(this.pitch));
    return [right, cross(eye, right), eye];
  }

  fit() {
    const axes = this.axes();
    const points = this.scene.points();
    const ranges = axes.map((axis) => {
      const along = points.map((point) => dot(point, axis));
      return [Math.min, Math.max].map((most) => along.reduce((a, b) => most(a, b)));
    });
    const middles = ranges.map(([low, high]) => (low + high) / 2);
    this.centre = [0, 1, 2].map((i) => dot(middles, axes.map((axis) => axis[i])));
    this.size = ranges.map(([low, high]) => Math.max(high - low, 1));
    this.redraw();
  }

  // Brings a point to the middle, and comes so near that `size` millimetres fill about a third of the view.
  goTo(point, size) {
    this.centre = point;
    this.zoom = Math.max(1, Math.min(30, Math.max(...this.size.slice(0, 2)) / (3 * size + 60)));
    this.redraw();
  }

  turnBy(turn, pitch) {
    this.turn += turn;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + pitch));
    this.redraw(true);
  }

  zoomBy(factor) {
    this.zoom = Math.max(0.2, Math.min(30, this.zoom * factor));
    this.redraw(true);
  }

  slideBy(x, y) {
    const [right, up] = this.axes();
    const millimetres = this.raster.width / this.canvas.clientWidth / this.scale;
    this.centre = sum(this.centre, 1, sum(right, -x, up, y), millimetres);
    this.redraw(true);
  }

  listen() {
    const { canvas } = this;
    const fingers = new Map();
    const spread = () => {
      const [a, b] = fingers.values();
      return Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
    };
    canvas.addEventListener("pointerdown", (event) => {
      fingers.set(event.pointerId, event);
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      const last = fingers.get(event.pointerId);
      if (!last) return;
      const [x, y] = [event.clientX - last.clientX, event.clientY - last.clientY];
      const before = fingers.size === 2 && spread();
      fingers.set(event.pointerId, event);
      if (before) this.zoomBy(spread() / before);
      if (before || event.shiftKey) this.slideBy(x / fingers.size, y / fingers.size);
      else this.turnBy(-x / 150, y / 150);
    });
    for (const end of ["pointerup", "pointercancel"]) {
      canvas.addEventListener(end, (event) => fingers.delete(event.pointerId));
    }
    // The wheel scrolls the page until the picture is chosen.
    const wheel = (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
      const [x, y] = arrows[event.key] ?? [];
      const name = { "+": "in", "=": "in", "-": "out", Home: "home" }[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey || (x === undefined && !name)) return;
      event.preventDefault();
      if (name) this.command(name);
      else if (event.shiftKey) this.slideBy(30 * x, 30 * y);
      else this.turnBy(-0.13 * x, 0.13 * y);
    });
  }

  // In motion it draws one sample a pixel, and four once it rests.
  redraw(moving = false) {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.rest);
    this.canvas.setAttribute("aria-busy", "true");
    this.frame = requestAnimationFrame(() => {
      this.paint(moving ? 1 : 2);
      if (moving) this.rest = setTimeout(() => this.redraw(), 150);
      else this.canvas.setAttribute("aria-busy", "false");
    });
  }

  paint(samples) {
    const width = Math.max(1, this.canvas.clientWidth * samples);
    const height = Math.max(1, this.canvas.clientHeight * samples);
    this.samples = samples;
    this.scale = this.zoom * Math.min((0.92 * width) / this.size[0], (0.82 * height) / this.size[1]);
    const [right, up, eye] = this.axes();
    const signs = [1, -1, 1];
    this.rows = [right, up, eye].map((axis, i) => {
      const scaled = axis.map((value) => value * signs[i] * this.scale);
      return [...scaled, [width / 2, height / 2, 0][i] - dot(scaled, this.centre)];
    });
    this.eye = eye;
    this.lamp = sum(sum(eye, 0.75, up, 0.6), 1, right, -0.28);
    this.raster.clear(width, height);
    this.scene.draw(this);
  }

  // To x and y in pixels, and depth.
  project(point) {
    return this.rows.map((row) => dot(row, point) + row[3]);
  }

  // Either side of a surface is lit as the one that faces the eye.
  light(normal) {
    const facing = Math.sign(dot(normal, this.eye)) * dot(normal, this.lamp);
    return 0.72 + 0.28 * facing;
  }

  // Draws the first `count` quads, moved by `shift`.
  surface({ corners, normals }, count, shift, owner) {
    const origin = this.project(shift);
    const quad = new Float64Array(16);
    const normal = [0, 0, 0];
    for (let q = 0; q < count; q++) {
      for (let corner = 0; corner < 16; corner += 4) {
        const at = 16 * q + corner;
        for (let i = 0; i < 3; i++) {
          const row = this.rows[i];
          quad[corner + i] =
            row[0] * corners[at] + row[1] * corners[at + 1] + row[2] * corners[at + 2] + origin[i];
        }
        quad[corner + 3] = corners[at + 3];
      }
      for (let i = 0; i < 3; i++) normal[i] = normals[3 * q + i];
      this.raster.quad(quad, this.light(normal), owner);
    }
  }

  // Draws a line through points, faintly where the surfaces already shown hide it.
  line(points, colour, width) {
    const { context, depth, width: row } = this.raster;
    const [seen, hidden] = [new Path2D(), new Path2D()];
    const pixels = points.map((point) => this.project(point));
    pixels.slice(1).forEach((b, i) => {
      const pieces = Math.min(200, Math.ceil(Math.hypot(...minus(b, pixels[i])) / 6));
      for (let k = 0; k < pieces; k++) {
        const [from, [x, y, z], to] = [0, 0.5, 1].map((share) => mix(pixels[i], b, (k + share) / pieces));
        const path = depth[Math.round(y) * row + Math.round(x)] > z + 6 * this.samples ? hidden : seen;
        path.moveTo(from[0], from[1]);
        path.lineTo(to[0], to[1]);
      }
    });
    context.strokeStyle = colour;
    context.lineWidth = width * this.samples;
    context.lineJoin = context.lineCap = "round";
    context.globalAlpha = 0.25;
    context.stroke(hidden);
    context.globalAlpha = 1;
    context.stroke(seen);
  }
}
