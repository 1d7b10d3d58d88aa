//! Stock, as a caller describes it.

use super::error::require;
use super::{Error, Part};
use crate::nest::ranges::{PRICES, SIZES};
use crate::nest::{self, StockForm};

/// A kind of stock. Its corner is at the origin, its length runs along x, and it is used up from the left.
#[derive(Clone, Debug)]
pub struct Stock(pub(super) nest::Stock);

impl Stock {
    /// Any number of sheets of this size.
    pub fn sheet(length: f64, width: f64) -> Self {
        Self(nest::Stock { form: StockForm::Sheet { length, width }, quantity: None, price: None })
    }

    /// A roll with no end, of which as little as possible is used. Of several, one is chosen. Strips cannot be mixed
    /// with sheets.
    pub fn strip(width: f64) -> Self {
        Self(nest::Stock { form: StockForm::Strip { width }, quantity: None, price: None })
    }

    /// One leftover piece in the shape of this part, whose holes are defects. The corner of its bounding box is moved
    /// to the origin.
    pub fn remnant(shape: &Part) -> Self {
        Self(nest::Stock { form: StockForm::Remnant(shape.drawn.shape.at_origin()), quantity: Some(1), price: None })
    }

    /// Sets how many sheets there are.
    #[must_use]
    pub fn with_quantity(self, quantity: usize) -> Self {
        Self(nest::Stock { quantity: Some(quantity), ..self.0 })
    }

    /// Sets the price of one sheet, or of a metre of a strip. If every size has a price the cheapest mix is chosen, and otherwise the least area.
    #[must_use]
    pub fn with_price(self, price: f64) -> Self {
        Self(nest::Stock { price: Some(price), ..self.0 })
    }

    pub(super) fn validate(&self, margin: f64) -> Result<(), Error> {
        let sides = match &self.0.form {
            StockForm::Sheet { length, width } => [*length, *width],
            StockForm::Strip { width } => [*width; 2],
            StockForm::Remnant(shape) => [shape.bounds().width(), shape.bounds().height()],
        };
        let is_usable = |side: &f64| SIZES.contains(side) && *side > 2.0 * margin;
        require(
            sides.iter().all(is_usable),
            "a stock's sides must be 0.001 to 10000000, and more than twice the margin",
        )?;
        require(self.0.price.is_none_or(|price| PRICES.contains(&price)), "a price must be a number, 0 or more")?;
        require(self.0.quantity != Some(0), "a stock's quantity must be 1 or more")?;
        let is_strip = matches!(self.0.form, StockForm::Strip { .. });
        require(!is_strip || self.0.quantity.is_none(), "a strip has no end, and so no quantity")
    }
}
