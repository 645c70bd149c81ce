use super::*;
use crate::program::Program;
use crate::program::course::{rough, through};
use crate::sim::{Conditions, Outcome, replay, simulate};

/// Simulates `program`, and gives its record as it was when the power failed, if it did.
fn recorded(program: &Program, room: usize, fails_at: f64) -> (Outcome, Vec<u8>) {
    let (folder, ev3) = (tempfile::tempdir().unwrap(), Ev3::default());
    let (path, cut) = (folder.path().join("a.rec"), program.on(&ev3));
    let mut recorder = Recorder::create(&path, &cut, true).unwrap();
    recorder.room = room;
    let conditions = Conditions { hold_up: 0.1, ..Conditions::rigid(&ev3) };
    let outcome = simulate(&cut, conditions, |sample| {
        if sample.totals().seconds < fails_at {
            recorder.add(sample);
        }
    });
    if fails_at.is_finite() { recorder.save() } else { recorder.close(None) }.unwrap();
    (outcome.unwrap(), std::fs::read(path).unwrap())
}

fn whole(program: &Program) -> (Outcome, Vec<u8>) {
    recorded(program, usize::MAX, f64::INFINITY)
}

/// Ten seconds along x, and ten along y.
fn corner() -> Program {
    through(&[[17.0, 0.0, 17.0, 0.0], [17.0, 17.0, 17.0, 17.0]], 20.0)
}

#[test]
fn a_record_gives_the_figures_of_its_cut_to_within_a_count_and_takes_a_megabyte_an_hour() {
    let (simulated, bytes) = whole(&rough(5, 100, 20.0));
    let replayed = replay(&Record::read(&bytes[..]).unwrap());
    assert_eq!(replayed.totals, simulated.totals);
    assert!(
        (replayed.max_error_mm - simulated.max_error_mm).abs() < 0.016,
        "{replayed:?} {simulated:?}"
    );
    assert!(
        (replayed.rms_error_mm - simulated.rms_error_mm).abs() < 0.003,
        "{replayed:?} {simulated:?}"
    );
    assert!(bytes.len() as f64 / simulated.totals.seconds * 3600.0 < 1.2e6, "{}", bytes.len());
}

#[test]
fn a_cut_that_lost_its_power_knows_how_far_it_got_and_missed_no_corner_ahead() {
    let program = corner();
    for seconds in [4.0, 9.9, 15.0] {
        let record = Record::read(&recorded(&program, usize::MAX, seconds).1[..]).unwrap();
        let Status { reached, finished, fingerprint, .. } = record.status;
        assert!(!finished && fingerprint == program.fingerprint);
        assert!((seconds - 0.4..seconds).contains(&reached.unwrap()), "{reached:?}");
        assert!(replay(&record).max_error_mm < 0.06);
    }
}

#[test]
fn a_full_record_grows_no_more_and_still_knows_how_far_the_cut_got() {
    let (whole, full) = (whole(&corner()).1, recorded(&corner(), 600, 15.0).1);
    let record = Record::read(&full[..]).unwrap();
    assert!(record.status.is_full && record.positions.len() <= 100 && full.len() < whole.len());
    assert!(record.status.reached.unwrap() > 14.5);
}

#[test]
fn a_resumed_cut_counts_from_the_start_of_the_file_and_keeps_its_place_while_in_the_slot() {
    // 11 s are done when the overlap is taken off: 18.7 mm, which take 6.2 s to retrace.
    let program = corner().resumed(12.0);
    let status =
        |seconds| Status::read(&mut &recorded(&program, usize::MAX, seconds).1[..]).unwrap();
    assert_eq!((status(5.0).reached, status(5.0).fingerprint), (Some(12.0), corner().fingerprint));
    assert!((status(10.0).reached.unwrap() - 14.3).abs() < 0.4, "{:?}", status(10.0));
}

#[test]
fn a_record_that_is_cut_off_or_damaged_anywhere_is_read_or_refused_and_never_panics() {
    let bytes = whole(&through(&[[2.0, 0.0, 3.0, 0.0], [0.0; 4]], 20.0)).1;
    let all = Record::read(&bytes[..]).unwrap().positions;
    let mut random = fastrand::Rng::with_seed(1);
    for at in 0..bytes.len() {
        match Record::read(&bytes[..at]) {
            Ok(record) => assert!(all.starts_with(&record.positions)),
            Err(fault) => assert!(at < bytes.len() - 6 * all.len(), "{at}: {fault}"),
        }
        let mut damaged = bytes.clone();
        damaged[at] = random.u8(..);
        if let Ok(record) = Record::read(&damaged[..]) {
            assert!(replay(&record).max_error_mm.is_finite(), "{at}");
        }
    }
}
