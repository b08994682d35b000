//! From a spec to its code. Every limit is checked here or in a family's constructor, before any
//! table is built.

use gf2m::Backend;
use hamming_codes::internal::check_length;
use hamming_codes::{Component, ComponentSpec, SymbolComponent};

use super::baselines::{Baseline, Placement};
use super::linearized::interleaved::{self, Interleaved};
use super::linearized::{EvaluationBlock, LinearizedRs, SumRankBch};
use super::matrix;
use super::sr::Sr;
use crate::binary::SumRankCode;
use crate::code::{BuiltIn, Code, CodeSpec, Family};
use crate::error::Error;
use crate::metric::{Blocks, Shape};

impl CodeSpec {
    /// The code, on the fastest back end.
    ///
    /// # Errors
    /// If there is no such code, or it is past a limit.
    pub fn build(&self) -> Result<Code, Error> {
        self.build_on(Backend::default())
    }

    /// The code, encoded and decoded on this back end.
    ///
    /// # Errors
    /// As for [`CodeSpec::build`].
    pub fn build_on(&self, backend: Backend) -> Result<Code, Error> {
        let (shape, length) = (self.shape(), self.length());
        check_length(length)?;
        self.check_options()?;
        let placement = match self.family {
            Family::Sr => return self.build_sr(backend),
            Family::Plain => Placement::Plain,
            Family::FirstColumn => Placement::FirstColumn,
            Family::Columns => Placement::Columns,
            Family::Gabidulin if length > 1 => {
                let reason =
                    format!("a Gabidulin code has one block, not {length}; --family lrs has more");
                return Err(Error::no_such_code(reason));
            }
            Family::Lrs | Family::Gabidulin => return self.build_lrs(backend),
            Family::SumRankBch => {
                let code = SumRankBch::new(shape, length, self.distance_alone()?, backend)?;
                return Ok(Code::new(code, Some(self.clone()), backend));
            }
            Family::Matrix => {
                let reason = "the family matrix needs a generator matrix or a check matrix: give --generator or --checks";
                return matrix::build(
                    self,
                    self.matrix.as_ref().ok_or_else(|| Error::no_such_code(reason))?,
                    backend,
                );
            }
        };
        let specs =
            self.component_specs(1, |distance, _| placement.designed_distance(shape, distance))?;
        let code = Baseline::new(placement, (shape, length), &specs[0], backend)?;
        let spec = self.settled(code.components().iter().filter_map(SymbolComponent::spec));
        Ok(Code::new(code, Some(spec), backend))
    }

    /// Refuses what the family has no use for.
    fn check_options(&self) -> Result<(), Error> {
        let (family, is_lrs) =
            (self.family, matches!(self.family, Family::Lrs | Family::Gabidulin));
        let reason = if self.matrix.is_some() && family != Family::Matrix {
            format!("a matrix names a code of the family matrix, not {family}")
        } else if family == Family::Matrix && !self.components.is_empty() {
            "the family matrix takes no components".to_owned()
        } else if !self.blocks.are_equal() && !is_lrs && family != Family::Matrix {
            format!(
                "the family {family} needs blocks of one size; lrs and matrix take unequal ones"
            )
        } else if self.interleave != 1 && !is_lrs {
            format!("the family {family} cannot be interleaved; lrs and gabidulin can")
        } else {
            return Ok(());
        };
        Err(Error::no_such_code(reason))
    }

    fn build_lrs(&self, backend: Backend) -> Result<Code, Error> {
        if !self.blocks.have_all_rows() {
            return Err(Error::no_such_code(format!(
                "the blocks of a linearized Reed–Solomon code must have equally many rows, and are {}",
                self.blocks
            )));
        }
        let run = interleaved::blocks_of_one_run(&self.blocks, self.interleave)?;
        let (distance, points) = (self.distance_alone()?, EvaluationBlock::standard(&run)?);
        let (code, spec) = (LinearizedRs::new(run, points, distance, backend)?, Some(self.clone()));
        Ok(match self.interleave {
            1 => Code::new(code, spec, backend),
            _ => Code::new(Interleaved::new(&self.blocks, code), spec, backend),
        })
    }

