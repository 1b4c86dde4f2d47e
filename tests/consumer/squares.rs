//! A user's Rust program: prints the optimal boxes of the squares 1 to 7.

use snugpack::{Error, Options, Problem, Rect};

fn main() -> Result<(), Error> {
    let mut problem = Problem::new();
    for side in 1..=7 {
        problem.add(Rect::new(side, side))?;
    }
    for solution in snugpack::solve(&problem, &Options::new())?.solutions() {
        println!("{} x {}", solution.width(), solution.height());
    }
    Ok(())
}
