//! Draws the comparison in `docs/simulation.md`, and prints its table to standard error:
//!
//! ```text
//! cargo run --release -p sumrank-cli --example comparison > docs/comparison.svg
//! ```
//!
//! On the rank channel, a sum-rank code stands beside two Hamming-metric codes that have as many
//! bits in a word. Each rival has the greatest radius that leaves it at least our dimension, and is
//! decoded to that radius in its own metric, as `--decoder hamming` does.

#[path = "../src/plots/error_rates.rs"]
mod error_rates;

use anyhow::{Context, Result};
use error_rates::{Estimate, Panel, Series};
use sumrank::simulation::{BlockSimulation, Noise};
use sumrank::{Code, CodeSpec, ComponentSpec, Family, Shape};

/// A code with a bounded-distance decoder.
struct Contender {
    name: &'static str,
    code: Code,
    /// In the code's own metric.
    radius: usize,
    /// The probability that a rank-one error counts twice against the radius.
    double: f64,
}

impl Contender {
    /// The probability that the errors in a word add up to more than the radius.
    fn error_rate(&self, length: usize, chance: f64) -> f64 {
        let per_block = [1.0 - chance, chance * (1.0 - self.double), chance * self.double];
        let mut totals = vec![1.0];
        for _ in 0..length {
            let mut next = vec![0.0; totals.len() + 2];
            for (weight, share) in per_block.iter().enumerate() {
                next[weight..].iter_mut().zip(&totals).for_each(|(sum, rest)| *sum += share * rest);
            }
            totals = next;
        }
        totals[self.radius + 1..].iter().sum()
    }

    fn simulate(&self, chance: f64) -> Result<Estimate> {
        let decoder = || match self.code.as_binary() {
            Some(_) => self.code.decoder(),
            None => self.code.hamming_decoder(),
        };
        let simulation = BlockSimulation::new(&self.code, Noise::Rank(chance), 0)?;
        let tally = simulation.with_error_limit(1000).run(0..1_000_000, decoder)?;
        Ok(Estimate { x: chance, rate: tally.rate(), interval: tally.interval() })
    }
}

/// The family's code of the greatest Hamming radius that has as many bits as ours.
fn rival(name: &'static str, family: Family, double: f64, ours: &Code) -> Result<Contender> {
    let at_radius = |radius: usize| {
        let spec = CodeSpec::new(ours.shape(), ours.length()).with_family(family);
        let bch = ComponentSpec::bch(2 * radius + 1);
        // A code that is cut from another length at which GF(256) has roots may beat the default one.
        let lengths = (ours.length()..=255).filter(|length| 255 % length == 0);
        let components = lengths.map(|length| bch.clone().with_length(length)).chain([bch.clone()]);
        let codes = components.filter_map(|bch| spec.clone().with_components([bch]).build().ok());
        codes.max_by_key(Code::bits).context("the family has no such code")
    };
    let mut radius = 0;
    while at_radius(radius + 1)?.bits() >= ours.bits() {
        radius += 1;
    }
    Ok(Contender { name, code: at_radius(radius)?, radius, double })
}

/// The sum-rank code, then its rivals.
fn contenders(code: &Code) -> Result<[Contender; 3]> {
    Ok([
        Contender { name: "sum-rank", code: code.clone(), radius: code.radius(), double: 0.0 },
        // Three of the nine rank-one errors touch both columns.
        rival("quaternary BCH of length 2ℓ", Family::Columns, 1.0 / 3.0, code)?,
        rival("BCH over GF(16)", Family::Plain, 0.0, code)?,
    ])
}

/// The curves run up to `greatest`, and the table gives the rates at `tabulated`.
fn panel(length: usize, distance: usize, greatest: f64, tabulated: f64) -> Result<Panel> {
    let code = CodeSpec::new(Shape::BINARY_2X2, length).with_distance(distance).build()?;
    let chances =
        |steps: u32| (1..=steps).map(move |at| greatest * f64::from(at) / f64::from(steps));

    let (mut curves, mut simulated) = (Vec::new(), Vec::new());
    for contender in contenders(&code)? {
        let (name, bits, radius) = (contender.name, contender.code.bits(), contender.radius);
        let rate = |chance| contender.error_rate(length, chance);
        eprintln!(
            "| {length} | {name} | {bits} | {radius} | {tabulated} | {:.1e} |",
            rate(tabulated)
        );
        // The steps are finest where the curves are steepest.
        let points = chances(40).map(|step| step * step / greatest).map(|x| (x, rate(x))).collect();
        curves.push((format!("{name}: {bits} bits, radius {radius}"), points));

        let estimates =
            chances(10).skip(2).map(|x| contender.simulate(x)).collect::<Result<_>>()?;
        let label = if simulated.is_empty() { "simulated, with its 95% interval" } else { "" };
        simulated.push(Series { label: label.to_owned(), estimates, is_joined: false });
    }
    let x_label = "probability that a block has a rank-one error".to_owned();
    Ok(Panel {
        title: format!("ℓ = {length}, d = {distance}"),
        x_label,
        unit: "word",
        curves,
        simulated,
    })
}

fn main() -> Result<()> {
    let panels = [panel(63, 24, 0.2, 0.04)?, panel(255, 33, 0.08, 0.02)?];
    print!("{}", error_rates::draw(&panels)?);
    Ok(())
}
