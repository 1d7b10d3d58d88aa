//! Gives all lines of one material the same spelling, so that they share sheets.

use std::collections::HashMap;

use itertools::Itertools;

use super::line::OrderLine;
use super::shop_stock::ShopStock;

/// The spelling is the table's, or else the first that has its thickness in a column.
pub fn unify(lines: &mut [OrderLine], shop: ShopStock) {
    let written = lines.iter().map(|line| &line.entry.material).unique_by(|material| material.key());
    let (mut of_identity, mut of_written) = (HashMap::new(), HashMap::new());
    for material in written.sorted_by_key(|material| material.thickness.is_none()) {
        let own = shop.table.and_then(|table| table.own_name(material, shop.unit)).unwrap_or_else(|| material.clone());
        let first = of_identity.entry(own.identity(shop.unit).to_string()).or_insert(own);
        of_written.insert(material.key(), first.clone());
    }
    for line in lines {
        line.entry.material = of_written[&line.entry.material.key()].clone();
    }
}
