// Moves the wire along a program: a slider, a button that plays it, and the plots that show it.

// 83.4 seconds as "1:23".
function clock(seconds) {
  const whole = Math.round(seconds);
  const two = (value) => String(Math.floor(value) % 60).padStart(2, "0");
  const hours = Math.floor(whole / 3600);
  return hours ? `${hours}:${two(whole / 60)}:${two(whole)}` : `${Math.floor(whole / 60)}:${two(whole)}`;
}

// A ruling is [x, y, u, v]: where the wire passes the lower and the upper face.
const wireAt = ([x, y, u, v], level) => [x + (u - x) * level, y + (v - y) * level];

class Player {
  // The speed first chosen plays the whole program in at most this many seconds, if any does.
  static PATIENCE = 40;

  // Each of `program.stops` is a ruling, the seconds until the wire is there, and the line.
  constructor(root, program, onMove = () => {}) {
    Object.assign(this, program, { onMove });
    this.total = this.stops.at(-1)[4];
    this.slider = root.querySelector(".player input");
    this.button = root.querySelector(".player button");
    this.speed = root.querySelector(".player select");
    this.readout = root.querySelector(".player output");
    this.trails = [...root.querySelectorAll(".done")].map((path) => this.trail(path));
    root.querySelector(".route")?.setAttribute("d", this.trails[0].path.getAttribute("d"));
    this.wires = root.querySelectorAll(".wire");

    const speeds = [...this.speed.options].map((option) => option.value);
    this.speed.value = speeds.find((speed) => this.total / speed <= Player.PATIENCE) ?? speeds.at(-1);
    this.button.addEventListener("click", () => this.play(!this.playing));
    this.slider.addEventListener("input", () => {
      this.play(false);
      this.seek((this.total * this.slider.value) / this.slider.max);
    });
    this.seek(0);
  }

  // A path that is drawn as far as the wire has come, and its length up to each stop.
  trail(path) {
    const points = this.stops.map((stop) => wireAt(stop, Number(path.dataset.level)));
    let length = 0;
    const lengths = points.map(([x, y], i) => {
      const [p, q] = points[Math.max(0, i - 1)];
      return (length += Math.hypot(x - p, y - q));
    });
    path.setAttribute("d", `M${points.join(" ")}`);
    return { path, lengths };
  }

  play(playing) {
    this.playing = playing;
    this.button.textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(this.frame);
    if (!playing) return;
    if (this.time >= this.total) this.seek(0);
    let last = performance.now();
    const advance = () => {
      const now = performance.now();
      this.seek(Math.min(this.total, this.time + ((now - last) / 1000) * this.speed.value));
      last = now;
      if (this.time < this.total) this.frame = requestAnimationFrame(advance);
      else this.play(false);
    };
    this.frame = requestAnimationFrame(advance);
  }

  seek(time) {
    const { stops } = this;
    const next = Math.max(1, stops.findLastIndex((stop) => stop[4] < time) + 1);
    const index = Math.min(next, stops.length - 1);
    const [from, to] = [stops[index - 1], stops[index]];
    const share = to[4] > from[4] ? (time - from[4]) / (to[4] - from[4]) : 1;
    const ruling = mix(from.slice(0, 4), to, share);
    this.time = time;
    this.slider.value = this.total ? (this.slider.max * time) / this.total : 0;

    for (const { path, lengths } of this.trails) {
      const done = lengths[index - 1] + (lengths[index] - lengths[index - 1]) * share;
      path.style.strokeDasharray = `${done} ${lengths.at(-1) + 1}`;
    }
    for (const wire of this.wires) {
      const [lower, upper] = [wire.dataset.lower, wire.dataset.upper].map((z) => wireAt(ruling, Number(z)));
      const [halo, line] = wire.children;
      halo.setAttribute("d", `M${mix(lower, upper, 0.5)}h0`);
      line.setAttribute("d", `M${lower}L${upper}`);
    }

    const lean = Math.hypot(ruling[2] - ruling[0], ruling[3] - ruling[1]);
    const degrees = (Math.atan2(lean, this.thickness) * 180) / Math.PI;
    const facts = [`${clock(time)} of ${clock(this.total)}`, `line ${to[5]}`];
    if (this.thickness) facts.push(`lean ${degrees.toFixed(0)}°`);
    this.readout.textContent = facts.join(" · ");
    this.slider.setAttribute("aria-valuetext", facts.join(", "));
    this.onMove(index, ruling);
  }
}
