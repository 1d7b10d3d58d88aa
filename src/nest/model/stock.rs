//! Stock as a rectangle with obstacles in it.

use super::clear_room::{largest_clear, overlap};
use super::outline::Outliner;
use super::quarter::Quarter;
use super::tables::{Model, PlacedCopy, StockModel};
use crate::geometry::{Contour, Pose, Rect, Shape, Vec2};

use crate::nest::{Problem, Stock, StockForm};

/// The frame around a remnant is this thick, so that the shortest way out of it is nearly always inwards.
const FRAME_SIZES: f64 = 3.0;

/// The stocks, as yet without obstacles.
pub fn rooms(problem: &Problem, scale: f64) -> Vec<StockModel> {
    let is_priced =
        problem.stocks.iter().all(|stock| stock.price.is_some() || !matches!(stock.form, StockForm::Sheet { .. }));
    let strips = problem.stocks.iter().filter(|stock| matches!(stock.form, StockForm::Strip { .. }));
    let least_rate = strips.map(price_of_area).try_fold(f64::INFINITY, |least, rate| Some(least.min(rate?)));
    let margins = problem.margins();
    let border = |x, y| problem.direction.arrange(Vec2::new(x, y)) - Vec2::splat(problem.spacing / 2.0);
    let [near, far] = [border(margins.left, margins.bottom), border(margins.right, margins.top)];
    let zones = Vec::from_iter(grown_zones(problem).map(|zone| in_sizes(problem, zone, scale)));
    let to_model = |stock: &Stock| {
        let (length, width, area, cost) = match stock.form {
            StockForm::Strip { width } => (f64::INFINITY, width, 0.0, 0.0),
            StockForm::Sheet { length, width } => {
                (length, width, length * width, stock.price.filter(|_| is_priced).unwrap_or(length * width))
            }
            StockForm::Remnant(ref shape) => {
                let size = problem.direction.arrange(shape.bounds().size().to_vec2());
                (size.x, size.y, shape.area(), 0.0)
            }
        };
        let room =
            Rect { x0: near.x / scale, y0: near.y / scale, x1: (length - far.x) / scale, y1: (width - far.y) / scale };
        StockModel {
            room,
            size: Vec2::new(length / scale, width / scale),
            obstacles: Vec::new(),
            clear_room: largest_clear(room, &zones).filter(|_| is_plain(stock)),
            quantity: stock.quantity.unwrap_or(usize::MAX),
            cost,
            area_weight: price_of_area(stock).zip(least_rate).map_or(1.0, |(rate, least)| rate / least),
            area: area / scale.powi(2),
            is_remnant: matches!(stock.form, StockForm::Remnant(_)),
        }
    };
    problem.stocks.iter().map(to_model).collect()
}

/// For a strip with a price. One that costs nothing is still judged by its area.
fn price_of_area(stock: &Stock) -> Option<f64> {
    let StockForm::Strip { width } = stock.form else { return None };
    Some(stock.price?.max(1e-9) / width)
}

fn is_rectangle(remnant: &Shape) -> bool {
    remnant.outline.area() >= remnant.bounds().area() * (1.0 - 1e-15)
}

/// Whether a stock is a rectangle without defects.
pub fn is_plain(stock: &Stock) -> bool {
    !matches!(&stock.form, StockForm::Remnant(remnant) if !is_rectangle(remnant) || !remnant.holes.is_empty())
}

pub fn add_obstacles(model: &mut Model, outliner: &Outliner, tight_stocks: &[usize]) {
    add_remnants_edges(model, outliner, tight_stocks);
    add_zones(model, outliner);
}

/// What the nested polygons keep off, which bring half the spacing along. A zone keeps its square corners, so that its
/// polygon stays exact however coarse the others become.
fn grown_zones(problem: &Problem) -> impl Iterator<Item = Rect> {
    let clearance = problem.zone_gap() - problem.spacing / 2.0;
    problem.keep_out.zones.iter().map(move |zone| zone.inflate(clearance, clearance))
}

fn in_sizes(problem: &Problem, zone: Rect, scale: f64) -> Rect {
    let corner = |x, y| (problem.direction.arrange(Vec2::new(x, y)) / scale).to_point();
    Rect::from_points(corner(zone.x0, zone.y0), corner(zone.x1, zone.y1))
}

fn add_zones(model: &mut Model, outliner: &Outliner) {
    for zone in grown_zones(model.problem) {
        let bounds = in_sizes(model.problem, zone, outliner.scale);
        if !model.stocks.iter().any(|stock| overlap(stock.room, bounds)) {
            continue;
        }
        let mut outline = outliner.outline(&Contour::rectangle(zone).into(), Pose::default(), 0.0);
        outline.is_obstacle = true;
        outline.is_tight = true;
        for stock in model.stocks.iter_mut().filter(|stock| overlap(stock.room, bounds)) {
            stock.obstacles.push(PlacedCopy::new(model.orientations.len(), outline.centre.to_point()));
        }
        model.add_outline(outline, &[Quarter::NONE], 0);
    }
}

fn add_remnants_edges(model: &mut Model, outliner: &Outliner, tight_stocks: &[usize]) {
    // Parts bring half the spacing along. A smaller margin is kept as if it were that much.
    let clearance = (model.problem.margin - outliner.clearance).max(0.0);
    for (index, stock) in model.problem.stocks.iter().enumerate() {
        let StockForm::Remnant(remnant) = &stock.form else { continue };
        let (bounds, thickness) = (remnant.bounds(), FRAME_SIZES * outliner.scale);
        let frame = Shape::new(Contour::rectangle(bounds.inflate(thickness, thickness)), vec![remnant.outline.clone()]);
        let opening = (model.stocks[index].size + Vec2::splat(model.problem.spacing / outliner.scale)) / 2.0;
        let defects = remnant.holes.iter().map(|hole| (Shape::from(hole.clone()), None));
        for (obstacle, opening) in defects.chain((!is_rectangle(remnant)).then_some((frame, Some(opening)))) {
            let mut outline = outliner.outline(&obstacle, Pose::default(), clearance);
            outline.is_obstacle = true;
            outline.opening = opening;
            outline.is_tight = tight_stocks.contains(&index);
            model.stocks[index].obstacles.push(PlacedCopy::new(model.orientations.len(), outline.centre.to_point()));
            model.add_outline(outline, &[Quarter::NONE], 0);
        }
    }
}
