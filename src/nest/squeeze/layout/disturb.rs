//! The changes that an attempt starts from. Each leaves overlaps for the separator to remove.

use rand::prelude::*;

use super::{LooseCopy, WorkingLayout};
use crate::geometry::Rect;
use crate::geometry::tolerance::SAME_END_SIZES;
use crate::nest::bound::least_length;
use crate::nest::model::{Model, Turns};
use crate::nest::region::SheetRegion;

/// Even a perfect sheet is sometimes left unlocked, as it may hold a copy that the others need.
const MOST_LOCKING: f64 = 0.95;
/// The share of swaps that start where the overlap is. With few copies to a sheet the fault lies as often in a sheet
/// that is free of it, and none do.
const AIMED_SHARE: f64 = 0.9;
/// A swap is with the nearest of this many copies, so that it disturbs one place and not two.
const PARTNERS_DRAWN: usize = 4;
/// The share of swaps that also turn the two at random.
const TURNING_SHARE: f64 = 0.5;

/// Whether a part takes a region's whole length however it is turned, so that no cut can succeed while it is there.
pub fn spans(model: &Model, region: &SheetRegion, orientation: usize) -> bool {
    region.room.x0 + least_length(model, orientation, region.room) > region.pattern.end - SAME_END_SIZES
}

/// Takes a slice out of the last region at a random x, so that it ends at `end`.
pub fn cut(layout: &mut WorkingLayout, region: &SheetRegion, end: f64) {
    let at = region.room.x0 + layout.random.random::<f64>() * (region.pattern.end - region.room.x0);
    layout
        .on_last_region()
        .filter(|copy| copy.position.x > at)
        .for_each(|copy| copy.position.x -= region.pattern.end - end);
    layout.end_at(end);
}

/// Goes back to `copies`, which a failed attempt left, with the last region ending at `end`.
pub fn restore(layout: &mut WorkingLayout, copies: &[LooseCopy], end: f64) {
    layout.copies.clear();
    layout.copies.extend(copies);
    layout.end_at(end);
}

/// Adds a movable copy, with the index 0.
pub fn insert(layout: &mut WorkingLayout, copy: LooseCopy) {
    layout.copies.insert(0, copy);
    layout.movable += 1;
}

/// Keeps parts that are longer than `length` from moving to the last region.
pub fn bar_longer(layout: &mut WorkingLayout, length: f64) {
    layout.longest_entrant = length;
}

/// Spreads the last region's copies evenly, so that its end moves to `to`.
pub fn stretch(layout: &mut WorkingLayout, to: f64) {
    let Rect { x0: start, x1: from, .. } = layout.rooms[layout.rooms.len() - 1];
    layout
        .on_last_region()
        .for_each(|copy| copy.position.x = start + (copy.position.x - start) * (to - start) / (from - start));
    layout.end_at(to);
}

/// Sends one of the copies that span the last region to another region, and returns it.
pub fn evict(model: &Model, layout: &mut WorkingLayout, region: &SheetRegion) -> Option<usize> {
    let last = layout.rooms.len() - 1;
    let spanning = (0..layout.movable)
        .filter(|&index| layout.copies[index].region == last && spans(model, region, layout.copies[index].orientation));
    let index = spanning.choose(&mut layout.random).filter(|_| last > 0)?;
    layout.copies[index].region = (0..last).filter(|&region| !layout.is_locked[region]).choose(&mut layout.random)?;
    layout.end_at(region.pattern.end);
    Some(index)
}

/// A sheet that is free of overlap and much fuller than the others is hard to find again. The fuller it is, the
/// likelier it is locked, so that no copy moves onto it during this attempt.
pub fn lock_fullest(model: &Model, layout: &mut WorkingLayout) {
    let full = layout.rooms.len() - 1;
    let (mut shares, mut is_clean) = (vec![0.0; full], vec![true; full]);
    for (index, copy) in layout.copies[..layout.movable].iter().enumerate().filter(|(_, copy)| copy.region < full) {
        shares[copy.region] += model.part_of(copy.orientation).footprint / layout.rooms[copy.region].area();
        is_clean[copy.region] &= layout.overlaps.get(index).is_none_or(Vec::is_empty);
    }
    let mean = shares.iter().sum::<f64>() / full as f64;
    for region in 0..full {
        let chance = ((shares[region] - mean) / (1.0 - mean).max(1e-6)).min(MOST_LOCKING);
        layout.is_locked[region] = is_clean[region] && layout.random.random::<f64>() < chance;
    }
}

/// Swaps a copy that overlaps, or else a large one, with a large one nearby.
pub fn swap_copies(model: &Model, layout: &mut WorkingLayout, turns: Turns) {
    let mut draw = || {
        let pair = [0; 2].map(|_| layout.random.random_range(0..layout.movable));
        let [first, second] = pair.map(|index| model.part_of(layout.copies[index].orientation).footprint);
        pair[usize::from(second > first)]
    };
    let (large, others) = (draw(), [0; 20].map(|_| draw()));
    let is_aimed = !layout.has_few_copies_per_region() && layout.random.random_bool(AIMED_SHARE);
    let overlapping = (0..layout.movable).filter(|&index| is_aimed && !layout.overlaps[index].is_empty());
    let first = overlapping.choose(&mut layout.random).unwrap_or(large);
    let may_swap = |one: LooseCopy, other: LooseCopy| {
        model.orientations[one.orientation].part != model.orientations[other.orientation].part
            && layout.admits(model, one, other.region)
            && layout.admits(model, other, one.region)
    };
    let own = layout.copies[first];
    let partners = others.into_iter().filter(|&other| may_swap(own, layout.copies[other]));
    let distance = |&other: &usize| {
        let other = layout.copies[other];
        if other.region == own.region { other.position.distance_squared(own.position) } else { f64::INFINITY }.to_bits()
    };
    let drawn = if layout.has_few_copies_per_region() { 1 } else { PARTNERS_DRAWN };
    let Some(second) = partners.take(drawn).min_by_key(distance) else { return };
    let is_turning = layout.random.random_bool(TURNING_SHARE);
    for (index, orientation) in [(first, layout.copies[second].orientation), (second, own.orientation)] {
        let part = model.part_of(orientation);
        layout.copies[index].orientation =
            if is_turning { part.random_orientation(turns, &mut layout.random) } else { orientation };
    }
}
