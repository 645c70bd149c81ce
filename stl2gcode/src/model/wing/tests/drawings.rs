use super::*;

/// 100 by 40 with half a disc on its right end: lines in no order, and an arc drawn from below.
pub(super) const LOOSE: &str = "0 LINE 10 0 20 0 11 100 21 0 0 LINE 10 0 20 40 11 100 21 40 \
    0 ARC 10 -100 20 20 40 20 50 90 51 270 210 0 220 0 230 -1 0 LINE 10 0 20 40 11 0 21 0";

/// The area of that.
const PLATE: f64 = 4000.0 + 200.0 * PI;

/// A disc of radius 5 about 1, 1, as two bulges.
pub(super) const BLOCK: &str =
    "0 BLOCK 2 Loch 10 1 20 1 0 LWPOLYLINE 70 1 10 -4 20 1 42 1 10 6 20 1 42 1 0 ENDBLK";

/// A quarter of a disc of radius 10, with a rational spline that has no z.
pub(super) const QUARTER: &str = "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678 41 1 \
    10 60 20 10 10 60 20 20 10 50 20 20 0 POLYLINE 0 VERTEX 10 50 20 20 0 VERTEX 10 50 20 10 \
    0 VERTEX 10 60 20 10 0 SEQEND";

pub(super) const SVG: &str = r#"<?xml version="1.0"?>
<svg xmlns="http://www.w3.org/2000/svg" width="20cm" height="10cm" viewBox="0 0 400 200">
  <rect width="400" height="200" fill="white"/>
  <g transform="translate(20 180) scale(2 -2)" fill="none" stroke="black">
    <path d="M0 0H100A20 20 0 0 1 100 40H0z"/>
    <circle cx="20" cy="30" r="5"/>
    <circle cx="50" cy="30" r="5" display="none"/>
    <text style="display: none">rib 1</text>
  </g>
</svg>"#;

fn drawn(entities: &str, keys: &str) -> Result<(Region, String), String> {
    outline(dxf(4, BLOCK, entities), keys)
}

#[test]
fn loose_curves_of_every_kind_make_an_outline_with_its_holes() {
    let holes = "0 INSERT 2 LOCH 10 10 20 10 41 0.5 42 0.5 70 3 44 10 \
        0 ELLIPSE 10 80 20 20 11 0 21 10 40 0.5 41 0 42 6.283185";
    let unseen = "0 TEXT 1 rib 0 LINE 8 OFF 10 -9 20 9 11 300 21 9 0 CIRCLE 67 1 10 0 20 0 40 900";
    let (section, warnings) =
        drawn(&format!("{LOOSE} {holes} {QUARTER} {unseen} {LOOSE}"), "").unwrap();
    assert_eq!((section.rings().count(), warnings.as_str()), (6, ""));
    assert_near(section.area(), PLATE - PI * (3.0 * 6.25 + 50.0 + 25.0), 0.5);
    assert!(!section.contains(Point::new(30.0, -10.0)) && section.contains(Point::new(30.0, 10.0)));
}

#[test]
fn a_spline_through_fit_points_is_smooth() {
    let on_circle = |k: u32| crate::geometry::rotated(Point::x() * 50.0, f64::from(k) * PI / 8.0);
    let fits: String = (0..16).map(on_circle).map(|p| format!(" 11 {} 21 {}", p.x, p.y)).collect();
    assert_near(
        drawn(&format!("0 SPLINE 70 1 71 3{fits}"), "").unwrap().0.area(),
        2500.0 * PI,
        2.0,
    );
}

#[test]
fn a_drawing_has_its_own_unit_unless_it_is_given_a_chord() {
    let length = |units: u32, keys: &str| {
        let (section, warnings) = outline(dxf(units, "", LOOSE), keys).unwrap();
        (extent(&section).1.x.round(), warnings.contains("names no unit"))
    };
    assert_eq!(length(1, ""), (3048.0, false));
    assert_eq!(length(0, ""), (120.0, true));
    assert_eq!(length(0, "chord = 60"), (60.0, false));
}

#[test]
fn an_svg_is_read_at_its_printed_size_and_the_right_way_up() {
    let (section, warnings) = outline(SVG, "").unwrap();
    assert_eq!(warnings, "");
    assert_near(section.area(), PLATE - 25.0 * PI, 0.5);
    assert!(!section.contains(Point::new(20.0, 10.0)) && section.contains(Point::new(20.0, -10.0)));
    let (section, warnings) =
        outline(SVG.replace("20cm", "400").replace("10cm", "200"), "").unwrap();
    assert_near(extent(&section).1.x, 240.0 * 25.4 / 96.0, 0.01);
    assert!(warnings.contains("96 to the inch"));
}

