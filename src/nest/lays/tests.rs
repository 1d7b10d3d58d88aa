//! Plans of small orders, and the rules that the final check holds them to.

use super::*;
use crate::geometry::{Contour, Pose, Rect, Vec2};
use crate::nest::tests::{problem, strip};
use crate::nest::{
    CheckedLayout, Direction, Garment, GarmentPiece, Laying, Layout, Limit, PartDemand, Placement, Reason, Rotations,
    Sheet, StageSettings, bundles,
};

/// For each quantity a size, each longer than the one before. A garment has two legs that taper, and one band.
fn order(quantities: &[usize], max_length: Option<f64>, max_plies: usize) -> Problem {
    let (mut parts, mut garments) = (Vec::new(), Vec::new());
    for (size, &quantity) in quantities.iter().enumerate() {
        let length = 90.0 + 4.0 * size as f64;
        let leg = Contour::polygon([(0.0, 0.0), (length, 10.0), (length, 30.0), (0.0, 40.0)]);
        let mut pieces = Vec::new();
        for (outline, copies) in [(leg, 2), (Contour::rectangle(Rect::new(0.0, 0.0, 10.0, 40.0)), 1)] {
            pieces.push(GarmentPiece { part: parts.len(), copies });
            parts.push(PartDemand::new(outline.into(), quantity * copies, Rotations::Only(vec![0.0, 180.0])));
        }
        garments.push(Garment { pieces, is_one_way: false });
    }
    Problem { laying: Laying { max_length, max_plies, garments }, ..problem(parts, vec![strip(140.0)]) }
}

fn plan(problem: &Problem) -> CheckedLayout {
    let (pipeline, stages, limit) = (vec!["ff".into()], StageSettings::default(), Limit::Work(1.0));
    let options = Options { pipeline, stages, limit, seed: 1, threads: 1, stop: Default::default() };
    solve_in_lays(problem, &options, &|_| {}).unwrap().layout
}

fn plies(problem: &Problem, checked: &CheckedLayout) -> Vec<usize> {
    problem.laying.lays(&checked.layout().sheets).iter().map(|lay| lay.len()).collect()
}

/// How many of each garment the layout cuts.
fn cut(problem: &Problem, checked: &CheckedLayout) -> Vec<usize> {
    let mut cut = vec![0; problem.laying.garments.len()];
    let all = checked.layout().sheets.iter().flat_map(|sheet| bundles(problem, sheet).unwrap());
    all.for_each(|bundle| cut[bundle.garment] += 1);
    cut
}

#[test]
fn an_odd_order_is_cut_exactly_in_few_lays() {
    let problem = order(&[53, 97, 151, 0, 77], Some(400.0), 50);
    let checked = plan(&problem);
    assert_eq!(cut(&problem, &checked), [53, 97, 151, 0, 77]);
    assert!(checked.measures().iter().all(|marker| marker.used_length <= 400.0));
    let plies = plies(&problem, &checked);
    assert!(plies.len() <= 5 && plies.iter().all(|plies| *plies <= 50), "{plies:?}");
}

#[test]
fn an_overcut_saves_a_lay_and_stays_within_its_allowance() {
    let mut problem = order(&[39, 41], Some(120.0), 50);
    assert!(plies(&problem, &plan(&problem)).len() > 1);
    for (part, filler) in problem.parts.iter_mut().zip([4, 2, 4, 2]) {
        part.filler = filler;
    }
    let checked = plan(&problem);
    assert_eq!((plies(&problem, &checked), cut(&problem, &checked)), (vec![41], vec![41, 41]));
}

#[test]
fn equal_plies_make_lays_of_about_one_height() {
    let sheet = |stock| Sheet { stock, placements: Vec::new(), cuts: Vec::new() };
    let sheets = [vec![sheet(0); 101], vec![sheet(1); 2]].concat();
    assert_eq!(Laying { max_plies: 50, ..Laying::default() }.lays(&sheets), [0..34, 34..68, 68..101, 101..103]);
}

