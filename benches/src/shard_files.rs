//! Shard files, beside par2cmdline-turbo.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use sumrank::Backend;

use crate::program::{program, run};
use crate::table::{Table, peer_and_ratio, time};

const PART_BYTES: usize = 1_000_000;
const PARTS: usize = 1000;

/// Both have 12 pieces of data and 4 of parity, though par2 takes more by default, and is then
/// slower. Both run once, on all cores, and check the whole file as they repair the loss of one piece.
pub(crate) fn report(backend: Backend) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (file, shard) = (folder.path().join("file"), folder.path().join("s/file.003.shard"));
    write_contents(&file)?;
    let timed = |program: &Path, arguments: &str| {
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(&folder).stdout(Stdio::null());
        run(command.stderr(Stdio::null())).map(|elapsed| elapsed.as_secs_f64())
    };
    let ours = |arguments: &str| timed(&program()?, &format!("{arguments} --backend {backend}"));
    let split = ours("split file -o s")?;
    let stored = fs::read(&shard)?;
    fs::remove_file(&shard)?;
    let repair = ours("repair s")?;
    ensure!(fs::read(&shard)? == stored, "the shard was rebuilt wrongly");
    fs::remove_dir_all(folder.path().join("s"))?;

    let (mut created, mut repaired) = (None, None);
    if let Some(par2) = find_par2() {
        created = Some(timed(&par2, "create -q -b12 -c4 file")?);
        // par2 would search a damaged piece byte by byte, so the last one is cut off whole.
        let piece = (PARTS * PART_BYTES).div_ceil(12).next_multiple_of(4);
        File::options().write(true).open(&file)?.set_len(11 * piece as u64)?;
        repaired = Some(timed(&par2, "repair -q file.par2")?);
        check_contents(&file)?;
    }
    let headings = ["command", "par2cmdline-turbo", "ours", "ratio"];
    let table = Table::new("A file of 1 GB, with 33% of parity", &headings);
    for (label, ours, peer) in [("split", split, created), ("repair", repair, repaired)] {
        let [peer, ratio] = peer_and_ratio(ours, peer);
        table.row(&[label.to_owned(), peer, time(ours), ratio]);
    }
    Ok(())
}

/// `$PAR2`, or else `par2`. The original par2cmdline has that name too, and is too slow to be a peer.
fn find_par2() -> Option<PathBuf> {
    let par2 = PathBuf::from(std::env::var_os("PAR2").unwrap_or_else(|| "par2".into()));
    let printed = Command::new(&par2).arg("-V").output().map(|output| output.stdout);
    let printed = String::from_utf8_lossy(&printed.unwrap_or_default()).into_owned();
    let version = printed.lines().find(|line| line.starts_with("par2cmdline-turbo"));
    let advice = "par2cmdline-turbo was not found. Install it with pip, and name it in PAR2.";
    println!("\n{}", version.unwrap_or(advice));
    version.map(|_| par2)
}

fn contents() -> impl Iterator<Item = Vec<u8>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    (0..PARTS).map(move |_| {
        let mut part = vec![0; PART_BYTES];
        random.fill_bytes(&mut part);
        part
    })
}

fn write_contents(path: &Path) -> Result<()> {
    let mut file = File::create(path)?;
    contents().try_for_each(|part| file.write_all(&part))?;
    Ok(file.sync_all()?)
}

fn check_contents(path: &Path) -> Result<()> {
    let (mut file, mut found) = (File::open(path)?, vec![0; PART_BYTES]);
    contents().try_for_each(|part| {
        file.read_exact(&mut found)?;
        ensure!(found == part, "par2 repaired the file wrongly");
        Ok(())
    })
}
