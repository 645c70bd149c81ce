//! What the faces and the edges of a stack's parts are called.
//!
//! On an aircraft they are its own front, rear, top, bottom, left and right, so no word has two
//! meanings. Any other stack has a start and an end, and its top is where the arrows point.

use nalgebra::{Matrix4, Point3, Vector3};

use crate::geometry::{Point, Region, with_top};
use crate::job::{Job, JobStack, from_rows};

/// Against and along each axis of the aircraft's frame.
const WAYS: [[&str; 2]; 3] = [["front", "rear"], ["left", "right"], ["bottom", "top"]];

/// A stack is drawn from beyond its last layer, with its arrows pointing to the top of the picture.
pub(in crate::views) struct Sides {
    /// The lower and the upper face.
    pub(in crate::views) faces: [&'static str; 2],
    /// The edges at the picture's left and right, and those at its bottom and top.
    pub(in crate::views) edges: [[&'static str; 2]; 2],
    /// Where the arrows point, in the stack's frame.
    pub(in crate::views) upward: Point,
    to_aircraft: Option<Matrix4<f64>>,
}

/// From the job's own frame to the aircraft's, if it is an aircraft or the wing of one.
pub(in crate::views) fn job_to_aircraft(job: &Job) -> Option<Matrix4<f64>> {
    if let Some(aircraft) = &job.aircraft {
        return Some(
            from_rows(&aircraft.model_to_aircraft)
                * from_rows(&job.model_to_stack).try_inverse()?,
        );
    }
    // A wing file has x aft, y up and z to the left.
    let rows = [[1, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1]];
    (!job.stations.is_empty()).then(|| from_rows(&rows.map(|row| row.map(f64::from))))
}

impl Sides {
    pub(in crate::views) fn of(job: &Job, stack: &JobStack) -> Sides {
        let to_aircraft = job_to_aircraft(job).map(|matrix| matrix * job.to_assembly(stack));
        let ends = stack.wing.then_some(["root", "tip"]);
        let Some(matrix) = to_aircraft else {
            let faces = ends.unwrap_or(["start", "end"]);
            return Sides { faces, edges: [WAYS[1], WAYS[2]], upward: job.upward(), to_aircraft };
        };
        let up = matrix.row(2).transpose().xyz();
        let upward = match up.iamax() {
            axis @ (0 | 1) if !stack.wing => Point::ith(axis, up[axis].signum()),
            _ => Point::y() * if up.y < -0.5 { -1.0 } else { 1.0 },
        };
        let [right, top] = [Point::new(upward.y, -upward.x), upward]
            .map(|way| matrix.transform_vector(&way.push(0.0)));
        let across =
            if stack.wing { towards(["leading", "trailing"], right.x) } else { named(right) };
        let faces = ends.unwrap_or(named(matrix.transform_vector(&Vector3::z())));
        Sides { faces, edges: [across, named(top)], upward, to_aircraft }
    }

    /// A point of the stack as its picture has it.
    pub(in crate::views) fn pictured(&self, point: Point) -> Point {
        with_top(self.upward, point)
    }

    pub(in crate::views) fn picture(&self, region: &Region) -> Region {
        region.clone().moved(|point| self.pictured(point), false)
    }

    /// A point of the stack in the aircraft's frame.
    pub(in crate::views) fn in_aircraft(&self, point: Point3<f64>) -> Option<Point3<f64>> {
        Some(self.to_aircraft?.transform_point(&point))
    }

    /// How far behind the nose a height of the stack is, if its layers follow each other that way.
    pub(in crate::views) fn behind_nose(&self, z: f64) -> Option<f64> {
        let point = self.in_aircraft(Point3::new(0.0, 0.0, z))?;
        WAYS[0].contains(&self.faces[0]).then_some(point.x)
    }
}

/// The words against and along a direction of the aircraft's frame.
fn named(way: Vector3<f64>) -> [&'static str; 2] {
    towards(WAYS[way.iamax()], way[way.iamax()])
}

fn towards([against, along]: [&'static str; 2], sign: f64) -> [&'static str; 2] {
    if sign < 0.0 { [along, against] } else { [against, along] }
}
