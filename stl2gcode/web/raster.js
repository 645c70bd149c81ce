// A depth buffer in plain JavaScript, so that the page needs no GPU and prints what it shows.
// Each pixel keeps its depth, its owner, its light and one value; `show` turns those into colour.

class Raster {
  // If this is [a, b, c, d], nothing is drawn where a x + b y + c depth + d is below 0.
  limit;

  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
  }

  clear(width, height) {
    if (width !== this.width || height !== this.height) {
      this.width = this.canvas.width = width;
      this.height = this.canvas.height = height;
      this.image = this.context.createImageData(width, height);
      this.depth = new Float32Array(width * height);
      this.light = new Float32Array(width * height);
      this.value = new Float32Array(width * height);
      this.owner = new Int32Array(width * height);
    }
    this.depth.fill(-Infinity);
    this.owner.fill(-1);
  }

  // `corners` holds x, y, depth and value of four corners, in pixels and in order.
  quad(corners, light, owner) {
    const top = Math.min(corners[1], corners[5], corners[9], corners[13]);
    const bottom = Math.max(corners[1], corners[5], corners[9], corners[13]);
    const end = Math.min(bottom, this.height);
    for (let y = Math.max(0, Math.ceil(top)); y < end; y++) {
      let x0 = Infinity,
        x1 = -Infinity,
        z0,
        z1,
        v0,
        v1;
      for (let a = 12, b = 0; b < 16; a = b, b += 4) {
        if (corners[a + 1] <= y === corners[b + 1] <= y) continue;
        const share = (y - corners[a + 1]) / (corners[b + 1] - corners[a + 1]);
        const x = corners[a] + (corners[b] - corners[a]) * share;
        const z = corners[a + 2] + (corners[b + 2] - corners[a + 2]) * share;
        const v = corners[a + 3] + (corners[b + 3] - corners[a + 3]) * share;
        if (x < x0) ((x0 = x), (z0 = z), (v0 = v));
        if (x > x1) ((x1 = x), (z1 = z), (v1 = v));
      }
      if (x1 > x0) this.span(y, x0, x1, z0, z1, v0, v1, light, owner);
    }
  }

  // Fills what flat `rings` of [x, y, depth] wind around in the direction `sense`, 1 or -1.
  face(rings, sense, light, owner) {
    this.fill(
      rings.flatMap((ring) => ring.map((point, i) => [ring.at(i - 1), point])),
      sense,
      light,
      owner,
    );
  }

  // The same for edges in any order. With a `sense` of 0 they may wind either way.
  fill(edges, sense, light, owner) {
    const rows = new Map();
    for (const [a, b] of edges) {
      const end = Math.min(Math.max(a[1], b[1]), this.height);
      for (let y = Math.max(0, Math.ceil(Math.min(a[1], b[1]))); y < end; y++) {
        const share = (y - a[1]) / (b[1] - a[1]);
        if (!rows.has(y)) rows.set(y, []);
        rows
          .get(y)
          .push({
            x: a[0] + (b[0] - a[0]) * share,
            z: a[2] + (b[2] - a[2]) * share,
            turn: b[1] > a[1] ? 1 : -1,
          });
      }
    }
    for (const [y, row] of rows) {
      row.sort((a, b) => a.x - b.x);
      for (let i = 1, winding = 0; i < row.length; i++) {
        const [a, b] = [row[i - 1], row[i]];
        winding += a.turn;
        if (sense ? winding * sense > 0 : winding) this.span(y, a.x, b.x, a.z, b.z, NaN, NaN, light, owner);
      }
    }
  }

  span(y, x0, x1, z0, z1, v0, v1, light, owner) {
    const [end, { limit }] = [Math.min(x1, this.width), this];
    for (let x = Math.max(0, Math.ceil(x0)); x < end; x++) {
      const share = (x - x0) / (x1 - x0);
      const z = z0 + (z1 - z0) * share;
      const at = y * this.width + x;
      if (z <= this.depth[at] || (limit && limit[0] * x + limit[1] * y + limit[2] * z + limit[3] < 0))
        continue;
      this.depth[at] = z;
      this.value[at] = v0 + (v1 - v0) * share;
      this.light[at] = light;
      this.owner[at] = owner;
    }
  }

  // `colour(value, owner)` gives [red, green, blue]. A line is drawn where two owners meet.
  show(colour) {
    const { width, owner, depth } = this;
    const pixels = this.image.data.fill(0);
    const cliff = width / 60;
    const differs = (a, b) => owner[a] !== owner[b] || Math.abs(depth[a] - depth[b]) > cliff;
    for (let at = 0; at < owner.length; at++) {
      if (owner[at] < 0) continue;
      const isEdge =
        differs(at, at + 1) || differs(at, at + width) || owner[at - 1] < 0 || owner[at - width] < 0;
      const light = this.light[at] * (isEdge ? 0.5 : 1);
      const rgb = colour(this.value[at], owner[at]);
      for (let channel = 0; channel < 3; channel++) pixels[4 * at + channel] = rgb[channel] * light;
      pixels[4 * at + 3] = 255;
    }
    this.context.putImageData(this.image, 0, 0);
  }

  // The pixel under a pointer event.
  pixelAt(event) {
    const x = Math.floor((event.offsetX / this.canvas.clientWidth) * this.width);
    const y = Math.floor((event.offsetY / this.canvas.clientHeight) * this.height);
    return y * this.width + x;
  }
}
