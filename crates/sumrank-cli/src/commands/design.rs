//! `sumrank design`.

use anyhow::Result;
use clap::ArgGroup;
use clap::builder::PossibleValuesParser;
use rayon::prelude::*;
use serde_json::{Value, json};
use sumrank::{Code, CodeSpec, Deadline, Family, Shape};
use sumrank_tables::{BlockDesign, Bounds, CodeSearch, Parameters, SizeBounds};

use super::info;
use crate::clock::ClockArgs;
use crate::code_args::ShapeArgs;
use crate::files::OutputArgs;
use crate::{Machine, Status, report};

const ANY: &str = "any";

/// Find the best code that can be decoded, at a distance or at a dimension
///
/// It prints the code, the arguments that name it to any command, the bounds, and the dimension of each family.
#[derive(clap::Args)]
#[command(group = ArgGroup::new("goal").required(true))]
#[command(
    after_help = "Examples:\n  sumrank design -l 64 -d 17\n  sumrank design -l 31 -d 12 --json\n  sumrank design --block 8 -l 32 --bits 1800 --family any"
)]
pub(crate) struct Args {
    /// The number of blocks, up to 65535
    #[arg(short, long, value_name = "L", required_unless_present = "family")]
    length: Option<usize>,
    /// Find the most bits at this sum-rank distance or more
    #[arg(short, long, value_name = "D", group = "goal")]
    distance: Option<usize>,
    /// Find the greatest distance that leaves at least so many bits
    #[arg(long, value_name = "K", group = "goal")]
    bits: Option<usize>,
    #[command(flatten)]
    shape: ShapeArgs,
    /// The family to search, or any [default: sr]
    #[arg(long, value_name = "NAME", value_parser = family_names())]
    family: Option<String>,
    #[command(flatten)]
    clock: ClockArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

fn family_names() -> PossibleValuesParser {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name()).chain([ANY]))
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let (output, shape) = (self.output.open()?, self.shape.shape()?);
        let families = match self.family.as_deref() {
            Some(ANY) => Family::ALL.to_vec(),
            name => vec![name.map_or(Ok(Family::Sr), str::parse)?],
        };
        let length = self.length.or((families == [Family::Gabidulin]).then_some(1));
        let length = length.ok_or_else(|| anyhow::anyhow!("-l must give the number of blocks"))?;
        let search =
            CodeSearch::new(shape, length).with_deadline(&Deadline::after(self.clock.time()));
        if let Some(distance) = self.distance {
            Bounds::new(shape, length)?.at_distance(distance)?;
        }
        let (found, comparison) = machine.in_pool(|| {
            let (_spinner, chosen) =
                (self.clock.spinner(), search.clone().with_families(&families));
            let found = match self.distance {
                Some(distance) => chosen.largest_at_distance(distance)?,
                None => chosen.strongest_with_bits(self.bits.unwrap_or_default())?,
            };
            let comparison = Comparison::new(
                &search,
                found.code(),
                self.distance.unwrap_or(found.code().distance()),
            );
            anyhow::Ok((found, comparison))
        })??;
        if !found.is_complete() {
            report("out of time: this is the best code found so far; --seconds allows more");
        }
        let code = found
            .code()
            .spec()
            .map_or(Ok(found.code().clone()), |spec| spec.build_on(machine.backend))?;
        let text = if self.json {
            format!("{:#}\n", comparison.as_json(&code))
        } else {
            comparison.as_text(&code)
        };
        output.save(text).map(|()| Status::Success)
    }
}

/// A size to compare with.
struct Row {
    name: &'static str,
    bits: usize,
    /// Over GF(q). It is given where q is odd.
    dimension: Option<usize>,
    meaning: String,
}

impl Row {
    /// The keys and their values, the one that text shows first.
    fn sizes(&self) -> impl Iterator<Item = (String, usize)> {
        let dimension =
            self.dimension.map(|dimension| (format!("{}_dimension", self.name), dimension));
        dimension.into_iter().chain([(format!("{}_bits", self.name), self.bits)])
    }
}

/// What a code is to be measured against, at one distance.
struct Comparison {
    distance: usize,
    bounds: Vec<Row>,
    /// Those that have a code there.
    families: Vec<(Family, BlockDesign)>,
}

