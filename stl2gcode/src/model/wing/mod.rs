//! A wing that is given by its stations, rather than as a mesh.
//!
//! It takes the path of a wing file or of a drawing, and gives a [`Wing`]. That gives its panels,
//! which are cut as they are, and a mesh within 0.01 mm of them, against which the foam is measured.
//! x runs aft, y up and z along the span.
//!
//! ```text
//! file -> stations -edges, features-> the ends of each panel -partners, pairing-> Panel -loft-> Mesh
//! ```

mod edges;
mod error;
mod features;
mod file;
mod fittings;
mod landmarks;
mod loft;
mod pairing;
mod panels;
mod partners;
mod stations;
mod syntax;
#[cfg(test)]
mod tests;

use std::path::Path;

use nalgebra::Point3;

pub(crate) use error::WingError;

use super::files::Files;
use super::outline::{self, Profile, Request};
use crate::geometry::{Point, rotated};
use crate::job::{Doubt, SparShape, Warning};
use features::{Groove, Hollow};

/// Lengths are in the file's millimetres.
#[derive(Clone, Debug)]
pub(crate) struct Wing {
    /// Two or more, from the root to the tip.
    stations: Vec<Station>,
    grooves: Vec<Groove>,
    hollows: Vec<Hollow>,
    /// What is cut off the nose and off the tail, each at the root and at the tip.
    stock: [[f64; 2]; 2],
    /// Above and below.
    skin: [f64; 2],
    pub(crate) spars: Vec<WingSpar>,
    /// Its top is known, and its right end is a trailing edge.
    pub(crate) is_airfoil: bool,
    /// The name of its file without the ending, if it is a bare drawing.
    pub(crate) drawing: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct WingSpar {
    /// Its greatest width or height.
    pub(crate) diameter: f64,
    pub(crate) shape: Option<SparShape>,
    pub(crate) ends: [Point3<f64>; 2],
}

#[derive(Clone, Debug)]
struct Station {
    at: f64,
    profile: Profile,
    /// Where its leading edge is before the twist.
    nose: Point,
    /// Radians, nose up.
    twist: f64,
    /// The least thickness there.
    trailing_edge: Option<f64>,
    /// Which of its holes, counted from 1, continues each of the station before.
    holes: Option<Vec<usize>>,
    /// Corners that were cut into its profile. Each meets the one of the same index at the panel's other end.
    marks: Vec<Option<Point>>,
    /// Where it begins in the file.
    line: usize,
}

/// Whether the file is meant as a wing file, by its name or by its first lines.
pub(super) fn is_wing_file(path: &Path, head: &[u8]) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
        || outline::decoded(head).lines().any(|line| line.trim_start().starts_with("[[station]]"))
}

pub(super) fn read(path: &Path, files: &dyn Files) -> Result<(Wing, Vec<Warning>), WingError> {
    let text = outline::decoded(&outline::bytes_of(path, files).map_err(WingError::File)?);
    stations::wing(&text, path.parent().unwrap_or(Path::new("")), files)
}

/// A drawing as a prism, which is 1 mm thick until it is resized.
pub(super) fn of_drawing(
    path: &Path,
    files: &dyn Files,
) -> Result<(Wing, Vec<Warning>), WingError> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = path.parent().unwrap_or(Path::new(""));
    let request =
        Request { name: &name, folder, files, chord: None, layer: None, close: None, flip: false };
    let (profile, doubts) = outline::profile(&request).map_err(WingError::Drawing)?;
    let (grooves, hollows, stock, skin, spars) = Default::default();
    let stations = [0.0, 1.0].map(|at| Station::new(at, profile.clone())).into();
    let drawing = Some(path.file_stem().unwrap_or_default().to_string_lossy().into());
    let warning =
        |doubt: Doubt| Warning::Outline { name: name.replace(char::is_control, ""), doubt };
    let wing = Wing { stations, grooves, hollows, stock, skin, spars, is_airfoil: false, drawing };
    Ok((wing, doubts.into_iter().map(warning).collect()))
}

/// The refusal of an airfoil that is given as the model.
pub(super) fn bare_airfoil(path: &Path) -> WingError {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    WingError::BareAirfoil(toml::Value::from(name.as_ref()).to_string())
}

impl Wing {
    pub(crate) fn is_drawing(&self) -> bool {
        self.drawing.is_some()
    }

    /// The millimetres in the unit that its file declares, if it does.
    pub(super) fn unit(&self) -> Option<f64> {
        if self.is_drawing() { self.stations[0].profile.unit } else { Some(1.0) }
    }

    /// With another skin all round, if one is given. A drawing gets this thickness.
    pub(super) fn resize(&mut self, skin: Option<f64>, thickness: f64) {
        self.skin = skin.map_or(self.skin, |depth| [depth; 2]);
        if self.is_drawing() {
            self.stations[1].at = thickness;
        }
    }

    /// The quarter chord of each station, about which it is twisted.
    pub(crate) fn spine(&self) -> Vec<Point3<f64>> {
        let point = |station: &Station| (station.nose + station.pivot()).push(station.at).into();
        self.stations.iter().map(point).collect()
    }

    /// The kind and the number of each groove and hollow, and the stations at which it begins and ends.
    pub(crate) fn fittings(&self) -> impl Iterator<Item = (&'static str, usize, [f64; 2])> {
        let grooves =
            self.grooves.iter().zip(1..).map(|(own, number)| ("groove", number, own.span));
        grooves
            .chain(self.hollows.iter().zip(1..).map(|(own, number)| ("hollow", number, own.span)))
    }

    /// Of each, where it is narrowest.
    pub(crate) fn groove_widths(&self) -> impl Iterator<Item = f64> {
        self.grooves.iter().map(|groove| groove.widths[0].min(groove.widths[1]))
    }
}

impl Station {
    /// Neither moved nor twisted.
    fn new(at: f64, profile: Profile) -> Station {
        let (nose, twist, trailing_edge, holes, marks, line) = Default::default();
        Station { at, profile, nose, twist, trailing_edge, holes, marks, line }
    }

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
