//! What is written on a copy in a sheet's picture: the part's number, and its order's name where that fits.

use std::io::{self, Write};

use crate::cutting::label_spot::{self, LabelRequest, LabelSpot};
use crate::formats::preview;
use crate::geometry::{Pose, Vec2};
use crate::order::OrderedPart;

/// As shares of the picture's width: the box of a number, whose digits print about 3 mm high, and the box of a number
/// with a name.
const NUMBER_BOX: f64 = 0.02;
const NAMED_BOX: f64 = 0.06;
/// Likewise, the least and the greatest height of a name's capitals.
const NAME_HEIGHTS: [f64; 2] = [0.0045, 0.008];
/// A character's width over the height of a capital.
const CHARACTER_WIDTH: f64 = 0.8;
/// Fewer characters of each end of a name would not tell which order is meant.
const SHORTEST_END: usize = 4;

pub struct Caption {
    /// The number's square, so that it fits however the part is turned. On a thin part it overhangs, to stay legible.
    pub spot: LabelSpot,
    name: Option<Name>,
}

struct Name {
    text: String,
    height: f64,
}

impl Name {
    /// A long name loses its middle, since orders often differ only in their last characters.
    fn fitted(order: &str, width: f64, [least, most]: [f64; 2]) -> Option<Self> {
        let room = (width / (CHARACTER_WIDTH * least)) as usize;
        let mut text = Vec::from_iter(order.chars());
        if text.len() > room {
            let kept = Some(room.saturating_sub(1) / 2).filter(|kept| *kept >= SHORTEST_END)?;
            text.splice(kept..text.len() - kept, ['…']);
        }
        Some(Self { height: most.min(width / (CHARACTER_WIDTH * text.len() as f64)), text: String::from_iter(text) })
    }
}

impl Caption {
    /// `picture_width` is the length of stock that the picture's full width stands for.
    pub fn new(ordered: &OrderedPart, picture_width: f64, effort: usize) -> Self {
        let shape = &ordered.part.shape;
        let number_box = NUMBER_BOX * picture_width;
        let height = if ordered.order.is_some() { NAMED_BOX * picture_width } else { number_box };
        let room = label_spot::find(shape, LabelRequest { height, aspect: 1.0, rotation: 0.0, effort });
        let heights = NAME_HEIGHTS.map(|share| share * picture_width);
        let name = ordered.order.as_deref().filter(|_| room.height >= number_box);
        // The name stands below the middle, where the circle within the square is narrower.
        let name = name.and_then(|order| Name::fitted(order, 0.75 * room.height, heights));
        let least = (0.6 * number_box).min(0.9 * shape.bounds().size().min_side());
        Self { spot: LabelSpot { height: room.height.clamp(least, number_box), ..room }, name }
    }

    pub fn write(&self, number: usize, pose: Pose, out: &mut dyn Write) -> io::Result<()> {
        let number = number.to_string();
        let centre = pose.apply(self.spot.centre);
        // The digits' diagonal is the diameter of the circle within the square.
        let height = 0.9 * self.spot.height / (CHARACTER_WIDTH * number.len() as f64).hypot(1.0);
        let Some(name) = &self.name else { return writeln!(out, "{}", preview::centred(&number, centre, height)) };
        let above = preview::centred(&number, centre + Vec2::new(0.0, 0.7 * name.height), height);
        let below =
            preview::centred(&name.text, centre - Vec2::new(0.0, 0.5 * height + 0.2 * name.height), name.height);
        writeln!(out, "{above}{}", below.set("font-weight", 400))
    }
}
