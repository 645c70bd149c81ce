//! The shapes are what they claim to be, and the committed files are the generator's.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::path::Path;

use samples::*;

/// Every edge is used once in each direction.
fn is_closed(shape: &Shape) -> bool {
    let key = |point: Point| point.map(|value| (value as f32 + 0.0).to_bits());
    let mut uses = BTreeMap::new();
    for &[a, b, c] in &shape.facets {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *uses.entry((key(from), key(to))).or_insert(0) += 1;
        }
    }
    uses.iter().all(|(&(from, to), &count)| count == 1 && uses.contains_key(&(to, from)))
}

#[test]
fn the_committed_files_are_what_the_generator_writes() {
    let meshes = files().map(|(name, shape)| (name, shape.binary_stl()));
    for (name, bytes) in meshes.into_iter().chain([download()]) {
        let committed = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap();
        assert!(committed == bytes, "{name} differs: run `make samples`");
    }
}

#[test]
fn solids_are_closed_and_have_their_textbook_volumes() {
    let octagon_area = |across: f64| 2.0 * (2f64.sqrt() - 1.0) * across * across;
    let (waist, end) = (30.0 * (PI / 12.0).cos(), 30.0);
    for (name, shape, volume) in [
        ("cuboid", cuboid([2.0, 3.0, 4.0]).rotate(Axis::Y, 33.0).subdivide(), 24.0),
        ("tube", tube(5.0, 3.0, 10.0, 128), PI * 160.0),
        ("sphere", sphere(3.0, 128), PI * 36.0),
        ("torus", torus(5.0, 2.0, 128), 2.0 * PI * PI * 20.0),
        (
            "frustum",
            Shape::loft(&frustum(80.0)),
            20.0 / 6.0 * (octagon_area(80.0) + 4.0 * octagon_area(70.0) + octagon_area(60.0)),
        ),
        (
            "hyperboloid",
            hyperboloid(end, 20.0, 30.0),
            PI * 20.0 / 3.0 * (2.0 * waist * waist + end * end),
        ),
        // A NACA section with a sharp edge fills 68.1% of the rectangle around it.
        ("wing", Wing::default().shape(), 0.681 * 0.12 * 400.0 / 3.0 * (4e4 + 2.4e4 + 1.44e4)),
    ] {
        assert!(is_closed(&shape), "{name}");
        assert!((shape.volume() / volume - 1.0).abs() < 0.003, "{name}: {}", shape.volume());
    }
    assert!(is_closed(&square_to_circle(60.0, 25.0, 20.0)));
    assert!(!is_closed(&Shape::walls(&frustum(70.0))));
}

#[test]
fn the_yak_is_one_closed_skin_of_the_published_dimensions() {
    let fuselage = yak130::fuselage();
    assert!(is_closed(&fuselage) && is_closed(&yak130::fin()));
    assert_eq!(fuselage.bounds().map(|corner| corner[0] as f32), [0.0, 560.0]);

    // Metres at full size: the station, the width and the height.
    for [station, width, height] in [[1.0, 0.66, 0.64], [3.0, 1.1, 1.62], [4.0, 1.77, 1.87]] {
        let [low, high] = slice_at(&fuselage, station * 50.0).bounds();
        assert!((high[1] - low[1] - width * 50.0).abs() < 0.5, "width at {station} m");
        assert!((high[2] - low[2] - height * 50.0).abs() < 0.5, "height at {station} m");
    }
    assert!((slice_at(&fuselage, 325.0).bounds()[1][1] - 60.0).abs() < 0.5);
}

/// The points where edges cross a plane of constant x, each as a facet without area.
fn slice_at(shape: &Shape, x: f64) -> Shape {
    let edges = shape.facets.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
    let crossing = edges.filter(|(a, b)| a[0] <= x && x < b[0]);
    let point = |(a, b): (Point, Point)| {
        [0, 1, 2].map(|i| a[i] + (b[i] - a[i]) * (x - a[0]) / (b[0] - a[0]))
    };
    Shape { facets: crossing.map(|edge| [point(edge); 3]).collect() }
}
