//! The choice of `--decoder`.

use anyhow::Result;
use sumrank::{BoxedDecoder, Code, Family};

use crate::commands::info::family;
use crate::report;

#[derive(clap::ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Algorithm {
    /// The family's own decoder, which reaches the code's radius and takes hints
    #[default]
    Auto,
    /// That decoder, for SR(C1, C2) on binary 2x2 blocks
    TwoStep,
    /// The paper's Theorem 4.1, for the same codes; its radius may be smaller
    Reduction,
    /// For plain, first-column and columns: the component's decoder, to its own Hamming radius
    Hamming,
    /// For any small code: a search that knows only its matrices. The family matrix has no other
    Generic,
}

impl Algorithm {
    /// The name of the algorithm that runs.
    pub(crate) fn name(self, code: &Code) -> &'static str {
        match self {
            Self::Auto if family(code) == Family::Matrix => "generic",
            Self::Auto if code.as_binary().is_none() => "auto",
            Self::Auto | Self::TwoStep => "two-step",
            Self::Reduction => "reduction",
            Self::Hamming => "hamming",
            Self::Generic => "generic",
        }
    }

    pub(crate) fn build(self, code: &Code) -> Result<BoxedDecoder, sumrank::Error> {
        match (self, code.as_binary()) {
            (Self::Auto, _) | (Self::TwoStep, Some(_)) => code.decoder(),
            (Self::Hamming, _) => code.hamming_decoder(),
            (Self::Generic, _) => code.generic_decoder(),
            (Self::Reduction, Some(binary)) => {
                Ok(Box::new(code.adapt(binary.reduction_decoder()?)?))
            }
            (Self::TwoStep | Self::Reduction, None) => Err(sumrank::Error::unsupported(format!(
                "--decoder {} is only for the family sr on binary 2x2 blocks; auto decodes this code",
                self.name(code)
            ))),
        }
    }

    /// Builds one before the work starts, and warns if it falls short of the code's radius.
    pub(crate) fn check(self, code: &Code) -> Result<BoxedDecoder> {
        let decoder = self.build(code)?;
        let (reached, full) = (decoder.radius(), code.radius());
        if reached < full {
            report(format_args!(
                "warning: this decoder's radius is {reached}, below the code's {full}; two-step reaches it"
            ));
        }
        Ok(decoder)
    }
}
