# scripts/conda-package builds this, and gives it the version in Cargo.toml.
package:
  name: offing
  version: ${{ env.get("OFFING_VERSION") }}

source:
  path: ..
  filter:
    include: [Cargo.toml, Cargo.lock, LICENSE, "crates/**", "recipe/**", scripts/conda]

build:
  number: 0

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ stdlib("c") }}
    - ${{ compiler("rust") }}
  host:
    # The bindings are those of GDAL 3.12.
    - libgdal-core >=3.12,<4
    # Listed here too, so that HDF5 and netCDF are versions that the plugin was built for.
    - libgdal-netcdf
    - hdf5 * nompi_*
    - libnetcdf * nompi_*
    - proj
    - zlib
    - sqlite >=3.40
  run:
    # Rasters in NetCDF, and in BAG or bare HDF5. Offing reads series in GRIB without GDAL.
    - libgdal-netcdf
    - libgdal-hdf5
    # PROJ takes any, and an older one brings a library that can overwrite libsqlite's.
    - sqlite >=3.40

tests:
  - package_contents:
      bin: [offing]
  - script:
      - offing demo study
      - offing check study/study.toml

about:
  summary: Ranks offshore wind zones from open geodata
  description: |
    Offing reads one TOML file, a wind atlas, a depth grid, ERA5 and wave data,
    and writes tables, a QGIS project and a report.
  license: MIT AND ODbL-1.0 AND BSD-3-Clause
  license_file:
    - LICENSE
    - crates/turbine/data/LICENSE-*
    - recipe/NOTICE
    # Of the crates that are compiled in. The build puts them here.
    - vendor/*/{LICEN,licen,COPYING,COPYRIGHT,NOTICE,UNLICENSE}*
