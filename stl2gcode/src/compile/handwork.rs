//! What the wire cannot make of a fitting, with a template for each part.

use nalgebra::{Point3, Vector3};

use super::kit::Kit;
use crate::fittings::{Lump, Rod};
use crate::geometry::{Outline, Point, Region, Ring, circle, hull, simplified};
use crate::job::{ByHand, Cause, Distance, Template, to_tenths};
use crate::model::{Mesh, box_around};
use crate::ruled::Part;

/// A part's outline is drawn through so many levels, to within so many millimetres.
const LEVELS: u32 = 24;
const FINENESS: f64 = 0.05;

/// How the builder holds a part.
#[derive(Clone, Copy)]
struct Sight {
    towards: Vector3<f64>,
    /// The top of the page.
    up: Vector3<f64>,
    /// The second edge to measure from, after the front.
    edge: (&'static str, Vector3<f64>),
}

impl Sight {
    fn on_page(self, way: Vector3<f64>) -> Point {
        Point::new(self.up.cross(&self.towards).dot(&way), self.up.dot(&way))
    }

    fn words(self) -> &'static str {
        let index = 2 * self.towards.iamax() + usize::from(self.towards.sum() > 0.0);
        [
            "from the front",
            "from behind",
            "from the left",
            "from the right",
            "from below",
            "from above",
        ][index]
    }
}

