//! Times whole jobs of the built compiler, beside trimesh and admesh, and fails on a missed target.
//!
//! `BENCH_STL` names a model to subdivide to a million facets in place of the generated one.
//! Needs GNU time, admesh, and Python with trimesh, scipy and shapely.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, fs};

use end_to_end::{program, root, run, sample};
use samples::{Shape, trainer};

/// The fastest of these counts: whatever else the machine does can only add time.
const RUNS: usize = 3;

/// A job of more seconds than this is run once, since it evens out the machine's moods by itself.
const LONG: f64 = 20.0;

const ROOMY: &str = "--machine generic --sheet 1200x600";

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    megabytes: f64,
}

struct Bench {
    scratch: tempfile::TempDir,
    missed: bool,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut bench = Bench { scratch: tempfile::tempdir()?, missed: false };
    println!("{:<52} {:>8} {:>8} {:>8}", "", "wall s", "CPU s", "peak MB");
    bench.job("Yak-130 sample", &sample("yak130/fuselage.stl"), "");
    bench.job("Yak-130 sample, hollow", &sample("yak130/fuselage.stl"), "--wall 10 --spar 6@0,0");
    bench.planned_aircraft();
    bench.download()?;
    bench.large_model()?;
    bench.scaling()?;
    Ok(if bench.missed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

impl Bench {
    fn planned_aircraft(&mut self) {
        let model = sample("yak130/aircraft.stl");
        for metres in [1.2, 12.0] {
            let size = format!("--length {} --sheet 1250x600", metres * 1000.0);
            let flags = format!("--stock 20,30,50,100 --machine generic {size}");
            let planned = self.job(&format!("Yak-130, planned at {metres} m"), &model, &flags);
            if metres < 2.0 {
                let plain =
                    self.job("  in equal layers", &model, &format!("--machine generic {size}"));
                self.target("planning over a plain job", planned.seconds / plain.seconds, 10.0);
                let jet = self.job("  as a jet, with its fittings", &sample("yak130/jet.toml"), "");
                self.target("its time over the solid one's", jet.seconds / planned.seconds, 2.0);
                self.target(
                    "its memory over the solid one's",
                    jet.megabytes / planned.megabytes,
                    2.0,
                );
            }
        }
    }

    /// Finding the frame and baring are timed in a job of a few thick layers, which has little else to do.
    fn download(&mut self) -> Result<(), Box<dyn Error>> {
        let model = self.save(&to_a_million(trainer::merged(
            [trainer::airframe(), trainer::clutter()].concat(),
        )))?;
        let few = "--machine generic --sheet 3000x3000 --thickness 300 --scale 1";
        let bare = self.job(
            "The trainer in a million facets, bare, in 4 layers",
            &model,
            &format!("{few} --bare"),
        );
        let planned = self.job(
            "  planned, and not bare",
            &model,
            &format!("{ROOMY} --stock 20,30,50,100 --scale 1"),
        );
        self.target(
            "all of the bare job over the planned one",
            bare.seconds / planned.seconds,
            1.0,
        );
        Ok(())
    }

    fn large_model(&mut self) -> Result<(), Box<dyn Error>> {
        let shape = match env::var_os("BENCH_STL").filter(|path| !path.is_empty()) {
            Some(path) => subdivided(&root().join(path))?,
            None => lumpy_ball(1050),
        };
        let model = self.save(&shape)?;
        let name = format!("{} facets at 560 mm", shape.facets.len());
        let ours = self.job(&name, &model, &format!("{ROOMY} --length 560"));

        let script = root().join("tests/benches/trimesh_sections.py");
        let (mut trimesh, said) = measure(Command::new("python3").arg(script).arg(&model));
        // Its own figure leaves out the start of Python and the imports.
        trimesh.seconds = said.trim().parse()?;
        show("  trimesh: load and 29 sections", trimesh);
        let (admesh, _) = measure(Command::new("admesh").arg("--no-check").arg(&model));
        show("  admesh: read", admesh);

        self.target("time over trimesh's", ours.seconds / trimesh.seconds, 0.5);
        self.target("peak MB", ours.megabytes, 250.0);
        println!("  time over admesh's: {:.2}", ours.seconds / admesh.seconds);
        Ok(())
    }

    fn scaling(&mut self) -> Result<(), Box<dyn Error>> {
        let sized = format!("{ROOMY} --length 560");
        let rod = |layers: f64| samples::cylinder(30.0, 20.0 * layers, 64);
        let cases = [
            ("facets", [("110,000", lumpy_ball(333)), ("1.1 million", lumpy_ball(1050))], &*sized),
            ("layers", [("30", rod(30.0)), ("300", rod(300.0))], ROOMY),
            ("parts", [("40", cones(40)), ("400", cones(400))], &format!("{ROOMY} --axis z")),
        ];
        for (what, sizes, flags) in cases {
            let mut seconds = Vec::new();
            for (count, shape) in sizes {
                seconds
                    .push(self.job(&format!("{count} {what}"), &self.save(&shape)?, flags).seconds);
            }
            self.target(&format!("time for ten times the {what}"), seconds[1] / seconds[0], 12.0);
        }
        Ok(())
    }

    fn job(&self, name: &str, model: &Path, flags: &str) -> Cost {
        let mut command = Command::new(program("stl2gcode"));
        command.arg(model).args(flags.split_whitespace()).args(["--accept", "all"]);
        let (cost, _) = measure(command.arg("-qo").arg(self.scratch.path().join("job")));
        show(name, cost);
        cost
    }

    fn save(&self, shape: &Shape) -> std::io::Result<PathBuf> {
        let path = self.scratch.path().join("model.stl");
        fs::write(&path, shape.binary_stl()).map(|()| path)
    }

    fn target(&mut self, what: &str, value: f64, most: f64) {
        self.missed |= value > most;
        println!("  {what}: {value:.2}, {} {most}", if value > most { "OVER" } else { "within" });
    }
}

/// The cost of a command's fastest run, and what it printed.
///
/// GNU time stands between, because a child of this process would inherit its peak memory.
fn measure(command: &Command) -> (Cost, String) {
    let once = |_| {
        let mut timed = Command::new("time");
        timed.args(["--format", "%U %S %M"]).arg(command.get_program()).args(command.get_args());
        let started = Instant::now();
        let outcome = run(&mut timed).done();
        let seconds = started.elapsed().as_secs_f64();
        let words = outcome.stderr.lines().last().unwrap().split(' ');
        let figures: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
        let (cpu_seconds, megabytes) = (figures[0] + figures[1], figures[2] * 1024.0 / 1e6);
        (Cost { seconds, cpu_seconds, megabytes }, outcome.stdout)
    };
    let first = once(0);
    let more = (1..RUNS).filter(|_| first.0.seconds < LONG).map(once).collect::<Vec<_>>();
    more.into_iter().chain([first]).min_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds)).unwrap()
}

