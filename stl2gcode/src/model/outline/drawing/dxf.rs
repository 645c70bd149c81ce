//! The strokes of a DXF drawing: lines, arcs, ellipses, polylines and splines, also within blocks.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use dxf::entities::{Entity, EntityType, Insert, Polyline};
use dxf::{Block, Drawing, Vector};
use nalgebra::Matrix3;

use super::super::curves::flattened;
use super::super::error::{MOST_CURVES, OutlineError, Place, within};
use super::code_page::dxf_text;
use super::sieve::{INHERITED, Sieved, key, sieved};
use super::spline::{self, flat};
use super::{BINARY_DXF, Strokes};
use crate::geometry::{Point, outward, rotated};
use crate::job::Doubt;

/// Blocks within blocks. A block that holds itself ends here.
const DEEPEST: usize = 16;

/// Millimetres in each unit of length that a model may be drawn in, by its value of `$INSUNITS`.
const UNITS: [(i64, f64); 9] = [
    (1, 25.4),
    (2, 304.8),
    (4, 1.0),
    (5, 10.0),
    (6, 1000.0),
    (9, 0.0254),
    (10, 914.4),
    (13, 0.001),
    (14, 100.0),
];

struct Reader<'a> {
    blocks: BTreeMap<&'a str, &'a Block>,
    sieved: &'a Sieved,
    /// The only layer to read.
    only: Option<String>,
    strokes: Strokes,
    /// Copies of blocks so far.
    copies: usize,
}

/// What the INSERTs around an entity make of it.
#[derive(Clone, Copy)]
struct Setting<'a> {
    to: Matrix3<f64>,
    height: f64,
    layer: &'a str,
    depth: usize,
}

pub(super) fn strokes(bytes: &[u8], layer: Option<&str>) -> Result<Strokes, OutlineError> {
    let damaged = |error: dxf::DxfError| OutlineError::Damaged(error.to_string());
    if bytes.starts_with(BINARY_DXF) {
        return Err(OutlineError::BinaryDxf);
    }
    let sieved = sieved(&dxf_text(bytes), layer)?;
    let text = format!("{}0\nEOF\n", sieved.text);
    let drawing = Drawing::load(&mut text.as_bytes()).map_err(damaged)?;

    let unit = UNITS.iter().find(|(code, _)| *code == sieved.units).map(|&(_, mm)| mm);
    let strokes = Strokes {
        unit: Point::repeat(unit.unwrap_or(1.0)),
        declared_unit: unit,
        guessed_unit: unit.is_none().then_some(Doubt::NoUnit),
        doubts: Vec::from_iter(
            sieved.stops_at.map(|line| Doubt::CutOff { line, sign: "it has no EOF" }),
        ),
        ..Strokes::default()
    };
    let blocks = drawing.blocks().map(|block| (block.name.as_str(), block)).collect();
    let mut reader = Reader { blocks, sieved: &sieved, only: layer.map(key), strokes, copies: 0 };
    let top = Setting { to: Matrix3::identity(), height: 0.0, layer: INHERITED, depth: 0 };
    reader.note_unread(None, top);
    drawing.entities().try_for_each(|entity| reader.add(entity, top))?;
    Ok(reader.strokes)
}

