//! A date as spreadsheets and people write it.

use std::ops::RangeInclusive;

use itertools::Itertools;
use jiff::Span;
use jiff::civil::{Date, ISOWeekDate, Weekday, date};

use crate::order::clues::{is_in, unaccented};

/// Without accents. A `*` stands for any ending.
const MONTHS: [&str; 12] = [
    "jan* ene enero gen gennaio sty* led* tammi* oca* ian* янв* січ*",
    "feb* fev* lut* unor* helmi* sub* фев* лют*",
    "mar march mars marz maerz mrz marzo marco maart mrt marca marts mart martie marcius brez* maalis* мар* бер*",
    "apr* avr* abr* kwi* dub* huhti* nis* апр* кві*",
    "may mai mayo maio mag maggio mei maj maja majus mayıs kvet* touko* маи мая тра*",
    "jun* juin giu* cze* cerven cervna kesa* haz* iun* июн* чер*",
    "jul* juil* lug* lip* cervenec cervence heina* tem* iul* июл* лип*",
    "aug* aou* ago* sie* srp* elo* agu* авг* сер*",
    "sep* set* wrz* zari syys* eyl* szep* сен* вер*",
    "oct* okt* ott* out outubro paz* rij* loka* eki* окт* жов*",
    "nov* lis* marras* kas* noi* ноя* лис*",
    "dec* dez* dic* des desember gru* pros* joulu* ara* дек* гру*",
];
const WEEK: &str = "w wk week cw kw woche semaine sem semana settimana vecka uge uke";
/// The days from 2000 to 2099, as spreadsheets count them from [`SERIAL_ZERO`].
const SERIALS: RangeInclusive<i32> = 36_526..=73_050;
const SERIAL_ZERO: Date = date(1899, 12, 30);
const YEARS: RangeInclusive<i32> = 2000..=2099;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum First {
    Day,
    Month,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WrittenDate {
    /// `first` is what its figures show of the list's way to write a date.
    Sure { date: Date, first: Option<First> },
    /// Such as 03/04/2031.
    TwoWays { day_first: Date, month_first: Date },
}

/// Whether somebody may have meant a date by it. A bare 3 is a number of days or of parts.
pub fn may_be_date(cell: &str) -> bool {
    let has_month = || words(&unaccented(cell)).any(|word| month(word).is_some());
    cell.contains(|c: char| c.is_ascii_digit()) && cell.len() > 2 || has_month()
}

/// A date with no year is the one nearest to `today`, and a week is its Monday.
pub fn parse(cell: &str, today: Date) -> Option<WrittenDate> {
    let text = unaccented(cell);
    let text = without_time(&text);
    let sure = |date: Option<Date>| Some(WrittenDate::Sure { date: date?, first: None });
    let figures = text.split(|c: char| !c.is_ascii_digit()).filter(|figure| !figure.is_empty());
    let numbers: Vec<i32> = figures.map(|figure| figure.parse().ok()).collect::<Option<_>>()?;
    let day = |year: Option<i32>, month: i32, day: i32| {
        in_year(year, today, |year| Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok())
    };
    let monday = |year: Option<i32>, week: i32| {
        in_year(year, today, |year| Some(ISOWeekDate::new(year, week.try_into().ok()?, Weekday::Monday).ok()?.date()))
    };
    // "mar." is a Tuesday too, and stands before the month.
    let named = words(text).filter_map(month).last();
    let is_week = words(text).any(|word| is_in(word, WEEK));
    match (&numbers[..], named) {
        (&[week], None) if is_week => sure(monday(None, week)),
        (&[year @ (100..), week] | &[week, year], None) if is_week => sure(monday(Some(year), week)),
        (&[number], Some(month)) => sure(day(None, month, number)),
        (&[year @ (100..), number] | &[number, year], Some(month)) => sure(day(Some(year), month, number)),
        (&[serial] | &[serial, _], None) if SERIALS.contains(&serial) => {
            sure(SERIAL_ZERO.checked_add(Span::new().days(serial)).ok())
        }
        (&[joined @ (10_000_000..)], None) => sure(day(Some(joined / 10_000), joined / 100 % 100, joined % 100)),
        (&[year @ (100..), month, number], _) => sure(day(Some(year), month, number)),
        (&[month, number], None) if words(text).any(|word| ["月", &unaccented("월")].contains(&word)) => {
            sure(day(None, month, number))
        }
        (&[one, other] | &[one, other, _], _) => {
            let year = numbers.get(2).copied();
            // "2-3 weeks" is no date.
            if year.is_none() && words(text).next().is_some() {
                return None;
            }
            let has_points = !text.contains(['/', '-']) && text.contains('.');
            match (day(year, other, one), day(year, one, other)) {
                (Some(date), _) if has_points || one == other => sure(Some(date)),
                (Some(day_first), Some(month_first)) => Some(WrittenDate::TwoWays { day_first, month_first }),
                (Some(date), None) => Some(WrittenDate::Sure { date, first: Some(First::Day) }),
                (None, date) => Some(WrittenDate::Sure { date: date?, first: Some(First::Month) }),
            }
        }
        _ => None,
    }
}

fn in_year(year: Option<i32>, today: Date, date: impl Fn(i16) -> Option<Date>) -> Option<Date> {
    match year.map(|year| if year < 100 { YEARS.start() + year } else { year }) {
        Some(year) => date(Some(year).filter(|year| YEARS.contains(year))?.try_into().ok()?),
        None => {
            (today.year() - 1..=today.year() + 1).filter_map(date).min_by_key(|date| today.duration_until(*date).abs())
        }
    }
}

fn without_time(text: &str) -> &str {
    text.split_once(':').map_or(text, |(before, _)| before.trim_end_matches(|c: char| c.is_ascii_digit()))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

fn month(word: &str) -> Option<i32> {
    MONTHS.iter().zip(1..).filter(|(names, _)| is_in(word, names)).map(|(_, month)| month).exactly_one().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TODAY: Date = date(2030, 12, 10);

    #[test]
    fn one_day_is_written_in_many_ways() {
        let cells = "2031-03-20|2031/3/20|2031. 03. 20.|20.03.2031|20.3.31|3/20/2031|20/03/31|20-03-2031|20310320|47927|\
                     47927.5|2031-03-20T14:30:00Z|3/20/2031 12:00 AM|20 March 2031|March 20th, 2031|20-Mar-31|20-Mar|\
                     Thu, 20 Mar 2031|20. März 2031|mar. 20 mars 2031|20 de marzo de 2031|20 марта 2031 г.|\
                     2031年3月20日|3月20日|3월 20일|20.03.|3/20|by 20.03.2031";
        for cell in cells.split('|') {
            let read = parse(cell, TODAY);
            assert!(matches!(read, Some(WrittenDate::Sure { date: read, .. }) if read == date(2031, 3, 20)), "{cell}");
        }
    }

    #[test]
    fn a_week_is_its_monday() {
        for cell in ["KW 12", "2031-W12", "week 12/2031", "CW12/31"] {
            assert_eq!(parse(cell, TODAY), Some(WrittenDate::Sure { date: date(2031, 3, 17), first: None }), "{cell}");
        }
    }

    #[test]
    fn only_slashes_and_dashes_are_read_in_two_ways() {
        let [day_first, month_first] = [date(2031, 4, 3), date(2031, 3, 4)];
        assert_eq!(parse("03/04/2031", TODAY), Some(WrittenDate::TwoWays { day_first, month_first }));
        assert_eq!(parse("03.04.2031", TODAY), Some(WrittenDate::Sure { date: day_first, first: None }));
    }

    #[test]
    fn what_is_no_date_is_not_read() {
        for cell in "31.02.2031|Friday|March 2031|2-3 weeks|12|2031|99999999999999|1.1.1031|13/13/31|:|".split('|') {
            assert_eq!(parse(cell, TODAY), None, "{cell}");
        }
    }
}
