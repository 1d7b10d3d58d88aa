//! A panel saw, as a caller describes it, and its cuts.

use crate::nest::{self, FirstCut, Stages, Trim};

/// A saw whose every cut runs from edge to edge of a piece. Its kerf is the job's spacing, and it cuts each part as the
/// box around it.
///
/// ```
/// use nestd::{FirstCut, Job, Part, Saw, Stages, Stock};
///
/// let shelf = Part::new("shelf", [[0.0, 0.0], [800.0, 0.0], [800.0, 300.0], [0.0, 300.0]])?.with_quantity(6);
/// let saw = Saw::new(Stages::Two).with_first_cut(FirstCut::Rip);
/// let job = Job::new([shelf], [Stock::sheet(2440.0, 1220.0)]).with_spacing(3.2).with_saw(saw);
/// let layout = job.with_work(0.01).nest()?;
/// for cut in &layout.sheets()[0].cuts {
///     println!("stage {}: from {:?} to {:?}", cut.stage, cut.from, cut.to);
/// }
/// # Ok::<(), nestd::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Saw {
    stages: Stages,
    first_cut: FirstCut,
    trim: Option<Trim>,
}

impl Saw {
    /// A saw that may begin either way, and trims each edge by the job's margin.
    pub fn new(stages: Stages) -> Self {
        Self { stages, first_cut: FirstCut::Any, trim: None }
    }

    /// Sets the direction of the first stage's cuts.
    pub fn with_first_cut(self, first_cut: FirstCut) -> Self {
        Self { first_cut, ..self }
    }

    /// Sets what the left, right, bottom and top edge lose, with the kerf, in place of the job's margin.
    pub fn with_trims(self, [left, right, bottom, top]: [f64; 4]) -> Self {
        Self { trim: Some(Trim { left, right, bottom, top }), ..self }
    }

    pub(super) fn rule(self, margin: f64) -> nest::Saw {
        nest::Saw { stages: self.stages, first_cut: self.first_cut, trim: self.trim.unwrap_or(Trim::all_round(margin)) }
    }
}

/// The centre line of a saw's blade across one whole piece.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// From 1, and one more with each turn of the piece.
    pub stage: usize,
    /// One end, in x and y.
    pub from: [f64; 2],
    /// The other.
    pub to: [f64; 2],
}

impl Cut {
    pub(super) fn new(&nest::SawStep { cut, stage, .. }: &nest::SawStep) -> Self {
        Self { stage: stage.into(), from: [cut.from.x, cut.from.y], to: [cut.to.x, cut.to.y] }
    }
}
