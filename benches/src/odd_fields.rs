//! Codes in odd characteristic, each beside the nearest job that a peer can do.

use anyhow::Result;
use sumrank::f4::Field;

use crate::blocks::{NAME, singly};
use crate::libfec::Parameters;
use crate::measure::{Seconds, race};
use crate::peer::Task;
use crate::table::{Table, beside, time};
use crate::{Bench, sage};

enum Peer {
    /// Our own code over a binary field.
    Binary(&'static str),
    /// Reed–Solomon words of so many bytes, one for each number of checks.
    Libfec(usize, &'static [usize]),
    SageMath,
}

const CODES: [(&str, Peer); 4] = [
    (
        "--family lrs --block 4 -q 3 -l 2 -d 6",
        Peer::Binary("--family lrs --block 4 -q 4 -l 2 -d 6"),
    ),
    ("--block 4 -q 3 -l 80 -d 17", Peer::Libfec(80, &[16, 8, 5, 4])),
    ("--block 1 -q 243 -l 242 -d 33", Peer::Libfec(255, &[32])),
    ("--family gabidulin --block 16 -q 3 -l 1 -d 9", Peer::SageMath),
];

impl Bench {
    pub(crate) fn odd_fields(&self) -> Result<()> {
        let table = Table::new(
            "Odd fields at the full radius",
            &[NAME, "peer", "its time", "one at a time"],
        );
        for (name, peer) in CODES {
            let workload = &self.block_workload(&name.parse()?)?;
            let (code, ours) = (&workload.code, singly(workload, &workload.received)?);
            let (peer, times, peer_time): (_, _, Option<Seconds>) = match peer {
                Peer::Binary(name) => {
                    let binary = &self.block_workload(&name.parse()?)?;
                    let times = race(vec![ours, singly(binary, &binary.received)?])?;
                    ("ours at q = 4", times.clone(), Some(times[1]))
                }
                Peer::Libfec(length, checks) => {
                    let field = Field::of_degree(length.ilog2() + 1)?;
                    let parts = checks.iter().map(|&checks| Parameters { field, length, checks });
                    let (times, peer) = self.race_libfec(vec![ours], |libfec| {
                        Task::random(libfec, parts.collect(), code.radius())
                    })?;
                    ("libfec", times, peer)
                }
                Peer::SageMath => ("SageMath", race(vec![ours])?, sage::gabidulin(code)?),
            };
            let its_time = peer_time.map_or_else(|| "not found".to_owned(), time);
            table.row(&[name, peer, &its_time, &beside(times[0], peer_time)]);
        }
        Ok(())
    }
}
