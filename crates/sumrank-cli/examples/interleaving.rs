//! Draws the failure rates of interleaved codes, and prints them to standard error:
//!
//! ```text
//! cargo run --release -p sumrank-cli --example interleaving > docs/interleaving.svg
//! ```
//!
//! Every code has the same rate and distance. Only the number of words that are decoded together differs.

#[path = "../src/plots/error_rates.rs"]
mod error_rates;

use anyhow::Result;
use error_rates::{Estimate, Panel, Series};
use sumrank::Code;
use sumrank::simulation::{BlockSimulation, Noise};

const WORDS: u64 = 100_000;
const GREATEST_WEIGHT: usize = 14;

fn series(runs: usize) -> Result<Series> {
    let rows = 4 * runs;
    let code: Code =
        format!("--family lrs --interleave {runs} -q 5 --block {rows}x4 -l 4 -d 13").parse()?;
    let estimate = |weight: usize| {
        let simulation = BlockSimulation::new(&code, Noise::Weight(weight), 0)?;
        let tally = simulation.with_error_limit(1000).run(0..WORDS, || code.decoder())?;
        eprintln!("S = {runs}, weight {weight}: {} of {} lost", tally.lost(), tally.words());
        Ok(Estimate { x: weight as f64, rate: tally.rate(), interval: tally.interval() })
    };
    // Further below the reach, the rate is too small to measure.
    let weights = (code.reach() - 1).max(code.radius())..=GREATEST_WEIGHT;
    let label = format!("S = {runs}, reach {}", code.reach());
    Ok(Series { label, estimates: weights.map(estimate).collect::<Result<_>>()?, is_joined: true })
}

fn main() -> Result<()> {
    let panel = Panel {
        title: "S interleaved lrs words, 4x4 over GF(5), ℓ = 4, d = 13".to_owned(),
        x_label: "sum-rank weight of the error".to_owned(),
        unit: "word",
        curves: Vec::new(),
        simulated: [1, 2, 3, 5].into_iter().map(series).collect::<Result<_>>()?,
    };
    print!("{}", error_rates::draw(&[panel])?);
    Ok(())
}
