//! The refusals of drawings that are past sorting.

use super::*;

#[test]
fn a_chain_of_notches_that_each_lay_the_next_open_is_refused() {
    let link = |index: f64| rectangle(-3.0, 10.0, 7.0, 20.0).moved(8.0 * index, 3.0 * (index % 2.0));
    (rectangle(0.0, 0.0, 200.0, 50.0) + repeated(14, link)).is_refused("contours-cross");
}

#[test]
fn thousands_of_contours_in_one_place_are_refused() {
    let rings = (0..2500).map(|index| circle(0.0, 0.0, 10.0 + f64::from(index)));
    rings.fold(Sketch::default(), Add::add).is_refused("too-tangled");
}
