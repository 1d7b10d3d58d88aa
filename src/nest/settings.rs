//! Each stage's own settings.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StageSettings {
    pub ff: FirstFitSettings,
    pub ga: GeneticSettings,
    pub ta: ThresholdSettings,
    pub squeeze: SqueezeSettings,
}

/// The `[ff]` table. `no_fit` and `angle_step` hold for `ga` and `ta` too, which place parts in the same way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FirstFitSettings {
    /// "best" tries every allowed angle of each part; "centroid" uses only its starting orientation. Default "best".
    pub orientation: Orientation,
    /// "exact" no-fit polygons, or "hull": the moving part's convex hull, and no inner loops. Default "exact".
    pub no_fit: NoFitKind,
    /// Degrees between the angles tried where rotation is free: 5 to 90. Default: quarter turns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub angle_step: Option<f64>,
    /// Lay out much-repeated parts as lattices of interlocked pairs where that is denser. Default true.
    pub lattices: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Orientation {
    Best,
    Centroid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum NoFitKind {
    Exact,
    Hull,
}

/// The `[ga]` table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GeneticSettings {
    /// This stage's weight when the pipeline's stages share the time. Default 1.
    pub share: f64,
    /// Chromosomes in a generation: 2 to 1000. Default 30.
    pub population: usize,
    /// Stop after this many generations. Default: when the time is up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generations: Option<u64>,
    /// The probability that a child mutates: 0 to 1. Default 0.8.
    pub mutation: f64,
    /// How many allowed angles onwards a mutation turns a part. Default: a random number of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turn: Option<usize>,
    /// "paper" swaps a part with the next one and judges by length alone; "extended" moves parts further along the
    /// list, and breaks ties by how far back the parts lie. Default "extended".
    pub method: Method,
}

/// The `[ta]` table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ThresholdSettings {
    /// This stage's weight when the pipeline's stages share the time. Default 1.
    pub share: f64,
    /// The first round accepts a neighbour that is longer by less than this share of the length. Default 0.004.
    pub threshold: f64,
    /// Each round multiplies the threshold by this: between 0 and 1. Default 0.7.
    pub alpha: f64,
    /// Rounds: 1 to 1000. Default 10.
    pub rounds: u32,
    /// Neighbours tried on each chromosome in a round. Default: as many as the time allows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub iterations: Option<u64>,
    /// How many allowed angles onwards a neighbour turns a part. Default: a random number of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turn: Option<usize>,
    /// "paper" only turns parts and judges by length alone; "extended" also reorders them, breaks ties, and gives
    /// later rounds to the best chromosomes. Default "extended".
    pub method: Method,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Paper,
    Extended,
}

/// The `[squeeze]` table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SqueezeSettings {
    /// This stage's weight when the pipeline's stages share the time. Default 8.
    pub share: f64,
    /// End by pressing all parts together on fine outlines, turning those whose rotation is free. Default true.
    pub polish: bool,
}

impl Default for FirstFitSettings {
    fn default() -> Self {
        Self { orientation: Orientation::Best, no_fit: NoFitKind::Exact, angle_step: None, lattices: true }
    }
}

impl Default for GeneticSettings {
    fn default() -> Self {
        Self { share: 1.0, population: 30, generations: None, mutation: 0.8, turn: None, method: Method::Extended }
    }
}

impl Default for ThresholdSettings {
    fn default() -> Self {
        Self {
            share: 1.0,
            threshold: 0.004,
            alpha: 0.7,
            rounds: 10,
            iterations: None,
            turn: None,
            method: Method::Extended,
        }
    }
}

impl Default for SqueezeSettings {
    fn default() -> Self {
        Self { share: 8.0, polish: true }
    }
}

impl StageSettings {
    /// Names the first value that is out of range, as `(table.key, what it must be)`.
    pub fn validate(&self) -> Result<(), (&'static str, &'static str)> {
        let Self { ff, ga, ta, squeeze } = self;
        let share = |key, share| ((0.001..=1000.0).contains(&share), key, "a number from 0.001 to 1000");
        let rules = [
            (ff.angle_step.is_none_or(|step| (5.0..=90.0).contains(&step)), "ff.angle_step", "from 5 to 90 degrees"),
            share("ga.share", ga.share),
            ((2..=1000).contains(&ga.population), "ga.population", "from 2 to 1000"),
            ((0.0..=1.0).contains(&ga.mutation), "ga.mutation", "a probability from 0 to 1"),
            (ga.turn != Some(0), "ga.turn", "at least 1"),
            share("ta.share", ta.share),
            ((0.0..=1.0).contains(&ta.threshold), "ta.threshold", "a share from 0 to 1"),
            (ta.alpha > 0.0 && ta.alpha < 1.0, "ta.alpha", "above 0 and below 1"),
            ((1..=1000).contains(&ta.rounds), "ta.rounds", "from 1 to 1000"),
            (ta.turn != Some(0), "ta.turn", "at least 1"),
            share("squeeze.share", squeeze.share),
        ];
        rules.into_iter().find(|rule| !rule.0).map_or(Ok(()), |(_, key, cure)| Err((key, cure)))
    }
}
