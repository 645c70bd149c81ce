//! Drawings and tables as programs really save them.

use super::*;

const PLATE: &str = "<rect width='200' height='40' fill='none' stroke='black'/>";
const RECTANGLE: &str = "0 LWPOLYLINE 8 RIB 70 1 10 0 20 0 10 200 20 0 10 200 20 40 10 0 20 40";

fn svg(page: &str, shapes: &str) -> Result<(Region, String), String> {
    outline(
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 300 100' {page}>{shapes}</svg>"
        ),
        "",
    )
}

fn area(shapes: &str) -> f64 {
    svg("width='300mm' height='100mm'", shapes).unwrap().0.area()
}

#[test]
fn an_svg_has_the_size_that_its_page_or_its_maker_gives() {
    let inkscape = "xmlns:i='http://www.inkscape.org/namespaces/inkscape' i:version='0.48.4'";
    for (page, before, length) in [
        ("width='300 mm' height=' 100 MM'", "", 200.0),
        ("width='30,0cm' height='10cm'", "", 200.0),
        ("", "<!-- Generator: Adobe Illustrator 27.0.0 -->", 200.0 * 25.4 / 72.0),
        (inkscape, "", 200.0 * 25.4 / 90.0),
    ] {
        let (section, said) = svg(page, &format!("{before}{PLATE}")).unwrap();
        assert_near(extent(&section).1.x, length, 0.001);
        assert_eq!(said, "");
    }
    assert_refused(
        svg("width='30 furlongs'", PLATE),
        "has the width `30 furlongs`, which is no length",
    );
}

#[test]
fn an_svg_is_read_as_it_shows() {
    let symbol = format!(
        "<symbol id='a' overflow='visible'>{PLATE}</symbol><use href='#a' transform='scale(0.5)'/>"
    );
    for (shapes, expected) in [
        (symbol, 2000.0),
        (
            format!(
                "{PLATE}<g style='opacity:0'><circle cx='50' cy='20' r='9'/><text>a</text></g>"
            ),
            8000.0,
        ),
        (format!("{PLATE}<circle cx='50' cy='20' r='9' fill-opacity='0'/>"), 8000.0),
        ("<path d='M0 0H200V40H0'/>".into(), 8000.0),
        ("<path d='M0 0H200V40' stroke='red'/><path d='M0 0V40H200' stroke='red'/>".into(), 8000.0),
        (
            "<path d='M0 0H60V40H0Z'/><path d='M50 10H90V30H50Z'/><path d='M9 9h9v9h-9z'/>".into(),
            2919.0,
        ),
        ("<path d='M0 0H60V40H0Z'/><path d='M50 10H90V30H50Z' fill='white'/>".into(), 2200.0),
    ] {
        assert_near(area(&shapes), expected, 0.1);
    }
}

#[test]
fn many_curves_are_read_and_copies_of_copies_are_refused_at_once() {
    let waves = format!("<path d='M0 40V10q1.5-5 3 0{}V40Z'/>", "t3 0".repeat(399));
    assert_near(area(&waves), 1200.0 * 30.0, 1.0);
    let copies = (1..30).map(|level| {
        format!("<g id='u{level}'>{}</g>", format!("<use href='#u{}'/>", level - 1).repeat(2))
    });
    let swollen = format!(
        "<defs><g id='u0'>{PLATE}</g>{}</defs><use href='#u29'/>",
        String::from_iter(copies)
    );
    assert_refused(svg("", &swollen), "over the limit of 20000000 bytes, when each of its copies");
}

#[test]
fn within_a_block_layer_zero_is_that_of_the_insert_and_any_other_is_its_own() {
    let read = |own: &str, insert: &str, keys: &str| {
        let block = format!("0 BLOCK 2 a 0 CIRCLE 8 {own} 10 50 20 20 40 10 0 ENDBLK");
        let file = dxf(4, &block, &format!("{RECTANGLE} 0 INSERT 8 {insert} 2 a")).replace(
            "ENDSEC\n0\nSECTION\n2\nBLOCKS",
            "LAYER\n2\n0\n62\n-7\n0\nENDSEC\n0\nSECTION\n2\nBLOCKS",
        );
        outline(file, keys).unwrap().0.rings().count() - 1
    };
    assert_eq!(
        [
            read("0", "RIB", ""),
            read("0", "off", ""),
            read("RIB", "off", ""),
            read("off", "RIB", "")
        ],
        [1, 0, 1, 0]
    );
    assert_eq!(
        [("RIB", "other"), ("0", "RIB"), ("other", "RIB")].map(|(own, insert)| read(
            own,
            insert,
            "layer = 'RIB'"
        )),
        [1, 1, 0]
    );
}

#[test]
fn an_empty_arc_is_nothing_and_outlines_at_two_heights_are_refused() {
    let with = |more: &str| outline(dxf(4, "", &format!("{RECTANGLE} {more}")), "");
    assert_near(with("0 ARC 10 50 20 20 40 10 50 30 51 30").unwrap().0.area(), 8000.0, 0.01);
    assert_near(
        with("0 ARC 10 50 20 20 40 10 50 0 51 360").unwrap().0.area(),
        8000.0 - 100.0 * PI,
        0.5,
    );
    assert_refused(with("0 CIRCLE 10 50 20 20 30 400 40 10"), "two heights, z = 0 and z = 400");
}

#[test]
fn a_spline_through_fit_points_has_no_bend_at_its_ends() {
    // Such a spline through three points encloses 5/8 of their box, and a parabola 2/3.
    let file =
        dxf(4, "", "0 SPLINE 71 3 11 0 21 0 11 100 21 20 11 200 21 0 0 LINE 10 0 20 0 11 200 21 0");
    assert_near(outline(file, "").unwrap().0.area(), 2500.0, 1.0);
}

#[test]
fn a_layer_is_found_by_its_name_in_the_file_s_code_page_or_in_escapes() {
    let file = dxf(4, "", RECTANGLE)
        .replace("9\n$INSUNITS", "9\n$DWGCODEPAGE\n3\nANSI_1251\n9\n$INSUNITS");
    let (before, after) = file.split_once("RIB").unwrap();
    for name in
        [&b"\xd0\xe5\xe1\xf0\xee"[..], br"\U+0420\U+0435\U+0431\U+0440\U+043E", "Ребро".as_bytes()]
    {
        let bytes = [before.as_bytes(), name, after.as_bytes()].concat();
        assert_near(outline(bytes, "layer = 'ребро'").unwrap().0.area(), 8000.0, 0.01);
    }
}

#[test]
fn a_table_may_carry_units_and_a_stray_last_row_is_named() {
    let points = selig(&stations(30), |x| [-half_0012(x), half_0012(x)]);
    for unit in ["mm", " mm", "in"] {
        let table = String::from_iter(
            points
                .iter()
                .map(|[x, y]| format!("{:.4}{unit} {:.4}{unit} 0{unit}\n", 150.0 * x, 150.0 * y)),
        );
        assert_near(outline(table, "chord = 100").unwrap().0.area(), AREA_0012 * 1e4, 1.0);
    }
    for stray in ["0 0", "0.5 0.02"] {
        assert_refused(
            outline(format!("{}\n{stray}\n", rows(&points)), "chord = 100"),
            "line 63: this row stands alone",
        );
    }
}
