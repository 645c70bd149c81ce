use super::*;
use crate::geometry::{Outline, edges, turn};

/// The stations of the old NACA reports.
const COARSE: [f64; 17] =
    [0.0, 0.0125, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0];

/// Thicker above than below, so that a form that is read upside down shows.
fn lopsided(x: f64) -> [f64; 2] {
    [-0.5 * half_0012(x), 1.5 * half_0012(x)]
}

fn table(points: &[[f64; 2]]) -> Region {
    outline(rows(points), "chord = 200").unwrap().0
}

#[test]
fn every_form_of_a_table_gives_the_same_airfoil() {
    let (xs, count) = (stations(30), 30);
    let points = selig(&xs, lopsided);
    let (plain, reversed) = (rows(&points), Vec::from_iter(points.iter().rev().copied()));
    let (top, bottom) = (&reversed[count..], &points[count..]);
    let each = |row: &dyn Fn(usize, f64, f64) -> String| -> String {
        points.iter().enumerate().map(|(i, &[x, y])| row(i, x, y) + "\n").collect()
    };
    let by_x = |x: &f64| format!("{x:.6} {:.6} {:.6}\n", lopsided(*x)[1], lopsided(*x)[0]);
    let forms = [
        format!("NACA 63 412\n{plain}\n1999 by someone, 12 pages\n\x1a"),
        rows(&reversed),
        format!("name\n 31. 31.\n\n{}\n{}", rows(top), rows(bottom)),
        format!("upper\n{}lower\n{}", rows(&points[..=count]), rows(&reversed[..=count])),
        rows(top) + &rows(&reversed[..=count]),
        format!("name\n-2 3 -2.5 2.5\n{plain}"),
        format!("X(mm),Y(mm)\n{}Camber line,\n0,0\n1,0\n", plain.replace(' ', ",")),
        plain.replace('.', ",").replace(' ', ";"),
        plain.replace('.', ",").replace(' ', "\t").replace('\n', "\r"),
        plain.replace(" -", "-"),
        plain.replace('\n', " measured\n"),
        each(&|_, x, y| format!("\"{x:.6}\",\"{y:.6}\"").replace('.', ",")),
        each(&|_, x, y| format!("{:.4}, {:.4} # percent", 100.0 * x, 100.0 * y)),
        each(&|_, x, y| format!("{x:.6e} {y:.6e} 0").replace('e', "D")),
        each(&|i, x, y| format!("{i} {x:.6} {y:.6}")),
        xs.iter().map(by_x).collect(),
    ];
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let saved = [
        plain.replace('\n', "\r\r\n").into(),
        wide(&format!("\u{feff}{plain}")),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        [b"G\xf6ttingen\n", plain.as_bytes()].concat(),
    ];
    for (index, form) in forms.map(Vec::from).into_iter().chain(saved).enumerate() {
        let (section, warnings) =
            outline(form, "chord = 200").unwrap_or_else(|e| panic!("{index}: {e}"));
        assert_eq!(warnings, "", "form {index}");
        assert_near(section.area(), AREA_0012 * 4e4, 1.5);
        assert_near(heights(&section, 60.0)[1], 200.0 * lopsided(0.3)[1], 0.01);
    }
}

#[test]
fn a_coarse_table_is_smoothed_onto_its_airfoil_without_a_wave() {
    let section = table(&selig(&COARSE, |x| [-half_0012(x), half_0012(x)]));
    // Straight lines between these points miss the nose by 0.5 mm.
    let smooth = Outline::of(&section);
    for x in stations(200) {
        let gap = smooth.distance(Point::new(x, half_0012(x)) * 200.0, 1.0);
        assert!(gap < 0.03, "{gap} at {x}");
    }
    let sides: Vec<Point> = edges(&section.pieces[0][0]).map(|(a, b)| b - a).collect();
    assert!(edges(&sides).all(|(a, b)| turn(a, b) > -1e-3));
}

#[test]
fn a_flat_bottom_a_step_a_hinge_and_a_sharp_nose_stay_as_they_are() {
    let flat = |x: f64| [-half_0012(x.min(0.3)), half_0012(x)];
    let section = table(&selig(&COARSE, flat));
    for x in (62..200).step_by(3) {
        assert_near(heights(&section, f64::from(x))[0], 200.0 * flat(0.3)[0], 0.008);
    }

    let mut stepped =
        selig(&COARSE, |x| [-half_0012(x), half_0012(x) - if x >= 0.5 { 0.002 } else { 0.0 }]);
    stepped[..7].iter_mut().for_each(|point| point[1] = 0.01);
    stepped.insert(7, [0.5, half_0012(0.5)]);
    let section = table(&stepped);
    assert_near(heights(&section, 100.01)[1], 2.0, 0.008);
    assert_near(heights(&section, 99.99)[1], 200.0 * half_0012(0.5), 0.008);

    let flapped = |x: f64| [-1.0, 1.0].map(|side| side * half_0012(x) - 0.2 * (x - 0.7).max(0.0));
    let section = table(&selig(&COARSE, flapped));
    for x in [0.67, 0.73] {
        assert_near(heights(&section, 200.0 * x)[1], 200.0 * flapped(x)[1], 0.015);
    }

    let biconvex = |x: f64| [-0.2, 0.2].map(|depth| depth * x * (1.0 - x));
    assert_near(heights(&table(&selig(&COARSE, biconvex)), 0.5)[1], 0.1, 0.008);
}

