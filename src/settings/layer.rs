//! One source of settings, checked by itself so that a fault has a line: a file or a flag.

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::de::{DeTable, DeValue, Deserializer};
use toml::{Spanned, Table, Value};

use super::error::reword;
use super::units::read_units;
use super::{Settings, bad_setting};
use crate::finding::Finding;

/// A `job.toml` of 20,000 parts is about 2 MB.
const MOST_BYTES: u64 = 8 << 20;

#[derive(Clone, Debug)]
pub struct SettingsLayer {
    /// Its paths are absolute.
    pub(super) table: Table,
    /// The file's name or the flag, for messages.
    pub(super) name: String,
    /// Empty for a flag.
    text: String,
}

impl SettingsLayer {
    pub(super) fn config(path: &Path, snapshot: Option<&str>) -> Result<Self, Finding> {
        let name = path.display().to_string();
        let text = snapshot.map_or_else(|| read(path, &name), |text| Ok(text.into()))?;
        let layer = Self::parse(&text, path, &name)?;
        layer.forbid("part", "[[part]] belongs in a job's job.toml, which is given as an input and not with -c")?;
        Ok(layer)
    }

    pub fn job(path: &Path, name: &str) -> Result<Self, Finding> {
        let layer = Self::parse(&read(path, name)?, path, name)?;
        layer.forbid("converter", "a converter runs a program, so only the config file may name one")?;
        Ok(layer)
    }

    /// For settings that no TOML text holds.
    pub(super) fn of_table(name: String, table: Table) -> Self {
        Self { table, name, text: String::new() }
    }

    /// Takes `table.key=value`. A value that is no TOML of the right type counts as text, then as a list.
    pub(super) fn flag(assignment: &str) -> Result<Self, Finding> {
        let name = format!("command line, {}", assignment.split('=').next().unwrap_or_default());
        let fault = |message: &str| bad_setting(&name, message);
        let (key, text) = assignment.split_once('=').ok_or_else(|| fault("expected table.key=value"))?;
        let (key, text): (Vec<_>, _) = (key.trim().split('.').collect(), text.trim());
        if ["part", "profile", "converter"].contains(&key[0]) {
            return Err(fault(&format!("`{}` can only be set in a file", key[0])));
        }
        let typed = |text: &str| text.parse().unwrap_or_else(|_| Value::from(text));
        let words = || text.split(',').map(str::trim).filter(|word| !word.is_empty());
        let readings =
            [typed(text), text.into(), Value::Array(words().map(typed).collect()), words().collect::<Vec<_>>().into()];

        let mut first_fault = None;
        for reading in readings {
            let inner = key[1..].iter().rev().fold(reading, |value, name| single(name, value).into());
            // `stock.quantity=3` is one key for every stock, so it is checked as one more entry.
            let checked = if key[0] == "stock" && key.len() > 1 { vec![inner.clone()].into() } else { inner.clone() };
            let mut checked = single(key[0], checked);
            read_units(&mut checked);
            match Settings::deserialize(checked) {
                Ok(_) => {
                    let mut table = single(key[0], inner);
                    anchor_paths(&mut table, Path::new("."));
                    return Ok(Self { table, name, text: String::new() });
                }
                Err(error) => first_fault = first_fault.or(Some(reword(error.message()))),
            }
        }
        Err(fault(&first_fault.unwrap_or_default()))
    }

