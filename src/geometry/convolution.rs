//! The convolution of two rings: the path that one's origin traces as the two slide along each other, with
//! tangents parallel. Its winding number at a point counts the regions in which the rings overlap there.

use super::polygon::ring_edges;
use super::{Point, Ring, Vec2};

/// An edge of the convolution. A node `i * columns + j` stands for the sum of corner `i` and corner `j`.
type Step = (usize, usize);

/// The closed loops of the convolution. They cross themselves unless both rings are convex.
pub fn convolve(first: &[Point], second: &[Point]) -> Vec<Ring> {
    // The lowest bit breaks ties between parallel edges, the same way for every pair.
    let headings = |ring, tie| ring_edges(ring).map(|(start, end)| heading(end - start) | tie).collect::<Vec<_>>();
    let (first_headings, second_headings) = (headings(first, 0), headings(second, 1));
    let columns = second.len();
    let mut steps = Vec::with_capacity(4 * (first.len() + columns));
    slide(first, &first_headings, &second_headings, |corner, edge| corner * columns + edge, &mut steps);
    slide(second, &second_headings, &first_headings, |corner, edge| edge * columns + corner, &mut steps);
    link(steps, |node| first[node / columns] + second[node % columns].to_vec2())
}

/// A number that grows with a direction's angle and wraps around with it. Its lowest bit is zero.
fn heading(direction: Vec2) -> u64 {
    let slope = direction.y / (direction.x.abs() + direction.y.abs());
    let quarters = if direction.x >= 0.0 { 1.0 + slope } else { 3.0 - slope };
    ((quarters * (1u64 << 61) as f64) as u64) << 1
}

/// Adds each edge of the other ring at each corner of `ring` whose turn sweeps over that edge's heading: forwards
/// at a convex corner, backwards at a reflex one.
fn slide(ring: &[Point], own: &[u64], other: &[u64], node: impl Fn(usize, usize) -> usize, steps: &mut Vec<Step>) {
    let mut arriving = own[ring.len() - 1];
    for (corner, &leaving) in own.iter().enumerate() {
        let is_convex = leaving.wrapping_sub(arriving) <= 1 << 63;
        let (low, high) = if is_convex { (arriving, leaving) } else { (leaving, arriving) };
        for (edge, _) in
            other.iter().enumerate().filter(|(_, heading)| heading.wrapping_sub(low) < high.wrapping_sub(low))
        {
            let (start, end) = (node(corner, edge), node(corner, (edge + 1) % other.len()));
            steps.push(if is_convex { (start, end) } else { (end, start) });
        }
        arriving = leaving;
    }
}

/// Every node is left as often as it is reached, so any walk ends where it began.
fn link(mut steps: Vec<Step>, place: impl Fn(usize) -> Point) -> Vec<Ring> {
    steps.sort_unstable();
    let mut taken = vec![false; steps.len()];
    let mut loops = Vec::new();
    for first in 0..steps.len() {
        let mut ring = Ring::new();
        let mut next = Some(first).filter(|&step| !taken[step]);
        while let Some(step) = next {
            taken[step] = true;
            let (start, end) = steps[step];
            ring.push(place(start));
            let leaving = steps.partition_point(|step| step.0 < end)..steps.len();
            next = leaving.take_while(|&step| steps[step].0 == end).find(|&step| !taken[step]);
        }
        if !ring.is_empty() {
            loops.push(ring);
        }
    }
    loops
}
