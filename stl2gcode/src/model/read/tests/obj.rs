use super::*;
use crate::job::{Kind, ObjectChoice};

/// A box of 2 x 3 x 4, in quads.
pub(super) const BOX: &str = "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nv 0 0 4\nv 2 0 4\nv 2 3 4\nv 0 3 4\n\
    f -8 -5 -6 -7\nf -4 -3 -2 -1\nf -8 -7 -3 -4\nf -7 -6 -2 -3\nf -6 -5 -1 -2\nf -5 -8 -4 -1\n";

/// The area, and the volume, which is negative if the facets face inwards.
pub(super) fn measures(model: &Model) -> [f64; 2] {
    let add = |[area, volume]: [f64; 2], &facet: &[u32; 3]| {
        let [a, b, c] = model.mesh.corners(facet);
        let normal = (b - a).cross(&(c - a));
        [area + normal.norm() / 2.0, volume + normal.dot(&a.coords) / 6.0]
    };
    model.mesh.facets.iter().fold([0.0; 2], add).map(|sum| (sum * 1e3).round() / 1e3)
}

pub(super) fn choice(only: &[&str], without: &[&str]) -> ObjectChoice {
    let owned = |values: &[&str]| values.iter().map(ToString::to_string).collect();
    ObjectChoice { only: owned(only), without: owned(without) }
}

#[test]
fn an_obj_is_read_however_it_is_spelt() {
    let clean = outcome(BOX).unwrap();
    assert_eq!((clean.facets, measures(&clean)), (12, [52.0, 24.0]));
    let faces_first = "f 1 4 3 2\n".to_owned() + &BOX.replace("f -8 -5 -6 -7\n", "");
    let mut forms = vec![
        faces_first,
        format!("\u{feff}{BOX}"),
        format!("{}{BOX}", "# a long licence\n".repeat(1000)),
        format!("# C:\\models\\\nmtllib absent.mtl\nusemtl\ns off\nl 1 2\nf 1 2\n{BOX}"),
        BOX.trim_end().into(),
        BOX.to_uppercase(),
    ];
    let edits = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " # note\n\n"),
        (" ", "\t"),
        (" -6", " \\\r\n-6"),
        ("-6", "-6/99/99"),
        ("-7", "2//1"),
        ("v 2 ", "v 2,0 "),
        ("v 2 ", "v +2.0E+000 "),
        (" 4\n", " 4 0.5 0.5 0.5\n"),
    ];
    forms.extend(edits.map(|(from, to)| BOX.replace(from, to)));
    for form in forms {
        let model = outcome(&form).unwrap();
        assert!(model.mesh == clean.mesh && model.warnings.is_empty(), "{form}");
    }
    let wide: Vec<u8> =
        format!("\u{feff}{BOX}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(outcome(wide).unwrap().mesh, clean.mesh);
}

#[test]
fn a_concave_face_is_covered_once_whichever_corner_is_first_and_however_it_lies() {
    // A U of area 7 and perimeter 16, with one corner on a straight edge, and 2 high.
    let outline = [[0, 0], [1, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]];
    for (first, turns) in (0..9).flat_map(|first| (0..3).map(move |turns| (first, turns))) {
        let mut text = String::new();
        for ([x, y], z) in [0, 2].into_iter().flat_map(|z| outline.map(|corner| (corner, z))) {
            let [a, b, c] = [0, 1, 2].map(|axis| [x, y, z][(axis + turns) % 3]);
            text += &format!("v {a} {b} {c}\n");
        }
        let ring = |from: usize| (0..9).map(move |k| format!(" {}", from + (first + k) % 9));
        text +=
            &format!("f{}\nf{}\n", ring(1).rev().collect::<String>(), ring(10).collect::<String>());
        for (a, b) in (1..=9).map(|a| (a, a % 9 + 1)) {
            text += &format!("f {a} {b} {} {}\n", b + 9, a + 9);
        }
        let model = outcome(&text).unwrap();
        assert_eq!((model.facets, measures(&model)), (32, [46.0, 14.0]), "{text}");
    }
}

#[test]
fn a_bad_obj_is_refused_with_its_line() {
    let damaged = |from, to| BOX.replacen(from, to, 1);
    assert_refused(damaged("2 3 0", "2 3"), "line 3: expected three coordinates");
    assert_refused(damaged("2 3 0", "2 3mm 0"), "line 3: expected a number, found `3mm`");
    assert_refused(damaged("2 3 0", "2 nan 0"), "line 3: the file is corrupt");
    assert_refused(damaged("-5", "9"), "line 9: a face has vertex 9, but the file has only 8");
    assert_refused(damaged("-5", "-9"), "line 9: a face has vertex -9");
    assert_refused(damaged("-5", "0"), "line 9: expected the number of a vertex");
    assert_refused(damaged("-6 -7", "-6\n-7"), "line 10: expected a statement");
    assert_refused(format!("{BOX}f{}", " 1".repeat(20_001)), "line 15: a face is over the limit");
    assert_refused(format!("{BOX}f{}", " 1 \\\n".repeat(400_000)), "line 15: over the limit");
    assert_refused("v 0 0 0\nv 1 1 1\nl 1 2\n", "no facets");
    assert_refused("v 0 0 0\ncstype bspline\nsurf 0 1 0 1 1 1\nend\n", "NURBS");
}

