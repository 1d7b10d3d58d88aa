//! Nests a drop, and sums up what came of it.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::common::{Shop, rectangle, zip};

/// A folder `in` with drawings of these stems, split at `|`. No two have the same bytes.
pub fn drawings(stems: &str) -> Shop {
    let shop = Shop::new();
    for (index, stem) in stems.split('|').filter(|stem| !stem.is_empty()).enumerate() {
        shop.put(&format!("in/{stem}.dxf"), rectangle(100.0 + index as f64, 50.0));
    }
    shop
}

pub fn listed(stems: &str, list: impl AsRef<[u8]>) -> Shop {
    let shop = drawings(stems);
    shop.put("in/list.csv", list);
    shop
}

/// A drawing of rectangles of these lengths in a row, with a note below each of the first.
pub fn plates(lengths: &[f64], notes: &[&str]) -> String {
    let plate = |(index, length): (usize, &f64)| {
        let left = 300.0 * index as f64;
        let corners = [(left, 0), (left + length, 0), (left + length, 40), (left, 40)];
        let corners = corners.map(|(x, y)| format!("10|{x}|20|{y}|")).concat();
        let note = notes.get(index).map(|note| format!("0|TEXT|8|0|10|{left}|20|-12|40|5|1|{note}|"));
        format!("0|LWPOLYLINE|8|0|90|4|70|1|{corners}{}", note.unwrap_or_default())
    };
    let entities: String = lengths.iter().enumerate().map(plate).collect();
    format!("0|SECTION|2|HEADER|9|$INSUNITS|70|4|0|ENDSEC|0|SECTION|2|ENTITIES|{entities}0|ENDSEC|0|EOF|")
        .replace('|', "\n")
}

#[track_caller]
pub fn assert_lists(stems: &str, cases: &[(&str, &str)]) {
    for (list, expected) in cases {
        assert_eq!(outcome(&listed(stems, list)), *expected, "{list}");
    }
}

/// The messages of the last job's findings with this code.
pub fn findings(shop: &Shop, code: &str) -> Vec<String> {
    let report = shop.report();
    let own = report["warnings"].as_array().unwrap().iter().filter(|finding| finding["code"] == code);
    own.map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

/// Nests `in`. Gives `name=placed` for the parts of each material, then ` ! ` and the codes of all doubts and errors.
pub fn outcome(shop: &Shop) -> String {
    outcome_with(shop, "")
}

pub fn outcome_with(shop: &Shop, flags: &str) -> String {
    let run = shop.nest(&format!("in {flags}"));
    assert!(matches!(run.code, Some(0 | 3)), "{run:#?}");
    let report = shop.report();
    let parts = report["parts"].as_array().unwrap();
    let materials = parts.chunk_by(|a, b| (&a["material"], &a["thickness"]) == (&b["material"], &b["thickness"]));
    let placed = |part: &Value| format!("{}={}", part["name"].as_str().unwrap(), part["placed"]);
    let text = Vec::from_iter(materials.map(|parts| Vec::from_iter(parts.iter().map(placed)).join(" "))).join(" / ");
    let grave = report["warnings"].as_array().unwrap().iter().filter(|finding| finding["level"] != "note");
    let codes: BTreeSet<_> = grave.map(|finding| finding["code"].as_str().unwrap()).collect();
    if codes.is_empty() { text } else { format!("{text} ! {}", Vec::from_iter(codes).join(" ")) }
}

/// Nests `in`. Gives `order/name=placed@due` for each part, then ` ! ` and the codes of all doubts and errors.
pub fn orders(shop: &Shop, flags: &str) -> String {
    let codes = outcome_with(shop, flags).split_once(" ! ").map(|(_, codes)| format!(" ! {codes}"));
    let entry = |part: &Value| {
        let order = part["order"].as_str().map(|order| format!("{order}/")).unwrap_or_default();
        let due = part["due"].as_str().map(|due| format!("@{due}")).unwrap_or_default();
        format!("{order}{}={}{due}", part["name"].as_str().unwrap(), part["placed"])
    };
    Vec::from_iter(shop.report()["parts"].as_array().unwrap().iter().map(entry)).join(" ") + &codes.unwrap_or_default()
}

/// The angles at which a part was placed, within a half turn.
pub fn angles(shop: &Shop, name: &str) -> BTreeSet<i64> {
    let report = shop.report();
    let placements =
        report["sheets"].as_array().unwrap().iter().flat_map(|sheet| sheet["placements"].as_array().unwrap());
    let own = placements.filter(|place| report["parts"][place["part"].as_u64().unwrap() as usize]["name"] == name);
    own.map(|place| place["rotation"].as_f64().unwrap() as i64 % 180).collect()
}

/// A zip whose names are these very bytes, with no mark of their encoding.
pub fn old_zip(entries: &[(&[u8], &[u8])]) -> Vec<u8> {
    let stand_ins: Vec<_> =
        entries.iter().zip('p'..).map(|((name, _), letter)| letter.to_string().repeat(name.len())).collect();
    let mut bytes =
        zip(&Vec::from_iter(stand_ins.iter().zip(entries).map(|(name, (_, content))| (name.as_str(), *content))));
    for (stand_in, (name, _)) in stand_ins.iter().zip(entries) {
        while let Some(at) = bytes.windows(name.len()).position(|window| window == stand_in.as_bytes()) {
            bytes[at..at + name.len()].copy_from_slice(name);
        }
    }
    bytes
}
