//! The jobs whose reports are read.

use std::fs;

use end_to_end::{Job, sample};
use samples::{Shape, at_height, cuboid, naca};

/// One litre in ten layers, on the EV3.
pub(crate) fn bar() -> Job {
    Job::of_shape(&cuboid([100.0, 50.0, 200.0]), &[])
}

pub(crate) fn jet() -> Job {
    Job::of_file(sample("yak130/jet.toml"), &[])
}

/// A wing file, whose blocks of three lengths each stand midway between towers.
pub(crate) fn glider() -> Job {
    let machine = ["--machine", "linuxcnc", "--towers", "700,centre", "--sheet", "300x50"];
    Job::of_file(sample("glider.toml"), &machine)
}

/// A wing file of one panel, with a wedge to saw off each end.
pub(crate) fn delta() -> Job {
    let folder = tempfile::tempdir().unwrap();
    let station =
        |at, chord| format!("[[station]]\nat = {at}\noutline = 'naca0012'\nchord = {chord}\n");
    fs::write(
        folder.path().join("delta.toml"),
        station(0, 400) + &station(350, 100) + "sweep = 300\n",
    )
    .unwrap();
    let machine = [
        "--machine",
        "linuxcnc",
        "--towers",
        "700,150",
        "--max-growth",
        "100",
        "--sheet",
        "600x100",
    ];
    Job::of_file(folder.path().join("delta.toml"), &machine)
}

/// An aircraft with trims, seams and a spar. Its body is a box of 500 x 160 x 160 mm, which is higher
/// than a sheet. Each wing has a chord of 300 mm and rises 1 in 10. Its leading edge leaves the body
/// 130 mm behind the nose and 50 mm above the underside. The wire cannot lean so far, so its root is
/// sawn.
pub(crate) fn plank() -> Job {
    let body = cuboid([500.0, 160.0, 160.0]);
    let [low, _] = body.bounds();
    let body = body.translate([-low[0], -low[1] - 80.0, -low[2]]);
    let panel = Shape::loft(&[60.0, 480.0].map(|out| at_height(&naca(0.1), out)));
    let left = panel.map(|[x, y, out]| [130.0 + 300.0 * x, -out, 42.0 + 300.0 * y + out / 10.0]);
    let right = left.clone().map(|[x, y, z]| [x, -y, z]).reverse();
    let flags = "--nose -x --up +z --stock 50,100 --machine generic --sheet 1250x140 --spar 8@0,110 --units mm --max-tilt 4";
    Job::of_shape(&body.merge(left).merge(right), &Vec::from_iter(flags.split(' ')))
}

/// Dozens of slim parts with long names, on wide sheets for the EV3.
pub(crate) fn strips() -> Job {
    Job::of_file(
        sample("yak130/aircraft.stl"),
        &["--length", "500", "--stock", "20", "--sheet", "2000x200"],
    )
}

/// The X, Y, U and V at the origin and after each move.
pub(crate) fn stops(gcode: &str) -> Vec<[f64; 4]> {
    let stop = |line: &str| {
        ['X', 'Y', 'U', 'V'].map(|axis| {
            line.split(' ').find_map(|word| word.strip_prefix(axis)?.parse().ok()).unwrap()
        })
    };
    [[0.0; 4]]
        .into_iter()
        .chain(gcode.lines().filter(|line| line.starts_with("G1 ")).map(stop))
        .collect()
}

/// A figure of the G-code's header, such as `thickness`.
pub(crate) fn stated(gcode: &str, key: &str) -> Option<f64> {
    gcode.split_once(&format!("{key}="))?.1.split([' ', ')']).next()?.parse().ok()
}

/// Where the wire passes at this share of the foam's thickness, from its face at the XY end.
pub(crate) fn path_at(gcode: &str, level: f64) -> Vec<[f64; 2]> {
    let [xy, uv, thickness] = ["xy_z", "uv_z", "thickness"].map(|key| stated(gcode, key).unwrap());
    let share = (level * thickness - xy) / (uv - xy);
    stops(gcode).iter().map(|[x, y, u, v]| [x + (u - x) * share, y + (v - y) * share]).collect()
}