    fn parse(text: &str, path: &Path, name: &str) -> Result<Self, Finding> {
        // Text that is pasted from a mail or a web page has no-break spaces where TOML wants plain ones.
        if text.contains('\u{a0}') && DeTable::parse(text).is_err() {
            return Self::parse(&text.replace('\u{a0}', " "), path, name);
        }
        let mut layer =
            Self { table: Table::new(), name: name.into(), text: text.replace("\r\n", "\n").replace('\r', "\n") };
        let fault = |error: toml::de::Error| layer.fault(error.span(), reword(error.message()));
        let document = DeTable::parse(&layer.text).map_err(|error| layer.syntax_error(&error))?;
        Settings::deserialize(Deserializer::from(document.clone())).map_err(fault)?;
        let profiles = document.get_ref().get("profile").and_then(|profiles| profiles.get_ref().as_table());
        for (name, profile) in profiles.into_iter().flatten() {
            let Some(table) = profile.get_ref().as_table() else { continue };
            Settings::deserialize(Deserializer::from(Spanned::new(profile.span(), table.clone()))).map_err(fault)?;
            let refuse = |span, message: &str| Err(layer.fault(Some(span), message));
            if let Some(inner) = ["profile", "part", "converter"].iter().find_map(|key| table.get(*key)) {
                return refuse(inner.span(), "a profile cannot hold profiles, parts or converters");
            }
            if !is_folder_name(name.get_ref()) {
                return refuse(name.span(), "a profile's name becomes a folder: no slashes, and no dot at either end");
            }
        }
        let mut table = Table::deserialize(Deserializer::from(document)).map_err(fault)?;
        anchor_paths(&mut table, path.parent().unwrap_or(Path::new(".")));
        layer.table = table;
        Ok(layer)
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Finding {
        let start = error.span().map_or(0, |span| span.start);
        let line = self.text.lines().nth(self.line_at(start) - 1).unwrap_or_default();
        let code = line.split('#').next().unwrap_or_default().trim();
        let has_decimal_comma = !code.contains('[')
            && code.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
        let cure = if has_decimal_comma {
            "; write decimals with a point, as in 2.5"
        } else if code.contains(['“', '”', '„', '‘', '’']) {
            "; use straight quotation marks"
        } else if code.contains('\\') {
            "; write paths with /"
        } else {
            ""
        };
        let shown: String = code.chars().filter(|c| !c.is_control()).take(60).collect();
        self.fault(error.span(), format!("cannot read `{shown}`: {}{cure}", error.message().trim()))
    }

    fn forbid(&self, key: &str, why: &str) -> Result<(), Finding> {
        self.place_of(&[key]).map_or(Ok(()), |(name, line)| Err(bad_setting(name, why).on_line(line)))
    }

    pub(super) fn profiles(&self) -> impl Iterator<Item = (&String, &Table)> {
        let profiles = self.table.get("profile").and_then(Value::as_table);
        profiles.into_iter().flatten().filter_map(|(name, profile)| Some((name, profile.as_table()?)))
    }

    /// Every remnant that this layer names, in its profiles too.
    pub fn stock_files(&self) -> impl Iterator<Item = PathBuf> {
        let tables = std::iter::once(&self.table).chain(self.profiles().map(|(_, profile)| profile));
        let stocks = tables.filter_map(|table| table.get("stock"));
        let stocks = stocks.flat_map(|stock| stock.as_array().map_or(std::slice::from_ref(stock), Vec::as_slice));
        stocks.filter_map(|stock| stock.get("file")?.as_str().map(PathBuf::from))
    }

    /// The layer's name and the line where it sets a key, if it does. An entry of a list goes by its index.
    pub(super) fn place_of(&self, key: &[&str]) -> Option<(&str, Option<usize>)> {
        let top = self.table.get(key[0])?;
        key[1..].iter().try_fold(top, |value, step| match (value, step.parse::<usize>()) {
            (Value::Array(entries), Ok(index)) => entries.get(index),
            (_, Ok(_)) if self.text.is_empty() => Some(value),
            _ => value.get(step),
        })?;
        let span = || {
            let document = DeTable::parse(&self.text).ok()?;
            let top = document.get_ref().get(key[0])?;
            let found = key[1..].iter().try_fold(top, |value, step| match value.get_ref() {
                DeValue::Array(entries) => entries.get(step.parse::<usize>().ok()?),
                table => table.get(*step),
            });
            found.map(Spanned::span)
        };
        Some((&self.name, span().map(|span| self.line_at(span.start))))
    }

    fn fault(&self, span: Option<Range<usize>>, message: impl std::fmt::Display) -> Finding {
        bad_setting(&self.name, message).on_line(span.map(|span| self.line_at(span.start)))
    }

    fn line_at(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }
}

pub(super) fn read(path: &Path, name: &str) -> Result<String, Finding> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| bad_setting(name, format!("cannot be read: {error}")))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(bad_setting(name, format!("a settings file may have up to {} MB", MOST_BYTES >> 20)));
    }
    Ok(crate::formats::text::decode(&bytes))
}

fn single(key: &str, value: Value) -> Table {
    Table::from_iter([(key.to_owned(), value)])
}

fn is_folder_name(name: &str) -> bool {
    (1..=100).contains(&name.len())
        && name.trim_matches(['.', ' ']) == name
        && !name.contains(|c: char| c.is_control() || "/\\".contains(c))
}

/// Makes every `file` relative to `folder`. Windows users write backslashes.
fn anchor_paths(table: &mut Table, folder: &Path) {
    for (key, value) in table.iter_mut() {
        match value {
            Value::String(file) if key == "file" => {
                let path = folder.join(file.replace('\\', "/"));
                *file = std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned();
            }
            Value::Table(inner) => anchor_paths(inner, folder),
            Value::Array(entries) => {
                entries.iter_mut().filter_map(Value::as_table_mut).for_each(|entry| anchor_paths(entry, folder));
            }
            _ => {}
        }
    }
}
