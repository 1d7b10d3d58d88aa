//! What the shop's table of materials gives to a group.

use super::stock::Supply;
use crate::cutting::Speeds;
use crate::geometry::Unit;
use crate::nest::StockForm;
use crate::order::material_table::{StockedMaterial, TableRow};

/// Stock that the job names for itself is still of the material, and has its density and speeds. A sheet of a row's size
/// is one of that row's, with its price and within its count.
pub fn complete(supply: &mut Supply, stocked: &StockedMaterial, unit: Unit) {
    let scale = unit.millimetres();
    if supply.details.thickness.is_some_and(|thickness| !stocked.may_be_as_thick_as(thickness * scale)) {
        return;
    }
    let own_row = match supply.stock.form {
        StockForm::Sheet { length, width } => stocked.row_of(Some(length * scale), width * scale),
        StockForm::Remnant(_) => None,
        StockForm::Strip { width, .. } => stocked.row_of(None, width * scale),
    };
    if let Some(row) = own_row {
        supply.table_row = row.stock.length.map(|_| TableRow { material: stocked.key.clone(), row: row.clone() });
        supply.stock.price = supply.stock.price.or(row.stock.price);
        supply.details.price = supply.details.price.or(row.stock.price);
        if supply.stock.quantity.is_none() || supply.stock.quantity == row.stock.quantity {
            // The count is this material's alone, though another may have as many sheets of the same size.
            supply.origin = Some((row.number, row.stock.clone()));
        }
        supply.stock.quantity = supply.stock.quantity.into_iter().chain(row.stock.quantity).min();
    }
    let like = &own_row.unwrap_or(&stocked.rows[0]).stock;
    let in_unit = |speeds: Speeds| Speeds {
        cut: speeds.cut / scale,
        rapid: speeds.rapid / scale,
        mark: speeds.mark / scale,
        ..speeds
    };
    supply.details.density = supply.details.density.or(like.density);
    supply.details.speeds = supply.details.speeds.or(like.speeds().map(in_unit));
}
