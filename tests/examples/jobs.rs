//! Compiles and checks ordinary jobs drawn at random, keeps those that fail, and counts outcomes.
//!
//! `jobs FIRST_SEED COUNT FOLDER [--stock] [MODEL.stl...]`. Half of the jobs cut one of the models,
//! if any are given. With `--stock`, the jobs are planned builds.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::{env, io};

use end_to_end::random::{Foam, RandomJob, Tally};
use samples::Shape;

fn main() -> Result<(), Box<dyn Error>> {
    let (switches, arguments): (Vec<String>, Vec<String>) =
        env::args().skip(1).partition(|argument| argument == "--stock");
    let [first, count, folder, models @ ..] = arguments.as_slice() else {
        return Err("usage: jobs FIRST_SEED COUNT FOLDER [--stock] [MODEL.stl...]".into());
    };
    let foam = if switches.is_empty() { Foam::Thickness } else { Foam::Stock };
    let (first, count): (u64, u64) = (first.parse()?, count.parse()?);
    let read = |path: &String| read(path).map_err(|cause| format!("{path}: {cause}"));
    let models: Vec<Shape> = models.iter().map(read).collect::<Result<_, _>>()?;

    let (mut sum, mut failures) = (Tally::default(), 0);
    for seed in first..first + count {
        let job = RandomJob::new(seed, &models, foam);
        let verdict = job.judge(tempfile::tempdir()?.path());
        let remark = match verdict {
            Ok(tally) => {
                sum += tally;
                let Tally { safe, refused, .. } = tally;
                (safe + refused > 0)
                    .then(|| format!("passed, with {safe} safe and {refused} refused by default"))
            }
            Err(failure) => {
                failures += 1;
                Some(format!("FAILED: {failure}"))
            }
        };
        if let Some(remark) = remark {
            let kept = Path::new(folder).join(format!("{seed}.stl"));
            fs::create_dir_all(folder)?;
            fs::write(&kept, job.shape.binary_stl())?;
            let (sheet, flags) = (&job.sheet, job.flags.join(" "));
            println!("stl2gcode {} --sheet {sheet} {flags}\n    {remark}", kept.display());
        }
    }
    let Tally { parts, mended, safe, refused, resized } = sum;
    println!(
        "{count} jobs, {failures} failed; {resized} were cut in the sheet that a refusal named"
    );
    println!(
        "{parts} parts cut, {mended} of them mended and {safe} cut safely; {refused} jobs refused by default"
    );
    if failures == 0 { Ok(()) } else { Err("there were failures".into()) }
}

fn read(path: &str) -> io::Result<Shape> {
    let mut file = File::open(path)?;
    let corners = |facet: stl_io::Triangle| facet.vertices.map(|vertex| vertex.0.map(f64::from));
    let facets = stl_io::create_stl_reader(&mut file)?.map(|facet| facet.map(corners));
    Ok(Shape { facets: facets.collect::<io::Result<_>>()? })
}
