//! The arguments that name blocks, and a code on them.

use anyhow::{Context, Error, Result, bail, ensure};
use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sumrank::hamming_codes::internal::{MatrixSource, check_length};
use sumrank::{
    Blocks, Code, CodeSpec, Component, ComponentSpec, Family, Shape, SumRankCode, SymbolComponent,
};

use crate::files::OutputArgs;
use crate::{Machine, report};

const SPEC_HELP: &str = "\
A component code. Give one for each column of a block, C1 first; or just one for the families \
plain, first-column and columns.

A SPEC is one of:
  bch:δ[,offset=B]     binary-bch:δ[,offset=B]
  cyclic:Z+Z+…         constacyclic:Z+Z+…       qr
  goppa:R              binary-goppa:R           wild-goppa:R
  linear:FILE          additive:FILE            checks:FILE
  zero                 repetition               full

A Goppa code takes ,m=M and ,poly=C0+C1+…. A matrix takes ,distance=D, and rows=0123+1302 may \
stand for its FILE. Any SPEC takes ,dual for its dual, ,length=N to build at N and then \
shorten or pad, and ,puncture=P.

Only SR(C1, C2) on binary 2x2 blocks takes them all. Any other code takes bch, goppa, linear, \
checks, zero, repetition and full.";

pub(crate) const FAMILY_HELP: &str = "\
The construction [default: sr]

  sr            SR(C1, …, CN), from a Hamming-metric code for each column
  plain         A BCH code with one symbol to a block
  first-column  A BCH code in the first column, and zeros in the others
  columns       A BCH code with one symbol to a column
  lrs           A linearized Reed–Solomon code, which needs L < Q
  gabidulin     The same with one block; -l may be left out
  sum-rank-bch  A sum-rank BCH code, on square blocks
  matrix        Any code, which --generator or --checks gives";

const GENERATOR_HELP: &str = "\
The code is the span of this matrix's rows. rows=102+011 may stand for the FILE.

A row is either the symbols of a word, one for each column of each block, and spans over GF(Q^M); \
or its entries, block by block and row by row, and spans over GF(Q). A short search proves a \
distance, unless -d states one.";

/// The shape of the blocks. It is checked after parsing, so that a refusal is one line.
#[derive(clap::Args)]
pub(crate) struct ShapeArgs {
    /// The size of a block: M rows and N columns, or one number for a square
    #[arg(long, value_name = "MxN", default_value = "2x2")]
    block: String,
    /// The size of the field of a block's entries: a prime power up to 256
    #[arg(short, value_name = "Q", default_value_t = 2)]
    q: usize,
}

impl ShapeArgs {
    pub(crate) fn shape(&self) -> Result<Shape> {
        Ok(self.block.parse::<Shape>()?.over(self.q)?)
    }
}

/// The blocks of a word: a shape and a length, or each block's own size.
#[derive(clap::Args)]
pub(crate) struct BlocksArgs {
    /// The number of blocks in a word, up to 65535
    #[arg(short, long, value_name = "L")]
    length: Option<usize>,
    #[command(flatten)]
    shape: ShapeArgs,
    /// The size of each block, in place of --block and -l, such as 3x3,2x3,1x2^7 with seven of the last
    #[arg(long, value_name = "MxN,…", conflicts_with_all = ["block", "length"])]
    blocks: Option<String>,
}

impl BlocksArgs {
    /// Whether they say how many blocks there are.
    pub(crate) fn has_length(&self) -> bool {
        self.length.is_some() || self.blocks.is_some()
    }

    pub(crate) fn blocks(&self) -> Result<Blocks> {
        ensure!(self.has_length(), "--length or --blocks must give the number of blocks");
        self.blocks_or(0)
    }

