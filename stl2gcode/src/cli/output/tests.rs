//! Folders in every state that a user or an interrupted run can leave them in.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::exchange::recover;
use super::folder::prepared;
use super::stamp::stamped;
use super::*;
use crate::job::{JOB_FILE, is_sealed, sha256_of};

/// The files of a job that has a sheet for each of these layers. `words` is in all of them.
struct Job(Vec<(String, Vec<u8>)>);

impl Job {
    fn new(words: &str, layers: &[usize]) -> Job {
        let sheets = (1..=layers.len()).map(|number| format!("sheet-{number:02}.ngc"));
        let names = sheets.clone().chain(["plan.toml".into(), "report.html".into()]);
        let file = |name: String| (name.clone(), format!("{words} {layers:?} {name}").into_bytes());
        let mut files: Vec<_> = names.map(file).collect();
        let output =
            |(name, bytes): &(_, Vec<u8>)| json!({"file": name, "sha256": sha256_of(&[bytes])});
        let json = json!({
            "size": [words.len(), 1, 1],
            "layers": Value::from_iter(layers.iter().map(|layer| json!({"layer": layer}))),
            "sheets": Value::from_iter(sheets.map(|name| json!({"file": name}))),
            "outputs": Value::from_iter(files.iter().map(output)),
        });
        files.push((JOB_FILE.into(), format!("{json:#}\n").into()));
        Job(files)
    }

    fn files(&self) -> Vec<(&str, &[u8])> {
        self.0.iter().map(|(name, bytes)| (&name[..], &bytes[..])).collect()
    }

    fn write(&self, folder: impl AsRef<Path>) -> Vec<String> {
        write_folder(folder.as_ref(), &self.files()).unwrap()
    }

    fn written(&self) -> TempDir {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(self.write(&folder), [""; 0]);
        folder
    }
}

fn old() -> Job {
    Job::new("old", &[1, 2, 3])
}

fn new() -> Job {
    Job::new("another", &[1, 2])
}

/// Every entry, hidden ones too. A folder has no text.
fn contents(folder: &TempDir) -> BTreeMap<String, String> {
    let entry = |own: fs::DirEntry| {
        (own.file_name().into_string().unwrap(), fs::read_to_string(own.path()).unwrap_or_default())
    };
    fs::read_dir(folder).unwrap().map(Result::unwrap).map(entry).collect()
}

/// What a new folder gets of the job, and these files besides.
fn beside(job: &Job, more: &[(&str, &str)]) -> BTreeMap<String, String> {
    let more = more.iter().map(|&(name, text)| (name.into(), text.into()));
    contents(&job.written()).into_iter().chain(more).collect()
}

fn put(folder: &TempDir, name: &str, text: &str) {
    fs::write(folder.path().join(name), text).unwrap();
}

#[test]
fn an_unchanged_job_is_replaced_and_its_spare_sheets_are_named() {
    let folder = old().written();
    assert_eq!(old().write(&folder), [""; 0]);
    assert_eq!(
        new().write(&folder),
        ["removed, since only the earlier job had them: sheet-03.ngc"]
    );
    assert_eq!(contents(&folder), beside(&new(), &[]));
}

#[test]
fn each_file_that_was_edited_is_kept_and_no_other() {
    for (name, _) in old().files() {
        let folder = old().written();
        let edited = contents(&folder)[name].replacen('3', "4", 1);
        put(&folder, name, &edited);
        let (said, kept) = (new().write(&folder), format!("{name}.kept"));
        assert!(said[0].ends_with(&format!("so kept as: {kept}")), "{said:?}");
        assert_eq!(contents(&folder), beside(&new(), &[(&kept, &edited)]));
    }
}

#[test]
fn a_users_own_files_are_kept_each_time_unless_they_equal_the_new_ones() {
    let folder = tempfile::tempdir().unwrap();
    put(&folder, "plan.toml", "another [1, 2] plan.toml");
    ["job.json", "report.html", "sheet-01.ngc"].iter().for_each(|name| put(&folder, name, "mine"));
    new().write(&folder);
    put(&folder, "report.html", "mine again");
    assert!(new().write(&folder)[0].ends_with("kept as: report.html.2.kept"));
    let kept = [
        ("job.json.kept", "mine"),
        ("report.html.kept", "mine"),
        ("report.html.2.kept", "mine again"),
        ("sheet-01.ngc.kept", "mine"),
    ];
    assert_eq!(contents(&folder), beside(&new(), &kept));
}

#[test]
fn a_job_that_lists_no_sums_is_kept_and_none_of_its_sheets_stays_on_offer() {
    let folder = tempfile::tempdir().unwrap();
    let json = r#"{"sheets": [{"file": "sheet-01.ngc"}, {"file": "sheet-07.ngc"}]}"#;
    let files = [("job.json", json), ("sheet-01.ngc", "one"), ("sheet-07.ngc", "seven")];
    files.iter().for_each(|(name, text)| put(&folder, name, text));
    new().write(&folder);
    assert_eq!(new().write(&folder), [""; 0]);
    let kept =
        [("job.json.kept", json), ("sheet-01.ngc.kept", "one"), ("sheet-07.ngc.kept", "seven")];
    assert_eq!(contents(&folder), beside(&new(), &kept));
}

#[test]
fn some_layers_of_a_job_keep_the_whole_of_it() {
    let (folder, part) = (old().written(), Job::new("old", &[3]));
    let whole = contents(&folder).into_iter().map(|(name, text)| (name + ".kept", text));
    let expected: BTreeMap<_, _> = whole.chain(beside(&part, &[])).collect();
    let said = part.write(&folder);
    assert!(said[0].starts_with("this job is only a part of the earlier one"), "{said:?}");
    assert_eq!(part.write(&folder), [""; 0]);
    assert_eq!(contents(&folder), expected);
}

