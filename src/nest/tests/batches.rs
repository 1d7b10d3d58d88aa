//! Orders of many different parts.

use rand::prelude::*;

use super::budget::{Budget, Clock};
use super::first_fit::FirstFit;
use super::pipeline::solve_with;
use super::squeeze::Squeeze;
use super::stage::{Search, Stage};
use super::*;

/// `squeeze`, in batches however small the order. One that needs them takes minutes in a test build.
struct AlwaysInBatches;

impl Stage for AlwaysInBatches {
    fn name(&self) -> &'static str {
        Squeeze.name()
    }

    fn share(&self, settings: &StageSettings) -> f64 {
        Squeeze.share(settings)
    }

    fn nests_in_batches(&self, _: &Problem, _: Budget) -> bool {
        true
    }

    fn run(&self, search: &mut Search, budget: Budget) {
        Squeeze.run(search, budget);
    }
}

fn wedges(count: usize, quantity: usize) -> Vec<PartDemand> {
    let mut random = SmallRng::seed_from_u64(1);
    let wedge = |_| {
        let [length, width, tip] = [8.0, 5.0, 1.0].map(|least| random.random_range(least..2.0 * least));
        unturned(Contour::polygon([(0.0, 0.0), (length, 0.0), (tip, width)]).into(), quantity)
    };
    (0..count).map(wedge).collect()
}

#[test]
fn batches_are_for_hundreds_of_different_parts_with_time_and_stock_to_spare() {
    let suit = |parts, stock, work| {
        let clock = Clock::new(Limit::Work(work), 2, Default::default());
        Squeeze.nests_in_batches(&problem(parts, vec![stock]), clock.budget())
    };
    assert!(suit(wedges(300, 1), strip(50.0), 10.0) && suit(wedges(300, 1), sheet(100.0, 50.0), 10.0));
    assert!(!suit(wedges(30, 10), strip(50.0), 10.0));
    assert!(!suit(wedges(300, 1), strip(50.0), 0.1));
    assert!(!suit(wedges(300, 1), sheet(20.0, 20.0), 10.0));
    assert!(!suit(wedges(300, 1), Stock { quantity: Some(2), ..sheet(100.0, 50.0) }, 10.0));
}

#[test]
fn batches_place_every_copy_on_any_stock_and_beat_first_fit() {
    let remnant = Stock { form: StockForm::Remnant(rectangle(25.0, 20.0)), quantity: Some(1), price: None };
    for stocks in [vec![strip(24.0)], vec![sheet(90.0, 24.0)], vec![remnant, sheet(45.0, 30.0)]] {
        let (job, options) = (problem(wedges(60, 1), stocks), options("ff", 0.03));
        let outcome = solve_with(&job, &options, &[&FirstFit, &AlwaysInBatches], &|_| {}).unwrap();
        assert_eq!((&outcome.findings[..], &outcome.layout.layout().left_out[..]), (&[][..], &[][..]));
        let [first_fit, batches] = [run(&job, &options).layout, outcome.layout].map(|layout| layout.density());
        assert!(batches > first_fit, "{batches} against {first_fit}");
    }
}
