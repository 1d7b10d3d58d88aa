//! Answers, with a kill or a full disk at every step.

use crate::answers::{lengths, scale};
use crate::crashes::fault_tests;
use crate::rack_crashes::{SETTINGS, at_every_step_until, is_recorded};
use crate::shop::{Shop, plate, stock};

fn check_remembered(shop: &Shop, reading: &str) {
    let stored = shop.list("answers");
    assert_eq!(stored.len(), 1, "{stored:?}");
    let text = shop.read(&format!("answers/{}", stored[0]));
    assert!(text.matches("[[answer]]").count() == 1 && text.contains(&format!("reading = \"{reading}\"")), "{text}");
}

/// Changes an answer that came with the job's drawing. Once it is taken back, the job is like any result that came back.
fn answer_at_every_step(action: &str) {
    let earlier = Shop::new(SETTINGS);
    earlier.put("stock/200x100.txt", "");
    let daemon = earlier.start();
    let report = earlier.nest("lid", &[("lid.dxf", &plate(30)), ("old.toml", &scale(&plate(30), 2.0, None))]);
    earlier.wait("the queue's end", || earlier.is_idle());
    drop(daemon);
    let text = scale(&plate(30), 3.0, Some(&report));
    let prepare = |shop: &Shop| {
        earlier.tree("").iter().for_each(|file| shop.put(file, earlier.read(file)));
        shop.drop_file("x (1).toml", &text);
    };
    at_every_step_until(
        |shop| is_recorded(shop, r#""is_taken_back":true"#),
        action,
        prepare,
        |shop| shop.history().len() == 2,
        |shop| {
            let report = shop.result("lid");
            assert_eq!((lengths(&report), stock(&report)), (vec![90.0], vec!["stock/200x100.txt"]));
            assert_eq!(shop.list("outbox"), ["lid", "lid (replaced)"]);
            assert!(shop.read("outbox/lid (replaced)/replaced.txt").starts_with("DO NOT CUT"));
            assert_eq!(shop.tree("outbox/lid/input"), ["lid.dxf", "old.toml"]);
            assert_eq!(shop.tree("").iter().filter(|file| file.ends_with("200x100.txt")).count(), 1);
            assert_eq!(shop.copies_of(&text), 1);
            check_remembered(shop, "3");
        },
    );
}

fault_tests! {
    fn kill_and_full_disk_at_every_step_of_a_file_of_answers() {
        ["kill", "full"].into_iter().for_each(answer_at_every_step);
    }

    fn kill_at_every_step_of_learning_answers_that_come_with_a_drawing() {
        let prepare = |shop: &Shop| shop.drop_folder("lid", &[("lid.dxf", &plate(30)), ("x.toml", &scale(&plate(30), 2.0, None))]);
        at_every_step_until(|shop| is_recorded(shop, "answered"), "kill", prepare, |shop| shop.path("outbox/lid").exists(), |shop| check_remembered(shop, "2"));
    }
}
