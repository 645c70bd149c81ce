//! A sample of the random jobs that `make jobs` runs by the thousand.

use end_to_end::random::{Foam, RandomJob};

#[test]
fn ordinary_jobs_are_cut_and_pass_the_check() {
    assert_pass(0..16, Foam::Thickness);
}

#[test]
fn so_are_planned_ones() {
    assert_pass(16..28, Foam::Stock);
}

fn assert_pass(seeds: std::ops::Range<u64>, foam: Foam) {
    for seed in seeds {
        let job = RandomJob::new(seed, &[], foam);
        let verdict = job.judge(tempfile::tempdir().unwrap().path());
        assert!(verdict.as_ref().is_ok_and(|tally| tally.parts > 0), "seed {seed}: {verdict:?}");
    }
}
