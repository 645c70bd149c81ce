// The aircraft with its left half cut away, so that its fittings show.

class Cutaway {
  along = [1, 0, 0];
  up = [0, 0, 1];
  spare = new Camera();

  constructor(foam, fittings, marks) {
    Object.assign(this, { foam, fittings, marks });
    this.cuts = foam.map((solid) => solid.section(1, 0));
  }

  // The corners of every third quad, which frame it more closely than its box does.
  points() {
    const corner = (corners, k) => corners.slice(48 * k + 4 * (k % 4), 48 * k + 4 * (k % 4) + 3);
    const some = ({ skin: { corners } }) =>
      Array.from({ length: corners.length / 48 }, (_, k) => corner(corners, k));
    return [[0, 0, 0], ...[...this.foam, ...this.fittings].flatMap(some)];
  }

  draw(view) {
    const { foam, fittings, spare } = this;
    const { raster, rows } = view;
    // A pixel's y is the sum of its distances from the origin's, each times that row's share of y.
    const rightHalf = [...rows.map((row) => row[1]), -rows.reduce((all, row) => all + row[1] * row[3], 0)];
    paintSolids(view, [...foam, ...fittings], (solid, owner) => {
      const isFoam = owner < foam.length;
      raster.limit = isFoam ? rightHalf : undefined;
      solid.draw(view, owner);
      raster.limit = undefined;
      if (isFoam) solid.drawSection(view, this.cuts[owner], 1, owner + foam.length + fittings.length);
    });
    // The half that is gone shows faintly behind, and what the foam hides faintly in front.
    for (const [solids, globalAlpha, globalCompositeOperation] of [
      [foam, 0.35, "destination-over"],
      [fittings, 0.45, "source-over"],
    ]) {
      spare.aim(view.shot);
      paintSolids(spare, solids);
      raster.context.save();
      Object.assign(raster.context, { globalAlpha, globalCompositeOperation }).drawImage(spare.canvas, 0, 0);
      raster.context.restore();
    }
    this.marks.forEach((mark) => drawMark(view, mark));
  }
}
