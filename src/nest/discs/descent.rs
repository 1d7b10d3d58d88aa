//! Finds the nearest minimum of a smooth function, by limited-memory BFGS (Nocedal, 1980).

/// The steps whose curvature is remembered. More save hardly any steps, and each costs as much as the function does.
const MEMORY: usize = 5;
/// No coordinate moves further in one step, so that a disc does not pass through its neighbour.
const LONGEST_STEP: f64 = 0.3;
/// A step must gain this share of what its slope promises.
const LEAST_GAIN_SHARE: f64 = 1e-4;
const MOST_HALVINGS: usize = 12;
/// Progress is judged over this many steps, since single ones vary too much.
const STEPS_PER_STRETCH: usize = 6;
const SECONDS_PER_COORDINATE: f64 = 12e-9;

/// When a descent ends.
#[derive(Clone, Copy)]
pub struct Ending {
    /// It has arrived when a stretch of steps gains less than this.
    pub least_gain: f64,
    /// It gives up when `bar` is further below than `foresight` stretches like the last one would get.
    pub bar: f64,
    pub foresight: f64,
    pub most_stretches: usize,
}

/// One remembered step.
#[derive(Clone, Default)]
struct Step {
    moved: Vec<f64>,
    slope_change: Vec<f64>,
    /// The product of the two.
    curvature: f64,
}

/// Holds the buffers, so that a descent allocates nothing.
#[derive(Default)]
pub struct Descent {
    /// The latest first.
    steps: [Step; MEMORY],
    remembered: usize,
    slope: Vec<f64>,
    direction: Vec<f64>,
    trial: Vec<f64>,
    trial_slope: Vec<f64>,
    /// Estimated seconds, not yet charged to an allowance.
    pub worked: f64,
}

impl Descent {
    /// Moves `point` downhill, and returns the value there. `function` returns a value, and writes its gradient.
    pub fn run(
        &mut self,
        point: &mut Vec<f64>,
        ending: Ending,
        mut function: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) -> f64 {
        self.remembered = 0;
        self.slope.resize(point.len(), 0.0);
        self.trial_slope.resize(point.len(), 0.0);
        let mut value = function(point, &mut self.slope);
        for _ in 0..ending.most_stretches {
            let before = value;
            for _ in 0..STEPS_PER_STRETCH {
                let Some(lower) = self.step(point, value, &mut function) else { return value };
                value = lower;
            }
            let gain = before - value;
            if gain <= ending.least_gain || value - ending.foresight * gain > ending.bar {
                break;
            }
        }
        value
    }

    /// Returns the new value, unless nothing is lower along the direction.
    fn step(
        &mut self,
        point: &mut Vec<f64>,
        value: f64,
        function: &mut impl FnMut(&[f64], &mut [f64]) -> f64,
    ) -> Option<f64> {
        self.worked += SECONDS_PER_COORDINATE * (point.len() + 20) as f64;
        self.choose_direction();
        let promise = dot(&self.direction, &self.slope);
        if promise <= 0.0 {
            return None;
        }
        let longest = self.direction.iter().fold(0.0, |most, way| if way.abs() > most { way.abs() } else { most });
        let mut share = (LONGEST_STEP / longest).min(1.0);
        for _ in 0..MOST_HALVINGS {
            self.trial.clear();
            self.trial.extend(point.iter().zip(&self.direction).map(|(at, way)| at - share * way));
            let lower = function(&self.trial, &mut self.trial_slope);
            if lower < value - LEAST_GAIN_SHARE * share * promise {
                self.remember(point);
                std::mem::swap(point, &mut self.trial);
                std::mem::swap(&mut self.slope, &mut self.trial_slope);
                return Some(lower);
            }
            share /= 2.0;
        }
        None
    }

    /// The two-loop recursion. The direction points uphill.
    fn choose_direction(&mut self) {
        let steps = &self.steps[..self.remembered];
        self.direction.clone_from(&self.slope);
        let mut weights = [0.0; MEMORY];
        for (step, weight) in steps.iter().zip(&mut weights) {
            *weight = dot(&step.moved, &self.direction) / step.curvature;
            add(&mut self.direction, -*weight, &step.slope_change);
        }
        let scale = steps.first().map_or(0.2, |step| step.curvature / dot(&step.slope_change, &step.slope_change));
        self.direction.iter_mut().for_each(|way| *way *= scale);
        for (step, weight) in steps.iter().zip(weights).rev() {
            let correction = weight - dot(&step.slope_change, &self.direction) / step.curvature;
            add(&mut self.direction, correction, &step.moved);
        }
    }

    fn remember(&mut self, from: &[f64]) {
        let step = &mut self.steps[MEMORY - 1];
        set_difference(&mut step.moved, &self.trial, from);
        set_difference(&mut step.slope_change, &self.trial_slope, &self.slope);
        step.curvature = dot(&step.moved, &step.slope_change);
        if step.curvature > 0.0 {
            self.steps.rotate_right(1);
            self.remembered = (self.remembered + 1).min(MEMORY);
        } else {
            self.remembered = 0;
        }
    }
}

/// Separate sums let the processor add several products at once.
fn dot(first: &[f64], second: &[f64]) -> f64 {
    let (first_blocks, first_rest) = first.as_chunks::<8>();
    let (second_blocks, second_rest) = second.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in first_blocks.iter().zip(second_blocks) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.into_iter().chain(first_rest.iter().zip(second_rest).map(|(a, b)| a * b)).sum()
}

fn add(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

fn set_difference(difference: &mut Vec<f64>, first: &[f64], second: &[f64]) {
    difference.clear();
    difference.extend(first.iter().zip(second).map(|(a, b)| a - b));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_bottom_of_a_narrow_valley() {
        let mut point = vec![3.0, -2.0];
        let ending = Ending { least_gain: 0.0, bar: f64::INFINITY, foresight: 0.0, most_stretches: 20 };
        Descent::default().run(&mut point, ending, |at, slope| {
            let [across, along] = [at[0] - at[1], at[0] + at[1] - 2.0];
            slope.copy_from_slice(&[200.0 * across + 2.0 * along, 2.0 * along - 200.0 * across]);
            100.0 * across * across + along * along
        });
        assert!(point.iter().all(|at| (at - 1.0).abs() < 1e-8), "{point:?}");
    }
}
