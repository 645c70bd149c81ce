// The aircraft with its left half cut away, so that its fittings show.

class Cutaway {
  along = [1, 0, 0];
  up = [0, 0, 1];
  spare = new Camera();

  constructor(foam, fittings, marks, box) {
    Object.assign(this, { foam, fittings, marks });
    this.cuts = foam.map((solid) => solid.section(1, 0));
    // Some corners of the foam frame it more closely than its box does.
    const some = ({ skin: { corners } }) => Array.from({ length: corners.length / 64 }, (_, k) => corners.slice(64 * k, 64 * k + 3));
    const corners = foam.flatMap(some);
    this.points = () => (corners.length > 100 ? corners : [0, 1, 2, 3, 4, 5, 6, 7].map((k) => box[0].map((_, i) => box[(k >> i) & 1][i])));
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
      if (isFoam) solid.drawSection(view, this.cuts[owner], 1, owner);
    });
    // The half that is gone shows faintly behind, and what the foam hides faintly in front.
    for (const [solids, globalAlpha, globalCompositeOperation] of [[foam, 0.35, "destination-over"], [fittings, 0.45, "source-over"]]) {
      spare.aim(view.shot);
      paintSolids(spare, solids);
      raster.context.save();
      Object.assign(raster.context, { globalAlpha, globalCompositeOperation }).drawImage(spare.canvas, 0, 0);
      raster.context.restore();
    }
    this.marks.forEach((mark) => drawMark(view, mark));
  }
}
