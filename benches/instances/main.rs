//! Runs the engine on strip instances in the ESICUP JSON form, and prints a Markdown table of densities.
//!
//! Run with `cargo bench --bench instances -- FOLDER --time 6 --seeds 3`.

mod instance;
mod plot;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::Parser;

use self::instance::{Run, nest};

#[derive(Parser)]
struct Arguments {
    /// Instance files, or folders of them.
    #[arg(required = true)]
    instances: Vec<PathBuf>,
    /// Seconds for each run, reading included.
    #[arg(long, default_value_t = 6.0)]
    time: f64,
    /// Each density is the mean over the seeds from 1 to this.
    #[arg(long, default_value_t = 1)]
    seeds: u64,
    #[arg(long, default_value_t = 2)]
    threads: usize,
    /// Each gets a column.
    #[arg(long, default_value = "ff+squeeze", value_delimiter = ',')]
    pipelines: Vec<String>,
    /// Also run sparrow for this many seconds. It needs a Python with spyrrow: `PYTHON`, or else `python3`.
    #[arg(long)]
    peer_time: Option<u32>,
    /// Draw density over time, for the first pipeline and seed, into this SVG file.
    #[arg(long)]
    plot: Option<PathBuf>,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let mut columns = arguments.pipelines.clone();
    columns.extend(arguments.peer_time.map(|seconds| format!("sparrow {seconds} s")));
    println!(
        "| Instance | {} | Evaluations per second |\n|---|{}---|",
        columns.join(" | "),
        "--:|".repeat(columns.len())
    );

    let (files, seeds) = (files(&arguments.instances)?, 1..=arguments.seeds);
    let (mut sums, mut curves) = (vec![0.0; columns.len()], Vec::new());
    for file in &files {
        let name = file.file_stem().unwrap_or_default().display().to_string();
        let (mut densities, mut rates, mut course) = (Vec::new(), Vec::new(), None);
        for pipeline in &arguments.pipelines {
            let runs = seeds.clone().map(|seed| nest(file, pipeline, arguments.time, seed, arguments.threads));
            let runs: Vec<Run> = runs.collect::<Result<_, _>>().map_err(|error| format!("{name}: {error}"))?;
            densities.push(mean(runs.iter().map(|run| run.density)));
            rates.push(format!("{:.0}", mean(runs.iter().map(|run| run.evaluations_per_second))));
            course = course.or(runs.into_iter().next().map(|run| run.course));
        }
        let peer = arguments
            .peer_time
            .map(|seconds| (seconds, mean(seeds.clone().map(|seed| peer(file, seconds, seed, arguments.threads)))));
        densities.extend(peer.map(|(_, density)| density));
        println!("| {name} | {} | {} |", percentages(densities.iter().copied()), rates.join(", "));
        sums.iter_mut().zip(densities).for_each(|(sum, density)| *sum += density);
        curves.push(plot::Curve {
            name,
            course: course.unwrap_or_default(),
            peer: peer.filter(|peer| peer.1.is_finite()),
        });
    }
    println!("| Mean | {} | |", percentages(sums.into_iter().map(|sum| sum / files.len() as f64)));
    if let Some(path) = arguments.plot {
        svg::save(path, &plot::draw(&curves))?;
    }
    Ok(())
}

fn files(paths: &[PathBuf]) -> std::io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            let entries =
                std::fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
            files.extend(
                entries.into_iter().filter(|file| file.extension().is_some_and(|extension| extension == "json")),
            );
        } else {
            files.push(path.clone());
        }
    }
    files.sort();
    Ok(files)
}

/// Sparrow's density, or not a number where it is not installed or fails.
fn peer(file: &Path, seconds: u32, seed: u64, threads: usize) -> f64 {
    let output = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/instances/peer.py"))
        .arg(file)
        .args([seconds.to_string(), seed.to_string(), threads.to_string()])
        .stderr(std::process::Stdio::inherit())
        .output();
    output.ok().and_then(|output| String::from_utf8_lossy(&output.stdout).trim().parse().ok()).unwrap_or(f64::NAN)
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

fn percentages(shares: impl Iterator<Item = f64>) -> String {
    shares
        .map(|share| if share.is_nan() { "-".into() } else { format!("{:.2}", 100.0 * share) })
        .collect::<Vec<_>>()
        .join(" | ")
}
