//! Where a job goes, and what is left when it cannot.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use end_to_end::{Job, Outcome, run, stl2gcode};
use serde_json::Value;

const A_PART_A_SHEET: [&str; 2] = ["--parts-per-sheet", "1"];

/// Three layers, on three sheets.
fn previous_job() -> Job {
    Job::of_shape(&samples::cylinder(15.0, 60.0, 48), &A_PART_A_SHEET)
}

/// Compiles the job's model again, into its folder.
fn again(job: &Job, flags: &[&str]) -> Outcome {
    run(stl2gcode().arg(&job.model).arg("-o").arg(&job.folder).args(flags))
}

/// Every entry of a folder, hidden ones too, with its bytes if it is a file.
fn contents(folder: &Path) -> BTreeMap<String, Option<Vec<u8>>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.map(|e| (e.file_name().into_string().unwrap(), fs::read(e.path()).ok())).collect()
}

fn names(folder: &Path) -> String {
    contents(folder).into_keys().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_folder_gets_the_sheets_the_job_and_the_report() {
    let job = previous_job();
    let all = "job.json plan.toml project.toml report.html sheet-01.ngc sheet-02.ngc sheet-03.ngc";
    assert_eq!(names(&job.folder), all);
}

#[test]
fn a_smaller_job_removes_the_surplus_sheets_and_nothing_else() {
    let job = previous_job();
    for mine in ["notes.txt", "sheet-09.ngc", "sheet-02.ngc.bak"] {
        fs::write(job.folder.join(mine), "mine").unwrap();
    }

    let outcome = again(&job, &[]).done();

    let kept = "job.json notes.txt plan.toml project.toml report.html sheet-01.ngc sheet-02.ngc.bak sheet-09.ngc";
    assert_eq!(names(&job.folder), kept);
    assert!(outcome.stderr.contains("not of this job, and left alone: sheet-09.ngc"));
    assert!(outcome.stderr.contains("only the earlier job had them: sheet-02.ngc, sheet-03.ngc"));
}

#[test]
fn a_refused_job_leaves_the_previous_one() {
    let job = previous_job();
    let before = contents(&job.folder);
    again(&job, &["--sheet", "10x10"]).refused("--sheet");
    assert!(contents(&job.folder) == before);
}

#[test]
fn a_file_that_cannot_be_replaced_leaves_the_previous_job() {
    let job = previous_job();
    fs::remove_file(job.sheet_path(2)).unwrap();
    fs::create_dir(job.sheet_path(2)).unwrap();
    let before = contents(&job.folder);
    again(&job, &["--kerf", "1", "--parts-per-sheet", "1"]).refused("sheet-03.ngc: a folder has");
    assert!(contents(&job.folder) == before);
}

/// A limit on the size of files fails a write part way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_part_way_leaves_what_was_there() {
    let job = previous_job();
    let before = contents(&job.folder);
    for output in [job.folder.clone(), job.sheet_path(0), job.folder.join("new/deeper")] {
        let mut command = Command::new("sh");
        command
            .args(["-c", r#"ulimit -f 1; exec "$@""#, "sh"])
            .arg(end_to_end::program("stl2gcode"));
        run(command.arg(&job.model).arg("-o").arg(output)).refused("free some space");
        assert!(contents(&job.folder) == before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_an_error() {
    let job = previous_job();
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    run(stl2gcode().arg(&job.model).args(["-o", "-"]).stdout(full)).refused("No space left");
}

#[test]
fn a_closed_pipe_is_an_error_on_standard_output_and_none_on_standard_error() {
    let job = previous_job();
    let closed = || std::io::pipe().unwrap().1;
    let compile = |output: &Path| -> Command {
        let mut command = stl2gcode();
        command.arg(&job.model).arg("-o").arg(output);
        command
    };
    run(compile("-".as_ref()).stdout(closed())).refused("the program reading it stopped");
    run(compile(&job.folder).stderr(closed())).done();
}

#[test]
fn one_sheet_is_the_same_in_a_folder_a_file_or_a_pipe() {
    let job = Job::of_shape(&samples::cuboid([30.0, 20.0, 60.0]), &[]);
    let file = job.scratch("new/block.ngc");

    let to_file = run(stl2gcode().arg(&job.model).arg("-o").arg(&file)).done();
    let to_pipe = run(stl2gcode().arg(&job.model).args(["-o", "-"])).done();

    assert_eq!(fs::read_to_string(&file).unwrap(), to_pipe.stdout);
    // Without a folder, the job is kept in comments.
    let program = to_pipe.stdout.split_inclusive('\n').filter(|line| !line.starts_with("(job:"));
    assert_eq!(job.gcode(), [program.collect::<String>()]);
    assert_eq!((to_file.stdout.as_str(), names(&job.scratch("new")).as_str()), ("", "block.ngc"));
    let permissions = |path: &Path| fs::metadata(path).unwrap().permissions();
    assert_eq!(permissions(&file), permissions(&job.model));
}

#[test]
fn several_sheets_do_not_go_into_one_file() {
    let job = previous_job();
    let file = job.scratch("all.ngc");
    for output in [&file, Path::new("-")] {
        let outcome = run(stl2gcode().arg(&job.model).args(A_PART_A_SHEET).arg("-o").arg(output));
        assert_eq!(outcome.refused("the job has 3 sheets").stdout, "");
    }
    assert!(!file.exists());
}

#[test]
fn the_model_is_not_overwritten_by_its_own_job() {
    let job = previous_job();
    let model = fs::read(&job.model).unwrap();
    run(stl2gcode().arg(&job.model).arg("-o").arg(&job.model)).refused("it is a file");
    assert!(fs::read(&job.model).unwrap() == model);
}

#[test]
fn without_an_output_the_job_goes_to_a_folder_named_after_the_model() {
    let job = previous_job();
    run(stl2gcode().current_dir(&job.folder).arg(&job.model)).done();
    assert_eq!(
        names(&job.folder.join("model-job")),
        "job.json plan.toml project.toml report.html sheet-01.ngc"
    );
}

#[test]
fn the_summary_is_plain_text_and_quiet_silences_it() {
    let job = previous_job();
    for line in [
        "model.stl, 188 facets\n",
        "size     30 x 30 x 60 mm, in 3 parts\n",
        "stacks   body: 3 parts in 3 layers of 20 mm\n",
        "sheets   3 of 600 x 200 mm, for the ev3 machine\n",
        " of cutting, at most ",
    ] {
        assert!(job.stderr.contains(line), "{}", job.stderr);
    }
    assert!(!job.stderr.contains(['\x1b', '\r']));
    assert_eq!(again(&job, &["--quiet", "--parts-per-sheet", "1"]).done().stderr, "");
}

#[test]
fn the_reference_names_every_field_of_job_json() {
    fn fields(value: &Value) -> Vec<&String> {
        match value {
            Value::Object(map) => map.keys().chain(map.values().flat_map(fields)).collect(),
            Value::Array(items) => items.iter().flat_map(fields).collect(),
            _ => Vec::new(),
        }
    }
    let with_crumb = samples::cuboid([40.0, 40.0, 80.0])
        .merge(samples::cuboid([0.5, 0.5, 20.0]).translate([30.0, 0.0, 0.0]));
    let job = Job::of_shape(&with_crumb, &["--wall", "10", "--spar", "4@15,15", "--tabs", "2"]);
    let reference = fs::read_to_string(end_to_end::root().join("docs/job-json.md")).unwrap();

    let mut fields = fields(&job.json);
    assert!(fields.iter().any(|field| *field == "diameter"));
    fields.retain(|field| !reference.contains(&format!("`{field}`")));
    assert_eq!(fields, [""; 0]);
}

#[test]
fn an_airfoil_that_the_wing_file_names_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let airfoil = "1 0\n0.7 0.05\n0.3 0.08\n0.1 0.05\n0 0\n0.1 -0.02\n0.3 -0.03\n0.7 -0.01\n1 0\n";
    let station = |at| format!("[[station]]\nat = {at}\noutline = 'clarky.txt'\nchord = 100\n");
    fs::write(folder.path().join("clarky.txt"), airfoil).unwrap();
    fs::write(folder.path().join("wing.toml"), station(0) + &station(100)).unwrap();

    run(stl2gcode().current_dir(&folder).args(["wing.toml", "-o", "./clarky.txt"]))
        .misused("-o names the input itself: ./clarky.txt");

    assert_eq!(fs::read_to_string(folder.path().join("clarky.txt")).unwrap(), airfoil);
}

#[test]
fn a_single_file_replaces_our_own_and_keeps_any_other() {
    let job = Job::of_shape(&samples::cuboid([30.0, 20.0, 60.0]), &[]);
    let (model, folder) = (job.model.to_str().unwrap(), job.folder.to_str().unwrap());
    let sheet = format!("{folder}/sheet-01.ngc");
    for (name, command, other) in [
        ("fin.ngc", &[model, "-q"][..], ["--kerf", "1"]),
        ("coupon.ngc", &["coupon"], ["--speeds", "1,2"]),
        ("cut.html", &["preview", &sheet], ["--thickness", "10"]),
        ("cut.svg", &["preview", &sheet], ["--planes", "0,30"]),
        ("cut.stl", &["preview", &sheet], ["--thickness", "10"]),
        ("templates.pdf", &["preview", folder], ["--paper", "letter"]),
    ] {
        let place = tempfile::tempdir().unwrap();
        let file = place.path().join(name);
        let write = |flags: &[&str]| {
            run(stl2gcode().current_dir(&place).args(command).args(["-o", name]).args(flags))
                .done()
                .stderr
        };
        fs::write(&file, "mine").unwrap();
        assert!(write(&[]).contains(&format!("kept as: {name}.kept")), "{name}");
        assert!(!write(&other).contains("kept as"), "{name}");
        let edited = [fs::read(&file).unwrap(), b"\n".into()].concat();
        fs::write(&file, &edited).unwrap();
        assert!(write(&other).contains(&format!("kept as: {name}.2.kept")), "{name}");

        let left: Vec<_> = contents(place.path()).into_values().flatten().collect();
        assert!(left[1..] == [edited, b"mine".into()], "{name}");
    }
}

#[test]
fn one_layer_into_the_folder_of_a_whole_job_keeps_its_sheets() {
    let job = previous_job();
    let before = job.gcode();
    let said = again(&job, &["--layers", "3"]).done().stderr;
    for (number, sheet) in (1..).zip(before) {
        let kept = format!("sheet-0{number}.ngc.kept");
        assert!(said.contains(&kept), "{said}");
        assert!(fs::read_to_string(job.folder.join(kept)).unwrap() == sheet);
    }
    assert!(job.sheet_path(0).exists() && !job.sheet_path(1).exists());
}

#[test]
fn an_edited_plan_is_kept_when_another_plan_is_followed() {
    let job = Job::of_shape(&samples::cuboid([60.0; 3]), &["--stock", "20,30"]);
    let (plan, other) = (job.folder.join("plan.toml"), job.scratch("other.toml"));
    let edited = fs::read_to_string(&plan).unwrap() + "solid = [1]\n";
    fs::copy(&plan, &other).unwrap();
    fs::write(&plan, &edited).unwrap();

    let said = again(&job, &["--plan", other.to_str().unwrap()]).done().stderr;

    assert!(said.contains("plan.toml.kept"), "{said}");
    assert_eq!(fs::read_to_string(job.folder.join("plan.toml.kept")).unwrap(), edited);
}

/// Runs the job again, and sends a signal as soon as its hidden folder is seen. Returns whether that
/// was before the run had cleared it away.
#[cfg(unix)]
fn signalled(job: &Job, signal: &str) -> bool {
    use std::io::{Read, Write};
    use std::process::Stdio;

    let is_writing = || {
        let mut entries = fs::read_dir(&job.folder).unwrap();
        entries.any(|entry| entry.unwrap().file_name().to_string_lossy().starts_with('.'))
    };
    // A shell that is already waiting is quick enough.
    let mut shell =
        Command::new("sh").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut command = stl2gcode();
    command.arg(&job.model).arg("-qo").arg(&job.folder).args(A_PART_A_SHEET);
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    let id = child.id();
    let mut send = |name: &str| {
        writeln!(shell.stdin.as_ref().unwrap(), "kill -s {name} {id}; echo").unwrap();
        shell.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    };
    let mut was_writing = false;
    while child.try_wait().unwrap().is_none() {
        if is_writing() {
            // While it is stopped, the folder shows where the signal will find it.
            send("STOP");
            was_writing = is_writing();
            send(signal);
            send("CONT");
            break;
        }
    }
    child.wait().unwrap();
    shell.wait().unwrap();
    was_writing && (signal != "KILL" || is_writing())
}

#[cfg(unix)]
#[test]
fn a_signal_while_the_folder_is_written_loses_nothing() {
    let job = Job::of_shape(&samples::cylinder(15.0, 400.0, 8), &A_PART_A_SHEET);
    let whole = contents(&job.folder);
    for signal in ["INT", "TERM", "HUP", "KILL"] {
        let mine = format!("mine, before {signal:?}").into_bytes();
        let hit = |_| {
            fs::write(job.folder.join("report.html"), &mine).unwrap();
            signalled(&job, signal)
        };
        assert!((0..200).any(hit), "no run was caught while it wrote");
        if signal == "KILL" {
            assert!(contents(&job.folder).into_values().any(|own| own.as_ref() == Some(&mine)));
            let said = again(&job, &A_PART_A_SHEET).done().stderr;
            assert!(said.contains("an earlier run into this folder was interrupted"), "{said}");
        }
        let (kept, rest): (BTreeMap<_, _>, _) =
            contents(&job.folder).into_iter().partition(|(name, _)| name.ends_with(".kept"));
        assert!(rest == whole, "{signal:?}: {}", names(&job.folder));
        assert!(kept.into_values().any(|own| own.as_ref() == Some(&mine)), "{signal:?}");
    }
}
