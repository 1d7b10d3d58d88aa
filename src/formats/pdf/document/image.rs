//! A PDF image as a JPEG or PNG file.

use std::sync::Arc;

use hayro_syntax::Filter;
use hayro_syntax::object::{Array, Dict, Object, Stream};
use miniz_oxide::deflate::compress_to_vec_zlib;

use super::colour::ColourSpace;
use super::stream;
use crate::formats::image::image_file;
use crate::parts::ImageFile;

/// For all images of a file that are packed anew. An A3 sheet at 300 to the inch has fewer, and more would take seconds.
pub const MOST_PIXELS: usize = 20_000_000;
/// Packing is quick at this level, and the files are little larger.
const PACKING: u8 = 2;

/// The samples of an image, each from 0 to `top`.
struct Samples {
    width: usize,
    height: usize,
    values: Vec<u8>,
    top: u8,
    is_inverted: bool,
}

/// `None` for what needs a decoder of its own, such as JPEG 2000 or a fax. `ink` is what a stencil is painted in.
pub fn file(image: &Stream, named_spaces: &Dict, ink: [u8; 3], pixels_left: &mut usize) -> Option<Arc<ImageFile>> {
    let entries = image.dict();
    let is_stencil = either(entries, "ImageMask", "IM").and_then(Object::into_bool) == Some(true);
    let space = match either(entries, "ColorSpace", "CS") {
        Some(space) => ColourSpace::new(&space, named_spaces),
        None => ColourSpace::Device(1),
    };
    let components = match space {
        ColourSpace::Device(count) => count,
        ColourSpace::Palette(_) | ColourSpace::Spot(..) => 1,
        ColourSpace::Other => return None,
    };
    if image.filters().last() == Some(&Filter::DctDecode) {
        // Without its mask, the background that was cut away would be engraved.
        let is_plain = components != 4 && !entries.contains_key("SMask") && !entries.contains_key("Mask");
        return is_plain.then(|| stream::jpeg(image)).flatten().and_then(image_file);
    }
    let samples = Samples::new(image, components, *pixels_left)?;
    *pixels_left -= samples.width * samples.height;
    let mask = entries
        .get::<Stream>("SMask")
        .map_or(Some(None), |mask| Samples::new(&mask, 1, 16 * samples.width * samples.height).map(Some))?;
    let mut rows = Vec::with_capacity((4 * samples.width + 1) * samples.height);
    for (index, pixel) in samples.values.chunks_exact(components).enumerate() {
        let [x, y] = [index % samples.width, index / samples.width];
        // Each row of a PNG starts with the number of its filter.
        rows.extend((x == 0).then_some(0));
        let shares = [0, 1, 2, 3].map(|component| pixel.get(component).map_or(0.0, |value| samples.share(*value)));
        rows.extend(match space {
            _ if is_stencil => ink,
            ColourSpace::Palette(_) => space.rgb(&[pixel[0].into()]),
            _ => space.rgb(&shares[..components]),
        });
        let opacity = match &mask {
            Some(mask) => {
                mask.share(mask.values[y * mask.height / samples.height * mask.width + x * mask.width / samples.width])
            }
            None if is_stencil => 1.0 - shares[0],
            None => 1.0,
        };
        rows.push((opacity * 255.0).round() as u8);
    }
    image_file(png(samples.width, samples.height, &rows))
}

impl Samples {
    fn new(image: &Stream, components: usize, most_pixels: usize) -> Option<Self> {
        let number = |long, short| usize::try_from(either(image.dict(), long, short)?.into_i32()?).ok();
        let [width, height] = [number("Width", "W")?, number("Height", "H")?];
        let bits = number("BitsPerComponent", "BPC").unwrap_or(1);
        if !(1..=most_pixels).contains(&width.checked_mul(height)?) || !matches!(bits, 1 | 2 | 4 | 8 | 16) {
            return None;
        }
        let bytes = stream::unpacked(image).ok()?;
        let row_bytes = (width * components * bits).div_ceil(8);
        // Of 16 bits, the first 8 are kept.
        let top = u8::MAX >> (8 - bits.min(8));
        let sample = |row: &[u8], index: usize| row[index * bits / 8] >> (8 - bits.min(8) - index * bits % 8) & top;
        let rows = bytes.get(..row_bytes * height)?.chunks_exact(row_bytes);
        let values = rows.flat_map(|row| (0..width * components).map(move |index| sample(row, index))).collect();
        let range = either(image.dict(), "Decode", "D").and_then(Object::into_array);
        let is_inverted = range.iter().flat_map(Array::iter::<f64>).next() == Some(1.0);
        Some(Self { width, height, values, top, is_inverted })
    }

    fn share(&self, value: u8) -> f64 {
        f64::from(if self.is_inverted { self.top - value } else { value }) / f64::from(self.top)
    }
}

/// An image within the page's content has short names for its entries.
fn either<'a>(entries: &Dict<'a>, long: &str, short: &str) -> Option<Object<'a>> {
    entries.get(long).or_else(|| entries.get(short))
}

/// `rows` holds red, green, blue and opacity in a byte each.
fn png(width: usize, height: usize, rows: &[u8]) -> Vec<u8> {
    let header = [&(width as u32).to_be_bytes()[..], &(height as u32).to_be_bytes(), &[8, 6, 0, 0, 0]].concat();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in [(b"IHDR", header), (b"IDAT", compress_to_vec_zlib(rows, PACKING)), (b"IEND", Vec::new())] {
        let chunk = [&kind[..], &data].concat();
        file.extend([&(data.len() as u32).to_be_bytes()[..], &chunk, &crc32fast::hash(&chunk).to_be_bytes()].concat());
    }
    file
}