impl Kit<'_> {
    /// Every hole that is not bored, and every pocket.
    pub(super) fn handwork(&self) -> Vec<ByHand> {
        let (fitted, mut all) = (&self.outfit.fitted, Vec::new());
        for own in &fitted.joiners {
            all.extend(self.drilled(&own.lump, own.rod));
        }
        for own in &fitted.servos {
            all.extend(self.knifed(
                &own.lump,
                &own.lump.pieces[0],
                own.size[2],
                own.opening,
                -own.outward,
            ));
            let rods = own.lead.iter().flat_map(|lead| &lead.rods);
            all.extend(rods.flat_map(|&rod| self.drilled(&own.lump, rod)));
        }
        for own in &fitted.cavities {
            for (piece, &(towards, depth)) in own.lump.pieces.iter().zip(&own.pockets) {
                all.extend(self.knifed(&own.lump, piece, depth, towards, Vector3::zeros()));
            }
        }
        all
    }

    fn drilled(&self, lump: &Lump, Rod { fitting, diameter, ends }: Rod) -> Vec<ByHand> {
        let sight = match (ends[1] - ends[0]).iamax() {
            2 => Sight {
                towards: -Vector3::z(),
                up: -Vector3::x(),
                edge: ("left side", -Vector3::y()),
            },
            _ => Sight {
                towards: Vector3::y(),
                up: Vector3::z(),
                edge: ("bottom edge", -Vector3::z()),
            },
        };
        let hole = |part: &Part| {
            let points = self.within(part, ends);
            let nearest = *points.iter().max_by(|a, b| {
                a.coords.dot(&sight.towards).total_cmp(&b.coords.dot(&sight.towards))
            })?;
            let mark = Region::positive(&[circle(sight.on_page(nearest.coords), diameter / 2.0)]);
            let size = [diameter, diameter, points.len() as f64];
            let template = template(&self.outline(part, sight, nearest), &mark, sight)?;
            Some(self.entry(
                lump,
                part,
                Cause::Across,
                (box_around(points.into_iter()), size),
                template,
            ))
        };
        self.along(ends)
            .into_iter()
            .filter(|part| !part.fittings.contains(&fitting))
            .filter_map(hole)
            .collect()
    }

    /// It opens `towards` one side. With no way `inward`, that is towards the plane of symmetry.
    fn knifed(
        &self,
        lump: &Lump,
        pocket: &Mesh,
        depth: f64,
        towards: Vector3<f64>,
        inward: Vector3<f64>,
    ) -> Vec<ByHand> {
        let one = |part: &Part| {
            let side = self.to_stacks[part.id.stack].row(2)[1].signum();
            let inward = inward.try_normalize(0.5).unwrap_or(Vector3::y() * -side);
            let sight = Sight { towards, up: -Vector3::x(), edge: ("inner end", inward) };
            let outline = self.outline(part, sight, pocket.vertices[0]);
            let mark = Region::positive(&[hull(
                pocket.vertices.iter().map(|own| sight.on_page(own.coords)),
            )]);
            let mark = mark.intersection(&outline);
            let (low, high) = mark.bounds();
            let (size, template) =
                ([(high - low).y, (high - low).x, depth], template(&outline, &mark, sight)?);
            Some(self.entry(lump, part, Cause::Pocket, (pocket.bounds(), size), template))
        };
        self.around(pocket).into_iter().filter_map(one).collect()
    }

    fn entry(
        &self,
        lump: &Lump,
        part: &Part,
        cause: Cause,
        ((low, high), size): ((Point3<f64>, Point3<f64>), [f64; 3]),
        template: Template,
    ) -> ByHand {
        let stack = &self.placed.stacks[part.id.stack];
        let to_model = stack
            .model_to_stack
            .try_inverse()
            .unwrap_or_default()
            .append_scaling(self.placed.scale());
        let at = (to_model * self.to_stacks[part.id.stack]).transform_point(&low.lerp(&high, 0.5));
        ByHand {
            cause,
            operation: cause.operation().unwrap_or_default().into(),
            fitting: Some(lump.label.name.clone()),
            part: part.name.clone(),
            at: at.map(to_tenths).into(),
            size: size.map(to_tenths),
            what: String::new(),
            template: Some(template),
        }
    }

    /// Of a part as it is seen. If that is along its stack, it is its section through a point.
    fn outline(&self, part: &Part, sight: Sight, through: Point3<f64>) -> Region {
        let to_stack = self.to_stacks[part.id.stack];
        let back = to_stack.try_inverse().unwrap_or_default();
        let track = |level: f64| {
            part.loops()[0].iter().map(move |own| {
                Point3::from(own.at(level).push(part.span.bottom + level * part.span.thickness))
            })
        };
        let across = to_stack.transform_vector(&sight.towards).cross(&Vector3::z());
        let rim: Vec<Point3<f64>> = if across.norm() < 0.5 {
            track(
                ((to_stack.transform_point(&through).z - part.span.bottom) / part.span.thickness)
                    .clamp(0.0, 1.0),
            )
            .collect()
        } else {
            let side = |sign: f64| {
                let furthest = move |k: u32| {
                    track(f64::from(k) / f64::from(LEVELS)).max_by(|a, b| {
                        (sign * a.coords.dot(&across)).total_cmp(&(sign * b.coords.dot(&across)))
                    })
                };
                (0..=LEVELS).filter_map(furthest)
            };
            let trims = self.placed.stacks[part.id.stack].solid().trims();
            trims.iter().fold(side(1.0).chain(side(-1.0).rev()).collect(), |rim: Vec<_>, trim| {
                trim.clip(&rim)
            })
        };
        Region::non_zero(&[rim
            .iter()
            .map(|own| sight.on_page(back.transform_point(own).coords))
            .collect()])
    }
}

fn template(outline: &Region, mark: &Region, sight: Sight) -> Option<Template> {
    let (middle, edges) = (mark.centroid()?, Outline::of(outline));
    // The middle of the mark is the origin.
    let point = |own: Point| (own - middle).map(|mm| (mm * 100.0).round() / 100.0 + 0.0).into();
    let rings = |region: &Region, fineness: f64| {
        region
            .rings()
            .map(|ring: &Ring| simplified(ring, fineness).into_iter().map(point).collect())
            .collect()
    };
    let distance = |(edge, way): (&str, Vector3<f64>)| {
        let (way, mut mm) = (sight.on_page(way), 0.0_f64);
        edges.cast(middle, way, |crossing| mm = mm.max(crossing.distance));
        Distance {
            edge: edge.into(),
            mm: to_tenths(mm),
            from: point(middle + way * mm),
            to: [0.0; 2],
        }
    };
    Some(Template {
        seen: sight.words().into(),
        outline: rings(outline, FINENESS),
        marks: rings(mark, FINENESS / 5.0),
        distances: [("front edge", -Vector3::x()), sight.edge].map(distance),
    })
}
