//! One drawing or rectangle, ordered in one way.

use std::sync::Arc;

use serde::Serialize;

use super::files::InputFile;
use super::folders::OrderFolder;
use super::inquiry::{Asker, Inquiry};
use super::lists::{ListEntry, ListedRectangle};
use crate::finding::Code;
use crate::settings::PartSettings;

pub const ROW_DISAGREES: Code = Code::doubt("row-disagrees");
pub const MAYBE_QUANTITY: Code = Code::doubt("maybe-quantity");
pub const NAME_DIFFERS: Code = Code::doubt("name-quantity-differs");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum QuantitySource {
    /// As many as the drawing shows or states.
    Drawing,
    FileName,
    PartsList,
    /// A `[[part]]` table.
    JobFile,
}

#[derive(Clone, Debug)]
pub struct OrderLine {
    /// Whose settings and answers it is read with.
    pub folder: Arc<OrderFolder>,
    /// The drawing, or the list that a rectangle stands in.
    pub file: InputFile,
    pub rectangle: Option<ListedRectangle>,
    /// Multiplies every part in the drawing.
    pub quantity: usize,
    pub source: QuantitySource,
    /// Where the quantity came from, in words.
    pub quantity_from: String,
    /// What a list says of it. Empty without one.
    pub entry: ListEntry,
    pub table: Option<PartSettings>,
}

impl OrderLine {
    pub fn name(&self) -> &str {
        self.rectangle.as_ref().map_or(&self.file.name, |rectangle| &rectangle.name)
    }

    /// Answers about a drawing are kept with the drawing, and those about a rectangle with its list.
    pub fn ask<T>(&self, inquiry: &mut Inquiry, ask: impl FnOnce(&mut Asker) -> T) -> T {
        let mut inquiry = inquiry.following(&self.folder.answers);
        match self.entry.list.as_ref().filter(|_| self.rectangle.is_some()) {
            Some(list) => inquiry.about_content(list.content, &list.name, ask),
            None => inquiry.about(&self.file, ask),
        }
    }

    pub fn filler(&self) -> usize {
        self.table.as_ref().and_then(|table| table.filler).unwrap_or(0)
    }

    pub fn fills(&self) -> bool {
        self.table.as_ref().is_some_and(PartSettings::fills)
    }
}
