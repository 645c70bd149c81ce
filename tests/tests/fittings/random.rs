//! Projects with fittings by lot. Each fitting is made, or left to the hand, or refuses the job by its name.

use crate::kit::{FOAM, Kit, Project, bay};

/// `FITTED_CASES` in the environment asks for more.
const CASES: u64 = 8;

struct Lots(fastrand::Rng);

impl Lots {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        ((low + self.0.f64() * (high - low)) * 100.0).round() / 100.0
    }

    fn one_of<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.0.u32(..all.len() as u32) as usize]
    }
}

/// A fitting's name and its table, and what must be true of a kit that has it.
type Drawn = (&'static str, String, Box<dyn Fn(&Kit) -> bool>);

fn of_body(lots: &mut Lots) -> [Drawn; 2] {
    let front = lots.between(35.0, 110.0);
    let (back, z) = (front + lots.between(15.0, 90.0), lots.between(-15.0, 0.0));
    let size = [lots.between(12.0, 60.0), lots.between(12.0, 50.0)];
    let is_open =
        move |kit: &Kit| kit.foam_along([front + 0.1, 0.0, z], [back - 0.1, 0.0, z]) == 0.0;
    let (side, sign) = lots.one_of(&[("above", 1.0), ("below", -1.0)]);
    let seam = z + sign * lots.between(0.0, 0.4) * size[1];
    let lifts_off = move |kit: &Kit| {
        let is_hatch = |z: f64| {
            kit.foam([front.midpoint(back), size[0] / 2.0 + 1.0, z])
                .is_some_and(|own| kit.parts_of("lid").contains(&own))
        };
        kit.parts_of("lid").len() <= 4 && is_hatch(seam + sign) && !is_hatch(seam - sign)
    };
    [
        ("tray", bay("tray", [front, back], z, size), Box::new(is_open)),
        (
            "lid",
            format!("[[hatch]]\nname = 'lid'\nx = [{front}, {back}]\n{side} = {seam}\n"),
            Box::new(lifts_off),
        ),
    ]
}

/// The wing has this half span, and `at` gives the x and z of a share of its chord at a share of that.
fn of_wing(lots: &mut Lots, half: f64, at: impl Fn(f64, f64) -> [f64; 2]) -> [Drawn; 3] {
    let (diameter, length) = (lots.between(3.0, 12.0), lots.between(0.3, 1.0) * half);
    let is_bored = move |kit: &Kit| {
        let [x, _, z] = kit.place("tube");
        let is_listed = |part: &str, operation: &str| {
            kit.by_hand("tube")
                .iter()
                .any(|own| own["part"] == part && own["operation"] == operation)
        };
        let mut points = (-9..=9).map(|k| [x, f64::from(k) * length / 18.5, z]);
        let ends = kit.foam([x, length / 2.0 + 2.5, z]).is_some()
            || kit.by_hand("tube").iter().any(|own| own["operation"] == "plug");
        ends && points.all(|point| kit.foam(point).is_none_or(|part| is_listed(part, "drill")))
    };
    let (from, chord) = (lots.between(0.1, 0.6), lots.between(0.15, 0.4));
    let (to, style) =
        ((from + lots.between(0.25, 0.7)).min(1.0), lots.one_of(&["top", "bottom", "free"]));
    let [x, z] = at(from.midpoint(to), 1.0 - chord);
    let is_hinged = move |kit: &Kit| {
        // Off any joint that the joiner may have put there.
        let y = from.midpoint(to) * half + 0.37;
        let moving =
            kit.foam([x + 12.0, y, z]).is_some_and(|own| kit.parts_of("flap").contains(&own));
        moving && [-y, y].iter().all(|&y| kit.foam([x, y, z]).is_none())
    };
    let servo = format!(
        "span = {}\nsize = [23, {}, 24]\n",
        lots.between(0.2, 0.8),
        lots.between(6.0, 14.0)
    );
    let has_pockets = |kit: &Kit| {
        kit.by_hand("mover").iter().filter(|own| own["operation"] == "knife").count() >= 2
    };
    let throw = lots.between(10.0, 45.0);
    [
        (
            "tube",
            format!("[[joiner]]\nname = 'tube'\ndiameter = {diameter}\nlength = {length}\n"),
            Box::new(is_bored),
        ),
        (
            "flap",
            format!(
                "[[hinge]]\nname = 'flap'\nspan = [{from}, {to}]\nchord = {chord}\nstyle = '{style}'\nthrow = {throw}\n"
            ),
            Box::new(is_hinged),
        ),
        ("mover", format!("[[servo]]\nname = 'mover'\n{servo}"), Box::new(has_pockets)),
    ]
}

fn drawn(seed: u64) -> (Project, Vec<Drawn>) {
    let lots = &mut Lots(fastrand::Rng::with_seed(seed));
    let tables = |all: &[Drawn]| String::from_iter(all.iter().map(|own| own.1.as_str()));
    if seed.is_multiple_of(2) {
        let at =
            |span: f64, share: f64| [190.0 + 15.0 * span + (200.0 - 50.0 * span) * share, 80.0];
        let all = Vec::from_iter(of_wing(lots, 600.0, at).into_iter().chain(of_body(lots)));
        let more = lots.one_of(&["", "blocks = 0\n", "wall = 9\n", "dowels = 3\n"]);
        return (Project::trainer(&format!("{FOAM}{more}{}", tables(&all))), all);
    }
    let [tip, sweep, rise] =
        [[110.0, 200.0], [0.0, 190.0], [0.0, 16.0]].map(|[low, high]| lots.between(low, high));
    let all = Vec::from(of_wing(lots, 400.0, |span, share| {
        [sweep * span + (220.0 + (tip - 220.0) * span) * share, rise * span]
    }));
    let project = Project::plank(&format!(
        "{}{}",
        lots.one_of(&["", "towers = [900, 'centre']\n"]),
        tables(&all)
    ));
    let station = "[[station]]\noutline = 'naca0012'";
    project.write("plank.toml", format!("{station}\nat = 0\nchord = 220\n{station}\nat = 400\nchord = {tip}\nsweep = {sweep}\nrise = {rise}\n"));
    (project, all)
}

#[test]
fn each_fitting_is_made_or_listed_or_refused_by_its_name() {
    let cases = std::env::var("FITTED_CASES").map_or(CASES, |count| count.parse().unwrap());
    let (mut made, mut faults) = (0, Vec::new());
    for seed in 0..cases {
        let (project, all) = drawn(seed);
        let (outcome, text) = (project.attempt(), std::fs::read_to_string(&project.file).unwrap());
        if outcome.status == Some(0) {
            let kit = Kit(project.json());
            made += 1;
            faults.extend(
                all.iter().filter(|own| !own.2(&kit)).map(|own| {
                    format!("seed {seed} lacks its {}:\n{text}{}", own.0, outcome.stderr)
                }),
            );
        } else if outcome.status == Some(1)
            && all.iter().any(|own| outcome.stderr.contains(&format!("\"{}\"", own.0)))
        {
            println!("seed {seed}: {}", outcome.stderr);
        } else {
            faults.push(format!("seed {seed}:\n{text}{}", outcome.stderr));
        }
    }
    println!("{made} of {cases} were made");
    assert!(faults.is_empty() && 2 * made >= cases, "{made} were made\n{}", faults.join("\n"));
}
