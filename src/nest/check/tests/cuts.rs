//! The play of a saw's cuts.

use super::*;
use crate::nest::{FirstCut, Saw, SawCut, Stages, Trim};

fn cut(from: (f64, f64), to: (f64, f64)) -> SawCut {
    SawCut { from: from.into(), to: to.into() }
}

/// A strip with a part of its full width, and two narrower ones side by side in one piece. The kerf is 4.
fn three_stages() -> (Problem, Layout) {
    let parts = [(500.0, 404.0, at(0.0, 0.0)), (300.0, 200.0, at(504.0, 0.0)), (250.0, 200.0, at(504.0, 204.0))];
    let (mut problem, mut layout) = job(&parts.map(|(x, y, pose)| (rectangle(x, y).into(), pose)), 4.0);
    problem.saw = Some(Saw { stages: Stages::Three, first_cut: FirstCut::Rip, trim: Trim::all_round(0.0) });
    layout.sheets[0].cuts = vec![
        cut((0.0, 406.0), (2000.0, 406.0)),
        cut((502.0, 0.0), (502.0, 404.0)),
        cut((806.0, 0.0), (806.0, 404.0)),
        cut((504.0, 202.0), (804.0, 202.0)),
        cut((756.0, 204.0), (756.0, 404.0)),
    ];
    (problem, layout)
}

fn after(change: impl FnOnce(&mut Saw, &mut Vec<SawCut>)) -> String {
    let (mut problem, mut layout) = three_stages();
    change(problem.saw.as_mut().unwrap(), &mut layout.sheets[0].cuts);
    verdict(&(problem, layout))
}

#[test]
fn the_last_cut_to_size_is_no_stage() {
    let (problem, layout) = three_stages();
    let checked = check(&problem, layout).unwrap();
    let sawing = checked.sawing(0).unwrap();
    assert_eq!(Vec::from_iter(sawing.steps.iter().map(|step| step.stage)), [1, 2, 2, 3, 4]);
    let waste = [
        Rect::new(0.0, 408.0, 2000.0, 1000.0),
        Rect::new(808.0, 0.0, 2000.0, 404.0),
        Rect::new(758.0, 204.0, 804.0, 404.0),
    ];
    assert_eq!(Vec::from_iter(sawing.waste()), waste);
}

#[test]
fn each_broken_rule_is_named() {
    assert!(after(|saw, _| saw.stages = Stages::Two).contains("cut 4 on sheet 1 is of stage 3"));
    assert!(after(|saw, _| saw.first_cut = FirstCut::Crosscut).contains("cut 4 on sheet 1 is of stage 4"));
    assert!(after(|saw, _| saw.trim.top = 597.0).contains("in the trim"));
    assert!(after(|_, cuts| cuts.clear()).contains("only 0 of 3 parts"));
    assert!(after(|_, cuts| cuts.truncate(4)).contains("only 2 of 3 parts"));
    assert!(after(|_, cuts| cuts.swap(0, 1)).contains("cut 1 on sheet 1 does not run from edge to edge"));
    assert!(after(|_, cuts| cuts[0].to.x = 1999.0).contains("does not run from edge to edge"));
    assert!(after(|_, cuts| cuts[0].to.y = 407.0).contains("not square"));
    assert!(after(|_, cuts| cuts[1] = cut((501.99, 0.0), (501.99, 404.0))).contains("cut 2 on sheet 1 harms a part"));
    assert!(after(|_, cuts| cuts[4] = cut((756.01, 204.0), (756.01, 404.0))).contains("only 2 of 3 parts"));
}
