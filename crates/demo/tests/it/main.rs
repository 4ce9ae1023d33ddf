//! The demo's files as a whole.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

#[test]
fn the_files_are_labelled_named_in_the_config_and_the_same_on_any_thread_count() {
    let data_files = |folder: &Path| -> BTreeMap<String, Vec<u8>> {
        let files = fs::read_dir(folder.join("data")).unwrap().map(Result::unwrap);
        files.map(|f| (f.file_name().into_string().unwrap(), fs::read(f.path()).unwrap())).collect()
    };
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path().join("a new folder");
    let config = fs::read_to_string(offing_demo::write(&folder).unwrap()).unwrap();
    let config = config + &fs::read_to_string(folder.join("stations.toml")).unwrap();
    let first = data_files(&folder);

    assert_eq!(first.len(), 20);
    for (name, bytes) in &first {
        assert!(bytes.windows(9).any(|word| word == b"SYNTHETIC"), "{name} has no label");
        assert!(config.contains(name) || name.starts_with("synthetic_era5_"), "{name} is unused");
    }

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    one_thread.install(|| offing_demo::write(&folder)).unwrap();
    assert!(data_files(&folder) == first);
}
