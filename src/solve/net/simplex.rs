//! Solutions of `A x ≤ 0` with `x ≥ 0`, by the simplex method on integers.
//!
//! For the rows `x₀ - x₁` and `2 x₁ - x₀`, there is no solution but 0. With `x₁ - 2 x₀` as the second row, `(1, 1)` is one.
//!
//! A verdict rests on there being *no* solution, so rounded arithmetic will not do. The solutions are a cone. So every pivot stays
//! at 0, and the search ends at a ray. Bland's rule keeps it from cycling.

use crate::base::budget::{Budget, Stop};

const OVERFLOW: Stop = Stop::TooLarge("a linear program needs numbers of more than 100 bits");
const LARGEST: i128 = 1 << 100;

/// Each row is an equation whose right side is 0. After the unknowns, it has a slack variable for each row.
pub(super) struct Simplex {
    rows: Vec<Vec<i128>>,
    /// For each row, the variable that only it has. Its factor is positive.
    basis: Vec<usize>,
    unknowns: usize,
}

impl Simplex {
    pub(super) fn new(mut rows: Vec<Vec<i128>>, unknowns: usize) -> Self {
        let count = rows.len();
        rows.iter_mut().enumerate().for_each(|(own, row)| row.extend((0..count).map(|slack| i128::from(slack == own))));
        Self { rows, basis: (unknowns..unknowns + count).collect(), unknowns }
    }

    /// A solution in integers in which one of the wanted unknowns is positive, if there is one.
    pub(super) fn solution(&mut self, wanted: &[bool], budget: &Budget) -> Result<Option<Vec<i128>>, Stop> {
        let mut gains: Vec<i128> = wanted.iter().map(|&is| i128::from(is)).chain(self.rows.iter().map(|_| 0)).collect();
        for (row, &column) in self.rows.iter().zip(&self.basis) {
            eliminate(&mut gains, row, column, budget)?;
        }
        while let Some(column) = gains.iter().position(|&gain| gain > 0) {
            let blocking = (0..self.rows.len()).filter(|&row| self.rows[row][column] > 0);
            let Some(leaving) = blocking.min_by_key(|&row| self.basis[row]) else { return self.ray(column).map(Some) };
            let pivot = std::mem::take(&mut self.rows[leaving]);
            for row in self.rows.iter_mut().chain([&mut gains]).filter(|row| !row.is_empty()) {
                eliminate(row, &pivot, column, budget)?;
            }
            self.rows[leaving] = pivot;
            self.basis[leaving] = column;
        }
        Ok(None)
    }

    /// The solution in which this is the only variable outside the basis that is not 0.
    fn ray(&self, column: usize) -> Result<Vec<i128>, Stop> {
        let moved = || self.rows.iter().zip(&self.basis).filter(|(row, _)| row[column] != 0);
        let scale = moved().try_fold(1, |scale, (row, &own)| times(scale / gcd(scale, row[own]), row[own]))?;
        let mut values = vec![0; self.unknowns + self.rows.len()];
        values[column] = scale;
        for (row, &own) in moved() {
            values[own] = times(-row[column], scale / row[own])?;
        }
        values.truncate(self.unknowns);
        reduce(&mut values);
        Ok(values)
    }
}

/// Makes a column of a row 0, by scaling the row up and taking a multiple of the pivot from it.
fn eliminate(row: &mut [i128], pivot: &[i128], column: usize, budget: &Budget) -> Result<(), Stop> {
    let scale = pivot[column];
    let multiple = row[column];
    budget.spend(1 + if multiple == 0 { 0 } else { row.len() / 4 })?;
    if multiple != 0 {
        for (entry, &other) in row.iter_mut().zip(pivot).filter(|(entry, other)| **entry != 0 || **other != 0) {
            *entry = times(*entry, scale)? - times(other, multiple)?;
        }
        reduce(row);
    }
    Ok(())
}

fn reduce(row: &mut [i128]) {
    let common = row.iter().try_fold(0, |common, &entry| Some(gcd(common, entry.abs())).filter(|&common| common != 1));
    common
        .filter(|&common| common > 1)
        .into_iter()
        .for_each(|common| row.iter_mut().for_each(|entry| *entry /= common));
}

fn times(a: i128, b: i128) -> Result<i128, Stop> {
    a.checked_mul(b).filter(|product| (-LARGEST..LARGEST).contains(product)).ok_or(OVERFLOW)
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
