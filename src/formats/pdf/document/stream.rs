//! The bytes of a stream, whole or not at all.

use hayro_syntax::Filter;
use hayro_syntax::object::Stream;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit, decompress_to_vec_zlib_with_limit};

use crate::finding::Finding;
use crate::formats::limits;
use crate::formats::reader::damaged;

/// The parser unpacks without a limit, and keeps what it has when it meets damage. So packed data is tried here first.
pub fn unpacked(stream: &Stream) -> Result<Vec<u8>, Finding> {
    let broken = || damaged("has packed data that is damaged");
    let (packed, most) = (stream.raw_data(), limits::PDF_CONTENT.most);
    if stream.filters().first() == Some(&Filter::FlateDecode) && !packed.is_empty() {
        match decompress_to_vec_zlib_with_limit(&packed, most).map_err(|error| error.status) {
            Ok(bytes) if stream.filters().len() == 1 && !stream.dict().contains_key("DecodeParms") => return Ok(bytes),
            Ok(_) => {}
            Err(TINFLStatus::HasMoreOutput) => limits::PDF_CONTENT.check(usize::MAX)?,
            // Some programs leave the checksum out.
            Err(TINFLStatus::FailedCannotMakeProgress) => {
                decompress_to_vec_with_limit(packed.get(2..).unwrap_or_default(), most).map_err(|_| broken())?;
            }
            Err(_) => return Err(broken()),
        }
    }
    let bytes = stream.decoded_data().map_err(|_| broken())?;
    limits::PDF_CONTENT.check(bytes.len())?;
    Ok(bytes.into_owned())
}

/// The JPEG file in an image. Some programs write it in ASCII85, which the parser cannot undo by itself.
pub fn jpeg(image: &Stream) -> Option<Vec<u8>> {
    match image.filters()[..] {
        [Filter::DctDecode] => Some(image.raw_data().into_owned()),
        [Filter::Ascii85Decode, Filter::DctDecode] => from_ascii85(&image.raw_data()),
        [Filter::FlateDecode, Filter::DctDecode] => {
            decompress_to_vec_zlib_with_limit(&image.raw_data(), limits::PDF_CONTENT.most).ok()
        }
        _ => None,
    }
}

/// Five digits stand for four bytes, and `z` for four zeros.
fn from_ascii85(text: &[u8]) -> Option<Vec<u8>> {
    let signs = text.iter().take_while(|sign| **sign != b'~').filter(|sign| !sign.is_ascii_whitespace());
    let digits: Vec<_> = signs.flat_map(|sign| if *sign == b'z' { vec![b'!'; 5] } else { vec![*sign] }).collect();
    let mut bytes = Vec::new();
    for group in digits.chunks(5) {
        let mut padded = group.iter().chain(b"uuuu").take(5);
        let word =
            padded.try_fold(0_u32, |word, digit| word.checked_mul(85)?.checked_add(digit.checked_sub(b'!')?.into()))?;
        bytes.extend(&word.to_be_bytes()[..group.len() - 1]);
    }
    Some(bytes)
}