    fn build_sr(&self, backend: Backend) -> Result<Code, Error> {
        let (shape, length) = (self.shape(), self.length());
        Sr::check_shape(shape)?;
        let specs =
            self.component_specs(shape.columns(), |distance, index| distance.div_ceil(index + 1))?;
        if shape == Shape::BINARY_2X2 {
            let component = |spec| Component::from_spec(spec, length);
            let code = SumRankCode::new(component(&specs[0])?, component(&specs[1])?)?;
            return Ok(code.with_backend(backend).into());
        }
        let field = shape.field().with_backend(backend);
        let components = specs.iter().map(|spec| SymbolComponent::new(spec, field, length));
        Code::from_components(shape, components.collect::<Result<Vec<_>, _>>()?)
    }

    /// The components that were given, or the BCH codes of these designed distances.
    fn component_specs(
        &self,
        count: usize,
        designed: impl Fn(usize, usize) -> usize,
    ) -> Result<Vec<ComponentSpec>, Error> {
        let (shape, family) = (self.shape(), self.family);
        match (self.distance, self.components.len()) {
            (_, 0) => {
                let distance = self.distance_alone()?;
                Ok((0..count).map(|index| ComponentSpec::bch(designed(distance, index))).collect())
            }
            (None, given) if given == count => Ok(self.components.clone()),
            (None, given) => Err(Error::no_such_code(format!(
                "the family {family} on {shape} blocks takes {count} component{}, and was given {given}",
                if count == 1 { "" } else { "s, C1 first" },
            ))),
            (Some(_), _) => Err(Error::no_such_code("give a distance or components, but not both")),
        }
    }

    fn distance_alone(&self) -> Result<usize, Error> {
        if !self.components.is_empty() {
            return Err(Error::no_such_code(format!(
                "the family {} takes a distance, and no components",
                self.family
            )));
        }
        let distance = self.distance.ok_or_else(|| Error::no_such_code("a distance is needed"))?;
        self.blocks.check_weight("the distance", distance, 1).map(|()| distance)
    }
}

impl Code {
    /// SR(C1, …, CN) from its components, which may be your own. It is decoded by stages even on
    /// binary 2×2 blocks.
    ///
    /// # Errors
    /// Unless there are N, of one length and over GF(q^M), and one has a dimension above 0.
    pub fn from_components(
        shape: Shape,
        components: impl IntoIterator<Item = SymbolComponent>,
    ) -> Result<Self, Error> {
        let code = Sr::new(shape, Vec::from_iter(components))?;
        let specs: Option<Vec<_>> = code.components().iter().map(SymbolComponent::spec).collect();
        let spec =
            specs.map(|specs| CodeSpec::new(shape, code.length()).settled(specs.into_iter()));
        let backend = code.backend();
        Ok(Self::new(code, spec, backend))
    }

    /// The linearized Reed–Solomon code of this distance on your own classes and points. With one block
    /// of class 1, it is a Gabidulin code.
    ///
    /// # Errors
    /// If two classes have the same norm, a block's points are not N independent ones, or the
    /// distance is not from 1 to N·ℓ.
    pub fn from_evaluation_blocks(
        shape: Shape,
        blocks: impl IntoIterator<Item = EvaluationBlock>,
        distance: usize,
    ) -> Result<Self, Error> {
        let points = Vec::from_iter(blocks);
        let code = LinearizedRs::new(
            Blocks::equal(shape, points.len()),
            points,
            distance,
            Backend::default(),
        )?;
        Ok(Self::new(code, None, Backend::default()))
    }
}

impl std::str::FromStr for Code {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse::<CodeSpec>()?.build()
    }
}
