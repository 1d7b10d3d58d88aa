//! A priority as people write it.

use crate::order::clues::unaccented;
use crate::order::lists::cells;

pub const URGENT: i32 = 2;
pub const HIGH: i32 = 1;
pub const NORMAL: i32 = 0;
pub const LOW: i32 = -1;

/// The first word of each is the one that nestd writes.
const WORDS: [(i32, &str); 4] = [
    (
        URGENT,
        "urgent rush asap immediately immediate now critical highest top hot express expedite emergency eilt eilig eil \
         eilauftrag dringend sofort höchste urgente urgence critique spoed pilne pilny naléhavé akut brådskande haster \
         kiireellinen sürgős acil срочно срочный терміново 紧急 加急 緊急 至急 特急 긴급",
    ),
    (
        HIGH,
        "high hi h important hoch hohe wichtig haute haut élevée élevé alta alto hoog wysoki wysoka vysoká hög høj høy \
         korkea magas ridicată yüksek высокий высокая високий 高 높음",
    ),
    (
        NORMAL,
        "normal medium med mid m standard regular routine mittel normale moyenne moyen media normaal gemiddeld normalny \
         średni normální střední medel normaali közepes orta обычный средний нормальный звичайний середній 中 普通 通常 보통",
    ),
    (
        LOW,
        "low lo l lowest later niedrig gering tief basse bas faible baja bajo baixa bassa laag niski niska nízká låg lav \
         matala alacsony scăzută düşük низкий низкая низький 低 낮음",
    ),
];
const VERY: &str = "very sehr très muy muito molto zeer bardzo очень";
const NOT: &str = "not no non nicht pas niet nie не";
const AT_ONCE: &str = "asap urgent rush immediately now sofort eilt dringend urgente spoed срочно 至急";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WrittenPriority {
    /// A word, which means the same in every list. The higher goes first.
    Level(i32),
    /// Only the column's other numbers tell what it means. A, B and C are 1, 2 and 3.
    Number(i32),
}

/// Whether a Due cell asks for the part at once.
pub fn is_at_once(cell: &str) -> bool {
    is_among(unaccented(cell).replace(['.', '!'], "").trim(), AT_ONCE)
}

pub fn parse(cell: &str) -> Option<WrittenPriority> {
    let text = unaccented(cell);
    let words: Vec<_> = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let has = |known: &str| words.iter().any(|word| is_among(word, known));
    if let Some(&(level, _)) = WORDS.iter().find(|(_, known)| has(known)) {
        // "urgent +3" is how a priority from a job file comes back in a list.
        let steps = text.rsplit(' ').next().filter(|last| last.starts_with(['+', '-']));
        let steps = steps.and_then(|steps| steps.parse::<i32>().ok()).unwrap_or(0);
        let level = if has(NOT) {
            NORMAL
        } else if has(VERY) {
            2 * level
        } else {
            level
        };
        return Some(WrittenPriority::Level(level.saturating_add(steps)));
    }
    let figure = text.trim_start_matches(|c: char| c.is_alphabetic() || " #.".contains(c));
    let number = figure.replace(',', ".").parse::<f64>().ok().filter(|number| number.fract() == 0.0);
    match (number, text.as_str()) {
        (Some(number), _) => Some(WrittenPriority::Number(number as i32)),
        (_, "a" | "b" | "c" | "d") => Some(WrittenPriority::Number(i32::from(text.as_bytes()[0] - b'a') + 1)),
        (_, "!" | "*") => Some(WrittenPriority::Level(HIGH)),
        (_, "!!" | "!!!") => Some(WrittenPriority::Level(URGENT)),
        _ => cells::yes_or_no(cell).map(|is_yes| WrittenPriority::Level(if is_yes { HIGH } else { NORMAL })),
    }
}

/// The cell that [`parse`] reads as this priority.
pub fn written(priority: i32) -> String {
    let nearest = priority.clamp(LOW, URGENT);
    let known = WORDS.iter().find(|(level, _)| *level == nearest).map_or("", |(_, known)| known);
    let word = known.split(' ').next().unwrap_or_default();
    if priority == nearest { word.into() } else { format!("{word} {:+}", priority - nearest) }
}

fn is_among(word: &str, known: &str) -> bool {
    known.split(' ').any(|known| if known.is_ascii() { known == word } else { unaccented(known) == word })
}

#[cfg(test)]
mod tests {
    use super::WrittenPriority::{Level, Number};
    use super::*;

    #[test]
    fn words_and_numbers_are_read() {
        for (expected, cells) in [
            (Some(Level(URGENT)), "RUSH|Urgent!|very high|sehr hoch|Срочно|긴급"),
            (Some(Level(HIGH)), "high|1 - High|Élevée|x|高"),
            (Some(Level(NORMAL)), "Medium|not urgent|no"),
            (Some(Level(LOW)), "low|niedrig"),
            (Some(Number(2)), "2|2,0|P2|Prio 2|#2|B"),
            (None, "blue|1.5|1-2"),
        ] {
            cells.split('|').for_each(|cell| assert_eq!(parse(cell), expected, "{cell}"));
        }
    }

    #[test]
    fn every_priority_can_be_written_down() {
        for priority in [i32::MIN, -7, -1, 0, 1, 2, 3, i32::MAX] {
            assert_eq!(parse(&written(priority)), Some(Level(priority)));
        }
    }
}