#[test]
fn nothing_outside_the_folder_is_touched_whatever_its_job_lists() {
    let outer = tempfile::tempdir().unwrap();
    let folder = outer.path().join("job");
    put(&outer, "notes.txt", "mine");
    let listed = json!([{"file": "../notes.txt", "sha256": sha256_of(&[b"mine"])}]);
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join(JOB_FILE), json!({"outputs": listed, "sheets": listed}).to_string())
        .unwrap();
    new().write(&folder);
    assert_eq!(contents(&outer)["notes.txt"], "mine");
}

/// The old job with an edited plan, after so many renames towards the new one. `None` past the last.
fn interrupted(count: usize) -> Option<TempDir> {
    let folder = old().written();
    put(&folder, "plan.toml", "edited");
    let renames = prepared(folder.path(), &new().files()).unwrap().0.renames();
    renames.get(..count)?.iter().for_each(|(from, to)| fs::rename(from, to).unwrap());
    Some(folder)
}

#[test]
fn a_run_that_is_killed_at_any_rename_hides_no_edit_and_is_undone_or_finished() {
    let before = beside(&old(), &[("plan.toml", "edited")]);
    let after = beside(&new(), &[("plan.toml.kept", "edited")]);
    let folders: Vec<TempDir> = (0..).map_while(interrupted).collect();
    assert_eq!(folders.len(), 1 + 6 + 5);
    for (count, folder) in folders.iter().enumerate() {
        let left = contents(folder);
        assert!(left.values().any(|text| text == "edited"), "{count}");
        assert_eq!(left.contains_key(JOB_FILE), count == 0 || count == 11);
        let (outcome, expected) = match count {
            11 => ("finished first; kept: plan.toml.kept", &after),
            _ => ("undone first", &before),
        };
        let said = recover(folder.path()).unwrap();
        assert!(said[0].ends_with(outcome), "{count}: {said:?}");
        assert_eq!(&contents(folder), expected, "{count}");
    }
    for folder in (0..).map_while(interrupted) {
        assert!(new().write(&folder)[0].contains("was interrupted"));
        assert_eq!(contents(&folder), after);
    }
}

#[test]
fn what_is_edited_after_an_interruption_is_kept_too() {
    for folder in (0..).map_while(interrupted) {
        put(&folder, "sheet-01.ngc", "later");
        new().write(&folder);
        let kept = [("plan.toml.kept", "edited"), ("sheet-01.ngc.kept", "later")];
        assert_eq!(contents(&folder), beside(&new(), &kept));
    }
}

#[test]
fn a_rename_that_fails_undoes_those_before_it() {
    for lost in 6..11 {
        let folder = old().written();
        put(&folder, "plan.toml", "edited");
        let before = contents(&folder);
        let (exchange, _) = prepared(folder.path(), &new().files()).unwrap();
        fs::remove_file(&exchange.renames()[lost].0).unwrap();
        assert_eq!(exchange.carry_out().unwrap_err().kind(), io::ErrorKind::NotFound);
        assert_eq!(contents(&folder), before);
    }
}

#[test]
fn the_files_that_an_earlier_version_left_hidden_are_brought_out() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join(".stl2gcode-a1")).unwrap();
    put(&folder, ".stl2gcode-a1/old-plan.toml", "edited");
    put(&folder, ".stl2gcode-a1/new-job.json", "{}");
    assert!(new().write(&folder)[0].ends_with("cleared away; kept: plan.toml.kept"));
    assert_eq!(contents(&folder), beside(&new(), &[("plan.toml.kept", "edited")]));
}

#[test]
fn a_seal_leaves_each_format_as_its_readers_expect_it() {
    let stl = [vec![0; 80], vec![1, 0, 0, 0], vec![7; 50]].concat();
    assert!(is_sealed(&stamped(&stl)) && stamped(&stl)[80..] == stl[80..]);
    for (bare, sealed) in [
        ("<svg>\n</svg>\n", "<svg>\n<!-- SEAL -->\n</svg>\n"),
        ("%PDF\nstartxref\n9\n%%EOF", "%PDF\n% SEAL\nstartxref\n9\n%%EOF"),
        ("{\n  \"a\": 1\n}\n", "{\n  \"a\": 1,\n  \"seal\": \"SEAL\"\n}\n"),
        ("M5\n(stl2gcode moves=1)\nM2\n", "M5\n(SEAL)\n(stl2gcode moves=1)\nM2\n"),
        ("M5\n; stl2gcode moves=1\nM2\n", "M5\n; SEAL\n; stl2gcode moves=1\nM2\n"),
    ] {
        let (file, (before, after)) =
            (stamped(bare.as_bytes()), sealed.split_once("SEAL").unwrap());
        assert!(file.starts_with(before.as_bytes()) && file.ends_with(after.as_bytes()), "{bare}");
        assert!(is_sealed(&file) && stamped(&file) == file, "{bare}");
    }
}

#[test]
fn our_own_rule_for_make_is_replaced_and_a_makefile_is_kept() {
    let (folder, rule) =
        (tempfile::tempdir().unwrap(), "job: a.stl my\\ cutter\na.stl:\nmy\\ cutter:\n");
    put(&folder, "job.d", "job: a.stl\n\tstl2gcode a.stl\n");
    for text in [rule, "job: b.stl\nb.stl:\n"] {
        write_file(&folder.path().join("job.d"), text.as_bytes()).unwrap();
        assert_eq!(contents(&folder)["job.d"], text);
    }
    assert_eq!(Vec::from_iter(contents(&folder).keys()), ["job.d", "job.d.kept"]);
}
