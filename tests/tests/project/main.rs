//! Every job comes from a project, and can be made again from its folder.

mod file;
mod folder;
mod limits;

use end_to_end::Bench;
use samples::{Shape, at_height, rectangle};

const WING: &str = "\
[[station]]\nat = 0\noutline = 'foils/root.dat'\nchord = 200\n
[[station]]\nat = 300\noutline = 'naca0012'\nchord = 150\n";

/// 100 mm high, with a waist at 40.
fn vase() -> Shape {
    let ring = |side: f64, z| at_height(&rectangle(side, 0.8 * side), z);
    Shape::loft(&[ring(80.0, 0.0), ring(50.0, 40.0), ring(70.0, 100.0)])
}

/// With the vase as its model, a wing file with an airfoil of its own, and a profile.
fn bench() -> Bench {
    let bench = Bench::new(&vase());
    let rows = samples::naca(0.12).into_iter().map(|[x, y]| format!("{x:.5} {y:.5}\n"));
    bench.put("foils/root.dat", String::from_iter(rows));
    bench.put("wing.toml", WING);
    bench.put("mine.toml", "towers = { span = 700, gap = 150 }\ngcode.firmware = 'linuxcnc'");
    bench
}
