// The three views, the section and the cutaway of an aircraft, around one place that the reader picks.

class ThreeViews {
  // Parts that are fewer millimetres apart are one stretch of foam.
  static GLUE = 0.3;

  constructor(foam, fittings, marks, box) {
    Object.assign(this, { foam, fittings, marks, box });
    this.point = [Math.round(marks.find((mark) => !mark.css)?.at[0] ?? (box[0][0] + box[1][0]) / 2), 0, 0];
    this.inputs = ["x", "y", "z"].map((axis) => document.getElementById(`at-${axis}`));
    this.inputs.forEach((input, axis) =>
      input.addEventListener("input", () => this.move([axis], [input.valueAsNumber], input)),
    );
    const grid = (id, shown) =>
      new Grid(document.getElementById(id), shown, (place) => this.move(shown, place));
    this.grids = [grid("side", [0, 2]), grid("plan", [0, 1]), grid("rear", [1, 2])];
    this.cut = grid("section", [1, 2]);
    for (const button of document.querySelectorAll("[data-at]")) {
      button.addEventListener("click", () => {
        this.move(
          [0, 1, 2],
          button.dataset.at.split(",").map((mm) => Math.round(mm)),
        );
        document.getElementById("three-views").scrollIntoView();
      });
    }
    const size = minus(box[1], box[0]);
    this.grids.forEach(
      ({ canvas, shown }) =>
        (canvas.style.aspectRatio = Math.min(2.8, Math.max(1.25, size[shown[0]] / size[shown[1]] / 1.1))),
    );
    this.show();
    new ResizeObserver(() => this.show()).observe(this.cut.canvas);
  }

  show() {
    const width = this.cut.canvas.clientWidth;
    if (width === this.width) return;
    this.width = width;
    const layers = [
      [1, (camera) => paintSolids(camera, this.foam)],
      [0.65, (camera) => paintSolids(camera, this.fittings)],
    ];
    this.grids.forEach((grid) => grid.show(this.box, layers, this.marks));
    this.edges = undefined;
    this.move([], []);
  }

  // `typed` is the field that is being typed in, which is left as it is.
  move(axes, values, typed) {
    if (!values.every(Number.isFinite)) return;
    const x = this.point[0];
    axes.forEach((axis, i) => (this.point[axis] = values[i] + 0));
    if (!this.edges || x !== this.point[0]) this.cutOpen();
    this.showSection();
    this.inputs.forEach((input, axis) => input === typed || (input.value = this.point[axis]));
    [...this.grids, this.cut].forEach((grid) => grid.pointAt(this.point));
    document.getElementById("there").textContent = this.describe();
  }

  cutOpen() {
    const all = [...this.foam, ...this.fittings];
    this.edges = new Map(all.map((solid) => [solid, solid.section(0, this.point[0])]));
    const around = (solids) => boxAround(solids.flatMap((solid) => this.edges.get(solid).flat(2)));
    [this.extent, this.cutBox] = [around(this.foam), around(all)];
  }

  // The body fills the picture, and the wings run out of it, unless the place is out there.
  showSection() {
    const [low, high] = (this.cutBox[0][0] < Infinity ? this.cutBox : this.box).map((corner) => [...corner]);
    const half = Math.max(high[2] - low[2], (high[1] - low[1]) / 6);
    if (Math.abs(this.point[1]) <= half && low[1] < -half && high[1] > half)
      [low[1], high[1]] = [-half, half];
    const paint = (solids) => (camera) => {
      paintSolids(camera, solids, (solid, owner) =>
        solid.drawSection(camera, this.edges.get(solid), 0, owner + solids.length),
      );
    };
    this.cut.show(
      [low, high],
      [
        [1, paint(this.foam)],
        [0.65, paint(this.fittings)],
      ],
      [],
    );
  }

  // The stretch of these solids through the place, along y or z, if it is in one of them.
  stretch(solids, along) {
    const all = solids.flatMap((solid) => solid.stretches(this.edges.get(solid), this.point, along));
    const joined = [];
    for (const [from, to] of all.sort((a, b) => a[0] - b[0])) {
      if (from < joined.at(-1)?.[1] + ThreeViews.GLUE) joined.at(-1)[1] = Math.max(joined.at(-1)[1], to);
      else joined.push([from, to]);
    }
    return joined.find(([from, to]) => from <= this.point[along] && this.point[along] <= to);
  }

  describe() {
    const range = (ends) => ends.map((mm) => Math.round(mm) + 0).join(" to ");
    const ranges = (y, z) => `y ${range(y)} and z ${range(z)}`;
    const [low, high] = this.extent;
    if (low[0] === Infinity) return "There is no foam at this x.";
    const [y, z] = [1, 2].map((along) => this.stretch(this.foam, along));
    const names = [...this.foam, ...this.fittings]
      .filter((solid) => solid.name && this.stretch([solid], 1))
      .map((solid) => solid.name);
    return [
      `The section spans ${ranges([low[1], high[1]], [low[2], high[2]])}.`,
      y && z ? `Through this place it is solid for ${ranges(y, z)}.` : "This place is in no foam.",
      names.length ? `It is in ${names.join(" and ")}.` : "",
    ]
      .join(" ")
      .trim();
  }
}

function showKey(entries) {
  for (const [text, css] of entries) {
    const [entry, swatch] = ["span", "i"].map((name) => document.createElement(name));
    swatch.className = css ? "swatch" : "swatch cg";
    swatch.style.background = css ?? "";
    entry.append(swatch, text);
    document.querySelector("#cutaway .key").append(entry);
  }
}

// `foam` is a list of solids.
function showFitted(foam, { fittings, cg }) {
  const rgb = (css) => [1, 3, 5].map((at) => parseInt(css.slice(at, at + 2), 16));
  // Once a hatch is parts, they show it better than the box that they were cut from.
  const hasSolid = (own) => own.solid && !(own.kind === "hatch" && own.parts.length);
  const solids = fittings
    .filter(hasSolid)
    .map(({ solid, name, colour }) => Solid.ofMesh(solid, { name, colour: rgb(colour) }));
  for (const { parts, colour } of fittings) {
    foam.filter((solid) => parts.includes(solid.name)).forEach((solid) => (solid.colour = rgb(colour)));
  }
  const masses = fittings.filter((own) => own.kind === "mass" && own.at);
  const marks = [...masses.map(({ at, colour }) => ({ at, css: colour })), ...(cg ? [{ at: cg }] : [])];
  const corners = [...foam, ...solids].filter((solid) => solid.skin.count).flatMap((solid) => solid.box);
  const box = boxAround([[0, 0, 0], ...corners, ...marks.map((mark) => mark.at)].flat());
  showKey([
    ...fittings.filter((own) => own.solid).map(({ name, colour }) => [name, colour]),
    ...masses.map(({ name, colour, at }) => [`${name}, at x ${Math.round(at[0])}`, colour]),
    ...(cg ? [[`centre of gravity, at x ${Math.round(cg[0])}`]] : []),
  ]);
  new ThreeViews(foam, solids, marks, box);
  new View(document.getElementById("cutaway"), new Cutaway(foam, solids, marks));
}
