//! A sample of the random jobs that `make jobs` runs by the thousand.

use end_to_end::random::{Foam, RandomJob};

#[test]
fn ordinary_jobs_are_cut_and_pass_the_check() {
    for seed in 0..16 {
        let job = RandomJob::new(seed, &[], Foam::Thickness);
        let verdict = job.judge(tempfile::tempdir().unwrap().path());
        assert!(verdict.as_ref().is_ok_and(|tally| tally.parts > 0), "seed {seed}: {verdict:?}");
    }
}
