//! Checks a strip layout in whole numbers of any size, so that nothing is rounded. It shares no code with nestd.
//!
//! It asks for more than a layout needs: no two outlines may have even one point in common.

use num_bigint::{BigInt, Sign};
use num_traits::float::FloatCore;
use num_traits::{Signed, ToPrimitive};
use serde::Deserialize;

/// Every number is a whole multiple of two to the minus this power.
const BITS: i16 = 200;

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
    if (0..rings.len()).any(|index| rings[..index].iter().any(|other| meet(&rings[index], other))) {
        return Err(Fault::Overlap);
    }
    let twice_area = |ring: &Vec<Corner>| edges(ring).map(|[a, b]| &a[0] * &b[1] - &a[1] * &b[0]).sum::<BigInt>().abs();
    let [parts, strip] = [rings.iter().map(twice_area).sum(), &size[0] * &size[1]].map(|area| area.to_f64().unwrap());
    Ok(50.0 * parts / strip)
}

fn whole(value: f64) -> BigInt {
    let (mantissa, exponent, sign) = value.integer_decode();
    let shift = if mantissa == 0 { 0 } else { usize::try_from(exponent + BITS).expect("no number is that small") };
    (BigInt::from(mantissa) * sign) << shift
}

fn ring(instance: &Instance, &(item, degrees, x, y): &Placement) -> Result<Vec<Corner>, Fault> {
    let item = &instance.items[item];
    let turns = [0.0, 90.0, 180.0, 270.0].iter().position(|&angle| angle == degrees);
    let turns = turns.filter(|_| item.allowed_orientations.contains(&degrees)).ok_or(Fault::Angle)?;
    let turned = item.shape.data.iter().map(|&corner| (0..turns).fold(corner, |[x, y], _| [-y, x]));
    Ok(turned.map(|corner| [whole(corner[0]) + whole(x), whole(corner[1]) + whole(y)]).collect())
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

fn meet(one: &[Corner], other: &[Corner]) -> bool {
    let reaches_line =
        |edge: [&Corner; 2], [start, end]: [&Corner; 2]| side(edge, start) * side(edge, end) != Sign::Plus;
    let edges_meet = |a: [&Corner; 2], b: [&Corner; 2]| {
        boxes_meet(a.into_iter(), b.into_iter()) && reaches_line(a, b) && reaches_line(b, a)
    };
    boxes_meet(one.iter(), other.iter())
        && (edges(one).any(|a| edges(other).any(|b| edges_meet(a, b)))
            || encloses(one, &other[0])
            || encloses(other, &one[0]))
}

/// For a point that is not on the ring.
fn encloses(ring: &[Corner], point: &Corner) -> bool {
    let crossings = edges(ring).filter(|&edge| {
        let [starts_above, ends_above] = edge.map(|end| end[1] > point[1]);
        starts_above != ends_above && (side(edge, point) == Sign::Plus) == ends_above
    });
    crossings.count() % 2 == 1
}
