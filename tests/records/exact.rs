//! Checks a strip layout in whole numbers of any size, so that nothing is rounded. It shares no code with nestd.

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};
use serde::Deserialize;

/// More than any number has, so that a point halfway between two corners is exact too.
const DECIMALS: usize = 60;

/// The ESICUP JSON form.
#[derive(Deserialize)]
pub struct Instance {
    strip_height: f64,
    items: Vec<Item>,
}

#[derive(Deserialize)]
struct Item {
    demand: usize,
    allowed_orientations: Vec<f64>,
    shape: Outline,
}

#[derive(Deserialize)]
struct Outline {
    data: Vec<[f64; 2]>,
}

/// An item's index, and what is done to its outline: a turn about the origin in degrees, then a move in x and y.
pub type Placement = (usize, f64, f64, f64);

#[derive(Debug, PartialEq)]
pub enum Fault {
    Count,
    Angle,
    Outside,
    Overlap,
}

type Corner = [BigInt; 2];

/// The layout's density in percent.
pub fn density(instance: &Instance, placements: &[Placement], length: f64) -> Result<f64, Fault> {
    let ordered = instance.items.iter().enumerate().flat_map(|(index, item)| vec![index; item.demand]);
    let mut placed: Vec<_> = placements.iter().map(|placement| placement.0).collect();
    placed.sort_unstable();
    if !ordered.eq(placed) {
        return Err(Fault::Count);
    }
    let rings = placements.iter().map(|placement| ring(instance, placement)).collect::<Result<Vec<_>, _>>()?;
    let size = [length, instance.strip_height].map(whole);
    let is_on_strip = |corner: &Corner| corner.iter().zip(&size).all(|(at, most)| !at.is_negative() && at <= most);
    if !rings.iter().flatten().all(is_on_strip) {
        return Err(Fault::Outside);
    }
    if (0..rings.len()).any(|index| rings[..index].iter().any(|other| overlap(&rings[index], other))) {
        return Err(Fault::Overlap);
    }
    let [parts, strip] =
        [rings.iter().map(|ring| twice_area(ring)).sum(), &size[0] * &size[1]].map(|area| area.to_f64().unwrap());
    Ok(50.0 * parts / strip)
}

/// The number as its file has it, in decimals, and not the nearest binary fraction.
fn whole(value: f64) -> BigInt {
    let text = value.to_string();
    let (units, decimals) = text.split_once('.').unwrap_or((&text, ""));
    assert!(decimals.len() < DECIMALS);
    format!("{units}{decimals:0<DECIMALS$}").parse().unwrap()
}

fn ring(instance: &Instance, &(item, degrees, x, y): &Placement) -> Result<Vec<Corner>, Fault> {
    let item = &instance.items[item];
    let turns = [0.0, 90.0, 180.0, 270.0].iter().position(|&angle| angle == degrees);
    let turns = turns.filter(|_| item.allowed_orientations.contains(&degrees)).ok_or(Fault::Angle)?;
    let turned = item.shape.data.iter().map(|&corner| (0..turns).fold(corner, |[x, y], _| [-y, x]));
    let mut ring: Vec<_> = turned.map(|corner| [whole(corner[0]) + whole(x), whole(corner[1]) + whole(y)]).collect();
    if twice_area(&ring).is_negative() {
        ring.reverse();
    }
    Ok(ring)
}

fn twice_area(ring: &[Corner]) -> BigInt {
    edges(ring).map(|[a, b]| &a[0] * &b[1] - &a[1] * &b[0]).sum()
}

fn edges(ring: &[Corner]) -> impl Iterator<Item = [&Corner; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(<[_; 2]>::from)
}

/// Positive if `point` lies to the left of the edge.
fn side([start, end]: [&Corner; 2], point: &Corner) -> Sign {
    ((&end[0] - &start[0]) * (&point[1] - &start[1]) - (&end[1] - &start[1]) * (&point[0] - &start[0])).sign()
}

fn boxes_meet<'a>(
    one: impl Iterator<Item = &'a Corner> + Clone,
    other: impl Iterator<Item = &'a Corner> + Clone,
) -> bool {
    (0..2).all(|axis| {
        let (one, other) = (one.clone().map(|corner| &corner[axis]), other.clone().map(|corner| &corner[axis]));
        one.clone().min() <= other.clone().max() && other.min() <= one.max()
    })
}

/// Whether two counter-clockwise rings share any area.
fn overlap(one: &[Corner], other: &[Corner]) -> bool {
    boxes_meet(one.iter(), other.iter()) && (enters(one, other) || enters(other, one))
}

/// Whether a stretch of `ring` lies inside `other`, or on its outline with both insides to the same hand.
fn enters(ring: &[Corner], other: &[Corner]) -> bool {
    let straddles = |edge: [&Corner; 2], [start, end]: [&Corner; 2]| side(edge, start) * side(edge, end) == Sign::Minus;
    let bounds = bounds(other);
    edges(ring).filter(|edge| boxes_meet(edge.iter().copied(), bounds.iter())).any(|edge| {
        let near: Vec<_> = edges(other).filter(|far| boxes_meet(edge.into_iter(), far.iter().copied())).collect();
        // Between the corners that lie on it, an edge that crosses nothing is wholly inside, outside or on the outline.
        let mut stops: Vec<_> = near.iter().map(|far| far[0]).filter(|far| lies_on(edge, far)).chain(edge).collect();
        stops.sort();
        stops.dedup();
        near.iter().any(|&far| straddles(edge, far) && straddles(far, edge))
            || stops.windows(2).any(|ends| {
                let middle = [0, 1].map(|axis| (&ends[0][axis] + &ends[1][axis]) / 2);
                match near.iter().find(|&&far| lies_on(far, &middle)) {
                    Some(far) => (far[0] < far[1]) == (edge[0] < edge[1]),
                    None => encloses(other, &middle),
                }
            })
    })
}

/// The lowest and the highest corner of a ring's box.
fn bounds(ring: &[Corner]) -> [Corner; 2] {
    let along = |axis: usize| ring.iter().map(move |corner| &corner[axis]);
    [[along(0).min(), along(1).min()], [along(0).max(), along(1).max()]]
        .map(|ends| ends.map(|end| end.unwrap().clone()))
}

fn lies_on(edge: [&Corner; 2], point: &Corner) -> bool {
    boxes_meet(edge.into_iter(), [point].into_iter()) && side(edge, point) == Sign::NoSign
}

/// For a point that is not on the ring.
fn encloses(ring: &[Corner], point: &Corner) -> bool {
    let crossings = edges(ring).filter(|&edge| {
        let [starts_above, ends_above] = edge.map(|end| end[1] > point[1]);
        starts_above != ends_above && (side(edge, point) == Sign::Plus) == ends_above
    });
    crossings.count() % 2 == 1
}
