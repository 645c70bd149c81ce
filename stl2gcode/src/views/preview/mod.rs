//! Drawings of any G-code, ours or not, and of a job's assembled parts.

mod assembled;
mod facets;
mod page;
mod plot;

use std::io::Read;

use gcode_spec::{Diagnostic, Interpreter, Planes};

pub(crate) use assembled::assembled_stl;
pub(crate) use facets::mesh_stl;

use crate::geometry::{Point, bounds};
use crate::ruled::Ruling;
use crate::verify::Track;

/// A program, read for drawing.
pub(crate) struct Preview {
    name: String,
    title: Option<String>,
    /// Between the foam's faces if they are known, and otherwise between the two planes.
    track: Track,
    /// The levels of the XY and the UV plane: 0 and 1 are the two ends of the track's rulings.
    planes: [f64; 2],
    knows_foam: bool,
    knows_planes: bool,
    /// The height at which level 0 lies.
    base: f64,
    pub(crate) warnings: Vec<String>,
}

impl Preview {
    /// `thickness` is the foam's, where the file does not give it.
    pub(crate) fn read(
        name: &str,
        mut program: Interpreter<impl Read>,
        thickness: Option<f64>,
    ) -> Result<Preview, Diagnostic> {
        let header = program.header().clone();
        let thickness = thickness.or(header.thickness).filter(|thickness| *thickness > 0.0);
        let known = header.planes.or(thickness.map(|uv_z| Planes { xy_z: 0.0, uv_z }));
        let Planes { xy_z, uv_z } = known.unwrap_or(Planes { xy_z: 0.0, uv_z: 1.0 });
        let (base, depth) =
            thickness.map_or((xy_z.min(uv_z), (uv_z - xy_z).abs()), |own| (0.0, own));
        let mut track =
            Track::read(&mut program, Planes { xy_z: xy_z - base, uv_z: uv_z - base }, depth)?;

        let mut warnings: Vec<String> = program
            .warnings()
            .iter()
            .chain(program.objections())
            .chain(program.left_hot())
            .map(Diagnostic::to_string)
            .collect();
        if known.is_none() {
            let (low, high) =
                bounds(rulings(&track).flat_map(|ruling| [ruling.lower, ruling.upper]));
            track.thickness = (high - low).max().max(1.0).ceil();
            warnings.push(format!(
                "the file does not say how far apart the wire's ends are, so they are drawn {} mm \
                 apart; give --planes XY_Z,UV_Z or --towers SPAN,GAP",
                track.thickness
            ));
        } else if header.planes.is_none() {
            warnings.push(
                "XY and UV are taken to lie on the foam's faces; if they do not, give \
                 --planes or --towers"
                    .into(),
            );
        }
        Ok(Preview {
            name: name.into(),
            title: header.title,
            track,
            planes: [xy_z, uv_z].map(|z| (z - base) / depth),
            knows_foam: thickness.is_some(),
            knows_planes: known.is_some(),
            base,
            warnings,
        })
    }

    /// The surface that the wire sweeps, each stretch once.
    pub(crate) fn stl(&self) -> Vec<u8> {
        let heights = [self.base, self.base + self.track.thickness];
        let passes = self.track.first_passes();
        let first = self.track.moves.iter().enumerate().filter(|(i, _)| passes[*i] == *i);
        let mut facets = Vec::new();
        for (_, step) in first {
            let mut rulings = facets::divided(step.from, step.to, self.track.thickness);
            rulings.push(step.to);
            facets
                .extend(rulings.windows(2).flat_map(|two| facets::patch(two[0], two[1], heights)));
        }
        facets::binary_stl(&facets)
    }

    /// The box around the wire's path at each of `levels`.
    fn extent(&self, levels: &[f64]) -> (Point, Point) {
        bounds(rulings(&self.track).flat_map(|ruling| levels.iter().map(move |&z| ruling.at(z))))
    }
}

/// The origin, and the end of each move.
fn rulings(track: &Track) -> impl Iterator<Item = Ruling> {
    [Ruling::default()].into_iter().chain(track.moves.iter().map(|step| step.to))
}
