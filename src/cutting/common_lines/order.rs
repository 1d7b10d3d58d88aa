//! An order of parts in which each is still held when its turn comes: ordered enclosing.
//!
//! The order is built backwards. A part can be the last if one of its holds needs no other part, and can come before
//! those that are chosen if one needs only them. Among such parts, the latest in the tour for short travel is taken.

use std::collections::BinaryHeap;

use super::holds::Hold;
use crate::finding::{Code, Finding};

const NO_SAFE_ORDER: Code = Code::error("no-safe-order");

/// `wanted` has the copies in the order of the tour.
pub fn held_order(wanted: &[usize], holds: &[Vec<Hold>], parents: &[Option<usize>]) -> Result<Vec<usize>, Finding> {
    let mut waiting = vec![Vec::new(); wanted.len()];
    for (rank, &copy) in wanted.iter().enumerate() {
        for &other in holds[copy].iter().flat_map(|hold| &hold.needs).chain(&parents[copy]) {
            waiting[other].push(rank);
        }
    }
    let (mut is_later, mut order) = (vec![false; wanted.len()], Vec::with_capacity(wanted.len()));
    let mut candidates = BinaryHeap::from_iter(0..wanted.len());
    while let Some(copy) = candidates.pop().map(|rank| wanted[rank]) {
        let is_held = holds[copy].iter().any(|hold| hold.needs.iter().all(|&other| is_later[other]));
        if !is_later[copy] && is_held && parents[copy].is_none_or(|parent| is_later[parent]) {
            is_later[copy] = true;
            order.push(copy);
            candidates.extend(&waiting[copy]);
        }
    }
    if order.len() < wanted.len() {
        let message = "no order of common lines was found in which every part is held until it is cut";
        return Err(Finding::new(NO_SAFE_ORDER, message)
            .with_cure("raise nest.spacing, or cut each part on its own")
            .with_setting("cut.common_lines = false"));
    }
    order.reverse();
    Ok(order)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_cut_before_the_one_that_holds_it_unless_each_holds_the_other() {
        let held_by = |needs: &[usize]| vec![Hold { piece: 0, is_at_start: false, needs: needs.into() }];
        assert_eq!(held_order(&[0, 1], &[held_by(&[]), held_by(&[0])], &[None; 2]), Ok(vec![1, 0]));
        let refusal = held_order(&[0, 1], &[held_by(&[1]), held_by(&[0])], &[None; 2]).unwrap_err();
        assert_eq!(refusal.code(), "no-safe-order");
    }
}
