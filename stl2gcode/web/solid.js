// A closed surface in the aircraft's frame, and its section by a plane.

class Solid {
  // A plane is moved by so many millimetres, off the joint of two layers at which it may be put.
  static NUDGE = 0.03;

  // `skin` is a Surface. If it `isSigned`, what it winds around backwards is no part of the solid.
  constructor(skin, { name, colour, isSigned, draw }) {
    Object.assign(this, { skin, name, colour, isSigned });
    this.draw = draw ?? ((camera, owner) => camera.surface(skin, skin.count, [0, 0, 0], owner));
    this.box = boxAround(skin.corners, 4);
  }

  // From vertices in tenths of a millimetre, and three indices for each facet.
  static ofMesh({ vertices, facets }, facts = {}) {
    const skin = new Surface();
    const corner = (at) => [0, 1, 2].map((axis) => vertices[3 * facets[at] + axis] / 10).concat(0);
    for (let at = 0; at < facets.length; at += 3)
      skin.add(corner(at), corner(at + 1), corner(at + 2), corner(at + 2));
    return new Solid(skin, facts);
  }

  // The edges of its section where the coordinate `axis` is `place`, in no order. Seen from that
  // axis's end they run counter-clockwise.
  section(axis, place) {
    const [{ corners }, edges, level] = [this.skin, [], place + Solid.NUDGE];
    if (level < this.box[0][axis] || level > this.box[1][axis]) return edges;
    for (let quad = 0; quad < corners.length; quad += 16) {
      let falls, rises;
      for (let a = quad + 12, b = quad; b < quad + 16; a = b, b += 4) {
        const [from, to] = [corners[a + axis] - level, corners[b + axis] - level];
        if (from > 0 === to > 0) continue;
        const point = mix(corners.slice(a, a + 3), corners.slice(b, b + 3), from / (from - to));
        (to > 0 ? (rises ??= []) : (falls ??= [])).push(point);
      }
      falls?.forEach((point, i) => edges.push([point, rises[i]]));
    }
    return edges;
  }

  // Fills those edges, for a camera that looks from either side of them.
  drawSection(camera, edges, axis, owner) {
    const sense = this.isSigned ? Math.sign(camera.eye[axis]) : 0;
    // It stands a little forward, to hide the faces of shells that end in its plane.
    const ahead = (point) => camera.project(sum(point, 1, camera.eye, 2));
    camera.raster.fill(
      edges.map((edge) => edge.map(ahead)),
      sense,
      1,
      owner,
    );
  }

  // The stretches of the line through `point` along y or z that lie in a section across x.
  stretches(edges, point, along) {
    const across = 3 - along;
    const crossing = ([a, b]) => ({
      at: mix(a, b, (point[across] - a[across]) / (b[across] - a[across]))[along],
      turn: b[across] < a[across] === (along === 1) ? 1 : -1,
    });
    const crossings = edges
      .filter(([a, b]) => a[across] > point[across] !== b[across] > point[across])
      .map(crossing);
    crossings.sort((a, b) => a.at - b.at);
    let winding = 0;
    return crossings.slice(1).flatMap((next, i) => {
      winding += crossings[i].turn;
      return (this.isSigned ? winding > 0 : winding) ? [[crossings[i].at, next.at]] : [];
    });
  }
}

// The lowest and the highest corner around points that are `stride` numbers apart.
function boxAround(numbers, stride = 3) {
  const [low, high] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (let at = 0; at < numbers.length; at += stride) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], numbers[at + axis]);
      high[axis] = Math.max(high[axis], numbers[at + axis]);
    }
  }
  return [low, high];
}

// Draws solids, each in its own colour or else as foam. An owner past the last is a face that is cut open.
function paintSolids(camera, solids, draw = (solid, owner) => solid.draw(camera, owner)) {
  const [FOAM, CUT] = [
    [226, 229, 233],
    [250, 238, 208],
  ];
  solids.forEach(draw);
  const colours = solids.map((solid) => solid.colour ?? FOAM);
  camera.raster.show((_, owner) => colours[owner] ?? solids[owner - solids.length].colour ?? CUT);
}

// Marks the centre of gravity, which has no colour, or a mass.
function drawMark(camera, { at, css }) {
  const { context } = camera.raster;
  const [x, y] = camera.project(at);
  const radius = (css ? 5 : 7) * camera.samples;
  for (let quarter = 0; quarter < 4; quarter++) {
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, radius, (quarter * Math.PI) / 2, ((quarter + 1) * Math.PI) / 2);
    context.fillStyle = css ?? ["#111", "#fff"][quarter % 2];
    context.fill();
  }
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: css ? "#fff" : "#111", lineWidth: camera.samples });
  context.stroke();
}