    /// The blocks, of which there are `default_length` if the arguments do not say.
    pub(crate) fn blocks_or(&self, default_length: usize) -> Result<Blocks> {
        if let Some(sizes) = &self.blocks {
            return Ok(sizes.parse::<Blocks>()?.over(self.shape.q)?);
        }
        let shape = self.shape.shape()?;
        self.length.map(check_length).transpose()?;
        Ok(Blocks::equal(shape, self.length.unwrap_or(default_length)))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Code (its blocks, with -d, its components or a matrix)")]
pub(crate) struct CodeArgs {
    #[command(flatten)]
    blocks: BlocksArgs,
    /// The least distance; the code may have more. In the family sr, Ci is then bch:⌈D/i⌉
    #[arg(short, long, value_name = "D")]
    distance: Option<usize>,
    /// The construction: sr (the default), plain, first-column, columns, lrs, gabidulin, sum-rank-bch or matrix
    #[arg(long, value_name = "NAME", long_help = FAMILY_HELP, value_parser = family_names())]
    #[arg(hide_possible_values = true)]
    family: Option<Family>,
    /// For lrs and gabidulin: cut each block's rows into S words, which are decoded together past D/2
    #[arg(long, value_name = "S", default_value_t = 1)]
    interleave: usize,
    /// A generator matrix, over GF(Q^M) or GF(Q)
    #[arg(long, value_name = "FILE", long_help = GENERATOR_HELP, value_hint = ValueHint::FilePath)]
    generator: Option<String>,
    /// A parity-check matrix, with rows as for --generator
    #[arg(long, value_name = "FILE", conflicts_with = "generator", value_hint = ValueHint::FilePath)]
    checks: Option<String>,
    /// A component code, such as bch:7, goppa:4, qr or linear:FILE. Give each in turn, C1 first
    #[arg(long = "component", value_name = "SPEC", long_help = SPEC_HELP)]
    components: Vec<String>,
    /// The first of two components: the code of the coefficients of x²
    #[arg(long, value_name = "SPEC")]
    c1: Option<String>,
    /// The second: the code of the coefficients of x
    #[arg(long, value_name = "SPEC")]
    c2: Option<String>,
}

/// The arguments of a command that answers one question about a code.
#[derive(clap::Args)]
pub(crate) struct QueryArgs {
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    pub(crate) code: CodeArgs,
}

fn family_names() -> impl TypedValueParser<Value = Family> {
    let names = Family::ALL.iter().map(|family| family.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Family>())
}

/// How a quaternary component is made from its spec and its length.
type Quaternary = fn(&ComponentSpec, usize) -> Result<Component, sumrank::CodeError>;

impl CodeArgs {
    /// These arguments, or if they give no more than a shape and a family, the length and distance
    /// that `choose` has for that shape, family and number of runs.
    pub(crate) fn or_sized(
        self,
        choose: fn(Shape, Family, usize) -> (usize, usize),
    ) -> Result<Self> {
        let is_sized = self.blocks.has_length() || self.distance.is_some();
        if is_sized || self.family() == Family::Matrix || !self.given_components()?.is_empty() {
            return Ok(self);
        }
        let (length, distance) = choose(self.blocks.shape.shape()?, self.family(), self.interleave);
        let blocks = BlocksArgs { length: Some(length), ..self.blocks };
        Ok(Self { blocks, distance: Some(distance), ..self })
    }

    pub(crate) fn build(&self, machine: Machine) -> Result<Code> {
        self.build_with(Component::from_spec, machine)
    }

    /// For a command that does not rest on the code's distance, which may then be unknown.
    pub(crate) fn build_for_search(&self, machine: Machine) -> Result<Code> {
        self.build_with(Component::from_spec_with_any_distance, machine)
    }

    fn build_with(&self, quaternary: Quaternary, machine: Machine) -> Result<Code> {
        let given = self.given_components()?;
        let spec = self.spec(&given)?;
        let is_plain_sr =
            (spec.family(), spec.interleave()) == (Family::Sr, 1) && self.matrix().is_none();
        if is_plain_sr
            && *spec.blocks() == Blocks::equal(Shape::BINARY_2X2, spec.length())
            && let specs @ [_, _] = spec.components()
        {
            // These may come from files, so an error or a warning says which it is about.
            let component = |index: usize| {
                let option = &given[index].0;
                let component =
                    quaternary(&specs[index], spec.length()).with_context(|| option.clone())?;
                for warning in component.warnings() {
                    report(format_args!("warning: {option}: {warning}"));
                }
                anyhow::Ok(component)
            };
            let code = SumRankCode::new(component(0)?, component(1)?)?;
            return Ok(code.with_backend(machine.backend).into());
        }
        let code = spec.build_on(machine.backend)?;
        code.warnings()
            .iter()
            .chain(code.symbol_components().iter().flat_map(SymbolComponent::warnings))
            .for_each(|warning| report(format_args!("warning: {warning}")));
        Ok(code)
    }

    fn spec(&self, components: &[(String, &str)]) -> Result<CodeSpec> {
        let (blocks, family) = (self.blocks.blocks_or(1)?, self.family());
        let has_length = self.blocks.has_length() || family == Family::Gabidulin;
        let is_named = self.matrix().is_some() || self.distance.is_some() == components.is_empty();
        ensure!(has_length && is_named, usage(&blocks, family));

        let parse = |(option, text): &(String, &str)| text.parse().with_context(|| option.clone());
        let components: Vec<ComponentSpec> = components.iter().map(parse).collect::<Result<_>>()?;
        let mut spec = CodeSpec::of_blocks(blocks).with_components(components);
        if let Some((rows, are_checks)) = self.matrix() {
            spec = spec.with_rows(rows.parse::<MatrixSource>().map_err(Error::msg)?, are_checks);
        }
        if let Some(distance) = self.distance {
            spec = spec.with_distance(distance);
        }
        Ok(spec.with_family(family).with_interleave(self.interleave))
    }

    fn family(&self) -> Family {
        self.family.or(self.matrix().map(|_| Family::Matrix)).unwrap_or_default()
    }

    /// Where its rows are, and whether they are checks.
    fn matrix(&self) -> Option<(&str, bool)> {
        let rows = self.generator.as_deref().or(self.checks.as_deref());
        rows.map(|rows| (rows, self.checks.is_some()))
    }

    /// Each SPEC, after the option that gave it.
    fn given_components(&self) -> Result<Vec<(String, &str)>> {
        match (&self.c1, &self.c2) {
            (None, None) => {
                let numbered = (1..).zip(&self.components);
                Ok(numbered
                    .map(|(number, spec)| (format!("--component {number}"), &**spec))
                    .collect())
            }
            (Some(c1), Some(c2)) => {
                ensure!(
                    self.components.is_empty(),
                    "give --c1 and --c2, or --component, but not both"
                );
                Ok(vec![("--c1".to_owned(), c1), ("--c2".to_owned(), c2)])
            }
            _ => bail!(usage(&self.blocks.blocks_or(1)?, self.family())),
        }
    }
}

fn usage(blocks: &Blocks, family: Family) -> String {
    let components = match (family, blocks.shape().columns()) {
        (Family::Matrix, _) => {
            return "name this code by -l L or --blocks, with --generator FILE or --checks FILE"
                .to_owned();
        }
        _ if !blocks.are_equal() => {
            return "name a code on unequal blocks by --family lrs -d D, --generator FILE or --checks FILE".to_owned();
        }
        (Family::Gabidulin, _) => return "name a Gabidulin code by --block MxN -d D".to_owned(),
        (Family::Lrs | Family::SumRankBch, _) => return "name this code by -l L -d D".to_owned(),
        (Family::Sr, 2) => "--c1 SPEC --c2 SPEC".to_owned(),
        (Family::Sr, columns @ 3..) => format!("and --component SPEC {columns} times"),
        _ => "--component SPEC".to_owned(),
    };
    format!("name a code either by -l L -d D, or by -l L {components}")
}
