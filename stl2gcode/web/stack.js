// The parts of a job as one model, coloured by how far each point is from the mesh.

// Tells whether a side of a loop is a side of the part at one level. Where a part ends inside
// its layer the loop crosses itself, and beyond the crossing it bounds only waste.
class Section {
  static BUCKETS = 64;

  constructor(loops, level) {
    this.rings = loops.map((rulings) => rulings.map((ruling) => wireAt(ruling, level)));
    const heights = this.rings.flat().map((point) => point[1]);
    this.low = heights.reduce((a, b) => Math.min(a, b));
    this.pitch = (heights.reduce((a, b) => Math.max(a, b)) - this.low) / Section.BUCKETS || 1;
    this.buckets = Array.from({ length: Section.BUCKETS + 1 }, () => []);
    for (const ring of this.rings) {
      ring.forEach((b, i) => {
        const a = ring.at(i - 1);
        const last = this.bucket(Math.max(a[1], b[1]));
        for (let k = this.bucket(Math.min(a[1], b[1])); k <= last; k++) this.buckets[k].push([a, b]);
      });
    }
  }

  bucket(y) {
    return Math.floor((y - this.low) / this.pitch);
  }

  // The side from the ruling before `index` to that one has foam on its left and none on its right.
  bounds(loop, index) {
    const [a, b] = [this.rings[loop].at(index - 1), this.rings[loop][index]];
    const [x, y] = [(a[0] + b[0]) / 2 - (b[1] - a[1]) * 1e-5, (a[1] + b[1]) / 2 + (b[0] - a[0]) * 1e-5];
    let winding = 0;
    for (const [p, q] of this.buckets[this.bucket(y)] ?? []) {
      if (p[1] <= y === q[1] <= y) continue;
      if (p[0] + ((q[0] - p[0]) * (y - p[1])) / (q[1] - p[1]) > x) winding += q[1] > p[1] ? 1 : -1;
    }
    return winding === 1;
  }
}

// Where a ruling of a part passes a level, in the scene. It ends at the part's trims.
function pointOf({ bottom, thickness, trims, to_scene: toScene }, ruling, level) {
  const at = (level) => [...wireAt(ruling, level), bottom + thickness * level];
  for (const trim of trims) {
    const [lower, upper] = [0, 1].map((face) => dot(trim, at(face)) - trim[3]);
    if (lower + (upper - lower) * level > 0) level = lower / (lower - upper);
  }
  return toScene.map((row) => dot(row, at(level)) + row[3]);
}

// The sides of a part. A ruling is x, y, u, v and its deviation at five even levels.
function sidesOf(part) {
  const { loops } = part;
  const [BANDS, SLICES] = [4, 16];
  const sections = Array.from({ length: SLICES }, (_, k) => new Section(loops, (k + 0.5) / SLICES));
  const corner = (ruling, slice) => {
    const level = slice / SLICES;
    const band = Math.min(BANDS - 1, Math.floor(level * BANDS));
    const [below, above] = ruling.slice(4 + band);
    const deviation = below + (above - below) * (level * BANDS - band);
    return [...pointOf(part, ruling, level), deviation || 0];
  };
  const surface = new Surface();
  loops.forEach((rulings, loop) => {
    rulings.forEach((b, index) => {
      const a = rulings.at(index - 1);
      const real = sections.map((section) => section.bounds(loop, index));
      for (let start = 0, end = 1; end <= SLICES; end++) {
        if (end % (SLICES / BANDS) && real[end] === real[start]) continue;
        if (real[start]) surface.add(corner(a, start), corner(b, start), corner(b, end), corner(a, end));
        start = end;
      }
    });
  });
  return surface;
}

// All of a part's loops, closed by a fan on each face. Its foam is what that winds around.
function skinOf(part) {
  const [BANDS, skin] = [4, new Surface()];
  for (const rulings of part.loops) {
    const lines = rulings.map((ruling) =>
      Array.from({ length: BANDS + 1 }, (_, k) => [...pointOf(part, ruling, k / BANDS), 0]),
    );
    lines.forEach((b, index) => {
      const a = lines.at(index - 1);
      for (let k = 0; k < BANDS; k++) skin.add(a[k], b[k], b[k + 1], a[k + 1]);
      skin.add(lines[0][0], b[0], a[0], a[0]);
      skin.add(lines[0][BANDS], a[BANDS], b[BANDS], b[BANDS]);
    });
  }
  return skin;
}

