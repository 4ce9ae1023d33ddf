//! What activating a conda environment tells GDAL and PROJ, for a program that is started without.
//!
//! Left alone, GDAL on Windows finds neither its plugins nor its data, and some builds of PROJ on
//! Linux miss their database.

use std::path::Path;

/// Set by a build against conda's libraries: the folder that holds their `lib` and `share`, either
/// absolute or relative to the program's own.
const PREFIX: Option<&str> = option_env!("OFFING_CONDA_PREFIX");

pub(super) struct Files {
    pub(super) gdal_options: [(&'static str, String); 3],
    pub(super) proj_data: String,
}

impl Files {
    /// None in a build against a system's libraries.
    pub(super) fn of_this_program() -> Option<Files> {
        let prefix = PREFIX?;
        // macOS names the link that the program was started by.
        let program = std::env::current_exe().and_then(dunce::canonicalize).ok()?;
        Some(Files::under(&dunce::canonicalize(program.parent()?.join(prefix)).ok()?))
    }

    fn under(prefix: &Path) -> Files {
        let folder = |top, name| prefix.join(top).join(name).to_string_lossy().into_owned();
        Files {
            gdal_options: [
                ("GDAL_DATA", folder("share", "gdal")),
                ("GDAL_DRIVER_PATH", folder("lib", "gdalplugins")),
                ("CPL_ZIP_ENCODING", "UTF-8".to_owned()),
            ],
            proj_data: folder("share", "proj"),
        }
    }
}
