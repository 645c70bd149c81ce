// Shows the surface that the wire has swept so far, and the paths of its ends.

class Sweep {
  along = [1, 0, 0];

  // The surface lies between the levels 0 and 1, which are `depth` apart.
  constructor({ stops, depth }) {
    Object.assign(this, { stops, depth, index: 1, ruling: stops[0] });
    this.swept = new Surface();
    stops.slice(1).forEach((stop, i) => this.patch(this.swept, stops[i], stop));
    // A sheet lies flat, and a long block stands between towers.
    const isSheet = stops.some(([x, y]) => Math.max(Math.abs(x), Math.abs(y)) > 4 * depth);
    this.up = isSheet ? [0, 0, 1] : [0, 1, 0];
  }

  point(ruling, level) {
    return [...wireAt(ruling, level), this.depth * level, 0];
  }

  // A move's surface may twist, which one flat quad would hide.
  static BANDS = 4;

  patch(surface, from, to) {
    for (let band = 0; band < Sweep.BANDS; band++) {
      const [low, high] = [band / Sweep.BANDS, (band + 1) / Sweep.BANDS];
      surface.add(this.point(from, low), this.point(to, low), this.point(to, high), this.point(from, high));
    }
  }

  path(level) {
    return this.stops.map((stop) => this.point(stop, level));
  }

  points() {
    return [0, 1].flatMap((level) => this.path(level));
  }

  draw(view) {
    const current = new Surface();
    this.patch(current, this.stops[this.index - 1], this.ruling);
    view.surface(this.swept, Sweep.BANDS * (this.index - 1), [0, 0, 0], 0);
    view.surface(current, current.count, [0, 0, 0], 0);
    const foam = [196, 214, 234];
    view.raster.show(() => foam);

    const style = getComputedStyle(view.canvas);
    const [xy, uv, hot] = ["--xy", "--uv", "--hot"].map((name) => style.getPropertyValue(name));
    view.line(this.path(0), xy, 1);
    view.line(this.path(1), uv, 1);
    // The wire stands out of the foam, to be seen in a thin sheet too.
    const beyond = view.size[0] / this.depth / 20;
    view.line([-beyond, 1 + beyond].map((level) => this.point(this.ruling, level)), hot, 2.5);
  }
}

const program = JSON.parse(document.getElementById("data").textContent);
const sweep = new Sweep(program);
const view = new View(document.getElementById("model"), sweep);
const player = new Player(document.body, program, (index, ruling) => {
  Object.assign(sweep, { index, ruling });
  view.redraw(true);
});

if (matchMedia("(prefers-reduced-motion: reduce)").matches) player.seek(player.total);
else player.play(true);
