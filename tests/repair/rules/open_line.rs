use super::*;

#[test]
fn each_reason() {
    let relief = || line(&[(40.0, 0.0), (40.0, 20.0)]);
    let wide = Paint { stroke_width: Some(1.0), ..Paint::default() };
    let slits = |found: Assembly| slit_count(&found);
    assert_eq!(slits((plate() + relief()).doubted("it is drawn like the outline", PLATE)), 1);
    assert_eq!(slits((plate() + relief().on("Slits")).sure("it is drawn as a slit", PLATE)), 1);
    assert_eq!(slits((plate() + hinge()).sure("it is part of a living hinge", PLATE)), 18);
    for other in [relief().coloured(5), relief().painted(wide)] {
        assert_eq!(slits((plate() + other).sure("it differs from the outline in layer, colour or width", PLATE)), 0);
    }
    let because = "it differs from the outline in layer, colour or width, although it looks like a living hinge";
    assert_eq!(slits((plate() + hinge().coloured(5)).doubted(because, PLATE)), 0);
    assert_eq!(slits((holed() + line(&[(7.0, 10.0), (23.0, 10.0)])).sure("it is a centre line or a thread", HOLED)), 0);
    let cross = line(&[(42.0, 25.0), (58.0, 25.0)]) + line(&[(50.0, 17.0), (50.0, 33.0)]);
    let because = "it looks like lettering, although it is drawn like the outline";
    assert_eq!(slits((plate() + cross).doubted(because, PLATE)), 0);
}
