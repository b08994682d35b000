//! The exact distances of codes that are given by their matrices.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use sumrank::gf2m::Matrix;
use sumrank::{Backend, CodeSpec, Shape, Symbol};

use crate::measure::Seconds;
use crate::sage;
use crate::table::{Table, beside, time};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/sumrank/tests/data/own");
const SMALL_GENERATOR: [[usize; 4]; 2] = [[1, 0, 5, 17], [0, 1, 29, 64]];
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) fn report(backend: Backend) -> Result<()> {
    let headings =
        ["generator          ", "blocks                       ", "dimension", "distance", "time"];
    let table = Table::new("Exact distances, on all threads", &headings);
    for row in csv::Reader::from_path(format!("{FOLDER}/distances.csv"))?.records() {
        let (row, start) = (row?, Instant::now());
        let spec = format!("{} --generator {FOLDER}/{}", &row[1], &row[0]).parse()?;
        let (distance, seconds) = search(&spec, backend, start)?;
        ensure!(
            distance.to_string() == row[3],
            "{} has the distance {}, not {distance}",
            &row[0],
            &row[3]
        );
        table.row(&[&row[0], &row[1], &row[2], &row[3], &time(seconds)]);
    }

    let table = Table::new("A [4, 2] code over GF(3⁴)", &["SageMath", "ours"]);
    let (start, shape) = (Instant::now(), Shape::square(4)?.over(3)?);
    let generator = Matrix::from_rows(
        shape.field(),
        4,
        SMALL_GENERATOR.map(|row| row.map(|entry| Symbol(entry as u64))),
    );
    let (distance, seconds) =
        search(&CodeSpec::new(shape, 1).with_generator(&generator), backend, start)?;
    let peer = sage::rank_distance(SMALL_GENERATOR.as_flattened(), distance)?;
    table.row(&[peer.map_or_else(|| "not found".to_owned(), time), beside(seconds, peer)]);
    Ok(())
}

/// The distance, and the seconds from reading the matrix to the proof.
fn search(spec: &CodeSpec, backend: Backend, start: Instant) -> Result<(usize, Seconds)> {
    let code = spec.build_on(backend)?;
    let distance =
        code.search_distance(PATIENCE, |_| ())?.exact().context("the search ran out of time")?;
    Ok((distance, start.elapsed().as_secs_f64()))
}
