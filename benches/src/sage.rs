//! SageMath, which runs in a process of its own.

use std::process::Command;

use anyhow::{Result, ensure};
use sumrank::Code;

use crate::measure::Seconds;

/// The status with which the script says that SageMath is missing.
const NOT_INSTALLED: i32 = 3;

const HOW_TO_INSTALL: &str = "Install it with `pip install passagemath-modules passagemath-pari passagemath-flint passagemath-ntl`, in the Python that `python3` or $PYTHON names.";

/// Its best time for a word of this square Gabidulin code at the full radius, if it is installed.
pub(crate) fn gabidulin(code: &Code) -> Result<Option<Seconds>> {
    run("gabidulin", &[code.shape().q(), code.shape().rows(), code.distance()])
}

/// Its time to confirm the distance of a code over GF(3⁴), from the two rows of its generator.
pub(crate) fn rank_distance(entries: &[usize], distance: usize) -> Result<Option<Seconds>> {
    run("rank_distance", &[&[distance], entries].concat())
}

fn run(job: &str, numbers: &[usize]) -> Result<Option<Seconds>> {
    let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into()));
    python.args(["-c", include_str!("../sage_peer.py"), job]);
    python.args(numbers.iter().map(usize::to_string));
    let Some(output) =
        python.output().ok().filter(|output| output.status.code() != Some(NOT_INSTALLED))
    else {
        println!("SageMath was not found. {HOW_TO_INSTALL}");
        return Ok(None);
    };
    ensure!(
        output.status.success(),
        "SageMath failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(Some(String::from_utf8(output.stdout)?.trim().parse()?))
}
