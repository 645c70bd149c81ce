//! Each test writes its files, reads them as the model, and measures sections of the mesh.

mod drawings;
mod fuzz;
mod panels;
mod saved;
mod tables;

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::path::PathBuf;

use super::super::outline::heights_at;
use super::super::{Model, Slicer, Solid, read};
use crate::geometry::{Point, Region};

/// A wing file with one other file beside it, which it may name as `o`.
fn opened(wing: &str, outline: &[u8]) -> Result<Model, String> {
    let files: BTreeMap<PathBuf, Vec<u8>> =
        [("plans/wing.toml".into(), wing.into()), ("plans/o".into(), outline.into())].into();
    read("plans/wing.toml".as_ref(), &files).map_err(|error| error.to_string())
}

/// Two like stations, 100 mm apart, with these keys.
fn prism(keys: &str) -> String {
    format!("[[station]]\nat = 0\n{keys}\n[[station]]\nat = 100\n{keys}\n")
}

/// Of a model whose mesh is asserted to be sound.
#[track_caller]
fn solid(model: Model) -> Slicer {
    let solid = Slicer::new(model.mesh, false);
    assert_eq!(solid.repairs, Default::default());
    solid
}

/// The section of an outline's file and its warnings, or its refusal.
#[track_caller]
fn outline(file: impl AsRef<[u8]>, keys: &str) -> Result<(Region, String), String> {
    let model = opened(&prism(&format!("outline = 'o'\n{keys}")), file.as_ref())?;
    let warnings = model.warnings.iter().map(ToString::to_string).collect();
    Ok((solid(model).section(50.0), warnings))
}

#[track_caller]
fn assert_refused<T>(result: Result<T, String>, saying: &str) {
    let message = result.err().expect("it is refused");
    assert!(message.contains(saying), "no `{saying}` in: {message}");
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} against {expected}");
}

fn extent(region: &Region) -> (Point, Point) {
    region.bounds()
}

fn heights(region: &Region, x: f64) -> [f64; 2] {
    heights_at(&region.pieces[0][0], x).unwrap()
}

/// Half the thickness of a NACA 0012 on a chord of 1.
fn half_0012(x: f64) -> f64 {
    let powers = [x.sqrt(), x, x * x, x.powi(3), x.powi(4)];
    powers.iter().zip([0.17814, -0.0756, -0.21096, 0.17058, -0.0609]).map(|(p, a)| p * a).sum()
}

/// Its integral, twice.
const AREA_0012: f64 = 0.082_210;

/// From the nose to the tail, closer together at both.
fn stations(count: u32) -> Vec<f64> {
    (0..=count).map(|k| (1.0 - (PI * f64::from(k) / f64::from(count)).cos()) / 2.0).collect()
}

/// From the tail over the top and back.
fn selig(xs: &[f64], surfaces: impl Fn(f64) -> [f64; 2]) -> Vec<[f64; 2]> {
    let top = xs.iter().rev().map(|&x| [x, surfaces(x)[1]]);
    top.chain(xs[1..].iter().map(|&x| [x, surfaces(x)[0]])).collect()
}

fn rows(points: &[[f64; 2]]) -> String {
    points.iter().map(|[x, y]| format!("{x:.6} {y:.6}\n")).collect()
}

/// A file of these entities, each a kind and then its codes and values, with spaces between.
fn dxf(units: u32, blocks: &str, entities: &str) -> String {
    let all = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 {units} 0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 off 62 -7 \
         0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    all.split_whitespace().flat_map(|word| [word, "\n"]).collect()
}
