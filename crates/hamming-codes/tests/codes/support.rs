//! What the tests share.

use std::io::Write;

use hamming_codes::Component;
use hamming_codes::f4::Backend;

pub(crate) fn code(spec: &str, length: usize) -> Component {
    Component::new(spec, length).unwrap_or_else(|error| panic!("{spec} at {length}: {error}"))
}

/// The back ends that run here. The others are named past the test harness's capture.
pub(crate) fn backends() -> Vec<Backend> {
    static REPORT: std::sync::Once = std::sync::Once::new();
    REPORT.call_once(|| {
        for name in ["avx2", "avx512"].into_iter().filter(|name| name.parse::<Backend>().is_err()) {
            let _ = writeln!(std::io::stderr(), "skipped: this processor does not run {name}");
        }
    });
    Backend::available().collect()
}
