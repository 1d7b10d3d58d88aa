//! Colours as red, green and blue. No colour profile is applied, so that a pure colour stays pure.

use std::rc::Rc;
use std::sync::Arc;

use hayro_syntax::object::{Array, Dict, Name, Object};

use super::stream;

/// A palette names the space of its entries, and a file may make that a circle.
const DEEPEST_SPACE: usize = 3;

#[derive(Clone)]
pub enum ColourSpace {
    /// Grey, RGB or CMYK, by the number of components.
    Device(usize),
    Palette(Rc<[[u8; 3]]>),
    /// A named ink, and its look at full strength. Print shops draw the cut in one, such as CutContour.
    Spot(Arc<str>, [u8; 3]),
    /// A pattern, a gradient or a mix of inks, for all of which black stands.
    Other,
}

impl ColourSpace {
    /// `named` holds the spaces that the page has names for.
    pub fn new(space: &Object, named: &Dict) -> Self {
        Self::at_depth(space, named, 0).unwrap_or(Self::Other)
    }

    fn at_depth(space: &Object, named: &Dict, depth: usize) -> Option<Self> {
        let inner = |space: &Object| (depth < DEEPEST_SPACE).then(|| Self::at_depth(space, named, depth + 1))?;
        let entries: Vec<Object> = match space {
            Object::Array(entries) => entries.iter().take(4).collect(),
            name => vec![name.clone()],
        };
        let Object::Name(family) = entries.first()? else { return None };
        match (&**family, &entries[1..]) {
            (b"DeviceGray" | b"CalGray" | b"G", _) => Some(Self::Device(1)),
            (b"DeviceRGB" | b"CalRGB" | b"RGB", _) => Some(Self::Device(3)),
            (b"DeviceCMYK" | b"CMYK", _) => Some(Self::Device(4)),
            (b"ICCBased", [Object::Stream(profile)]) => {
                profile.dict().get("N").filter(|count| matches!(count, 1 | 3 | 4)).map(Self::Device)
            }
            (b"Indexed" | b"I", [base, _, table]) => {
                let Self::Device(count) = inner(base)? else { return None };
                let table = match table {
                    Object::Stream(table) => stream::unpacked(table).ok()?,
                    other => other.clone().into_string()?.as_bytes().to_vec(),
                };
                let shares = |entry: &[u8]| Vec::from_iter(entry.iter().map(|byte| f64::from(*byte) / 255.0));
                Some(Self::Palette(table.chunks_exact(count).take(256).map(|entry| device(&shares(entry))).collect()))
            }
            (b"Separation", [Object::Name(ink), base, tint]) => {
                let full = tint.clone().into_dict().and_then(|tint| tint.get::<Array>("C1"));
                let look = full.zip(inner(base)).map(|(full, base)| base.rgb(&Vec::from_iter(full.iter::<f64>())));
                Some(Self::Spot(name_of(ink), look.unwrap_or_default()))
            }
            (_, []) => inner(&named.get::<Object>(family)?),
            _ => None,
        }
    }

    pub fn rgb(&self, components: &[f64]) -> [u8; 3] {
        match (self, components) {
            (Self::Device(_), _) => device(components),
            (Self::Palette(entries), &[index]) => entries.get(index as usize).copied().unwrap_or_default(),
            (Self::Spot(_, full), &[tint]) => full.map(|full| byte(1.0 - tint * (1.0 - f64::from(full) / 255.0))),
            (Self::Spot(_, full), _) => *full,
            _ => [0; 3],
        }
    }

    /// The name of a spot colour. `All` is every ink at once, which printers' marks are drawn in.
    pub fn ink(&self) -> Option<&Arc<str>> {
        match self {
            Self::Spot(name, _) if &**name != "All" => Some(name),
            _ => None,
        }
    }
}

pub fn name_of(name: &Name) -> Arc<str> {
    crate::formats::text::decode(name).into()
}

fn device(components: &[f64]) -> [u8; 3] {
    match *components {
        [grey] => [byte(grey); 3],
        [red, green, blue] => [red, green, blue].map(byte),
        [cyan, magenta, yellow, black] => [cyan, magenta, yellow].map(|ink| byte((1.0 - ink) * (1.0 - black))),
        _ => [0; 3],
    }
}

fn byte(share: f64) -> u8 {
    (share * 255.0).round() as u8
}
