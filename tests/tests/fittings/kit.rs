//! A project with fittings, and the foam that its job has at any point.

use std::fs;
use std::path::PathBuf;

use end_to_end::{Job, Outcome, run, stl2gcode};
use samples::trainer::{airframe, merged};
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const FOAM: &str =
    "stock = [20, 30, 50, 100]\nmachine = 'generic'\nsheet = [1250, 600]\n";

/// A plank of 800 x 200 mm, once it is mirrored.
const PLANK: &str = "[[station]]\nat = 0\noutline = 'naca0012'\nchord = 200\n\n[[station]]\nat = 400\noutline = 'naca0012'\nchord = 200\n";

pub(crate) struct Project {
    pub(crate) file: PathBuf,
    folder: TempDir,
}

impl Project {
    /// Of the sample trainer's airframe, which is drawn in the aircraft's frame. Its wing is 200 mm
    /// deep and 24 thick at the root, which begins at x = 190 and z = 80.
    pub(crate) fn trainer(rest: &str) -> Project {
        let project = Project::of(&format!("model = 'trainer.stl'\nunits = 'mm'\n{rest}"));
        project.write("trainer.stl", merged(airframe()).binary_stl());
        project
    }

    pub(crate) fn plank(rest: &str) -> Project {
        let project = Project::of(&format!("model = 'plank.toml'\nmirror = 'z'\n{FOAM}{rest}"));
        project.write("plank.toml", PLANK);
        project
    }

    pub(crate) fn of(text: &str) -> Project {
        let folder = tempfile::tempdir().unwrap();
        let project = Project { file: folder.path().join("kit.toml"), folder };
        project.write("kit.toml", text);
        project
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.folder.path().join(name), contents).unwrap();
    }

    pub(crate) fn attempt(&self) -> Outcome {
        run(stl2gcode().arg(&self.file).arg("-o").arg(self.folder.path().join("job")))
    }

    /// That of the last attempt.
    pub(crate) fn json(&self) -> Value {
        serde_json::from_slice(&fs::read(self.folder.path().join("job/job.json")).unwrap()).unwrap()
    }

    /// It must also pass `check`.
    #[track_caller]
    pub(crate) fn kit(&self) -> Kit {
        Kit::of(&Job::of_file(&self.file, &[]))
    }
}

pub(crate) struct Kit(pub(crate) Value);

pub(crate) fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

pub(crate) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn applied(rows: &Value, point: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|row| {
        number(&rows[row][3]) + (0..3).map(|k| number(&rows[row][k]) * point[k]).sum::<f64>()
    })
}

/// For a matrix that turns, scales and shifts.
fn undone(rows: &Value, point: [f64; 3]) -> [f64; 3] {
    let squared: f64 = (0..3).map(|k| number(&rows[0][k]).powi(2)).sum();
    let term = |row: usize, column: usize| {
        number(&rows[row][column]) * (point[row] - number(&rows[row][3]))
    };
    [0, 1, 2].map(|column| (0..3).map(|row| term(row, column)).sum::<f64>() / squared)
}

/// Of a loop's text at one level, about a point.
fn winding(text: &Value, level: f64, [x, y]: [f64; 2]) -> i32 {
    let corner = |word: &str| {
        let own = Vec::from_iter(word.split(',').map(|digits| digits.parse::<f64>().unwrap()));
        [own[0] + (own[2] - own[0]) * level - x, own[1] + (own[3] - own[1]) * level - y]
    };
    let ring = Vec::from_iter(text.as_str().unwrap().split(' ').map(corner));
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let crossing = edges.filter(|(a, b)| {
        (a[1] > 0.0) != (b[1] > 0.0) && (a[0] * b[1] > a[1] * b[0]) == (b[1] > 0.0)
    });
    crossing.map(|(_, b)| if b[1] > 0.0 { 1 } else { -1 }).sum()
}

impl Kit {
    #[track_caller]
    pub(crate) fn of(job: &Job) -> Kit {
        run(stl2gcode().arg("check").arg(&job.folder)).done();
        assert_eq!(job.json["accepted"], serde_json::json!([]));
        Kit(job.json.clone())
    }

    pub(crate) fn parts(&self) -> Vec<&Value> {
        list(&self.0["sheets"]).iter().flat_map(|sheet| list(&sheet["parts"])).collect()
    }

    /// The name of the part whose surface holds a point of the aircraft.
    pub(crate) fn foam(&self, point: [f64; 3]) -> Option<&str> {
        let in_file = undone(&self.0["aircraft"]["model_to_aircraft"], point);
        let holds = |part: &&Value| {
            let stack =
                list(&self.0["stacks"]).iter().find(|own| own["name"] == part["stack"]).unwrap();
            let layer =
                list(&stack["layers"]).iter().find(|own| own["layer"] == part["layer"]).unwrap();
            let own @ [x, y, z] = applied(&stack["model_to_stack"], in_file);
            let level =
                (z - number(&layer["bottom"])) / (number(&layer["top"]) - number(&layer["bottom"]));
            let is_kept = |trim: &Value| {
                (0..3).map(|k| number(&trim[k]) * own[k]).sum::<f64>() <= number(&trim[3])
            };
            (0.0..1.0).contains(&level)
                && list(&part["trim"]).iter().all(is_kept)
                && list(&part["loops"]).iter().map(|ring| winding(ring, level, [x, y])).sum::<i32>()
                    > 0
        };
        self.parts().into_iter().find(holds).and_then(|part| part["name"].as_str())
    }

    /// The millimetres of foam on a line between two points.
    pub(crate) fn foam_along(&self, from: [f64; 3], to: [f64; 3]) -> f64 {
        let length = (0..3).map(|k| (to[k] - from[k]).powi(2)).sum::<f64>().sqrt();
        let point = |step: u32| {
            [0, 1, 2].map(|k| from[k] + (to[k] - from[k]) * (f64::from(step) + 0.5) / 200.0)
        };
        (0..200).filter(|&step| self.foam(point(step)).is_some()).count() as f64 * length / 200.0
    }

    #[track_caller]
    pub(crate) fn fitting(&self, name: &str) -> &Value {
        list(&self.0["fittings"]).iter().find(|own| own["name"] == name).expect(name)
    }

    pub(crate) fn parts_of(&self, name: &str) -> Vec<&str> {
        list(&self.fitting(name)["parts"]).iter().map(|own| own.as_str().unwrap()).collect()
    }

    pub(crate) fn place(&self, name: &str) -> [f64; 3] {
        [0, 1, 2].map(|k| number(&self.fitting(name)["at"][k]))
    }

    pub(crate) fn by_hand(&self, name: &str) -> Vec<&Value> {
        list(&self.0["by_hand"]).iter().filter(|own| own["fitting"] == name).collect()
    }
}

/// A box of this width and height between two stations, about the height `z`.
pub(crate) fn bay(name: &str, ends: [f64; 2], z: f64, [width, height]: [f64; 2]) -> String {
    let [front, back] = ends
        .map(|x| format!("{{ x = {x}, z = {z}, width = {width}, height = {height}, corner = 3 }}"));
    format!("[[cavity]]\nname = '{name}'\nsections = [{front}, {back}]\n")
}
