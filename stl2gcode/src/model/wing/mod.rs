//! A wing that is given by its stations, rather than as a mesh.
//!
//! It takes the path of a wing file, and gives a [`Wing`] and its mesh, which is closed and within
//! 0.01 mm of the straight lines from station to station. x runs aft, y up and z along the span.
//!
//! ```text
//! file -> stations of Profiles -features-> the ends of each panel -pairing-> rulings -loft-> Mesh
//! ```

mod error;
mod features;
mod file;
mod landmarks;
mod loft;
mod pairing;
mod stations;
mod syntax;
#[cfg(test)]
mod tests;

use std::path::Path;

use nalgebra::Point3;

pub(crate) use error::WingError;

use super::files::Files;
use super::mesh::Mesh;
use super::outline::{self, Kind, Profile};
use super::slice::Slicer;
use super::solid::Solid;
use crate::geometry::{Point, rotated};
use crate::job::Warning;
use crate::ruled::FACE_INSET;
use features::Groove;

/// Lengths are in the file's millimetres.
#[derive(Clone, Debug)]
pub(crate) struct Wing {
    /// Two or more, from the root to the tip.
    stations: Vec<Station>,
    grooves: Vec<Groove>,
    /// The least thickness there.
    trailing_edge: Option<f64>,
    /// The diameter and the two ends of each.
    pub(crate) spars: Vec<(f64, [Point3<f64>; 2])>,
    /// Its top is known, and its right end is a trailing edge.
    pub(crate) is_airfoil: bool,
}

#[derive(Clone, Debug)]
struct Station {
    at: f64,
    profile: Profile,
    /// Where its leading edge is before the twist.
    nose: Point,
    /// Radians, nose up.
    twist: f64,
    /// Where it begins in the file.
    line: usize,
}

/// Whether the file is meant as a wing file, by its name or by its first lines.
pub(super) fn is_wing_file(path: &Path, head: &[u8]) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
        || outline::decoded(head).lines().any(|line| line.trim_start().starts_with("[[station]]"))
}

pub(super) fn read(
    path: &Path,
    files: &dyn Files,
) -> Result<(Wing, Mesh, Vec<Warning>), WingError> {
    let text = outline::decoded(&outline::bytes_of(path, files).map_err(WingError::File)?);
    let (wing, warnings) = stations::wing(&text, path.parent().unwrap_or(Path::new("")), files)?;
    let mesh = wing.mesh(false)?;
    Ok((wing, mesh, warnings))
}

/// The refusal of an airfoil or a drawing that is given as the model, if this is one.
pub(super) fn bare_outline(path: &Path, files: &dyn Files) -> Option<WingError> {
    let is_airfoil = outline::recognised(path, files)? == Kind::Table;
    let name = toml::Value::from(path.file_name()?.to_string_lossy().as_ref()).to_string();
    Some(if is_airfoil { WingError::BareAirfoil(name) } else { WingError::BareDrawing(name) })
}

impl Wing {
    /// The quarter chord of each station, about which it is twisted.
    pub(crate) fn spine(&self) -> Vec<Point3<f64>> {
        let point = |station: &Station| (station.nose + station.pivot()).push(station.at).into();
        self.stations.iter().map(point).collect()
    }

    /// The stations at which each groove begins and ends.
    pub(crate) fn groove_spans(&self) -> impl Iterator<Item = [f64; 2]> {
        self.grooves.iter().map(|groove| groove.span)
    }

    /// The mesh of what lies under a skin. Its grooves have their own size, in its own surface.
    pub(super) fn core(&self, skin: f64) -> Result<Mesh, WingError> {
        let plain = Wing { grooves: Vec::new(), trailing_edge: None, ..self.clone() };
        let solid = Slicer::new(plain.mesh(false)?, false).under_skin(Some(skin));
        let (low, high) = solid.bounds();
        let inset = |station: &Station| {
            let section = solid.section(station.at.clamp(low.z + FACE_INSET, high.z - FACE_INSET));
            let region = section.moved(|point| station.unplaced(point), false);
            if region.is_empty() {
                return Err(WingError::AllSkin { line: station.line, skin });
            }
            Ok(Station { profile: Profile { region, ..station.profile }, ..station.clone() })
        };
        let stations = self.stations.iter().map(inset).collect::<Result<_, _>>()?;
        Wing { stations, ..self.clone() }.mesh(true)
    }

    fn mesh(&self, is_core: bool) -> Result<Mesh, WingError> {
        let panel = |two: &[Station]| {
            let grooves: Vec<&Groove> =
                self.grooves.iter().filter(|groove| groove.runs(two[0].at, two[1].at)).collect();
            let end = |station: &Station| {
                let profile = features::finished(station, self.trailing_edge, is_core, &grooves)?;
                Ok::<_, WingError>(Station { profile, ..station.clone() })
            };
            pairing::panel([end(&two[0])?, end(&two[1])?])
        };
        loft::mesh(&self.stations.windows(2).map(panel).collect::<Result<Vec<_>, _>>()?)
    }
}

impl Station {
    fn pivot(&self) -> Point {
        Point::new(self.profile.chord / 4.0, 0.0)
    }

    /// Where a point of its profile lies in the wing.
    fn placed(&self, point: Point) -> Point3<f64> {
        let twisted = rotated(point - self.pivot(), -self.twist) + self.pivot();
        (twisted + self.nose).push(self.at).into()
    }

    fn unplaced(&self, point: Point) -> Point {
        rotated(point - self.nose - self.pivot(), self.twist) + self.pivot()
    }
}
