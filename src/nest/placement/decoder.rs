//! Decodes a priority list in any order, reusing what it has in common with an earlier one.

use super::mix::Policy;
use super::sheet::{Placer, Style};
use crate::nest::budget::Allowance;
use crate::nest::plan::{Load, Piece, Plan};

/// A list and its layout.
#[derive(Clone, Debug, Default)]
pub struct Decoded {
    pub plan: Plan,
    list: Vec<usize>,
    /// For each entry of the list, its index in the stocks and its piece. `None` when it is on none of them.
    places: Vec<Option<(usize, Piece)>>,
}

impl Decoded {
    /// How many entries at the start of `list` go where they went here.
    pub fn common_prefix(&self, list: &[usize]) -> usize {
        self.list.iter().zip(list).take_while(|(a, b)| a == b).count()
    }
}

impl<'a> Placer<'a> {
    /// Fills one sheet of each of `stocks`, then further ones as needed. `earlier` was decoded on the same stocks.
    ///
    /// Returns `None` when the allowance runs out.
    pub fn decode(
        &'a self,
        list: Vec<usize>,
        stocks: &[usize],
        earlier: &Decoded,
        allowance: &mut Allowance,
    ) -> Option<Decoded> {
        let (model, known) = (self.model, earlier.common_prefix(&list));
        let (mut places, mut plan) = (vec![None; list.len()], Plan::default());
        for (sheet, &stock) in stocks.iter().enumerate() {
            let mut filling = self.start(stock, model.bins[stock].room, &list);
            for (index, place) in places.iter_mut().enumerate().filter(|(_, place)| place.is_none()) {
                let piece = if index < known {
                    earlier.places[index].filter(|place| place.0 == sheet).map(|place| place.1)
                } else {
                    filling.find(list[index], Style::AsListed, allowance)
                };
                if filling.is_hurried() {
                    return None;
                }
                if let Some(piece) = piece {
                    filling.add_first_fit(piece);
                    *place = Some((sheet, piece));
                }
            }
            if !filling.board.pieces().is_empty() {
                plan.loads.push(Load::new(model, stock, filling.board.pieces().to_vec()));
            }
        }
        // Copying a layout costs a little too, and a list that is all prefix must not be free.
        allowance.charge(50e-9 * list.len() as f64 + 1e-6);
        let rest: Vec<_> =
            list.iter().zip(&places).filter(|(_, place)| place.is_none()).map(|(&variant, _)| variant).collect();
        if !rest.is_empty() {
            plan = self.extend(plan, rest, Policy { style: Style::AsListed, favourite: None }, allowance);
        }
        Some(Decoded { plan, list, places })
    }
}