fn show(name: &str, Cost { seconds, cpu_seconds, megabytes }: Cost) {
    println!("{name:<52} {seconds:>8.3} {cpu_seconds:>8.2} {megabytes:>8.0}");
}

fn subdivided(path: &Path) -> std::io::Result<Shape> {
    let mut shape = Shape::default();
    for facet in stl_io::create_stl_reader(&mut fs::File::open(path)?)? {
        shape.facets.push(facet?.vertices.map(|vertex| vertex.0.map(f64::from)));
    }
    Ok(to_a_million(shape))
}

fn to_a_million(mut shape: Shape) -> Shape {
    while (1..1_000_000).contains(&shape.facets.len()) {
        shape = shape.subdivide();
    }
    shape
}

/// About `sides` squared facets. Its lumps lean past the tilt limit and end inside layers.
fn lumpy_ball(sides: usize) -> Shape {
    samples::sphere(1.0, sides).map(|[x, y, z]| {
        let z = z - 1.0;
        let swell = 1.0 + 0.25 * (7.0 * x).sin() * (6.0 * y + 1.0).sin() * (8.0 * z).cos();
        [0.7 * x * swell, 0.6 * y * swell, z * swell]
    })
}

/// So many separate parts, all in one layer.
fn cones(count: u32) -> Shape {
    let cone = samples::revolve(&[[0.0, 0.0], [14.0, 0.0], [9.0, 20.0], [0.0, 20.0]], 32);
    let place = |n: u32| [f64::from(n % 20) * 40.0, f64::from(n / 20) * 40.0, 0.0];
    (0..count).map(|n| cone.clone().translate(place(n))).fold(Shape::default(), Shape::merge)
}
