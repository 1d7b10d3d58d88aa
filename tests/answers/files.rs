//! Files of answers: what they may be called, and what happens to one that is damaged or out of date.

use crate::common::Shop;
use crate::drawings::*;

struct Lid {
    shop: Shop,
    inches: String,
    millimetres: String,
}

fn lid() -> Lid {
    let shop = Shop::new();
    let seen = shop.put("in/lid.dxf", lid_in_inches()).seen("in/lid.dxf", &[]);
    let [inches, millimetres] = ["101.6", "4 x 2"].map(|label| seen.answer("maybe-wrong-unit", label).to_owned());
    Lid { shop, inches, millimetres }
}

const IN_INCHES: [&str; 1] = ["101.6x50.8 2h 0s"];

#[test]
fn answers_beside_the_drawings_count_under_any_name_and_encoding() {
    let Lid { shop, inches, .. } = lid();
    let utf16: Vec<u8> =
        format!("\u{feff}{}", inches.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let plain = inches.as_bytes();
    for (name, content) in
        [("job answers (1).toml", plain), ("download", plain), ("x.TOML.txt", &utf16), ("job.toml", plain)]
    {
        shop.put(&format!("in/{name}"), content).nest("in --strict").exits(0);
        assert_eq!(shop.reported().parts(), IN_INCHES, "{name}");
        std::fs::remove_file(shop.path(&format!("in/{name}"))).unwrap();
    }
}

#[test]
fn a_drawing_is_known_under_any_name_and_asked_about_afresh_when_it_changes() {
    let Lid { shop, inches, .. } = lid();
    shop.put("kept/old.toml", &inches).put("cover.DXF", lid_in_inches().replace('\n', "\r\n"));
    shop.nest("cover.DXF --answers kept --strict").exits(0);
    assert_eq!(shop.reported().parts(), IN_INCHES);

    shop.put("cover.DXF", lid_in_inches().replace("3.5", "3.25")).nest("cover.DXF --answers kept").exits(0);
    assert_eq!(shop.reported().codes(), ["maybe-wrong-unit"]);
    shop.nest("cover.DXF --answers kept/old.toml")
        .exits(3)
        .finds("bad-answers")
        .says("lid.dxf, which is not in the job");
}

#[test]
fn a_damaged_file_stops_the_job_and_is_kept() {
    let Lid { shop, inches, .. } = lid();
    let cut_short = &inches[..inches.find("reading").unwrap()];
    shop.put("in/saved.toml", cut_short).nest("in").exits(1).says("saved.toml, line 1").finds("bad-answers");
    assert!(shop.text("in/saved.toml") == cut_short && !shop.path("out").exists());
    shop.put("in/saved.toml", inches.replace("\"25.4\"", "\"-1\"")).nest("in").exits(1).finds("bad-answers");
}

#[test]
fn of_two_answers_the_later_counts_and_equals_leave_the_doubt() {
    let Lid { shop, inches, millimetres } = lid();
    assert_eq!(shop.seen("in/lid.dxf", &[&inches, &millimetres]).codes(), ["maybe-wrong-unit", "answers-disagree"]);
    let earlier = format!("{millimetres}saved = \"2026-01-01T10:00:00Z\"\n");
    let later = format!("{inches}saved = \"2026-01-01T10:05:00Z\"\n");
    for answers in [[&*earlier, &*later], [&*later, &*earlier]] {
        assert_eq!(shop.seen("in/lid.dxf", &answers).parts(), IN_INCHES);
    }
}

#[test]
fn convert_follows_answers() {
    let Lid { shop, inches, .. } = lid();
    shop.put("a.toml", inches).run("convert in/lid.dxf lid.svg --answers a.toml").exits(0);
    assert_eq!(shop.seen("lid.svg", &[]).parts(), IN_INCHES);
}

#[test]
fn what_a_failed_run_left_in_the_job_s_own_folder_is_no_part() {
    let Lid { shop, inches, .. } = lid();
    shop.nest("in -o in --sheet 12x12").exits(1);
    assert!(shop.path("in/review.html").exists() && shop.path("in/doubts").exists());
    shop.put("in/answers.toml", inches).nest("in -o in --strict").exits(0);
    let report = crate::Seen(serde_json::from_str(&shop.text("in/report.json")).unwrap());
    assert_eq!(report.parts(), IN_INCHES);
    assert_eq!(report.0["warnings"].as_array().unwrap().len(), 1, "only the note of the answer: {report:#?}");
}
