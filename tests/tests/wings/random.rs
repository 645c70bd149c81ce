//! Seeded wing files on tight machines: each is exact, by its own formulas, or refused for a true reason.

use end_to_end::{run, stl2gcode};
use fastrand::Rng;

use super::*;

/// The wire keeps its distance from the surface to within this many millimetres.
const EXACT: f64 = 0.06;
const KERF: f64 = 1.2;
/// What a refusal may be for.
const REASONS: [&str; 9] = [
    "needs the wire to lean",
    "cannot be one layer",
    "needs a sheet of",
    "past the end of its travel",
    "touch or cross",
    "breakout: ",
    "the groove cuts through",
    "the hollow has no room",
    "nowhere as thick",
];

#[derive(Clone, Copy)]
struct Station {
    at: f64,
    chord: f64,
    nose: [f64; 2],
    twist: f64,
    percent: u32,
}

impl Station {
    /// `side` is 1 for the top.
    fn point(&self, share: f64, side: f64) -> [f64; 3] {
        let [x, y] = [share - 0.25, side * half_0012(share) * f64::from(self.percent) / 12.0]
            .map(|own| own * self.chord);
        let (sin, cos) = self.twist.to_radians().sin_cos();
        [
            self.nose[0] + self.chord / 4.0 + x * cos + y * sin,
            self.nose[1] + y * cos - x * sin,
            self.at,
        ]
    }
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    (10.0 * (low + (high - low) * rng.f64())).round() / 10.0
}

fn stations(rng: &mut Rng) -> Vec<Station> {
    let mut all = vec![Station {
        at: 0.0,
        chord: between(rng, 140.0, 380.0),
        nose: [0.0; 2],
        twist: 0.0,
        percent: rng.u32(9..16),
    }];
    for _ in 0..rng.u32(1..3) {
        let (last, span) = (all[all.len() - 1], between(rng, 150.0, 500.0));
        let rise = if rng.bool() { span * between(rng, -1.0, 3.0) / 10.0 } else { 0.0 };
        all.push(Station {
            at: last.at + span,
            chord: last.chord * between(rng, 0.4, 1.0),
            nose: [last.nose[0] + span * between(rng, -0.5, 1.0), last.nose[1] + rise],
            twist: between(rng, -4.0, 1.0),
            percent: rng.u32(9..16),
        });
    }
    all
}

/// The first station may be a table whose surfaces touch over the last of its chord.
fn text(stations: &[Station], rng: &mut Rng) -> (String, f64) {
    let is_touching = rng.u32(0..6) == 0;
    let mut text = String::from(if rng.bool() { "trailing_edge = 0.8\n" } else { "" });
    for (index, Station { at, chord, nose: [x, y], twist, percent }) in stations.iter().enumerate()
    {
        let outline = if is_touching && index == 0 {
            "touching.dat".into()
        } else {
            format!("naca00{percent:02}")
        };
        text += &format!(
            "[[station]]\nat = {at}\noutline = '{outline}'\nchord = {chord}\nsweep = {x}\nrise = {y}\ntwist = {twist}\n"
        );
    }
    let tables = [
        format!(
            "[[spar]]\nshare = 0.2\ndiameter = [6, {}]\nto = {}\n",
            rng.u32(3..7),
            stations[1].at * between(rng, 0.3, 1.3).min(1.0)
        ),
        format!(
            "[[groove]]\nside = 'both'\nshare = 0.33\nwidth = {}\ndepth = 1.5\n",
            between(rng, 0.5, 4.0)
        ),
        "[[hollow]]\nshare = [0.43, 0.55]\nwall = 2.5\n".into(),
    ];
    text.extend(tables.into_iter().filter(|_| rng.u32(0..3) == 0));
    (text, if is_touching { 0.65 } else { 0.85 })
}

fn touching(root: &Station) -> String {
    let row = |k: u32| {
        let x = (1.0 + (std::f64::consts::PI * f64::from(k) / 60.0).cos()) / 2.0;
        let half =
            half_0012(x) * f64::from(root.percent) / 12.0 * ((0.93 - x) / 0.2).clamp(0.0, 1.0);
        format!("{x:.6} {:.6}\n", if k <= 60 { half } else { -half })
    };
    (0..=120).map(row).collect()
}

