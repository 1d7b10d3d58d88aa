use super::*;

#[test]
fn each_reason() {
    let because = "it lies on no part, and its pen is not cut";
    (plate() + rectangle(120.0, 0.0, 150.0, 30.0).dashed()).doubted(because, PLATE);
    (plate() + rectangle(120.0, 0.0, 150.0, 30.0).exploded().on("Engrave")).doubted(because, PLATE);
    (plate() + circle(120.0, 0.0, 3.0).on("Pocket")).doubted(because, PLATE);
    let thin = rectangle(120.0, 0.0, 150.0, 30.0) + window(130.0) + window(50.0);
    let found = (plate().on("CUT 6MM") + thin.on("CUT 3MM"))
        .sure("it lies on no part, and so is a part of thinner stock", (2, 1, 5800.0));
    found.has("shape-cut");
    assert!(codes(&found).contains(&"depths-differ") && found.parts[0].marks.len() == 1);
}
