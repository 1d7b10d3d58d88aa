//! Seeded mutations of sound files. Each must be refused by name, or give parts that pass the final check.
//!
//! `NESTD_FUZZ_SEEDS=0..30000` makes a longer run.

use acadrust::DxfVersion;

use nestd::{Error, Job, Level, Stock, Unit};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::support::{PLATE, binary, dxf};
use crate::{blocks, curves, dwg, garment, pdf, svg};

const WORDS: &[&str] = &[
    "0", "1", "-1", "2", "3", "7", "16", "64", "360", "1e-320", "1e-12", "1e4", "1e308", "-1e308", "NaN", "", "é",
    "%%", "\\U+", "10", "20", "40", "41", "42", "70", "71", "72", "92", "230", "VERTEX", "SEQEND", "POLYLINE", "BLOCK",
    "ENDBLK", "SECTION", "ENDSEC", "ATTRIB", "SPLINE", "Nose", "Z", "A", "<g>", "</g>", "'",
];

const NOTCH: &str = "0\nPOINT\n8\n83\n10\n5\n30\n3\n39\n2\n50\n90\n0\nTEXT\n8\n83\n10\n5\n1\nNM\n0\nENDBLK";

fn mixed_dxf() -> String {
    let entities = format!(
        "{PLATE}, {}, {}, 8 Bend, 0 INSERT, 2 Nose, 10 20, 20 10, 41 2, 42 -1, 50 30, 70 2, 44 9, \
         0 ARC, 10 5, 20 14, 40 3, 50 10, 51 200, 0 ELLIPSE, 10 60, 11 5, 21 1, 40 0.5, 41 0, 42 6.28319, \
         0 SPLINE, 70 1, 71 3, 11 0, 21 30, 11 5, 21 31, 11 2, 21 37, \
         0 TEXT, 10 1, 11 1, 40 2, 72 1, 1 %%c8, 0 MTEXT, 40 2, 11 1, 21 1, 71 5, 1 {{\\H2;a}}\\Pb",
        curves::HATCH,
        curves::RATIONAL
    );
    dxf(blocks::LAYERS, blocks::NOSE, &entities)
}

fn mixed_svg() -> String {
    svg::page(
        "<style> g > .a { stroke: var( --c , red ) !important ; transform: translate( 1px , 0 ) } @media all { rect { rx: 1em ; font-size: 1px } } </style> \
 <clipPath id='c'> <circle r=' 99 '/> </clipPath> <g id='g' transform='rotate( 30 ) scale( 2 1 )'> \
         <path class='a' d='M 20 0 h 9 a 5 4 30 0 1 0 9 C 25 9 21 9 20 7 s -1 -1 -2 -2 q -1 -1 0 -2 t 1 -1 z'/> \
         <rect x=' 10 ' y=' 20 ' width=' 9 ' height=' 8 ' rx=' 1 '/> <polygon points='12 22 16 22 12 25'/> </g> \
         <use clip-path='url(#c)' href='#g' y=' 40 '/> <svg x=' 80 ' width=' 18 ' viewBox='0 0 6 6'> <circle cx=' 3 ' r=' 2 '/> \
         <text x=' 3 ' style='font: bold 1px serif'> A <tspan y=' 1 ' dx=' 1 '> B </tspan></text></svg> \
         <image x=' 11 ' y=' 22 ' width=' 9 ' clip-path='url(#c)' href='data:;base64, R0lGODlh AgABAAAA AAA7 '/>",
    )
}

/// Mostly changes whole words, which gets further into a parser than changed bytes do.
fn mutated(file: &[u8], separator: u8, random: &mut StdRng) -> Vec<u8> {
    let mut words: Vec<_> = file.split(|byte| *byte == separator).map(<[u8]>::to_vec).collect();
    for _ in 0..random.random_range(1..4) {
        let [at, other] = [(); 2].map(|()| random.random_range(0..words.len() - 1));
        match random.random_range(0..10) {
            0 => drop(words.drain(at..at + 2)),
            1 => drop(words.splice(at..at, words[other..other + 2].to_vec())),
            2 => words[at] = words[other].clone(),
            3..=4 if !words[at].is_empty() => {
                let place = random.random_range(0..words[at].len());
                words[at][place] = random.random();
            }
            _ => words[at] = WORDS.choose(random).unwrap().as_bytes().into(),
        }
    }
    words.join(&separator)
}

fn fuzz(extension: &str, file: &[u8], separator: u8, step: usize) {
    let seeds = std::env::var("NESTD_FUZZ_SEEDS").unwrap_or("0..200".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let (name, mut read) = (format!("garbled.{extension}"), 0);
    for seed in (first.parse().unwrap()..end.parse().unwrap()).step_by(step) {
        let file = mutated(file, separator, &mut StdRng::seed_from_u64(seed));
        match nestd::read_drawing(&name, &file, Unit::Mm) {
            Err(Error::Refused(refusal)) => {
                assert_eq!((refusal.level(), refusal.file()), (Level::Error, &*name), "seed {seed}");
                // The DWG parser is not ours to mend, and its panics are refusals.
                assert!(refusal.code() != "reader-crashed" || extension == "dwg", "seed {seed} panics");
            }
            Err(other) => panic!("seed {seed}: {other}"),
            Ok(drawn) => {
                read += 1;
                for part in drawn.parts {
                    let [length, width] = part.size();
                    assert!(part.area() > 0.0 && part.area() <= 1.000_001 * length * width, "seed {seed}");
                    let job = Job::new([part.with_quantity(1).with_rotations([0.0])], [Stock::strip(2.0 * width)]);
                    let checked = job.with_stages(["ff"]).with_threads(1).nest();
                    assert!(
                        checked.as_ref().is_ok_and(|layout| layout.left_out().is_empty()),
                        "seed {seed}: {checked:?}"
                    );
                }
            }
        }
    }
    assert!(read > 0, "no mutation got through the parser");
}

#[test]
fn text_dxf() {
    fuzz("dxf", mixed_dxf().as_bytes(), b'\n', 1);
}

#[test]
fn binary_dxf() {
    fuzz("dxf", &binary(mixed_dxf().as_bytes(), true), 0, 1);
}

#[test]
fn garment_pattern() {
    fuzz(
        "dxf",
        garment::graded().replacen("  8\n7\n", "  8\n6\n", 2).replace("  0\nENDBLK", NOTCH).as_bytes(),
        b'\n',
        1,
    );
}

#[test]
fn svg_file() {
    fuzz("svg", mixed_svg().as_bytes(), b' ', 1);
}

#[test]
fn dwg_file() {
    fuzz("dwg", &dwg::plate(DxfVersion::AC1015), 0, 5);
}

#[test]
fn pdf_file() {
    fuzz("pdf", &pdf::mixed(), b' ', 1);
}
