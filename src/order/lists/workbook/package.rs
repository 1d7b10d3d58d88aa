//! The zip of XML files that an `.xlsx` or an `.ods` is.

use std::io::{BufReader, Cursor, Read};

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::{Fallible, MOST_UNPACKED_BYTES, too_large};

pub struct Package<'a>(ZipArchive<Cursor<&'a [u8]>>);

/// A step through an XML file. Names have no namespace prefix.
pub enum Node<'a> {
    Open(&'a str, Attributes<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    pub fn get(&self, key: &str) -> Option<String> {
        let found = self.0.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == key)?;
        Some(unescape(&found.value).ok()?.into_owned())
    }

    pub fn number(&self, key: &str) -> Option<usize> {
        self.get(key)?.parse().ok()
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        self.get(key).map(|value| ["1", "true"].contains(&value.as_str()))
    }
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Fallible<Self> {
        // The bytes are counted and not looked up, because the sizes that a zip states can be false.
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        let mut room = MOST_UNPACKED_BYTES;
        for index in 0..archive.len() {
            room -= std::io::copy(&mut archive.by_index(index)?.take(room), &mut std::io::sink())?;
            if room == 0 {
                return Err(too_large().into());
            }
        }
        Ok(Self(archive))
    }

    pub fn has(&self, part: &str) -> bool {
        self.position(part).is_some()
    }

    fn position(&self, part: &str) -> Option<usize> {
        let is_part = |name: &[u8]| String::from_utf8_lossy(name).replace('\\', "/").eq_ignore_ascii_case(part);
        self.0.file_names_raw().position(is_part)
    }

    /// Streams one XML file through `each`.
    pub fn visit(&mut self, part: &str, mut each: impl FnMut(Node)) -> Fallible<()> {
        let index = self.position(part).ok_or(format!("it has no {part}"))?;
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(self.0.by_index(index)?));
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer)? {
                Event::Start(element) => each(Node::Open(element.local_name().as_ref(), Attributes(&element))),
                Event::End(element) => each(Node::Close(element.local_name().as_ref())),
                Event::Text(text) => each(Node::Text(&text.xml10_content())),
                Event::CData(text) => each(Node::Text(&text.xml10_content())),
                Event::GeneralRef(entity) => match entity.resolve_char_ref()? {
                    Some(character) => each(Node::Text(&character.to_string())),
                    None => each(Node::Text(resolve_predefined_entity(&entity.xml10_content()).unwrap_or_default())),
                },
                Event::Eof => return Ok(()),
                _ => {}
            }
            buffer.clear();
        }
    }
}