#[test]
fn what_is_skipped_is_warned_of() {
    let model = outcome(format!("{BOX}ff 1 2 3\nsurf 0 1 0 1 1 1\n")).unwrap();
    let unknown = crate::job::Warning::UnknownStatement { line: 15, word: "ff".into() };
    assert_eq!(model.warnings, [unknown, crate::job::Warning::CurvedSurfaces { count: 1 }]);
}

#[test]
fn objects_and_groups_are_chosen_by_name() {
    let (tall, wide) = (BOX.replace(" 4\n", " 8\n"), BOX.replace("v 2 ", "v 6 "));
    let text = format!("{BOX}o Gear, left\ng Wheel L\n{tall}g strut\n{wide}o Rümpf\x1b\n{BOX}");
    let text = encoding_rs::WINDOWS_1252.encode(&text.replace('\x1b', "")).0.into_owned();
    let whole = outcome(&text).unwrap();
    assert_eq!(whole.objects.names(), ["unnamed", "Gear, left", "Wheel L", "strut", "Rümpf"]);
    let chosen = |only, without| {
        let mut model = outcome(&text).unwrap();
        model.choose(&choice(only, without)).map(|()| model).map_err(|error| error.to_string())
    };
    assert_eq!(measures(&chosen(&["gear, left"], &[]).unwrap())[1], 48.0 + 72.0);
    assert_eq!(measures(&chosen(&[], &["wheel*,RÜMPF"]).unwrap())[1], 24.0 + 72.0);
    let wheel = chosen(&["gear*"], &["strut"]).unwrap();
    assert_eq!((wheel.facets, wheel.mesh), (12, outcome(tall).unwrap().mesh));
    assert!(chosen(&[], &["strut,pilot"]).unwrap_err().contains("pilot: no object has that name"));
    assert!(chosen(&[], &["stru?"]).unwrap_err().contains("no object has that name"));
    assert!(chosen(&[], &["*"]).unwrap_err().contains("leave nothing"));
}

#[test]
fn the_solids_of_a_text_stl_are_objects_too() {
    let large = TETRAHEDRON.map(|facet| facet.map(|corner| corner.map(|value| 2.0 * value)));
    let both = text() + &text_of(&large).replace("name", "left wing");
    for both in [both.replace('\n', " "), both] {
        let mut model = outcome(both).unwrap();
        assert_eq!(model.objects.names(), ["name", "left wing"]);
        model.choose(&choice(&[], &["left wing"])).unwrap();
        assert_eq!(model.mesh, outcome(binary()).unwrap().mesh);
    }
}

#[test]
fn an_obj_that_is_cut_off_is_refused_or_objected_to() {
    let is_noticed = |text: &str| {
        outcome(text).ok().is_none_or(|model| {
            model.warnings.iter().any(|warning| warning.kind() == Some(Kind::Incomplete))
        })
    };
    let two = format!("{BOX}{}", BOX.replace(" 4\n", " 9\n").replace(" 0\n", " 5\n"));
    // From the end of the second box's first vertex to its last corner but one.
    for length in BOX.len() + 7..two.len() - 3 {
        let text = &two[..length];
        // Between two faces, once every vertex has one, it is just like a mesh with a hole.
        let shows_no_sign = text.ends_with('\n') && text.matches('f').count() > 7;
        assert_eq!(is_noticed(text), !shows_no_sign, "{text}");
    }
    let open = BOX.replace("f -8 -5 -6 -7\n", "");
    let stray = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 9 9 9\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";
    for sound in [two.trim_end(), &open, stray, &format!("{open}v 0 0 9\nv 0 0 8\nl -1 -2\n")] {
        assert!(!is_noticed(sound), "{sound}");
    }
    assert_refused(format!("{BOX}call wing.obj\n"), "line 15: expected the whole model");
}

#[test]
fn a_face_is_in_each_of_the_groups_on_its_line() {
    let mut model = outcome(format!("g Body\n{BOX}g Pilot\n{BOX}g Helmet Pilot\n{BOX}")).unwrap();
    model.choose(&choice(&[], &["pilot"])).unwrap();
    assert_eq!(model.objects.names(), ["Body"]);
}