impl Reader<'_> {
    fn shows(&self, layer: &str) -> bool {
        let Sieved { off, frozen, .. } = self.sieved;
        self.only
            .as_ref()
            .map_or(!off.contains(layer) && !frozen.contains(layer), |only| only == layer)
    }

    /// A block counts only once it is placed.
    fn note_unread(&mut self, block: Option<String>, within: Setting) {
        let mut unread = self.sieved.unread.get(&block).into_iter().flatten();
        let first = unread
            .find(|(layer, _)| self.shows(if layer == INHERITED { within.layer } else { layer }));
        let doubt = first.map(|&(_, what)| Doubt::Unread { what });
        self.strokes.doubts.extend(doubt.filter(|doubt| !self.strokes.doubts.contains(doubt)));
    }

    fn add(&mut self, entity: &Entity, within: Setting) -> Result<(), OutlineError> {
        let (upward, own) = (Vector::z_axis(), entity.common.layer.as_str());
        let layer = if own == INHERITED { within.layer } else { own };
        let (line, normal) = match &entity.specific {
            // Freezing the layer of an INSERT hides all of its block. Switching it off does not.
            EntityType::Insert(_) if self.only.is_none() && self.sieved.frozen.contains(layer) => {
                return Ok(());
            }
            EntityType::Insert(insert) => {
                let height =
                    within.height + entity.common.elevation * insert.extrusion_direction.z.signum();
                return self.insert(insert, Setting { layer, height, ..within });
            }
            _ if !self.shows(layer) => return Ok(()),
            EntityType::Arc(arc) if arc.start_angle == arc.end_angle => return Ok(()),
            EntityType::Line(line) => (vec![flat(&line.p1), flat(&line.p2)], &upward),
            EntityType::Circle(own) => (circular(&own.center, own.radius, [0.0; 2]), &own.normal),
            EntityType::Arc(arc) => {
                let angles = [arc.start_angle, arc.end_angle].map(f64::to_radians);
                (circular(&arc.center, arc.radius, angles), &arc.normal)
            }
            EntityType::Ellipse(own) => {
                let (centre, major) =
                    (flat(&own.center), Point::new(own.major_axis.x, own.major_axis.y));
                let ratio = own.minor_axis_ratio * facing(&own.normal, centre)?;
                let axes = [major, Point::new(-major.y, major.x) * ratio];
                (elliptic(centre, axes, [own.start_parameter, own.end_parameter]), &upward)
            }
            EntityType::LwPolyline(own) => {
                let corners = own.vertices.iter().map(|v| (Point::new(v.x, v.y), v.bulge));
                (bulged(corners.collect(), own.is_closed())?, &own.extrusion_direction)
            }
            EntityType::Polyline(own) if own.is_3d_polyline() => (polyline(own)?, &upward),
            EntityType::Polyline(own) => (polyline(own)?, &own.normal),
            EntityType::Spline(own) => (spline::points(own)?, &upward),

            _ => return Ok(()),
        };
        self.strokes.heights.push(within.height + entity.common.elevation * normal.z.signum());
        let to = within.to * seen_from(normal, line.first().copied().unwrap_or_default())?;
        self.strokes.add(line.into_iter().map(|point| (to * point.push(1.0)).xy()).collect())
    }

    fn insert(&mut self, own: &Insert, setting: Setting) -> Result<(), OutlineError> {
        let Setting { to, depth, .. } = setting;
        within(depth + 1, DEEPEST, "blocks within each other")?;
        let at = flat(&own.location);
        let missing = || OutlineError::Damaged(format!("the block at {} is missing", Place(at)));
        let block = *self.blocks.get(own.name.as_str()).ok_or_else(missing)?;
        self.note_unread(Some(own.name.clone()), setting);
        let x = rotated(Point::x(), own.rotation.to_radians());
        let placed = Matrix3::new(x.x, -x.y, at.x, x.y, x.x, at.y, 0.0, 0.0, 1.0);
        let to = to * seen_from(&own.extrusion_direction, at)? * placed;
        let sized = Matrix3::new_translation(&-flat(&block.base_point))
            .append_nonuniform_scaling(&Point::new(own.x_scale_factor, own.y_scale_factor));
        for row in 0..own.row_count.max(1) {
            for column in 0..own.column_count.max(1) {
                self.copies += block.entities.len().max(1);
                within(self.copies, MOST_CURVES, "curves")?;
                let [x, y] = [column, row].map(f64::from);
                let step = Point::new(x * own.column_spacing, y * own.row_spacing);
                let to = to * sized.append_translation(&step);
                block.entities.iter().try_for_each(|entity| {
                    self.add(entity, Setting { to, depth: depth + 1, ..setting })
                })?;
            }
        }
        Ok(())
    }
}

/// 1 for a curve near `at` that is drawn from above, and -1 for one that is drawn from below.
fn facing(normal: &Vector, at: Point) -> Result<f64, OutlineError> {
    let is_upright = normal.x.abs().max(normal.y.abs()) <= 1e-4 * normal.z.abs();
    if is_upright {
        Ok(if normal.z < 0.0 { -1.0 } else { 1.0 })
    } else {
        Err(OutlineError::NotFlat(Place(at)))
    }
}

/// CAD mirrors an arc or a polyline by drawing it from below, where x runs the other way.
fn seen_from(normal: &Vector, at: Point) -> Result<Matrix3<f64>, OutlineError> {
    Ok(Matrix3::new_nonuniform_scaling(&Point::new(facing(normal, at)?, 1.0)))
}

fn circular(centre: &dxf::Point, radius: f64, angles: [f64; 2]) -> Vec<Point> {
    elliptic(flat(centre), [Point::x() * radius, Point::y() * radius], angles)
}

/// From the first axis towards the second; all the way round if the angles are the same.
fn elliptic(centre: Point, axes: [Point; 2], [from, to]: [f64; 2]) -> Vec<Point> {
    // A full turn is often written to six figures.
    let sweep = Some((to - from).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-5).unwrap_or(TAU);
    flattened(|share| {
        let (sin, cos) = libm::sincos(from + sweep * share);
        centre + axes[0] * cos + axes[1] * sin
    })
}

fn polyline(own: &Polyline) -> Result<Vec<Point>, OutlineError> {
    let on_curve = own.vertices().filter(|vertex| !vertex.is_spline_frame_control_point());
    let corners: Vec<_> = on_curve.map(|vertex| (flat(&vertex.location), vertex.bulge)).collect();
    match corners.first() {
        Some(first) if own.is_3d_polygon_mesh() || own.is_polyface_mesh() => {
            Err(OutlineError::NotFlat(Place(first.0)))
        }
        _ => bulged(corners, own.is_closed()),
    }
}

/// Each corner has the bulge of the side that leaves it: the tangent of a quarter of its arc.
fn bulged(mut corners: Vec<(Point, f64)>, is_closed: bool) -> Result<Vec<Point>, OutlineError> {
    corners.extend(corners.first().copied().filter(|_| is_closed));
    spline::joined(corners.windows(2).map(|two| {
        let ((from, bulge), (to, _)) = (two[0], two[1]);
        if bulge.abs() < 1e-7 {
            return vec![from, to];
        }
        let beside = (to - from).norm() * (bulge * bulge - 1.0) / (4.0 * bulge);
        let centre = (from + to) / 2.0 + outward(to - from) * beside;
        flattened(|share| centre + rotated(from - centre, 4.0 * libm::atan(bulge) * share))
    }))
}
