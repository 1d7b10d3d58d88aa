use super::*;

#[test]
fn each_reason() {
    let views = || plate() + rectangle(120.0, 0.0, 126.0, 50.0);
    views().doubted("only its place speaks for a side view", (2, 0, 5300.0));
    views().gives_with("side_views = 'ignore'", PLATE, "view-left-out");
    (views() + titled_sheet()).doubted("it is level with the part in a technical drawing", PLATE);
}
