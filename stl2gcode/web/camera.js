// Vectors, and a camera that draws surfaces and lines on a canvas.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const mix = (a, b, share) => a.map((value, i) => value + (b[i] - value) * share);
const sum = (a, p, b, q) => a.map((value, i) => value * p + b[i] * q);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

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

class Camera {
  // The pixels of the canvas along one of the page's.
  samples = 2;

  constructor(canvas = document.createElement("canvas")) {
    this.canvas = canvas;
    this.raster = new Raster(canvas);
  }

  // Begins a picture. `axes` are rightwards, upwards and towards the eye; `scale` is pixels a millimetre.
  aim({ axes, centre, scale, width, height }) {
    const [right, up, eye] = axes;
    const signs = [1, -1, 1];
    this.rows = axes.map((axis, i) => {
      const scaled = axis.map((value) => value * signs[i] * scale);
      return [...scaled, [width / 2, height / 2, 0][i] - dot(scaled, centre)];
    });
    Object.assign(this, { eye, scale, shot: { axes, centre, scale, width, height } });
    this.lamp = sum(sum(eye, 0.75, up, 0.6), 1, right, -0.28);
    this.raster.clear(width, height);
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
