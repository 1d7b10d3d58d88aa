//! AutoCAD's 255 numbered colours.

use crate::parts::Colour;

/// The colour on white paper, where index 7 is black.
pub fn colour_rgb(colour: Colour) -> [u8; 3] {
    match colour {
        Colour::Index(7) => [0; 3],
        Colour::Index(index) => on_screen(index),
        Colour::Rgb(rgb) => rgb,
    }
}

/// A colour on white paper, by its index if it is one of the seven that every CAD program has.
pub fn colour_of(rgb: [u8; 3]) -> Colour {
    (1..=7).map(Colour::Index).find(|basic| colour_rgb(*basic) == rgb).unwrap_or(Colour::Rgb(rgb))
}

/// The nearest colour index, and the lowest of those that are as near.
pub fn colour_index(colour: Colour) -> u8 {
    let distance = |a: [u8; 3], b: [u8; 3]| (0..3).map(|i| u32::from(a[i].abs_diff(b[i])).pow(2)).sum::<u32>();
    match colour {
        Colour::Index(index) => index,
        Colour::Rgb([0, 0, 0]) => 7,
        Colour::Rgb(rgb) => (1..=255).min_by_key(|&index| distance(rgb, on_screen(index))).unwrap_or(7),
    }
}

fn on_screen(index: u8) -> [u8; 3] {
    match index {
        1..=6 => on_screen(40 * index - 30),
        // 24 hues of 15°, each in five brightnesses, each of those full and then pale.
        10..=249 => [0, 8, 16].map(|primary| {
            let steps = (usize::from(index / 10) + 23 - primary) % 24;
            let quarters = 8_usize.saturating_sub(steps.min(24 - steps)).min(4);
            let eighths = if index.is_multiple_of(2) { 2 * quarters } else { 4 + quarters };
            ([255, 204, 153, 127, 76][usize::from(index % 10 / 2)] * eighths / 8) as u8
        }),
        0 => [0; 3],
        7..=9 => [[255, 128, 192][usize::from(index - 7)]; 3],
        250.. => [[51, 91, 132, 173, 214, 255][usize::from(index - 250)]; 3],
    }
}

#[cfg(all(test, feature = "dwg"))]
mod tests {
    use acadrust::types::Color;

    use super::*;

    #[test]
    fn the_rule_gives_the_table_that_acadrust_lists() {
        for index in 1..=255 {
            let (red, green, blue) = Color::Index(index).rgb().unwrap();
            assert_eq!(on_screen(index), [red, green, blue], "{index}");
            let nearest = Color::from_rgb(green, 99, blue).approximate_index();
            assert_eq!(i16::from(colour_index(Colour::Rgb([green, 99, blue]))), nearest);
        }
    }
}
