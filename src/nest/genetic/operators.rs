//! Crossover, mutation and selection.

use std::ops::Range;

use rand::prelude::*;

use crate::nest::Method;
use crate::nest::chromosome::Gene;
use crate::nest::model::Model;

/// Two-point partially mapped crossover: `host` with the `donor`'s genes between the cuts. A gene outside the cuts
/// that would then occur twice gives way to the one that its twin displaced.
pub fn crossover(host: &[Gene], donor: &[Gene], cuts: Range<usize>) -> Vec<Gene> {
    let mut child = host.to_vec();
    let mut index_of = vec![0; host.len()];
    host.iter().enumerate().for_each(|(index, gene)| index_of[gene.copy] = index);
    for index in cuts {
        let twin = index_of[donor[index].copy];
        child[twin] = child[index];
        index_of[child[twin].copy] = twin;
        child[index] = donor[index];
    }
    child
}

/// One small change to a chromosome.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Swap(usize, usize),
    /// Takes a gene out, and puts it back at another index.
    Shift {
        from: usize,
        to: usize,
    },
    /// Moves a gene onwards through its part's `orientations`, which are in order of angle.
    Turn {
        index: usize,
        steps: usize,
        orientations: Range<usize>,
    },
}

impl Change {
    pub fn apply(self, genes: &mut [Gene]) {
        match self {
            Self::Swap(first, second) => genes.swap(first, second),
            Self::Shift { from, to } if from < to => genes[from..=to].rotate_left(1),
            Self::Shift { from, to } => genes[to..=from].rotate_right(1),
            Self::Turn { index, steps, orientations } => {
                genes[index].orientation = orientations.start
                    + (genes[index].orientation - orientations.start + steps % orientations.len()) % orientations.len();
            }
        }
    }

    /// Turns a random part that has a choice, by `steps` or else by a random number of them.
    pub fn turn(model: &Model, genes: &[Gene], steps: Option<usize>, random: &mut SmallRng) -> Option<Self> {
        let orientations = |index: usize| model.part_of(genes[index].orientation).orientations.clone();
        let index = (0..8).map(|_| random.random_range(0..genes.len())).find(|&index| orientations(index).len() > 1)?;
        Some(Self::Turn {
            index,
            steps: steps.unwrap_or_else(|| random.random_range(1..orientations(index).len())),
            orientations: orientations(index),
        })
    }

    /// The paper swaps a part with the next one.
    pub fn reorder(genes: &[Gene], method: Method, random: &mut SmallRng) -> Self {
        let first = random.random_range(0..genes.len());
        if method == Method::Paper {
            return Self::Swap(first, (first + 1) % genes.len());
        }
        // Swapping two copies of one orientation would change nothing.
        let second = (0..8)
            .map(|_| random.random_range(0..genes.len()))
            .find(|&second| genes[second].orientation != genes[first].orientation)
            .unwrap_or(first);
        if random.random() { Self::Swap(first, second) } else { Self::Shift { from: first, to: second } }
    }
}

/// The paper's mutation reorders and turns. The extended one mostly does one of the two, which succeeds more often.
pub fn mutate(model: &Model, genes: &mut [Gene], method: Method, steps: Option<usize>, random: &mut SmallRng) {
    let turn = Change::turn(model, genes, steps, random).filter(|_| method == Method::Paper || random.random_bool(0.4));
    let reorders = method == Method::Paper || turn.is_none() || random.random_bool(0.2);
    let reorder = reorders.then(|| Change::reorder(genes, method, random));
    turn.into_iter().chain(reorder).for_each(|change| change.apply(genes));
}

/// The `size` fittest of parents and children together. Equals of a fitter one go last, or they would soon be all.
pub fn select<T, Fitness: PartialOrd>(
    mut parents: Vec<T>,
    children: Vec<T>,
    size: usize,
    fitness: impl Fn(&T) -> &Fitness,
) -> Vec<T> {
    parents.extend(children);
    parents.sort_by(|a, b| fitness(a).partial_cmp(fitness(b)).unwrap_or(std::cmp::Ordering::Equal));
    let (mut chosen, mut equals) = (Vec::<T>::new(), Vec::new());
    for member in parents {
        if chosen.last().is_some_and(|last| fitness(last) == fitness(&member)) { &mut equals } else { &mut chosen }
            .push(member);
    }
    chosen.extend(equals);
    chosen.truncate(size);
    chosen
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::geometry::Contour;
    use crate::nest::tests::{model, problem, strip, turning};

    fn genes(copies: &[usize], orientation: usize) -> Vec<Gene> {
        copies.iter().map(|&copy| Gene { copy, orientation }).collect()
    }

    fn copies(genes: &[Gene]) -> Vec<usize> {
        genes.iter().map(|gene| gene.copy).collect()
    }

    #[test]
    fn crossover_follows_the_mapping_through_a_chain() {
        // The donor brings 4, 0, 7 in index of 2, 3, 4. So 0 becomes 3, and 7 becomes 4 and then 2.
        let child = crossover(&genes(&[0, 1, 2, 3, 4, 5, 6, 7], 0), &genes(&[2, 6, 4, 0, 7, 1, 3, 5], 1), 2..5);
        assert_eq!(copies(&child), [3, 1, 4, 0, 7, 5, 6, 2]);
        assert_eq!(child.iter().map(|gene| gene.orientation).collect::<Vec<_>>(), [0, 0, 1, 1, 1, 0, 0, 0]);
    }

    #[test]
    fn changes_do_what_their_names_say() {
        let changed = |change: Change| {
            let mut list = genes(&[0, 1, 2, 3], 6);
            change.apply(&mut list);
            list
        };
        assert_eq!(copies(&changed(Change::Swap(1, 2))), [0, 2, 1, 3]);
        assert_eq!(copies(&changed(Change::Shift { from: 0, to: 2 })), [1, 2, 0, 3]);
        assert_eq!(copies(&changed(Change::Shift { from: 3, to: 1 })), [0, 3, 1, 2]);
        assert_eq!(
            changed(Change::Turn { index: 2, steps: 3, orientations: 4..8 })[2],
            Gene { copy: 2, orientation: 5 }
        );
    }

    #[test]
    fn the_papers_mutation_swaps_a_part_with_the_next_and_turns_one_by_a_step() {
        let wedge = Contour::polygon([(0.0, 0.0), (3.0, 0.0), (0.0, 1.0)]);
        let job = problem(vec![turning(wedge.into(), 3)], vec![strip(10.0)]);
        let (model, mut random) = (model(&job), SmallRng::seed_from_u64(1));
        let mut orders = BTreeSet::new();
        for _ in 0..30 {
            let mut list = genes(&[0, 1, 2], 3);
            mutate(&model, &mut list, Method::Paper, Some(1), &mut random);
            orders.insert(copies(&list));
            let mut angles: Vec<_> = list.iter().map(|gene| gene.orientation).collect();
            angles.sort_unstable();
            assert_eq!(angles, [0, 3, 3], "270 degrees turns on to 0");
        }
        // The last part's next is the first.
        assert_eq!(orders, [vec![1, 0, 2], vec![0, 2, 1], vec![2, 1, 0]].into());
    }

    #[test]
    fn selection_keeps_the_fittest_of_both_generations() {
        assert_eq!(select(vec![5, 2, 9], vec![7, 1, 8], 3, |length| length), [1, 2, 5]);
        assert_eq!(select(vec![2, 2, 9], vec![2, 1, 1], 4, |length| length), [1, 2, 9, 1]);
    }
}
