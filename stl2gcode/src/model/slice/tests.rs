use super::*;

/// Side walls of a square pillar, counter-clockwise. Its half width at height z is
/// `half + flare * z`, and its upper rim has the given heights.
fn pillar(centre: f64, half: f64, flare: f64, rim: [f64; 4]) -> Mesh {
    let signs = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    let corner = |((x, y), z): ((f64, f64), f64)| {
        Point3::new(centre + x * (half + flare * z), y * (half + flare * z), z)
    };
    let vertices =
        [[0.0; 4], rim].iter().flat_map(|z| signs.into_iter().zip(*z)).map(corner).collect();
    let side = |a: u32| [[a, (a + 1) % 4, (a + 1) % 4 + 4], [a, (a + 1) % 4 + 4, a + 4]];
    Mesh { vertices, facets: (0..4).flat_map(side).collect() }
}

fn square(centre: f64, half: f64) -> Mesh {
    pillar(centre, half, 0.0, [20.0; 4])
}

fn merged(meshes: impl IntoIterator<Item = Mesh>) -> Mesh {
    let mut all = Mesh::default();
    for mesh in meshes {
        let first = all.vertices.len() as u32;
        all.facets.extend(mesh.facets.iter().map(|facet| facet.map(|index| index + first)));
        all.vertices.extend(mesh.vertices);
    }
    all
}

fn flipped(mut mesh: Mesh, facets: std::ops::Range<usize>) -> Mesh {
    mesh.facets[facets].iter_mut().for_each(|facet| facet.swap(0, 1));
    mesh
}

fn assert_area(slicer: &Slicer, z: f64, expected: f64) {
    let area = slicer.section(z).area();
    assert!((area - expected).abs() < 0.05, "{area} at {z}, not {expected}");
}

#[test]
fn overlapping_shells_merge() {
    assert_area(&Slicer::solid(merged([square(0.0, 10.0), square(5.0, 10.0)])), 7.0, 500.0);
}

#[test]
fn an_island_in_a_hole_is_solid() {
    let nested = [square(0.0, 20.0), flipped(square(0.0, 10.0), 0..8), square(0.0, 5.0)];
    assert_area(&Slicer::solid(merged(nested)), 7.0, 1600.0 - 400.0 + 100.0);
}

#[test]
fn a_missing_side_is_bridged() {
    let mut mesh = square(0.0, 10.0);
    mesh.facets.drain(..2);
    assert_area(&Slicer::solid(mesh), 7.0, 400.0);
}

#[test]
fn flipped_facets_round_a_corner_are_turned_back_and_counted() {
    let slicer = Slicer::solid(flipped(square(0.0, 10.0), 0..3));
    assert_eq!(slicer.repairs.flipped_facets, 3);
    assert_area(&slicer, 7.0, 400.0);
}

#[test]
fn a_two_sided_skin_is_one_solid() {
    let mut mesh = square(0.0, 10.0);
    mesh.facets.extend(flipped(mesh.clone(), 0..8).facets);
    mesh.facets.extend([[0, 2, 1], [0, 3, 2], [4, 5, 6], [4, 6, 7]]);
    mesh.facets.extend([[0, 1, 2], [0, 2, 3], [4, 6, 5], [4, 7, 6]]);
    let slicer = Slicer::solid(mesh);
    assert_eq!(slicer.repairs.doubled_facets, 12);
    assert_area(&slicer, 7.0, 400.0);
}

#[test]
fn a_vertex_on_the_plane_counts_as_below_it() {
    let slicer = Slicer::solid(square(0.0, 10.0));
    assert_area(&slicer, 0.0, 400.0);
    assert_area(&slicer, 20.0, 0.0);
}

#[test]
fn nested_walls_alternate_whichever_way_they_face() {
    let nested = [flipped(square(0.0, 20.0), 0..8), flipped(square(0.0, 10.0), 0..8)];
    assert_area(&Slicer::walls(merged(nested), [0.0, 20.0]), 7.0, 1200.0);
}

#[test]
fn a_wavy_rim_is_extended_along_the_wall() {
    let slicer = Slicer::walls(pillar(0.0, 10.0, 0.25, [20.0, 12.0, 17.0, 9.0]), [0.0, 20.0]);
    assert_area(&slicer, 18.0, 29.0 * 29.0);
    assert_eq!(slicer.repairs.open_edges, 0);
}

#[test]
fn one_wall_that_is_drawn_twice_among_others_counts_once() {
    for doubled in [square(0.0, 20.0), flipped(square(0.0, 20.0), 0..8)] {
        let mut twice = square(0.0, 20.0);
        twice.facets.extend(doubled.facets);
        let others = [twice, square(0.0, 10.0), square(60.0, 5.0), square(90.0, 5.0)];
        let slicer = Slicer::walls(merged(others), [0.0, 20.0]);
        assert_eq!(slicer.repairs.doubled_facets, 8);
        assert_area(&slicer, 7.0, 1600.0 - 400.0 + 200.0);
    }
}

#[test]
fn contours_that_touch_or_cross_mean_what_they_look_like() {
    let hole = |x: f64| flipped(square(x, 5.0), 0..8);
    for (inner, area, crossings) in [
        (vec![square(15.0, 5.0)], 1500.0, 0),
        (vec![square(18.0, 5.0)], 1630.0, 1),
        (vec![hole(18.0)], 1530.0, 1),
        (vec![hole(0.0), flipped(square(7.0, 4.0), 0..8)], 1600.0 - 100.0 - 48.0, 1),
    ] {
        let slicer =
            Slicer::walls(merged(inner.into_iter().chain([square(0.0, 20.0)])), [0.0, 20.0]);
        assert_area(&slicer, 7.0, area);
        assert_eq!(slicer.repairs.crossing_contours, crossings);
    }
}

#[test]
fn a_seam_of_rounding_is_no_open_edge_and_a_crack_is() {
    for (gap, open_edges) in [(5e-14, 0), (0.0005, 0), (0.01, 4)] {
        let mut mesh = square(0.0, 10.0);
        mesh.facets.extend([[0, 2, 1], [0, 3, 2], [4, 5, 6], [4, 6, 7]]);
        mesh.vertices.push(mesh.vertices[0] + nalgebra::Vector3::x() * gap);
        mesh.facets[0][0] = 8;
        assert_eq!(Slicer::solid(mesh).repairs.open_edges, open_edges, "{gap}");
    }
}
