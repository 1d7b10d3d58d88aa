//! Everything around the entities: the least that strict readers of each version ask for.

use super::groups::{GroupWriter, Handle};
use super::layers::LayerTable;
use crate::cutting::output::{Form, OutputSettings, Plot};
use crate::formats::output::{CUT_FILE_SIGN, SIGNATURE};
use crate::geometry::{Point, Rect, Unit};

pub const DASHED: &str = "DASHED";

/// The dash and the gap of a broken line, in mm.
const DASH_PATTERN: [f64; 2] = [4.0, -2.0];

/// A usual window's width over its height, and its height over that of the page in it.
const VIEW_ASPECT: f64 = 1.5;
const VIEW_ROOM: f64 = 1.1;

/// More records than the tables and blocks hold, layers apart.
const FIXED_RECORDS: usize = 64;

const ROOT_DICTIONARY: Handle = Handle(1);
const GROUP_DICTIONARY: Handle = Handle(2);
const PLOT_STYLE_DICTIONARY: Handle = Handle(3);
const PLOT_STYLE: Handle = Handle(4);

pub fn header(groups: &mut GroupWriter, plot: &Plot, settings: &OutputSettings) {
    let (unit_name, unit_code, is_metric) = match plot.unit {
        Unit::Mm => ("mm", 4, 1),
        Unit::Inch => ("inch", 1, 0),
    };
    groups.value(999, SIGNATURE);
    if plot.has_standard_layers() {
        groups.text(999, CUT_FILE_SIGN);
    }
    groups.value(999, format_args!("units: {unit_name}"));
    groups.section("HEADER");
    groups.text(9, "$ACADVER");
    groups.text(1, if groups.is_r2000() { "AC1015" } else { "AC1009" });
    groups.text(9, "$DWGCODEPAGE");
    groups.text(3, "ANSI_1252");
    for (name, corner) in [("$EXTMIN", plot.page.origin()), ("$EXTMAX", Point::new(plot.page.x1, plot.page.y1))] {
        groups.text(9, name);
        groups.point(10, corner);
        groups.number(30, 0.0);
    }
    // These came after R12, but its readers either honour them or skip them, and without them inches open as mm.
    for (name, value) in [("$INSUNITS", unit_code), ("$MEASUREMENT", is_metric)] {
        groups.text(9, name);
        groups.value(70, value);
    }
    if groups.is_r2000() {
        // It need only lie above every handle. A stroke takes one for each segment at most, one more if its start point
        // splits a segment, and one for its layer.
        let records = plot.unplaced_strokes().map(|stroke| match &stroke.form {
            Form::Path(path) => path.vertices.len() + 2,
            Form::Lettering(text) if settings.stroke_text => {
                text.lines().iter().map(|line| line.vertices.len()).sum::<usize>() + 1
            }
            _ => 3,
        });
        groups.text(9, "$HANDSEED");
        groups.handle(5, Handle(Handle::FIRST_FREE.0 + FIXED_RECORDS + records.sum::<usize>()));
    }
    groups.end_section();
}

/// Returns the owner of the entities.
pub fn tables_and_blocks(groups: &mut GroupWriter, plot: &Plot, layers: &LayerTable) -> Handle {
    if groups.is_r2000() {
        groups.section("CLASSES");
        groups.end_section();
    }
    groups.section("TABLES");
    viewport(groups, plot.page);
    line_types(groups, plot.unit);
    table(groups, "LAYER", "AcDbLayerTableRecord", layers.entries(), |groups, colour, _| {
        groups.value(62, colour);
        groups.text(6, "CONTINUOUS");
        groups.handle(390, PLOT_STYLE);
    });
    table(groups, "STYLE", "AcDbTextStyleTableRecord", [(&b"STANDARD"[..], ())], |groups, (), _| {
        for (code, value) in [(40, 0), (41, 1), (50, 0), (71, 0), (42, 1)] {
            groups.value(code, value);
        }
        groups.text(3, "txt");
        groups.text(4, "");
    });
    let mut spaces = Vec::new();
    if groups.is_r2000() {
        for name in ["VIEW", "UCS"] {
            table(groups, name, "", [], |_, (), _| ());
        }
        table(groups, "DIMSTYLE", "AcDbDimStyleTableRecord", [(&b"STANDARD"[..], ())], |_, (), _| ());
        table(groups, "APPID", "AcDbRegAppTableRecord", [(&b"ACAD"[..], ())], |_, (), _| ());
        let names = ["*Model_Space", "*Paper_Space"].map(|name| (name.as_bytes(), name));
        table(groups, "BLOCK_RECORD", "AcDbBlockTableRecord", names, |_, name, handle| spaces.push((name, handle)));
    }
    groups.end_section();
    groups.section("BLOCKS");
    for &(name, owner) in &spaces {
        empty_block(groups, name, owner);
    }
    groups.end_section();
    spaces.first().map_or(Handle::NONE, |&(_, handle)| handle)
}

