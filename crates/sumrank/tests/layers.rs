//! The modules of the crate import each other in one direction, and by path.

use std::fs;
use std::path::Path;

/// A module may import only those that come before it.
const LAYERS: [&str; 15] = [
    "error",
    "metric",
    "code",
    "decoding",
    "binary",
    "families",
    "io",
    "channel",
    "study",
    "interleaved",
    "message",
    "network",
    "stream",
    "packets",
    "simulation",
];

fn sources(path: &Path) -> Vec<(String, String)> {
    match fs::read_dir(path) {
        Ok(folder) => folder.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => {
            Vec::from_iter(fs::read_to_string(path).map(|text| (path.display().to_string(), text)))
        }
    }
}

#[test]
fn imports_point_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut checked = 0;
    for (index, layer) in LAYERS.iter().enumerate() {
        let files = [root.join(layer), root.join(format!("{layer}.rs"))];
        for (file, text) in files.iter().flat_map(|path| sources(path)) {
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let module = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(LAYERS[..=index].contains(&module), "{file} imports crate::{path}");
            }
            checked += 1;
        }
    }
    assert_eq!(checked + 1, sources(&root).len(), "every file but lib.rs is in a layer");
}
