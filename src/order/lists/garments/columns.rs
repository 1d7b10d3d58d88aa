//! The columns of a garment's size, fabric and nap.

use itertools::Itertools;

use crate::finding::Finding;
use crate::order::clues::unaccented;
use crate::order::file_name::plain;
use crate::order::lists::catalogue::Catalogue;
use crate::order::lists::cells;
use crate::order::lists::entry::ListEntry;
use crate::order::lists::headings::{Guess, Heading, Rank};
use crate::order::lists::naming::Naming;
use crate::order::lists::section::Section;
use crate::order::lists::table::ListRow;
use crate::parts::Nap;

/// Whole headings, without spaces and punctuation.
const SIZE: &str = "size sizes sz garmentsize größe groesse grösse gr taille talla taglia tamanho maat rozmiar velikost \
    storlek beden размер 尺码 サイズ";
const FABRIC: &str =
    "fabric fabrics cloth shell stoff oberstoff tissu tejido tela tessuto tecido stof tkanina kumaş ткань 面料";
const COLOUR: &str = "colourway colorway shade colore cor kleur kolor renk цвет 颜色";
const PLIES: &str = "plies ply noofplies numberofplies layers lagen plis capas";
const NAP: &str = "nap napped oneway pile strich strichrichtung";

pub fn heads_a_size(cell: &str) -> bool {
    is_among(cell, SIZE)
}

fn is_among(heading: &str, known: &str) -> bool {
    let heading = plain(&unaccented(heading)).replace(' ', "");
    known.split(' ').any(|word| unaccented(word) == heading)
}

#[derive(Clone, Copy)]
pub struct GarmentColumns {
    size: Option<usize>,
    nap: Option<usize>,
}

impl GarmentColumns {
    /// In a list of garment patterns, a fabric or a colour becomes part of the material. In any other list a size is that
    /// of a rectangle, and a colour is paint.
    pub fn settle(section: &mut Section, namings: &[Naming], catalogue: &Catalogue) -> Self {
        let is_open = |column: &usize| {
            !section.columns.is_answered(*column) && section.columns.heading(*column) != Some(Heading::Unused)
        };
        let headed = |known| {
            Vec::from_iter(
                (0..section.width()).filter(is_open).filter(|&column| is_among(section.heading_text(column), known)),
            )
        };
        let size = headed(SIZE).pop().or(section.columns.first(Heading::Size));
        let (nap, fabrics, plies) = (headed(NAP).pop(), headed(FABRIC), headed(PLIES));
        let mut colours = [headed(COLOUR), section.columns.all(Heading::Colour)].concat();
        colours.retain(|&column| !section.cells(column).map(plain).all_equal());
        let mut drawings = namings.iter().flat_map(|naming| &naming.drawings);
        let may_matter = size.is_some() || [&fabrics, &colours, &plies].iter().any(|columns| !columns.is_empty());
        if !may_matter || !drawings.any(|&drawing| catalogue.is_pattern(drawing)) {
            return Self { size: None, nap };
        }
        for column in fabrics {
            section.columns.put(column, Guess { heading: Heading::Material, rank: Rank::Whole(0) });
        }
        colours.into_iter().for_each(|column| section.columns.set(column, Heading::Material));
        // Beside a number of plies, the sizes may be the ratio of one marker and not the whole order.
        plies.into_iter().for_each(|column| section.columns.set(column, Heading::Sets));
        Self { size, nap }
    }

    pub fn used(self) -> impl Iterator<Item = usize> {
        self.size.into_iter().chain(self.nap)
    }

    /// Adds the row's nap, and the size if it orders a `drawing`. A size such as 32 x 34 is then no rectangle.
    pub fn read(
        self,
        row: &ListRow,
        drawing: Option<usize>,
        catalogue: &Catalogue,
        entry: &mut ListEntry,
    ) -> Result<(), Finding> {
        let size = row.under(self.size);
        if !size.is_empty() && drawing.is_some_and(|drawing| entry.sizes.is_empty() || catalogue.is_pattern(drawing)) {
            cells::refuse_error("size", size)?;
            entry.garment_size = Some(size.into());
            entry.sizes.clear();
        }
        entry.nap = nap(row.standing(self.nap))?;
        Ok(())
    }
}

/// `None` leaves the nap to the settings.
pub fn nap(cell: &str) -> Result<Option<Nap>, Finding> {
    let unclear = || cells::refusal("nap", cell, "is unclear").with_cure("write one way, garment or none");
    Ok(Some(match (plain(cell).replace(' ', "").as_str(), cells::yes_or_no(cell)) {
        ("", None) => return Ok(None),
        ("oneway" | "1way" | "nap" | "napped" | "withnap", _) | (_, Some(true)) => Nap::OneWay,
        ("twoway" | "2way" | "either" | "any" | "nonap", _) | (_, Some(false)) => Nap::None,
        (words, _) if words.contains("garment") || words.contains("bundle") => Nap::Garment,
        _ => return Err(unclear()),
    }))
}