fn table<'a, T>(
    groups: &mut GroupWriter,
    kind: &'static str,
    subclass: &'static str,
    entries: impl IntoIterator<Item = (&'a [u8], T), IntoIter: ExactSizeIterator>,
    mut details: impl FnMut(&mut GroupWriter, T, Handle),
) {
    let entries = entries.into_iter();
    groups.text(0, "TABLE");
    groups.text(2, kind);
    let table = groups.new_handle(Handle::NONE);
    groups.subclass("AcDbSymbolTable");
    groups.value(70, entries.len().min(i16::MAX as usize));
    if kind == "DIMSTYLE" {
        groups.subclass("AcDbDimStyleTable");
    }
    for (name, entry) in entries {
        let handle = groups.record(kind, table);
        groups.subclass("AcDbSymbolTableRecord");
        groups.subclass(subclass);
        groups.encoded(2, name);
        if kind != "BLOCK_RECORD" {
            groups.value(70, 0);
        }
        details(groups, entry, handle);
    }
    groups.text(0, "ENDTAB");
}

/// Has a CAD program open on the whole page.
fn viewport(groups: &mut GroupWriter, page: Rect) {
    table(groups, "VPORT", "AcDbViewportTableRecord", [(&b"*ACTIVE"[..], ())], |groups, (), _| {
        let (zero, one) = (Point::ZERO, Point::new(1.0, 1.0));
        // The window's corners, the view's centre, the snap's origin and step, and the grid's step.
        for (code, point) in (10..).zip([zero, one, page.center(), zero, one, one]) {
            groups.point(code, point);
        }
        // The view is from above.
        for (code, height) in [(16, 1), (17, 0)] {
            groups.point(code, zero);
            groups.value(code + 20, height);
        }
        groups.number(40, VIEW_ROOM * page.height().max(page.width() / VIEW_ASPECT));
        groups.number(41, VIEW_ASPECT);
        // The lens, clipping, twist and drawing aids, all as in a new drawing.
        for (code, value) in [(42, 50), (43, 0), (44, 0), (50, 0), (51, 0), (71, 0), (72, 100), (73, 1), (74, 1)] {
            groups.value(code, value);
        }
        (75..=78).for_each(|code| groups.value(code, 0));
    });
}

fn line_types(groups: &mut GroupWriter, unit: Unit) {
    let dashes = DASH_PATTERN.map(|length| length / unit.millimetres());
    let all: [(&str, &[f64]); 4] = [("ByBlock", &[]), ("ByLayer", &[]), ("CONTINUOUS", &[]), (DASHED, &dashes)];
    let known = if groups.is_r2000() { &all[..] } else { &all[2..] };
    let entries = known.iter().map(|&(name, pattern)| (name.as_bytes(), pattern));
    table(groups, "LTYPE", "AcDbLinetypeTableRecord", entries, |groups, pattern, _| {
        groups.text(3, "");
        groups.value(72, b'A');
        groups.value(73, pattern.len());
        groups.number(40, pattern.iter().map(|length| length.abs()).sum());
        for &length in pattern {
            groups.number(49, length);
            if groups.is_r2000() {
                groups.value(74, 0);
            }
        }
    });
}

fn empty_block(groups: &mut GroupWriter, name: &'static str, owner: Handle) {
    let begin = |groups: &mut GroupWriter, kind, subclass| {
        groups.record(kind, owner);
        groups.subclass("AcDbEntity");
        groups.text(8, "0");
        groups.subclass(subclass);
    };
    begin(groups, "BLOCK", "AcDbBlockBegin");
    groups.text(2, name);
    groups.value(70, 0);
    groups.point(10, Point::ZERO);
    groups.text(3, name);
    groups.text(1, "");
    begin(groups, "ENDBLK", "AcDbBlockEnd");
}

pub fn objects(groups: &mut GroupWriter) {
    if !groups.is_r2000() {
        return;
    }
    let object = |groups: &mut GroupWriter, kind, handle, owner| {
        groups.text(0, kind);
        groups.handle(5, handle);
        groups.handle(330, owner);
    };
    let dictionary = |groups: &mut GroupWriter, entries: &[(&'static str, Handle)]| {
        groups.subclass("AcDbDictionary");
        for &(name, handle) in entries {
            groups.text(3, name);
            groups.handle(350, handle);
        }
    };
    groups.section("OBJECTS");
    object(groups, "DICTIONARY", ROOT_DICTIONARY, Handle::NONE);
    dictionary(groups, &[("ACAD_GROUP", GROUP_DICTIONARY), ("ACAD_PLOTSTYLENAME", PLOT_STYLE_DICTIONARY)]);
    object(groups, "DICTIONARY", GROUP_DICTIONARY, ROOT_DICTIONARY);
    dictionary(groups, &[]);
    object(groups, "ACDBDICTIONARYWDFLT", PLOT_STYLE_DICTIONARY, ROOT_DICTIONARY);
    dictionary(groups, &[("Normal", PLOT_STYLE)]);
    groups.subclass("AcDbDictionaryWithDefault");
    groups.handle(340, PLOT_STYLE);
    object(groups, "ACDBPLACEHOLDER", PLOT_STYLE, PLOT_STYLE_DICTIONARY);
    groups.end_section();
}