#[test]
fn a_garment_that_is_too_long_or_too_wide_is_left_out_whole() {
    let mut problem = order(&[3, 3, 3], Some(96.0), 1);
    problem.parts[3].shape = Contour::rectangle(Rect::new(0.0, 0.0, 10.0, 150.0)).into();
    let checked = plan(&problem);
    assert_eq!(cut(&problem, &checked), [3, 0, 0]);
    let left_out = Vec::from_iter(checked.layout().left_out.iter().map(|left| (left.part, left.count, left.reason)));
    let too_long = Reason::LongerThanTable;
    assert_eq!(left_out, [(2, 6, Reason::RestOfGarment), (3, 3, Reason::TooLarge), (4, 6, too_long), (5, 3, too_long)]);
}

#[test]
fn garments_that_lie_one_way_take_both_ways_along_either_axis() {
    for (direction, angles) in [(Direction::Right, [0.0, 180.0]), (Direction::Up, [90.0, 270.0])] {
        let mut problem = Problem { direction, ..order(&[3, 1], None, 1) };
        problem.parts.iter_mut().for_each(|part| part.rotations = Rotations::Only(angles.into()));
        problem.laying.garments.iter_mut().for_each(|garment| garment.is_one_way = true);
        let checked = plan(&problem);
        let [sheet] = &checked.layout().sheets[..] else { panic!("there is no limit, so one marker will do") };
        let mut forward = 0;
        for bundle in bundles(&problem, sheet).unwrap() {
            assert!(bundle.pieces.iter().all(|piece| piece.pose.rotation == bundle.pieces[0].pose.rotation));
            forward += usize::from(bundle.pieces[0].pose.rotation == angles[0]);
        }
        assert_eq!(forward, 2);
    }
}

#[test]
fn of_two_rolls_the_one_that_wastes_less_is_laid() {
    let mut problem = order(&[8], Some(110.0), 10);
    problem.stocks = vec![strip(119.0), strip(80.0), strip(30.0)];
    assert!(plan(&problem).layout().sheets.iter().all(|sheet| sheet.stock == 1));
}

#[test]
fn loose_parts_fill_one_table_after_the_other_and_each_ends_at_its_last_part() {
    let plate =
        PartDemand::new(Contour::rectangle(Rect::new(0.0, 0.0, 60.0, 50.0)).into(), 9, Rotations::Only(vec![0.0]));
    let laying = Laying { max_length: Some(150.0), ..Laying::default() };
    let checked = plan(&Problem { laying, ..problem(vec![plate], vec![strip(100.0)]) });
    let lengths = Vec::from_iter(checked.measures().iter().map(|sheet| sheet.size.x.round()));
    assert_eq!(lengths, [120.0, 120.0, 60.0]);
}

#[test]
fn the_final_check_refuses_a_long_marker_a_split_garment_and_one_that_points_both_ways() {
    let at = |part, rotation, x, y| Placement { part, pose: Pose { rotation, ..Pose::moved(Vec2::new(x, y)) } };
    let (leg, turned_leg, band) = (at(0, 0.0, 0.0, 0.0), at(0, 180.0, 90.0, 90.0), at(1, 0.0, 100.0, 0.0));
    let verdict = |problem: &Problem, sheets: &[&[Placement]]| {
        let sheet = |placements: &&[Placement]| Sheet { stock: 0, placements: placements.to_vec(), cuts: Vec::new() };
        let layout = Layout { sheets: sheets.iter().map(sheet).collect(), left_out: Vec::new() };
        check(problem, layout).err().map(|violation| violation.to_string()).unwrap_or_default()
    };
    let mut problem = order(&[1], Some(110.0), 1);
    assert_eq!(verdict(&problem, &[&[leg, turned_leg, band]]), "");
    assert!(verdict(&order(&[1], Some(109.0), 1), &[&[leg, turned_leg, band]]).contains("the table is 109"));
    assert!(verdict(&problem, &[&[leg, band], &[turned_leg]]).contains("no whole garments"));
    problem.laying.garments[0].is_one_way = true;
    assert!(verdict(&problem, &[&[leg, turned_leg, band]]).contains("point different ways"));
    assert_eq!(verdict(&problem, &[&[leg, at(0, 0.0, 0.0, 50.0), band]]), "");
}
