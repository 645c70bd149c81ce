// A camera that turns about a model, by pointer, keyboard and buttons.

class View extends Camera {
  // Angles of turn and pitch, in radians.
  static POSES = {
    home: [0.5, 0.38],
    side: [0, 0],
    top: [0, Math.PI / 2],
    end: [Math.PI / 2, 0],
  };

  // `scene` has `along` and `up`, two unit vectors; `points()`, which the view must hold; and
  // `draw(view)`. On Reset the canvas gets an event named "home".
  constructor(figure, scene) {
    super(figure.querySelector("canvas"));
    this.scene = scene;
    this.listen();
    for (const button of figure.querySelectorAll("[data-view]")) {
      button.addEventListener("click", () => this.command(button.dataset.view));
    }
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    this.command("home");
    this.keepStill(figure.querySelector(".still"));
  }

  // The first view is what gets printed, whatever has been done to this one since.
  keepStill(still) {
    if (!still) return;
    this.paint(2, 700, 290);
    Object.assign(still, { width: this.canvas.width, height: this.canvas.height });
    still.getContext("2d").drawImage(this.canvas, 0, 0);
  }

  command(name) {
    if (name === "in" || name === "out") {
      this.zoomBy(name === "in" ? 1.25 : 0.8);
      return;
    }
    if (name === "home") {
      this.up = this.scene.up;
      this.canvas.dispatchEvent(new Event("home"));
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
    this.centre = [0, 1, 2].map((i) =>
      dot(
        middles,
        axes.map((axis) => axis[i]),
      ),
    );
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

  paint(samples, across = this.canvas.clientWidth, down = this.canvas.clientHeight) {
    const [width, height] = [across, down].map((pixels) => Math.max(1, pixels * samples));
    const scale = this.zoom * Math.min((0.92 * width) / this.size[0], (0.82 * height) / this.size[1]);
    this.samples = samples;
    this.aim({ axes: this.axes(), centre: this.centre, scale, width, height });
    this.scene.draw(this);
  }
}
