//! Finds the Order, Due and Priority columns. "Order" also heads a row's place, a quantity and a vendor's number.

use std::collections::HashMap;
use std::sync::LazyLock;

use itertools::Itertools;

use super::{dates, priorities};
use crate::order::clues::unaccented;
use crate::order::lists::catalogue::Catalogue;
use crate::order::lists::cells;
use crate::order::lists::headings::{self, Guess, Heading, Rank};
use crate::order::lists::section::Section;
use crate::order::lists::table::ListRow;

/// These count only as whole headings, since "Order Qty" and "Delivery address" are something else. Of two for one
/// thing, the earlier is preferred.
const HEADINGS: [(Heading, &str); 3] = [
    (
        Heading::Order,
        "order orders salesorder customerorder workorder worksorder productionorder purchaseorder auftrag kundenauftrag \
         fertigungsauftrag auftrags kommission kommissions bestellung bestell commande cde pedido orden ordem encomenda \
         ordine commessa opdracht bestelling zamówienie zamówienia zlecenie zlecenia zakázka zakázky objednávka \
         objednávky zákazka ordre ordrer beställning tilaus rendelés megrendelés comandă narudžba nalog sipariş заказ \
         заказа замовлення поръчка παραγγελία đơnhàng הזמנה 订单 订单号 订单编号 訂單 訂單號 工单 工单号 注文 注文番号 受注番号 注番 \
         주문 주문번호 po customerpo so wo job",
    ),
    (
        Heading::Due,
        "due duedate datedue dueby dueon deadline neededby needby needdate dateneeded requiredby requireddate \
         daterequired deliverydate deliverby shipdate shipby shippingdate promiseddate delivery termin liefertermin \
         lieferdatum fertigungstermin wunschtermin fällig fälligam fälligkeit fälligkeitsdatum frist échéance \
         datedéchéance délai datedelivraison datelivraison livraison datelimite entrega fechadeentrega fechaentrega \
         fechalímite vencimiento plazo datadeentrega prazo scadenza consegna datadiconsegna dataconsegna leverdatum \
         levering terminrealizacji termindostawy datadostawy termíndodání datumdodání leveransdatum leveringsdato \
         toimituspäivä määräpäivä határidő termen teslimtarihi срок срокизготовления датаотгрузки срокпоставки \
         термін προθεσμία hạngiao 交期 交货期 交货日期 交貨日期 納期 납기 납기일",
    ),
    (
        Heading::Priority,
        "priority prio urgency priorität prioritaet dringlichkeit priorité urgence prioridad urgencia prioridade priorità \
         urgenza prioriteit priorytet priorita prioritet prioriteetti prioritás prioritate öncelik приоритет срочность \
         пріоритет προτεραιότητα ưutiên עדיפות 优先级 優先級 優先度 優先順位 우선순위 rush urgent eilt dringend",
    ),
];
/// What may stand before or after a word for an order, as in "Order No." and "Numéro de commande".
const NUMBER: &str = "no nr n num number nummer numero numer id ref name code de do del cislo номер";
/// Beside other words these still head a date, as in "Customer due date".
const SURELY_DUE: &str = "due deadline liefertermin lieferdatum echeance scadenza";
/// Words that head who an order is for.
const CUSTOMER: &str = "customer client kunde cliente klant klient";
/// A row's place and a quantity to buy are below this, and most order numbers are not.
const SMALL_NUMBER: usize = 1000;

static KNOWN: LazyLock<HashMap<String, Guess>> = LazyLock::new(|| {
    let ranked = |&(heading, words): &(Heading, &'static str)| {
        let guess = move |(place, word)| (unaccented(word), Guess { heading, rank: Rank::Whole(place) });
        words.split_whitespace().enumerate().map(guess)
    };
    HEADINGS.iter().flat_map(ranked).collect()
});

