//! The archive of `make dist-windows`, unpacked and run under Wine. `make test-windows` runs these.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

use end_to_end::{Outcome, gcode_runner, root, run, sample, stl2gcode};
use tempfile::TempDir;

const NAME: &str = concat!("stl2gcode-", env!("CARGO_PKG_VERSION"), "-x86_64-windows");

/// The archive, unpacked where a user might put it.
struct Unpacked {
    folder: PathBuf,
    _scratch: TempDir,
}

impl Unpacked {
    fn new() -> Unpacked {
        static BOOTED: Once = Once::new();
        BOOTED.call_once(|| drop(run(wine().args(["wineboot", "--init"])).done()));
        let scratch = tempfile::tempdir().unwrap();
        let place = scratch.path().join("Mes téléchargements");
        let archive = root().join(format!("dist/{NAME}.zip"));
        run(Command::new("unzip").arg(archive).arg("-d").arg(&place)).done();
        Unpacked { folder: place.join(NAME), _scratch: scratch }
    }

    fn command(&self, words: &[&str]) -> Command {
        let mut command = wine();
        command.current_dir(&self.folder).args(words);
        command
    }
}

/// With a Windows of its own, which does not offer to fetch Mono or Gecko.
fn wine() -> Command {
    let mut wine = Command::new("wine");
    wine.env("WINEPREFIX", Path::new(env!("CARGO_TARGET_TMPDIR")).join("wine"));
    wine.envs([("WINEDEBUG", "-all"), ("WINEDLLOVERRIDES", "mscoree,mshtml=")]);
    wine.env("LC_ALL", "C.UTF-8").env_remove("DISPLAY");
    wine
}

#[track_caller]
fn assert_same_files(ours: &Path, theirs: &Path) {
    let [ours, theirs] = [ours, theirs].map(|folder| {
        let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
        let file = |entry: fs::DirEntry| (entry.file_name(), fs::read(entry.path()).ok());
        entries.map(file).collect::<BTreeMap<_, _>>()
    });
    assert_eq!(Vec::from_iter(ours.keys()), Vec::from_iter(theirs.keys()));
    assert_eq!(ours.keys().find(|name| ours[*name] != theirs[*name]), None);
}

#[test]
#[ignore = "needs Wine and the archive: make test-windows"]
fn the_sample_is_cut_to_the_same_bytes_and_passes_its_check() {
    let (windows, model) = (Unpacked::new(), r"samples\yak130\fuselage.stl");
    let linux = |line: &str| run(stl2gcode().current_dir(&windows.folder).args(line.split(' ')));
    linux("samples/yak130/fuselage.stl -o linux").done();

    run(&mut windows.command(&["stl2gcode.exe", model, "-o", "yak"])).done();

    assert_same_files(&windows.folder.join("yak"), &windows.folder.join("linux"));
    let checked = run(&mut windows.command(&["stl2gcode.exe", "check", "yak", "--json"]));
    assert_eq!(checked.done().json(), linux("check linux --json").done().json());
    let read = run(&mut windows.command(&["gcode-runner.exe", "--check", "yak/sheet-01.ngc"]));
    let here =
        run(gcode_runner().current_dir(&windows.folder).args(["--check", "yak/sheet-01.ngc"]));
    let [read, here] = [read, here].map(Outcome::done).map(|o| o.stdout + &o.stderr);
    assert!(read == here && !read.is_empty(), "{read}{here}");
}

#[test]
#[ignore = "needs Wine and the archive: make test-windows"]
fn a_job_replaces_a_larger_one_at_a_path_with_spaces_and_accents() {
    let windows = Unpacked::new();
    let (model, job) = ("boîte d'été ü.3mf", r"Flügel und Rümpfe\mein Auftrag");
    fs::copy(root().join("tests/models/inch-box.3mf"), windows.folder.join(model)).unwrap();
    let folder = windows.folder.join(job.replace('\\', "/"));
    let cut =
        |flags: &[&str]| run(windows.command(&["stl2gcode.exe", model, "-o", job]).args(flags));

    cut(&["--parts-per-sheet", "1"]).done();
    assert!(folder.join("sheet-04.ngc").is_file());
    let said = cut(&[]).done().stderr;

    assert!(said.contains(model) && said.contains(job), "{said}");
    run(stl2gcode().current_dir(&windows.folder).args([model, "-o", "linux/job"])).done();
    assert_same_files(&folder, &windows.folder.join("linux/job"));
}

#[test]
#[ignore = "needs Wine and the archive: make test-windows"]
fn pipes_carry_bytes_unchanged_and_an_input_is_known_in_any_case() {
    let (windows, model) = (Unpacked::new(), sample("frustum-70.stl"));
    let gcode = |command: &mut Command| {
        let piped = command.args(["-", "--in-place", "-o", "-"]).stdin(File::open(&model).unwrap());
        run(piped).done().stdout
    };
    let here = gcode(&mut stl2gcode());
    assert!(here.contains("G1 ") && gcode(&mut windows.command(&["stl2gcode.exe"])) == here);

    let over = ["stl2gcode.exe", "preview", "samples/nested.stl", "-o", r"SAMPLES\Nested.stl"];
    run(&mut windows.command(&over)).misused("-o names the input itself");
}

#[test]
#[ignore = "needs Wine and the archive: make test-windows"]
fn the_archive_has_a_prompt_the_manual_and_the_program_for_the_brick() {
    let windows = Unpacked::new();
    let typed = windows.folder.join("typed.txt");
    fs::write(&typed, "cd docs\r\nstl2gcode --version\r\nexit\r\n").unwrap();
    let mut prompt = windows.command(&["cmd", "/c", "terminal.cmd"]);
    let shown = run(prompt.stdin(File::open(typed).unwrap())).stdout;
    assert!(shown.contains(concat!("stl2gcode ", env!("CARGO_PKG_VERSION"))), "{shown}");

    for file in ["README.md", "LICENSE-MIT", "docs/install.md", "samples/two-towers.toml"] {
        assert!(windows.folder.join(file).is_file(), "{file}");
    }
    let brick = fs::read(windows.folder.join("brick/gcode-runner")).unwrap();
    assert_eq!((&brick[..4], brick[18]), (&b"\x7fELF"[..], 40), "an ELF file for ARM");
}
