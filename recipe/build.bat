@echo on
rem The settings are those that scripts/conda explains.
mkdir gdal-lib
copy "%LIBRARY_LIB%\gdal.lib" gdal-lib\gdal_i.lib || exit /b 1
set "GDAL_LIB_DIR=%CD%\gdal-lib"
set "GDAL_VERSION=3.12.0"
set "HDF5_DIR=%LIBRARY_PREFIX%"
set "NETCDF_DIR=%LIBRARY_PREFIX%"
set "OFFING_CONDA_PREFIX=.."

cargo vendor --locked --quiet vendor >nul || exit /b 1
rem Beside the DLLs in Library\bin, the program finds them with no PATH.
cargo install --config recipe/proj.toml --locked --no-track --path crates/offing --root "%LIBRARY_PREFIX%" || exit /b 1