#[test]
fn a_gap_is_named_with_its_place_and_bridged_only_on_request() {
    let open = LOOSE.replace("11 0 21 0", "11 0 21 1.2");
    assert_refused(drawn(&open, ""), "open by 1.20 mm, between (0, 0) and (0, 1.2)");
    let (section, warnings) = drawn(&open, "close = 1.3").unwrap();
    assert_near(section.area(), PLATE, 0.2);
    assert!(warnings.contains("across 1 gap, of up to 1.20 mm"));
}

#[test]
fn a_drawing_whose_inside_is_not_evident_is_refused_with_the_place() {
    let with = |more: &str, keys: &str| drawn(&format!("{LOOSE} {more}"), keys);
    assert_refused(with("0 CIRCLE 10 50 20 0 40 5", ""), "5, 0) in the drawing");
    assert_refused(with("0 LINE 10 0 20 0 11 100 21 40", ""), "three lines meet at (");
    let bow_tie = "0 LWPOLYLINE 70 1 10 0 20 0 10 40 20 20 10 40 20 0 10 0 20 20";
    assert_refused(drawn(bow_tie, ""), "lines cross at (20, 10)");
    assert_refused(with("0 CIRCLE 10 5O 20 0 40 5", ""), "expected a number, found `5O`");
    assert_refused(with("0 CIRCLE 10 50 20 20 40 5 210 1 230 0", ""), "not drawn flat");
    assert_refused(with("", "layer = 'rib'"), "nothing on layer `rib`");
    assert_near(
        with("0 CIRCLE 8 Rib 10 0 20 0 40 20", "layer = 'rib'").unwrap().0.area(),
        400.0 * PI,
        0.3,
    );
    let whole = dxf(4, "", LOOSE);
    assert_refused(outline(&whole[..whole.len() - 20], ""), "cut off");
}

#[test]
fn a_drawing_that_multiplies_itself_meets_a_limit() {
    let itself = "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK";
    assert_refused(outline(dxf(4, itself, "0 INSERT 2 A"), ""), "limit of 16 blocks");
    assert_refused(drawn("0 INSERT 2 Loch 70 30000 71 30000", ""), "over the limit");
    let deep = format!("<svg xmlns='http://www.w3.org/2000/svg'>{}", "<g>".repeat(90_000));
    assert_refused(outline(deep, ""), "outline o: ");
}

#[test]
fn a_dxf_is_doubted_for_what_shows_and_is_not_read_and_for_a_missing_end() {
    let blocks = "0 BLOCK 2 Bolt 0 3DSOLID 0 ENDBLK 0 BLOCK 2 Rib 70 4 0 ENDBLK";
    let said = |more: &str| outline(dxf(4, blocks, &format!("{LOOSE} {more}")), "").unwrap().1;
    for (more, what) in [
        ("0 INSERT 2 bolt", "3DSOLID"),
        ("0 INSERT 2 rib", "reference to another drawing"),
        ("0 LOFTEDSURFACE", "LOFTEDSURFACE"),
        ("0 ACME_SLOT", "custom entity"),
    ] {
        assert!(said(more).starts_with(&format!("o has a {what}, which is not read")), "{more}");
    }
    assert_eq!(said("0 MTEXT 0 DIMENSION 0 HATCH 0 POINT 0 REGION 8 off"), "");
    let stopped = outline(dxf(4, "", LOOSE).replace("0\nEOF\n", ""), "").unwrap().1;
    assert!(
        stopped.contains("seems to be cut off at line") && stopped.contains("EOF"),
        "{stopped}"
    );
}

#[test]
fn an_svg_is_doubted_for_what_shows_and_is_not_read_and_refused_without_its_end() {
    for (more, what) in [
        ("<text><tspan>rib 1</tspan></text>", "text"),
        ("<use href='holes.svg#a'/>", "link to a shape"),
        ("<path d='M60 5h5v5h-5z M70 5hS'/>", "damaged stretch of a path"),
    ] {
        let drawing = SVG.replace("</g>", &format!("{more}</g>"));
        let said = outline(drawing, "").unwrap().1;
        assert!(said.starts_with(&format!("o has a {what}")), "{said}");
    }
    for length in (SVG.find("<g").unwrap()..SVG.len()).step_by(7) {
        assert_refused(outline(&SVG[..length], ""), "export the drawing again");
    }
}
