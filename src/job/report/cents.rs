//! The parts' shares in whole cents, rounded so that they add up to their orders' sums and to the job's.

use std::fmt;
use std::iter::Sum;

use super::fields::{Report, Shares};

/// Hundredths of the shop's currency.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cents(u128);

impl Cents {
    fn nearest(amount: f64) -> Self {
        Self((100.0 * amount).round() as u128)
    }

    /// Rounds each amount down, and gives the cents that are left to the amounts that lost most by that.
    fn split(self, amounts: &[f64]) -> Vec<Self> {
        let mut shares = Vec::from_iter(amounts.iter().map(|amount| Self((100.0 * amount) as u128)));
        let left = self.0.saturating_sub(shares.iter().copied().sum::<Self>().0);
        let mut by_loss = Vec::from_iter((0..amounts.len()).filter(|&index| amounts[index] > 0.0));
        by_loss.sort_by(|&a, &b| (100.0 * amounts[b]).fract().total_cmp(&(100.0 * amounts[a]).fract()));
        by_loss.into_iter().zip(0..left).for_each(|(index, _)| shares[index].0 = shares[index].0.saturating_add(1));
        shares
    }
}

impl Sum for Cents {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        Self(amounts.fold(0, |sum, amount| sum.saturating_add(amount.0)))
    }
}

impl fmt::Display for Cents {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

/// What all placed copies of a part cost, or of several parts. A figure is `None` unless it is known for all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Amounts {
    pub material: Option<Cents>,
    pub machine: Option<Cents>,
    pub total: Option<Cents>,
}

/// The amounts of each of a report's parts. A part with no copy placed has none.
pub struct Bill(Vec<Option<Amounts>>);

impl Bill {
    pub fn new(report: &Report) -> Self {
        let exact = |share: fn(&Shares) -> Option<f64>| {
            Vec::from_iter(report.parts.iter().map(|part| share(&part.shares).unwrap_or(0.0) * part.placed as f64))
        };
        let material = exact(|shares| shares.material_cost);
        let machine = exact(|shares| shares.machine_cost);
        let sums = [&material, &machine].map(|column| column.iter().sum::<f64>());
        let totals = Cents::nearest(sums[0] + sums[1]).split(&sums);
        let orders = Vec::from_iter(report.parts_by_order().into_iter().map(|order| order.parts));
        let material = split_by_order(totals[0], &material, &orders);
        let machine = split_by_order(totals[1], &machine, &orders);
        let amounts = report.parts.iter().enumerate().map(|(index, part)| {
            (part.placed > 0).then(|| Amounts {
                material: part.shares.material_cost.map(|_| material[index]),
                machine: part.shares.machine_cost.map(|_| machine[index]),
                total: part.shares.unit_cost.map(|_| [material[index], machine[index]].into_iter().sum()),
            })
        });
        Self(amounts.collect())
    }

    /// The sums for these indices into the report's parts.
    pub fn of(&self, parts: impl IntoIterator<Item = usize>) -> Amounts {
        let placed = Vec::from_iter(parts.into_iter().filter_map(|part| self.0[part]));
        let sum = |column: fn(&Amounts) -> Option<Cents>| {
            placed.iter().map(column).sum::<Option<Cents>>().filter(|_| !placed.is_empty())
        };
        Amounts { material: sum(|own| own.material), machine: sum(|own| own.machine), total: sum(|own| own.total) }
    }
}

/// Splits among the orders first, so that no order collects the rounding of all its parts.
fn split_by_order(total: Cents, amounts: &[f64], orders: &[Vec<usize>]) -> Vec<Cents> {
    let of_orders = Vec::from_iter(orders.iter().map(|parts| Vec::from_iter(parts.iter().map(|&part| amounts[part]))));
    let sums = total.split(&Vec::from_iter(of_orders.iter().map(|own| own.iter().sum())));
    let mut shares = vec![Cents::default(); amounts.len()];
    for ((parts, own), sum) in orders.iter().zip(of_orders).zip(sums) {
        parts.iter().zip(sum.split(&own)).for_each(|(&part, share)| shares[part] = share);
    }
    shares
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;

    use super::*;

    #[test]
    fn shares_add_up_and_each_part_and_order_is_within_a_cent() {
        let mut random = StdRng::seed_from_u64(1);
        for _ in 0..500 {
            let scale = [0.004, 1.0, 5000.0][random.random_range(0..3)];
            // Amounts in thirds of a cent often come to whole cents, where rounding down is touchiest.
            let amounts = Vec::from_iter((0..24).map(|_| (300.0 * scale * random.random::<f64>()).round() / 300.0));
            let orders = Vec::from_iter(Vec::from_iter(0..24).chunks(random.random_range(1..24)).map(Vec::from));
            let total = Cents::nearest(amounts.iter().sum());
            let shares = split_by_order(total, &amounts, &orders);
            assert_eq!(shares.iter().copied().sum::<Cents>(), total);
            for parts in orders.iter().flat_map(|parts| parts.chunks(1).chain([&parts[..]])) {
                let error: f64 = parts.iter().map(|&part| shares[part].0 as f64 - 100.0 * amounts[part]).sum();
                assert!(error.abs() < 1.0 + 1e-6, "{error} in {amounts:?}");
            }
        }
    }
}
