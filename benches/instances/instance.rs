//! One run on one instance.

use std::error::Error;
use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use nestd::formats::{ReadOptions, read};
use nestd::geometry::Unit;
use nestd::nest::{
    Direction, Limit, Options, PartDemand, Problem, Progress, Rotations, Stock, StockForm, solve, stage_names,
};
use nestd::parts::{InputSettings, Part, assemble};

pub struct Run {
    /// Of the layout that passed the final check.
    pub density: f64,
    /// In the pipeline's last stage.
    pub evaluations_per_second: f64,
    /// Seconds and density, at each improvement and at the end.
    pub course: Vec<(f64, f64)>,
}

pub fn nest(file: &Path, pipeline: &str, seconds: f64, seed: u64, threads: usize) -> Result<Run, Box<dyn Error>> {
    let started = Instant::now();
    if let Some(unknown) = pipeline.split('+').find(|stage| stage_names().all(|name| name != *stage)) {
        return Err(format!("there is no stage called {unknown}").into());
    }
    let options = Options {
        pipeline: pipeline.split('+').map(String::from).collect(),
        stages: Default::default(),
        limit: Limit::Deadline(started + Duration::from_secs_f64(seconds)),
        seed,
        threads,
        stop: Default::default(),
    };
    let course = Mutex::new(Vec::<(f64, f64)>::new());
    let note = |progress: Progress| {
        let mut course = course.lock().expect("no thread panics while it notes progress");
        if course.last().is_none_or(|last| progress.density > last.1) {
            course.push((started.elapsed().as_secs_f64(), progress.density));
        }
    };
    let outcome = solve(&problem(file)?, &options, &note)?;
    if !outcome.findings.is_empty() || !outcome.layout.layout().left_out.is_empty() {
        return Err(
            format!("the layout is not whole: {:?} {:?}", outcome.findings, outcome.layout.layout().left_out).into()
        );
    }
    let (density, mut course) = (outcome.layout.density(), course.into_inner()?);
    course.push((started.elapsed().as_secs_f64(), density));
    Ok(Run {
        density,
        evaluations_per_second: outcome.stages.last().map_or(0.0, |last| last.evaluations as f64 / last.seconds),
        course,
    })
}

fn problem(file: &Path) -> Result<Problem, Box<dyn Error>> {
    let input = InputSettings::default();
    let drawing = read(file, &ReadOptions::new(Unit::Mm, &input))?;
    let width = drawing.strip_width.ok_or("it is not a strip instance")?;
    let item = |part: Part| {
        PartDemand::new(
            part.shape,
            part.quantity,
            part.rotations.filter(|angles| !angles.is_empty()).map_or(Rotations::Free, Rotations::Only),
        )
    };
    Ok(Problem {
        parts: assemble(&drawing, "part", Unit::Mm, &input)?.parts.into_iter().map(item).collect(),
        stocks: vec![Stock { form: StockForm::Strip { width }, quantity: None, price: None }],
        spacing: 0.0,
        margin: 0.0,
        direction: Direction::Right,
        parts_in_holes: true,
        keep_out: Default::default(),
        saw: None,
        laying: Default::default(),
    })
}
