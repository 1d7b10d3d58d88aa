//! Seeded drawings of several plates, each with a doubt of its own.

use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::Seen;
use crate::common::Shop;
use crate::drawings::*;

const SEEDS: std::ops::Range<u64> = 0..6;

struct Scene {
    shop: Shop,
    random: StdRng,
    /// The code of each plate's doubt, and the plate's height, which tells its parts from the others'.
    plates: Vec<(&'static str, f64)>,
    entities: Vec<Entity>,
    unanswered: Seen,
}

fn scene(seed: u64) -> Scene {
    let mut random = StdRng::seed_from_u64(seed);
    let mut kinds = [0, 1, 2, 3];
    kinds.shuffle(&mut random);
    let mut plates = Vec::new();
    let mut entities = Vec::new();
    for (place, kind) in (0..random.random_range(2..=4)).zip(kinds) {
        let height = 61.0 + 10.0 * f64::from(place) + f64::from(random.random_range(0..8));
        entities.extend(doubted_plate(kind, 150.0 * f64::from(place) + random.random_range(0.0..20.0), height));
        plates.push((PLATE_DOUBTS[kind], height));
    }
    let shop = Shop::new();
    let unanswered = shop.put("plates.dxf", dxf(&entities)).seen("plates.dxf", &[]);
    Scene { shop, random, plates, entities, unanswered }
}

impl Scene {
    /// For each doubt, the answer of some reading that nestd did not take.
    fn other_answers(&mut self) -> Vec<String> {
        let other = |(code, _): &(&str, f64)| {
            self.unanswered.choices(code)[1..].choose(&mut self.random).unwrap()["answer"].as_str().unwrap().to_owned()
        };
        self.plates.iter().map(other).collect()
    }

    fn seen(&self, answers: &[String]) -> Seen {
        self.shop.seen("plates.dxf", &Vec::from_iter(answers.iter().map(String::as_str)))
    }
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

#[test]
fn an_answer_changes_only_its_subject_and_silences_no_other_question() {
    for mut scene in SEEDS.map(scene) {
        for (answer, (code, height)) in scene.other_answers().into_iter().zip(&scene.plates) {
            let after = scene.seen(&[answer]);
            let of_others = |seen: &Seen| {
                let is_other = |part: &&serde_json::Value| {
                    part["size"][1].as_f64().is_some_and(|own| own > 60.0 && own != *height)
                };
                let parts = seen.0["parts"].as_array().unwrap().iter().filter(is_other);
                Vec::from_iter(
                    parts.map(|part| ["size", "area", "holes", "slits", "marks"].map(|key| part[key].clone())),
                )
            };
            assert_eq!(of_others(&after), of_others(&scene.unanswered));
            assert_ne!(after.0["parts"], scene.unanswered.0["parts"], "the answer to {code} changes nothing");
            let others: Vec<_> =
                scene.unanswered.questions().into_iter().filter(|doubt| doubt["code"] != *code).collect();
            assert_eq!(after.questions(), others);
        }
    }
}

#[test]
fn confirming_changes_nothing_but_that_the_doubts_go() {
    for scene in SEEDS.map(scene) {
        let chosen = scene
            .plates
            .iter()
            .map(|(code, _)| scene.unanswered.choices(code)[0]["answer"].as_str().unwrap().to_owned());
        let confirmed = scene.seen(&Vec::from_iter(chosen));
        assert_eq!((&confirmed.0["parts"], confirmed.codes()), (&scene.unanswered.0["parts"], vec![]));
    }
}

#[test]
fn answers_can_be_given_in_any_order_and_outlast_an_answer_about_the_scale() {
    for mut scene in SEEDS.map(scene) {
        let mut answers = scene.other_answers();
        let together = scene.seen(&answers);
        answers.shuffle(&mut scene.random);
        assert_eq!(scene.seen(&answers).0, together.0);

        let drawing = answers[0].lines().find(|line| line.starts_with("drawing = ")).unwrap();
        answers.push(format!("[[answer]]\n{drawing}\nquestion = \"scale\"\nreading = \"1.25\"\n"));
        let scaled = scene.seen(&answers);
        let counts = |seen: &Seen| {
            sorted(Vec::from_iter(seen.parts().iter().map(|part| part.split_once(' ').unwrap().1.to_owned())))
        };
        assert_eq!((counts(&scaled), scaled.codes()), (counts(&together), vec![]));
        assert_ne!(scaled.parts(), together.parts());
    }
}

#[test]
fn the_order_of_a_file_s_entities_changes_nothing() {
    for mut scene in SEEDS.map(scene) {
        scene.entities.shuffle(&mut scene.random);
        let shuffled = scene.shop.put("shuffled.dxf", dxf(&scene.entities)).seen("shuffled.dxf", &[]);
        assert_eq!(
            (shuffled.parts(), sorted(shuffled.codes())),
            (scene.unanswered.parts(), sorted(scene.unanswered.codes()))
        );
    }
}
