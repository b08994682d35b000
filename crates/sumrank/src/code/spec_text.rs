//! A spec as the arguments of the command.

use std::fmt;
use std::str::FromStr;

use hamming_codes::ComponentSpec;

use super::{CodeSpec, Family};
use crate::error::Error;
use crate::metric::{Blocks, Shape};

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|family| family.name() == name).ok_or_else(|| {
            let names = Vec::from_iter(Self::ALL.iter().map(|family| family.name())).join(", ");
            Error::no_such_code(format!("{name:?} is not a family; they are {names}"))
        })
    }
}

impl CodeSpec {
    /// The arguments that name it to the `sumrank` command. Those that have their default are left out.
    pub fn arguments(&self) -> Vec<String> {
        let (shape, default) = (self.shape(), Shape::default());
        let are_equal = self.blocks.are_equal();
        let rows = |are_checks: bool| {
            self.matrix
                .as_ref()
                .filter(|rows| rows.are_checks == are_checks)
                .map(|rows| rows.source.to_string())
        };
        let implied_family = if self.matrix.is_some() { Family::Matrix } else { Family::default() };
        let is_resized = (shape.rows(), shape.columns()) != (default.rows(), default.columns());
        let options = [
            ("--family", (self.family != implied_family).then(|| self.family.to_string())),
            ("--interleave", (self.interleave != 1).then(|| self.interleave.to_string())),
            ("--block", (are_equal && is_resized).then(|| shape.to_string())),
            ("--blocks", (!are_equal).then(|| self.blocks.to_string())),
            ("-q", (shape.q() != default.q()).then(|| shape.q().to_string())),
            ("-l", are_equal.then(|| self.length().to_string())),
            ("-d", self.distance.map(|distance| distance.to_string())),
            ("--generator", rows(false)),
            ("--checks", rows(true)),
        ];
        let components = self.components.iter().map(|spec| ("--component", Some(spec.to_string())));
        let given = options.into_iter().chain(components);
        given.filter_map(|(name, value)| Some([name.to_owned(), value?])).flatten().collect()
    }
}

impl fmt::Display for CodeSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.arguments().join(" "))
    }
}

/// Arguments apart by white space, so a file's name cannot hold any.
impl FromStr for CodeSpec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (mut spec, mut length, mut q) =
            (Self::new(Shape::default(), 0), None, Shape::default().q());
        let (mut family, mut shape, mut blocks) = (None, None, None::<Blocks>);
        let mut pair: [Option<ComponentSpec>; 2] = [None, None];
        let mut items = text.split_whitespace();
        while let Some(item) = items.next() {
            let (name, value) = item
                .split_once('=')
                .map_or_else(|| (item, items.next()), |(name, value)| (name, Some(value)));
            let value =
                value.ok_or_else(|| Error::no_such_code(format!("{name} needs a value")))?;
            let number = || {
                let reason = || format!("{name} must be a whole number in range, not {value:?}");
                value.parse::<usize>().map_err(|_| Error::no_such_code(reason()))
            };
            match name {
                "--family" => family = Some(value.parse()?),
                "--block" => shape = Some(value.parse()?),
                "--blocks" => blocks = Some(value.parse()?),
                "--interleave" => spec.interleave = number()?,
                "--generator" | "--checks" if spec.matrix.is_some() => {
                    return Err(Error::no_such_code("give one of --generator and --checks"));
                }
                "--generator" | "--checks" => {
                    spec = spec.with_rows(
                        value.parse().map_err(|reason: String| Error::no_such_code(reason))?,
                        name == "--checks",
                    )
                }
                "-q" => q = number()?,
                "-l" | "--length" => length = Some(number()?),
                "-d" | "--distance" => spec.distance = Some(number()?),
                "--component" => spec.components.push(value.parse()?),
                "--c1" => pair[0] = Some(value.parse()?),
                "--c2" => pair[1] = Some(value.parse()?),
                _ => {
                    let reason = format!(
                        "{name:?} is not one of --family, --block, --blocks, -q, -l, -d, --component, --generator, --checks and --interleave"
                    );
                    return Err(Error::no_such_code(reason));
                }
            }
        }
        if pair.iter().any(Option::is_some) && !spec.components.is_empty() {
            return Err(Error::no_such_code("give --c1 and --c2, or --component, but not both"));
        }
        spec.components.extend(pair.into_iter().flatten());
        spec.family = family.unwrap_or(spec.family);
        let blocks = match (blocks, shape, length) {
            (Some(blocks), None, None) => blocks,
            (Some(_), ..) => {
                return Err(Error::no_such_code("give --blocks, or --block and -l, but not both"));
            }
            (None, shape, length) => {
                let length = length.or((spec.family == Family::Gabidulin).then_some(1));
                let length = length
                    .ok_or_else(|| Error::no_such_code("-l must give the number of blocks"))?;
                Blocks::equal(shape.unwrap_or_default(), length)
            }
        };
        spec.blocks = blocks.over(q)?;
        Ok(spec)
    }
}
