//! Holds the free space's cursors against listing every candidate point, and its raster against the no-fit polygons.

use rand::prelude::*;

use super::free_space::FreeSpace;
use super::raster::Raster;
use crate::geometry::testing::{overlap, random_polygon, to_shape};
use crate::geometry::{Contour, Point, Polygon, Rect, Shape};
use crate::nest::model::{Model, PlacedCopy};
use crate::nest::no_fit_table::NoFitTable;
use crate::nest::tests::{model, problem, strip, turning};
use crate::nest::{NoFitKind, Stock, StockForm};

type NoFitEdge = (Point, Point);

fn crossing((start, end): NoFitEdge, (other_start, other_end): NoFitEdge) -> Option<Point> {
    let (along, other, between) = (end - start, other_end - other_start, other_start - start);
    let shares = [between.cross(other), between.cross(along)].map(|area| area / along.cross(other));
    shares.iter().all(|share| (0.0..=1.0).contains(share)).then(|| start + along * shares[0])
}

/// A hair smaller, so that touching is no overlap. Unequal hairs keep a copy on its twin in general position.
fn outline(model: &Model, copy: PlacedCopy, hair: f64) -> Polygon {
    let orientation = &model.orientations[copy.orientation];
    model.outlines[orientation.outline]
        .coarse
        .inset(hair)
        .mapped(|point| copy.position + orientation.quarter.apply(point.to_vec2()))
}

/// The least x of all corners and crossings at which a direct test finds no overlap.
fn least_free_x(model: &Model, no_fit: &NoFitTable, placed: &[PlacedCopy], orientation: usize) -> f64 {
    let mut fit = model.inner_fit(orientation, model.stocks[0].room).unwrap();
    fit.x1 = 100.0;
    let mut edges: Vec<_> = Polygon::from(fit).edges().collect();
    for copy in placed {
        let (polygon, turn) = no_fit.between(copy.orientation, orientation);
        let moved = |point: Point| copy.position + turn.apply(point.to_vec2());
        edges.extend(polygon.edges().iter().map(|&(start, end)| (moved(start), moved(end))));
    }
    let mut candidates: Vec<_> = edges.iter().map(|edge| edge.0).collect();
    for (index, &edge) in edges.iter().enumerate() {
        candidates.extend(edges[..index].iter().filter_map(|&other| crossing(edge, other)));
    }
    candidates.retain(|&point| fit.inflate(1e-9, 1e-9).contains(point));
    candidates.sort_by(|a, b| a.x.total_cmp(&b.x));
    let placed: Vec<_> = placed.iter().map(|&copy| outline(model, copy, 1e-6)).collect();
    let is_free = |point: &Point| {
        let moving = outline(model, PlacedCopy::new(orientation, *point), 2e-6);
        !placed.iter().any(|fixed| fixed.bounds().overlaps(moving.bounds()) && overlap(fixed, &moving))
    };
    candidates.into_iter().find(is_free).unwrap().x
}

#[test]
fn the_first_fit_is_the_least_of_all_free_candidates() {
    let mut random = SmallRng::seed_from_u64(1);
    for case in 0..4 {
        let parts = [1.0, 0.7, 0.2].map(|radius| turning(to_shape(&random_polygon(&mut random, radius)), 3));
        let job = problem(parts.into(), vec![strip(3.0)]);
        let model = model(&job);
        let no_fit = NoFitTable::new(&model, NoFitKind::Exact);
        let mut free_space = FreeSpace::new(&model, &no_fit, 0, model.stocks[0].room, 20.0);
        for _ in 0..9 {
            let orientation = random.random_range(0..model.orientations.len());
            let position = free_space.first_fit(orientation, f64::INFINITY).unwrap();
            let wanted = least_free_x(&model, &no_fit, free_space.copies(), orientation);
            assert!((position.x - wanted).abs() < 1e-4, "case {case}: {} against {wanted}", position.x);
            free_space.add(PlacedCopy::new(orientation, position));
        }
    }
}

#[test]
fn the_raster_rules_out_most_blocked_positions_and_no_free_one() {
    let mut random = SmallRng::seed_from_u64(2);
    let (mut free, mut blocked, mut ruled_out) = (0, 0, 0);
    // The widest strip has more rows than the raster, so its cells are larger.
    let defect = Contour::circle(Point::new(3.0, 3.0), 0.6);
    let hide = Shape::new(Contour::circle(Point::new(3.5, 3.5), 3.5), vec![defect]);
    let hide = Stock { form: StockForm::Remnant(hide), ..strip(0.0) };
    for (case, stock) in [strip(3.0), strip(5.0), strip(12.0), hide].into_iter().enumerate() {
        let mut shapes = Vec::from([1.0, 0.7, 0.3].map(|radius| to_shape(&random_polygon(&mut random, radius))));
        shapes.push(Shape::new(Contour::circle(Point::ZERO, 1.0), vec![Contour::circle(Point::ZERO, 0.8)]));
        let mut job = problem(shapes.into_iter().map(|shape| turning(shape, 3)).collect(), vec![stock]);
        job.keep_out.zones.push(Rect::new(4.0, -1.0, 5.0, 1.0));
        let model = model(&job);
        let no_fit = NoFitTable::new(&model, NoFitKind::Exact);
        let room = Rect { x1: 5.0, ..model.stocks[0].room };
        let mut free_space = FreeSpace::new(&model, &no_fit, 0, room, room.x1);
        let mut raster = Raster::new(room, room.x1);
        for _ in 0..25 {
            let orientation = random.random_range(0..model.parts[3].orientations.end);
            let fit = model.inner_fit(orientation, room).unwrap();
            let openings = raster.openings(&model, free_space.copies(), orientation, fit);
            let mut place = None;
            for _ in 0..100 {
                let point = Point::new(random.random_range(fit.x0..=fit.x1), random.random_range(fit.y0..=fit.y1));
                let is_open = openings.meet(Rect::from_points(point, point));
                if free_space.is_free(orientation, point) {
                    assert!(is_open, "{point:?} is free in case {case}");
                    assert!(openings.least_x(fit).is_some_and(|x| x <= point.x), "{point:?} in case {case}");
                    free += 1;
                    place = Some(PlacedCopy::new(orientation, point));
                } else {
                    blocked += 1;
                    ruled_out += usize::from(!is_open);
                }
            }
            place.into_iter().for_each(|copy| free_space.add(copy));
        }
    }
    assert!(free > 1000 && 4 * ruled_out > 3 * blocked, "{free} are free, and {ruled_out} of {blocked} ruled out");
}