#[test]
fn a_table_that_is_ambiguous_or_damaged_is_refused_at_its_line() {
    let points = selig(&stations(10), lopsided);
    let (one, refused) = (rows(&points), |text: &str| outline(text, "chord = 200"));
    assert_refused(refused(&format!("{one}999. 999.\n{one}")), "the second begins at line 23");
    assert_refused(refused(&format!("root\n{one}tip\n{one}")), "the second begins at line 24");
    assert_refused(
        refused(&rows(&points[..16])),
        "line 16: the outline stops 50% of the chord short",
    );
    assert_refused(refused(&one.replacen("0.500000", "O.500000", 1)), "line 6: expected 2 numbers");
    assert_refused(refused(&format!("20. 20.\n{one}")), "line 1 announces 40 points, but 21");
    assert_refused(refused(&one.replacen("0.500000 0.0", "0.500000 -0.0", 1)), "surfaces cross at");
    for minus in ["(0.026470)", "0.026470-"] {
        assert_refused(refused(&one.replace("-0.026470", minus)), "line 16: expected 2 numbers");
    }
    let unmarked: Vec<u8> = one.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_refused(outline(unmarked, "chord = 200"), "save it as UTF-8");
    assert_refused(refused("just words\n"), "holds no table");
    assert_refused(outline(one, ""), "give the station a `chord`");
}

#[test]
fn a_mistyped_point_and_a_table_that_faces_aft_are_remarked_on() {
    let mut points = selig(&stations(30), lopsided);
    let backwards = Vec::from_iter(points.iter().map(|[x, y]| [1.0 - x, *y]));
    let (section, warnings) = outline(rows(&backwards), "chord = 200").unwrap();
    assert_eq!(warnings, "o has its nose on the right, and was turned round");
    assert_near(heights(&section, 60.0)[1], 200.0 * lopsided(0.3)[1], 0.01);
    points[14][1] += 0.03;
    assert!(
        outline(rows(&points), "chord = 200").unwrap().1.contains("at line 15 that is out of line")
    );
}

#[test]
fn naca_airfoils_have_their_published_ordinates() {
    let named = |name: &str| opened(&prism(&format!("outline = '{name}'\nchord = 100")), b"");
    // From Abbott and von Doenhoff, at 30% of the chord.
    for (name, ordinates) in
        [("naca0012", [-6.0, 6.0]), ("NACA 2412", [-4.12, 7.88]), ("naca-23012", [-4.46, 7.55])]
    {
        let [low, high] = heights(&solid(named(name).unwrap()).section(50.0), 30.0);
        assert_near(low, ordinates[0], 0.015);
        assert_near(high, ordinates[1], 0.015);
    }
    assert_refused(named("naca63-412"), "name a file of its coordinates");
    assert_refused(named("naca2400"), "no thickness");
    assert_refused(named("naca27012"), "name no mean line");
}

#[test]
fn a_table_that_stops_early_is_doubted_unless_it_only_leaves_its_tail_to_the_first_row() {
    let said = |text: String| outline(text, "chord = 200").unwrap().1;
    let sharp = |x: f64| lopsided(x).map(|y| y * (1.0 - x.powi(8)));
    let (open, closed) = (selig(&stations(30), lopsided), selig(&stations(30), sharp));
    assert_eq!(said(rows(&closed[..60])), "");
    assert!(said(rows(&closed[..59])).contains("stops at line 59, 1.1% of the chord short"));
    assert!(said(rows(&open[..60])).contains("stops at line 60, 0.3% of the chord short"));

    let by_x = |x: &f64| format!("{x:.6} {:.6} {:.6}\n", lopsided(*x)[1], lopsided(*x)[0]);
    let cut_off = said(COARSE[..13].iter().map(by_x).collect());
    assert!(cut_off.contains("seems to be cut off at line 13"), "{cut_off}");
}

#[test]
fn a_mistyped_point_at_the_tail_is_doubted_and_a_closed_tail_or_a_gurney_flap_is_not() {
    let said = |points: &[[f64; 2]]| outline(rows(points), "chord = 200").unwrap().1;
    let sound = selig(&stations(30), lopsided);
    for (index, slip) in [(0, 0.01), (1, 0.01), (59, -0.01), (60, -0.01)] {
        let mut points = sound.clone();
        points[index][1] += slip;
        let expected = format!("at line {} that is out of line", index + 1);
        assert!(said(&points).contains(&expected), "{index}: {}", said(&points));
    }
    assert_eq!(said(&[&[[1.001, 0.0]], &sound[..], &[[1.001, 0.0]]].concat()), "");
    assert_eq!(said(&[&sound[..60], &[[sound[59][0], -0.02], [1.0, -0.02]]].concat()), "");
}
