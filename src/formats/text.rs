//! Bytes to text, in whichever encoding a file was saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How many bytes a legacy code page is guessed from. More changes no guess, and guessing is slow.
const SAMPLE_BYTES: usize = 20_000;

/// Decodes UTF-8, UTF-16 or a legacy code page, and drops a byte-order mark.
pub fn decode(bytes: &[u8]) -> String {
    decode_with(bytes, None).into_owned()
}

/// As [`decode`], for a file that names its encoding. That name is often wrong, so it counts only where the bytes
/// are not Unicode and do fit it.
pub fn decode_with<'a>(bytes: &'a [u8], stated: Option<&'static Encoding>) -> Cow<'a, str> {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes)) {
        return encoding.decode_without_bom_handling(&bytes[mark..]).0;
    }
    let strictly = |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes);
    strictly(UTF_8)
        .or_else(|| is_mostly_utf8(bytes).then(|| String::from_utf8_lossy(bytes)))
        .or_else(|| stated.and_then(strictly))
        .unwrap_or_else(|| guess(bytes).decode_without_bom_handling(bytes).0)
}

/// A stray byte must not garble every other letter. In double-byte code pages, up to a half of the letters pass for
/// UTF-8 by chance, so a bare majority is not enough.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (sound, stray) = bytes.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        (sound + chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count(), stray + chunk.invalid().len())
    });
    sound >= 4 * stray
}

/// Digits, separators and line ends leave a zero in every other byte of UTF-16, and no other encoding has zeros.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let start = &bytes[..bytes.len().min(256)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, high)| zeros(high) > start.len() / 8 && zeros(high) > 4 * zeros(1 - high))
        .map(|(encoding, _)| (encoding, 0))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut room = SAMPLE_BYTES;
    for line in bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii()) {
        let sample = &line[..line.len().min(room)];
        detector.feed(sample, false);
        room -= sample.len();
        if room == 0 {
            break;
        }
    }
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let text = "Größe;12\n";
        for marked in [text.to_owned(), format!("\u{feff}{text}")] {
            assert_eq!(decode(marked.as_bytes()), text);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(decode(&marked.encode_utf16().flat_map(order).collect::<Vec<_>>()), text);
            }
        }
    }

    #[test]
    fn legacy_code_pages_are_guessed() {
        for (encoding, text) in [
            (WINDOWS_1252, "Stück;Größe\nTürblech;2"),
            (WINDOWS_1251, "Деталь;Количество"),
            (SHIFT_JIS, "部品の名前と数量"),
        ] {
            assert_eq!(decode(&encoding.encode(text).0), text);
        }
    }

    #[test]
    fn a_stray_byte_spoils_only_itself() {
        assert_eq!(decode(&["Größe".as_bytes(), b"\xa0;2"].concat()), "Größe\u{fffd};2");
    }

    #[test]
    fn a_stated_code_page_yields_to_unicode() {
        assert_eq!(decode_with(b"\xc4", Some(WINDOWS_1251)), "Д");
        assert_eq!(decode_with("Ä".as_bytes(), Some(WINDOWS_1251)), "Ä");
    }
}