/// What a heading of these unaccented words says, if it is one of the three.
pub fn heading(words: &[String]) -> Option<Guess> {
    let is_among = |word: &str, known: &str| known.split(' ').any(|known| known == word);
    let numbered = || {
        let rest: String = words.iter().map(String::as_str).filter(|word| !is_among(word, NUMBER)).collect();
        let stems = NUMBER.split(' ').filter(|end| end.len() > 1).filter_map(|end| rest.strip_suffix(end));
        [rest.as_str()].into_iter().chain(stems).find_map(|stem| {
            KNOWN.get(stem).copied().filter(|guess| guess.heading == Heading::Order && (stem == rest || stem.len() > 2))
        })
    };
    let qualified = || {
        let is_due = words.len() <= 3
            && words.iter().any(|word| is_among(word, SURELY_DUE))
            && !words.iter().any(|word| headings::is_quantity_word(word));
        is_due.then_some(Guess { heading: Heading::Due, rank: Rank::Qualified })
    };
    KNOWN.get(&words.concat()).copied().or_else(numbered).or_else(qualified)
}

/// Takes their meaning from the columns whose cells speak against it.
pub fn settle_columns(section: &mut Section, catalogue: &Catalogue) {
    for column in section.columns.all(Heading::Due) {
        let is_about_time = |cell: &str| dates::may_be_date(cell) || priorities::is_at_once(cell);
        if !section.cells(column).any(is_about_time) {
            section.columns.set(column, Heading::Harmless);
        }
    }
    for column in section.columns.all(Heading::Order) {
        let text = section.heading_text(column);
        if headings::may_be_vendors_number(text) && is_vendors_number(section, column, catalogue) {
            section.columns.set(column, Heading::Price);
        } else if section.cells(column).next().is_none()
            || names_the_drawings(section, column, catalogue)
            || (!headings::is_number(text) && is_place_or_quantity(section, column))
        {
            section.columns.set(column, Heading::Remark);
        }
    }
}

/// The parts that are cut have an order's number too, and no vendor beside it. In a shopping list, each row has its own.
fn is_vendors_number(section: &Section, column: usize, catalogue: &Catalogue) -> bool {
    let columns = &section.columns;
    let names = [Heading::File, Heading::Name, Heading::Item].map(|heading| columns.all(heading)).concat();
    let is_drawn = |row: &ListRow| names.iter().any(|&name| !catalogue.candidates(row.cell(name)).is_empty());
    let parts = section.rows.iter().filter(|row| is_drawn(row) || columns.fit_a_rectangle(row)).collect_vec();
    let has_order =
        |row: &ListRow| !row.cell(column).is_empty() && row.under(columns.first(Heading::Vendor)).is_empty();
    let ordered = parts.iter().filter(|row| has_order(row)).count();
    let is_shopping_list = 2 * parts.len() < section.cells(column).count() && section.cells(column).all_unique();
    ordered == 0 || 2 * ordered < parts.len() || is_shopping_list
}

fn names_the_drawings(section: &Section, column: usize, catalogue: &Catalogue) -> bool {
    let is_named = [Heading::File, Heading::Name].iter().any(|&heading| section.columns.first(heading).is_some());
    !is_named && section.cells(column).any(|cell| !catalogue.find(cell).is_empty())
}

fn is_place_or_quantity(section: &Section, column: usize) -> bool {
    let columns = &section.columns;
    let number = |cell| cells::quantity(cell).ok().filter(|number| *number < SMALL_NUMBER);
    let Some(numbers) = section.cells(column).map(number).collect::<Option<Vec<_>>>() else { return false };
    let Some(quantity) = columns.first(Heading::Quantity) else { return true };
    let names_customer =
        |column| section.heading_words(column).split(' ').any(|word| CUSTOMER.split(' ').any(|known| known == word));
    if columns.first(Heading::Due).is_some() || (0..section.width()).any(names_customer) {
        return false;
    }
    let counts_in = |step: usize| numbers.iter().sorted().zip(1_usize..).all(|(number, place)| *number == step * place);
    // A part that stands twice does so for two orders.
    let name = columns.first(Heading::File).or(columns.first(Heading::Name));
    let is_place = (counts_in(1) || counts_in(10)) && name.is_none_or(|name| section.cells(name).all_unique());
    let has_unit = section.cells(column).any(|cell| cell.ends_with(char::is_alphabetic));
    let repeats_quantity = numbers.len() > 1 && section.rows.iter().all(|row| row.cell(column) == row.cell(quantity));
    is_place || has_unit || repeats_quantity || numbers.contains(&0)
}