impl Comparison {
    fn new(search: &CodeSearch, code: &Code, distance: usize) -> Self {
        let largest = |&family: &Family| {
            Some((
                family,
                search.clone().with_families(&[family]).largest_at_distance(distance).ok()?,
            ))
        };
        let (bounds, families) = rayon::join(
            || bounds(code, distance),
            || Family::ALL.par_iter().filter_map(largest).collect(),
        );
        Self { distance, bounds, families }
    }

    fn as_json(&self, code: &Code) -> Value {
        let mut json = info::as_json(code);
        self.bounds.iter().flat_map(Row::sizes).for_each(|(key, size)| json[key] = size.into());
        for (family, found) in &self.families {
            let (code, arguments) = (found.code(), found.code().spec().map(CodeSpec::arguments));
            json["families"][family.name()] = json!({ "bits": code.bits(), "dimension": code.dimension(), "arguments": arguments });
        }
        json
    }

    fn as_text(&self, code: &Code) -> String {
        let mut text = format!(
            "{}arguments       {}\n\nAt distance {}:\n",
            info::as_text(code),
            short_name(code),
            self.distance
        );
        let (unit, size, width): (_, fn(&Code) -> usize, _) = if is_odd(code) {
            ("dimension", Code::dimension, 29)
        } else {
            ("bits", Code::bits, 24)
        };
        for row in &self.bounds {
            text.extend(
                row.sizes()
                    .take(1)
                    .map(|(key, size)| format!("{key:<width$}{size:<8}{}\n", row.meaning)),
            );
        }
        text += &format!("\nThe {unit} of each family there:\n");
        text.extend(
            self.families
                .iter()
                .map(|(family, found)| format!("{family:<width$}{}\n", size(found.code()))),
        );
        text
    }
}

/// Its arguments, with `-d` in the place of its components if that names the same code.
fn short_name(code: &Code) -> String {
    let short = CodeSpec::new(code.shape(), code.length())
        .with_family(info::family(code))
        .with_distance(code.distance());
    if short.build().is_ok_and(|default| default.spec() == code.spec()) {
        short.to_string()
    } else {
        code.to_string()
    }
}

fn is_odd(code: &Code) -> bool {
    !code.shape().q().is_power_of_two()
}

fn bounds(code: &Code, distance: usize) -> Vec<Row> {
    let bounds = match Bounds::new(code.shape(), code.length())
        .and_then(|bounds| bounds.at_distance(distance))
    {
        Ok(bounds) => bounds,
        Err(error) => {
            report(format_args!("warning: {error}"));
            return Vec::new();
        }
    };
    let packing = Row {
        name: "sphere_packing",
        bits: bounds.sphere_packing_bits(),
        dimension: is_odd(code).then(|| bounds.sphere_packing_dimension()),
        meaning: "no code is larger".to_owned(),
    };
    let covering = Row {
        name: "gilbert_varshamov",
        bits: bounds.gilbert_varshamov_bits(),
        dimension: is_odd(code).then(|| bounds.gilbert_varshamov_dimension()),
        meaning: "some code is this large, with no decoder".to_owned(),
    };
    // A bound that was left out as too slow may be the best.
    let best = best_bound(code, distance).filter(|best| best.bits <= packing.bits);
    let mut rows = Vec::from_iter([Some(packing), best, Some(covering)].into_iter().flatten());
    let binary =
        Parameters::new(code.length(), distance).ok().filter(|_| code.shape() == Shape::BINARY_2X2);
    rows.extend(binary.map(|binary| Row {
        name: "gf16_bch",
        bits: binary.gf16_bch_bits(),
        dimension: None,
        meaning: "a BCH code over GF(16): --family plain".to_owned(),
    }));
    rows
}

fn best_bound(code: &Code, distance: usize) -> Option<Row> {
    let bounds = SizeBounds::quick(code.blocks(), distance).ok()?;
    let (best, _) = bounds.best()?;
    Some(Row {
        name: "best_bound",
        bits: bounds.bits(best)?,
        dimension: bounds.dimension(best).filter(|_| is_odd(code)),
        meaning: format!("no code is larger, by {best}"),
    })
}