// A small cross of three squares at each mark of a place, so that it shows from any side.
function marksOf({ marks, side }) {
  const surface = new Surface();
  for (const mark of marks) {
    for (const [i, j] of [
      [0, 1],
      [1, 2],
      [2, 0],
    ]) {
      const corner = ([a, b]) => mark.map((value, k) => value + ((k === i) * a + (k === j) * b) * (side / 2));
      surface.add(
        ...[
          [-1, -1],
          [1, -1],
          [1, 1],
          [-1, 1],
        ].map(corner),
      );
    }
  }
  return surface;
}

class Stack {
  static MISSING = [33, 102, 214];
  static TRUE = [244, 242, 235];
  static LEFT_OVER = [226, 72, 28];
  static FACE = [208, 214, 220];
  static CHOSEN = [250, 190, 40];
  static FADED = [170, 176, 184];
  static SHADES = 32;

  apart = 0;
  chosen = -1;
  // The place that is pointed at.
  place;

  // `range` is the deviation, in mm, that gets the full colour.
  constructor({ parts, along, up, range }, places) {
    Object.assign(this, { along, up, range });
    const axisOf = (part) => part.to_scene.map((row) => row[2]);
    this.parts = parts.map((part) => ({ ...part, axis: axisOf(part), sides: sidesOf(part) }));
    this.places = places.map((place) => ({ ...place, surface: marksOf(place) }));
    this.lastStep = Infinity;
    this.shades = Array.from({ length: 2 * Stack.SHADES + 1 }, (_, k) => {
      const share = k / Stack.SHADES - 1;
      return mix(Stack.TRUE, share < 0 ? Stack.MISSING : Stack.LEFT_OVER, Math.abs(share));
    });
  }

  // Each part as `solid.js` wants it, where it is glued.
  solids() {
    const solid = (part) =>
      new Solid(skinOf(part), {
        name: part.name,
        isSigned: true,
        draw: (camera, owner) => this.drawPart(camera, part, [0, 0, 0], owner),
      });
    return this.parts.map(solid);
  }

  shift(part) {
    return sum(part.axis, 2 * this.apart * part.bottom, part.away, this.apart);
  }

  // The corners of a part's lower (0) or upper (1) face, ring by ring.
  face(part, level, shift = this.shift(part)) {
    const corner = (ruling) => sum(pointOf(part, ruling, level), 1, shift, 1);
    return part.loops.map((rulings) => rulings.map(corner));
  }

  points() {
    const corners = this.parts.flatMap((part) => [0, 1].flatMap((level) => this.face(part, level)[0]));
    return [
      ...corners,
      ...this.places.filter((place) => !place.is_bared).map((place) => this.pointOf(place)),
    ];
  }

  pointOf({ at, part }) {
    return sum(at, 1, this.shift(this.parts[part]), 1);
  }

  drawPart(camera, part, shift, owner) {
    const level = dot(camera.eye, part.axis) > 0 ? 1 : 0;
    camera.surface(part.sides, part.sides.count, shift, owner);
    // The face stands back a little, so that it does not show through the next part's side.
    const behind = (point) => minus(camera.project(point), [0, 0, 0.5]);
    const rings = this.face(part, level, shift).map((ring) => ring.map(behind));
    camera.raster.face(rings, level ? 1 : -1, camera.light(part.axis), owner);
  }

  draw(view) {
    this.parts.forEach((part, index) => {
      if (part.step <= this.lastStep) this.drawPart(view, part, this.shift(part), index);
    });
    for (const { surface, part } of this.places.filter((place) => !place.is_bared || place === this.place)) {
      if (this.parts[part].step <= this.lastStep)
        view.surface(surface, surface.count, this.shift(this.parts[part]), part);
    }
    const plain = [...this.shades, Stack.FACE];
    const tinted = (tint, share) => (this.chosen < 0 ? plain : plain.map((rgb) => mix(rgb, tint, share)));
    const [chosen, others] = [tinted(Stack.CHOSEN, 0.7), tinted(Stack.FADED, 0.6)];
    view.raster.show((deviation, owner) => {
      const shades = owner === this.chosen ? chosen : others;
      if (Number.isNaN(deviation)) return shades.at(-1);
      const share = Math.max(-1, Math.min(1, deviation / this.range));
      return shades[Math.round((share + 1) * Stack.SHADES)];
    });
    if (!this.place) return;
    const [right, up] = view.axes();
    const radius = (14 * view.samples) / view.scale;
    const around = (_, k) =>
      sum(this.pointOf(this.place), 1, sum(right, Math.cos(k / 5), up, Math.sin(k / 5)), radius);
    view.line(
      Array.from({ length: 33 }, around).map((point) => sum(point, 1, view.eye, 1e4)),
      "#111",
      2,
    );
  }
}