/// Whether it was cut.
fn is_exact(seed: u64) -> bool {
    let rng = &mut Rng::with_seed(seed);
    let (stations, tilt) = (stations(rng), between(rng, 10.0, 40.0));
    let (text, last_share) = text(&stations, rng);
    let bench = bench(&text);
    bench.put("touching.dat", touching(&stations[0]));
    let machine = match rng.u32(0..4) {
        0 => "generic".into(),
        1 => format!(
            "grbl --towers {},100 --max-growth {}",
            between(rng, 600.0, 900.0),
            between(rng, 10.0, 90.0)
        ),
        _ => format!("linuxcnc --towers {},centre", between(rng, 500.0, 1000.0)),
    };
    let more = ["", "", " --mirror z", " --stock 30,100"][rng.usize(0..4)];
    let flags =
        format!("--machine {machine} --sheet 600x100 --kerf {KERF} --max-tilt {tilt}{more}");
    let (flags, about) =
        (Vec::from_iter(flags.split(' ')), format!("seed {seed}, {flags}\n{text}"));
    let first =
        run(stl2gcode().arg(bench.path("wing.toml")).arg("-o").arg(bench.path("job")).args(&flags));
    if first.status != Some(0) {
        assert!(
            first.status == Some(1) && REASONS.iter().any(|own| first.stderr.contains(own)),
            "{about}{}",
            first.stderr
        );
        if let Some((_, named)) = first.stderr.split_once("needs the wire to lean ") {
            let degrees: f64 = named.split(' ').next().unwrap().parse().unwrap();
            assert!(
                stations
                    .windows(2)
                    .any(|two| (0.0..2.5).contains(&(degrees + 0.5 - half_spread(two)))),
                "{about}{}",
                first.stderr
            );
        }
        return false;
    }

    let job = Job::of_file(bench.path("wing.toml"), &flags);
    assert!(number(&job.check().done().json()["max_tilt"]) <= tilt, "{about}");
    let holes = 2 * (text.matches("[[spar]]").count() + text.matches("[[hollow]]").count());
    for (two, level) in
        stations.windows(2).flat_map(|two| [0.03, 0.41, 0.97].map(|level| (two, level)))
    {
        let shares = [0.02, 0.06, 0.12, 0.26, 0.41, 0.6, last_share]
            .into_iter()
            .flat_map(|share| [(share, 1.0), (share, -1.0)]);
        let gaps = Vec::from_iter(shares.map(|(share, side)| {
            let [from, to] = [two[0].point(share, side), two[1].point(share, side)];
            from_wire(&job, std::array::from_fn(|i| from[i] + (to[i] - from[i]) * level))
                - KERF / 2.0
        }));
        // A leaning wire stands further off in a level plane, and a slit or a groove may pass a point.
        let farthest = KERF / 2.0 * (1.0 / tilt.to_radians().cos() - 1.0) + EXACT;
        let near = gaps.iter().filter(|&&gap| gap < -EXACT).count();
        assert!(
            near <= holes && gaps.iter().all(|&gap| gap < farthest),
            "{about}{gaps:.2?} at {level}"
        );
    }
    true
}

/// Half the angle between a panel's two edges, which no pose can take from the wire's lean.
fn half_spread(two: &[Station]) -> f64 {
    let [nose, tail] = [0.0, 1.0].map(|share| {
        let [from, to] = [two[0].point(share, 0.0), two[1].point(share, 0.0)];
        let way: [f64; 3] = std::array::from_fn(|i| to[i] - from[i]);
        way.map(|own| own / way[0].hypot(way[1]).hypot(way[2]))
    });
    (0..3).map(|i| nose[i] * tail[i]).sum::<f64>().min(1.0).acos().to_degrees() / 2.0
}

/// `WINGS=1000` tries so many.
#[test]
fn each_is_exact_or_refused() {
    let count = std::env::var("WINGS").map_or(30, |count| count.parse().unwrap());
    let outcomes =
        Vec::from_iter((0..count).map(|seed| std::panic::catch_unwind(|| is_exact(seed)).ok()));
    let [failed, cut] =
        [None, Some(true)].map(|kind| outcomes.iter().filter(|own| **own == kind).count());
    println!("{cut} of {count} were cut, and {failed} failed");
    assert!(failed == 0 && 3 * cut as u64 > count);
}
